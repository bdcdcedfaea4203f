// The metadata of a flow of Serial ADM, from whichever carrier holds it.
import type { FindingLog } from "../../findings/log.js";
import type { ByteSource } from "../bw64/bytes.js";
import type { ChnaRow } from "../bw64/chna.js";
import type { Chunk } from "../bw64/chunks.js";
import type { DataTrack } from "../bw64/data-tracks.js";
import type { WaveFile } from "../bw64/wave-file.js";
import type { XmlBytes } from "../bw64/xml-chunks.js";
import { repairPacks } from "../repairs/packs.js";
import { repairTiming } from "../repairs/timing.js";
import { CHNA_MISSING, repairRowFormats } from "../repairs/track-list.js";
import { burstFrames } from "../serial/bursts.js";
import type { CarriedFrame } from "../serial/carrier.js";
import { type FrameFolder, folderFrames, framesInRow } from "../serial/loose-frames.js";
import { readFlow } from "../serial/read-flow.js";
import { sxmlFrames } from "../serial/sxml.js";
import type { Metadata } from "./metadata.js";
import type { ReadOptions } from "./options.js";
import { repairDocument } from "./read-document.js";

/** `chunk` is absent for XML from outside the file. */
export type Carrier =
  | { readonly kind: "frames"; readonly folder: FrameFolder }
  | { readonly kind: "xml"; readonly bytes: XmlBytes; readonly chunk?: Chunk }
  | { readonly kind: "sxml"; readonly chunk: Chunk; readonly source: ByteSource; readonly file: WaveFile }
  | { readonly kind: "bursts"; readonly data: DataTrack; readonly source: ByteSource; readonly file: WaveFile };

export interface FlowOrigin {
  readonly carrier: Carrier;
  /** Those that were read, with the parts of a divided frame as one. */
  readonly frameCount: number;
  readonly lostFrames: number;
}

export function framesOf(carrier: Carrier, log: FindingLog): AsyncIterable<CarriedFrame> {
  if (carrier.kind === "frames") return folderFrames(carrier.folder);
  if (carrier.kind === "xml") return framesInRow(carrier.bytes);
  const { source, file } = carrier;
  return carrier.kind === "sxml"
    ? sxmlFrames(source, carrier.chunk, file.format.sampleRate)
    : burstFrames(source, file, carrier.data, log);
}

/** `file` is absent for frames with no audio. `ownRows` are those of its chna chunk. */
export async function readSerialMetadata(
  carrier: Carrier,
  file: WaveFile | undefined,
  ownRows: readonly ChnaRow[],
  { transport, fixBlockDurations }: ReadOptions,
  log: FindingLog,
): Promise<Metadata> {
  const audio = file && { seconds: file.frameCount / file.format.sampleRate, sampleRate: file.format.sampleRate };
  const oneFrameHolds = carrier.kind === "frames" || carrier.kind === "xml";
  const flow = await readFlow(framesOf(carrier, log), { audio, rows: ownRows, transport, oneFrameHolds }, log);
  const { document, frameCount, lostFrames } = flow;
  if (!flow.listsTracks && ownRows.length === 0) log.warn(CHNA_MISSING);
  repairDocument(document, undefined, log);
  const chna = repairPacks(document, repairRowFormats(document, flow.rows, log), log);
  repairTiming(document, { fixBlockDurations }, log);
  return { document, chna, damaged: new Set(), flow: { carrier, frameCount, lostFrames } };
}
