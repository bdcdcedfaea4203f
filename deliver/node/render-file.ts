import { availableParallelism } from "node:os";
import type { Writable } from "node:stream";
import { readBext } from "../../adm/bw64/bext.js";
import { padding } from "../../adm/bw64/wave-header.js";
import { type FileSource, withSource } from "../../adm/node/file-source.js";
import { metadataPaths } from "../../adm/node/frame-folder.js";
import { watchInputs } from "../../adm/node/input-watch.js";
import { readOpenMaster } from "../../adm/node/read-master-file.js";
import { at } from "../../findings/expect.js";
import { invalidOption } from "../../findings/finding.js";
import { FindingLog } from "../../findings/log.js";
import { checkOptions } from "../../settings/option.js";
import { planDelivery } from "../job/delivery.js";
import { checkTemplate, refuseStrayPlaceholders } from "../job/file-names.js";
import { judgeLevels, reportLevel } from "../job/level-result.js";
import { normalisedPlan } from "../job/normalise.js";
import { checkDeliveryOptions, type NamedLayout, wantsStems } from "../job/options.js";
import { warnOfOtherFormat } from "../job/other-formats.js";
import { Progress } from "../job/progress.js";
import { judgeOutputs, reportOutput } from "../job/result.js";
import type { RenderResult } from "../job/result-schema.js";
import { OutputFiles, type OutputWatch, streamSink } from "./destinations.js";
import { chooseHead } from "./head-file.js";
import { RENDER_FILE_OPTIONS, type RenderFileOptions } from "./options.js";
import { ThreadPool } from "./thread-pool.js";

/** A thread takes about as long to start as this much input takes to render. */
const BYTES_PER_THREAD = 24 << 20;
/** No segment is smaller. */
const BYTES_PER_SEGMENT = 1 << 18;
/** Against a plain render of the same bytes, roughly. */
const WORK_OF_STEMS_OR_ROOM = 8;

export function workerCount(inputBytes: number, threads: number | undefined): number {
  const worthwhile = Math.floor(inputBytes / (threads ? BYTES_PER_SEGMENT : BYTES_PER_THREAD));
  return Math.min((threads ?? availableParallelism()) - 1, worthwhile);
}

interface Job {
  readonly source: FileSource;
  readonly output: string | Writable;
  readonly layouts: readonly NamedLayout[];
  readonly options: RenderFileOptions;
  readonly pool: ThreadPool;
  readonly outputFiles: OutputFiles;
  readonly log: FindingLog;
}

async function deliver({ source, output, layouts, options, pool, outputFiles, log }: Job): Promise<RenderResult> {
  const { signal, report, priorFindings = [], onProgress } = options;
  const head = await chooseHead(options, layouts, log);
  const master = await readOpenMaster(source, options, log);
  const loudness = options.loudness || report !== undefined;
  const delivery = planDelivery(master, await readBext(source, master), layouts, { ...options, loudness, head }, log);
  const toPaths = typeof output === "string";
  const opened = await outputFiles.open(
    toPaths ? output : "",
    toPaths ? delivery.files.map(({ name }) => name) : [],
    report,
  );
  const { reportFile } = opened;
  const files = toPaths ? opened.files : undefined;
  const sinks = toPaths ? opened.files : [streamSink(output, signal)];
  const progress = new Progress(delivery.plan.end - delivery.plan.start, onProgress);
  const { plan, missed } = await normalisedPlan(delivery, (measuring) =>
    pool.run({ plan: measuring, source, sinks: [], files: [], signal, onProgress: progress.beginPass(1) }),
  );
  for (const file of delivery.files) await at(sinks, file.sink).write(file.header(null), 0);
  const totals = await pool.run({ plan, source, sinks, files, signal, onProgress: progress.beginPass(0) });
  const outputs = delivery.files.map((file) => ({
    ...reportOutput(files?.[file.sink]?.path ?? "-", file, plan, totals),
    ...reportLevel(file, delivery, totals),
  }));
  for (const { sink, mix, dataBytes, dataOffset, header } of delivery.files) {
    const { path, loudness, fileLoudness } = at(outputs, sink);
    warnOfOtherFormat(path, source.path, at(plan.mixes, mix), plan.format, log);
    if (dataBytes % 2 === 1) await at(sinks, sink).write(padding(dataBytes), dataOffset + dataBytes);
    if (files && plan.metered) await at(files, sink).write(header(fileLoudness ?? loudness), 0);
  }
  const { warnings, limitsMissed } = judgeOutputs(outputs, delivery.files, totals, options, log);
  const levels = judgeLevels(outputs, delivery);
  const result: RenderResult = {
    version: 1,
    input: source.path,
    outputs,
    warnings: [...priorFindings, ...warnings, ...levels.warnings],
    limitsMissed: [...limitsMissed, ...missed, ...levels.limitsMissed],
  };
  if (reportFile) {
    const { drawQcPage } = await import("../report/qc-page.js");
    await reportFile.write(
      new TextEncoder().encode(await drawQcPage({ master, options, delivery, totals, result })),
      0,
    );
  }
  return result;
}

/**
 * Renders the master at `input`. `output` is a path, which may hold `{layout}`, `{stem}` and `{channel}`, or a stream,
 * which is left open. Files appear only when all of them are whole.
 */
export function renderFile(
  input: string,
  output: string | Writable,
  options: RenderFileOptions,
): Promise<RenderResult> {
  return renderWatched(input, output, options, undefined);
}

export async function renderWatched(
  input: string,
  output: string | Writable,
  given: RenderFileOptions,
  watch: OutputWatch | undefined,
): Promise<RenderResult> {
  const log = new FindingLog({ strict: given?.strict });
  const options = checkOptions(RENDER_FILE_OPTIONS, given, log);
  const layouts = checkDeliveryOptions(options);
  if (typeof output !== "string" && typeof output?.write !== "function")
    throw invalidOption("the output must be a path or a writable stream");
  if (options.report === "-") throw invalidOption("the report needs the path of a file", "Name one, such as qc.html.");
  refuseStrayPlaceholders(typeof output === "string" ? output : undefined, options.report);
  const needs = { layouts: layouts.length, stems: wantsStems(options), split: options.split === true };
  if (typeof output === "string") checkTemplate(output, needs);
  else if (needs.layouts > 1 || needs.stems || needs.split) {
    throw invalidOption("a stream takes only one output", "Write several layouts, stems or split files to paths.");
  }
  return withSource(input, async (source) => {
    const requireUnchanged = watchInputs(source, options.adm);
    const outputFiles = new OutputFiles(
      [input, options.adm ? metadataPaths(options.adm) : [], options.sofa ?? [], options.protect ?? []].flat(),
      options.force === true,
      watch,
    );
    const threaded = typeof output === "string" || options.normalise !== undefined || options.conform;
    const work = source.size * (needs.stems || options.room ? WORK_OF_STEMS_OR_ROOM : 1);
    const pool = new ThreadPool(threaded ? workerCount(work, options.threads) : 0);
    try {
      const result = await deliver({ source, output, layouts, options, pool, outputFiles, log });
      requireUnchanged();
      await outputFiles.commit();
      return result;
    } finally {
      await pool.stop();
      outputFiles.discard();
    }
  });
}
