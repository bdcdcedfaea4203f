// Renders a WAV file by the steps of `periphon render`, so that the two are the same byte for byte.
import { readBext } from "../../adm/bw64/bext.js";
import type { ByteSink } from "../../adm/bw64/bytes.js";
import { padding } from "../../adm/bw64/wave-header.js";
import { planDelivery } from "../../deliver/job/delivery.js";
import { checkDeliveryOptions, DELIVERY_OPTIONS } from "../../deliver/job/options.js";
import { judgeOutputs, reportOutput } from "../../deliver/job/result.js";
import { SegmentRenderer } from "../../deliver/job/segment-renderer.js";
import { Totals } from "../../deliver/job/totals.js";
import { at } from "../../findings/expect.js";
import { type Finding, PeriphonError } from "../../findings/finding.js";
import { FindingLog } from "../../findings/log.js";
import { checkOptions } from "../../settings/option.js";
import { BlobSink } from "./blob-sink.js";
import type { SaveOptions } from "./messages.js";
import type { OpenMaster } from "./sources.js";

export interface SaveJob extends OpenMaster {
  readonly options: SaveOptions;
  /** The file's name, for the findings. */
  readonly name: string;
  readonly signal: AbortSignal;
  onProgress(share: number): void;
}

export async function renderTo(sink: ByteSink, job: SaveJob): Promise<Finding[]> {
  const { source, master, name, signal } = job;
  const log = new FindingLog();
  const options = checkOptions(DELIVERY_OPTIONS, job.options, log);
  const bext = await readBext(source, master);
  const { plan, files } = planDelivery(master, bext, checkDeliveryOptions(options), options, log);
  const file = at(files, 0);
  await sink.write(file.header(null), 0);
  const renderer = new SegmentRenderer(plan, source, [sink]);
  const totals = new Totals(plan);
  for (let segment = 0; segment < renderer.segmentCount; segment++) {
    signal.throwIfAborted();
    totals.add(await renderer.render(segment));
    job.onProgress((segment + 1) / renderer.segmentCount);
  }
  if (file.dataBytes % 2 === 1) await sink.write(padding(file.dataBytes), file.dataOffset + file.dataBytes);
  return judgeOutputs([reportOutput(name, file, plan, totals)], files, totals, options, log).warnings;
}

function writeFailed(error: unknown): never {
  throw new PeriphonError({
    code: "write-failed",
    message: `the file cannot be written: ${error instanceof Error ? error.message.replace(/\.$/, "") : error}`,
    remedy: "Check that the disk has room, or choose another folder.",
  });
}

/** Streams to the file that the user chose, which the browser fills only at the close; with none, makes a `Blob`. */
export async function save(job: SaveJob, handle: FileSystemFileHandle | undefined) {
  if (!handle) {
    const sink = new BlobSink();
    const findings = await renderTo(sink, job);
    return { findings, file: sink.finish() };
  }
  const stream = await handle.createWritable().catch(writeFailed);
  try {
    const write: ByteSink["write"] = (bytes, position) =>
      stream.write({ type: "write", position, data: bytes.slice() }).catch(writeFailed);
    const findings = await renderTo({ write }, job);
    await stream.close().catch(writeFailed);
    return { findings, file: undefined };
  } catch (error) {
    await stream.abort().catch(() => undefined);
    throw error;
  }
}
