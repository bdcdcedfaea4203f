// Finds a file's metadata, wherever it is, and repairs it.

import { PeriphonError, UsageError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { type ByteSource, readBytes } from "../bw64/bytes.js";
import { type ChnaRow, decodeChna, LARGEST_CHNA_BYTES } from "../bw64/chna.js";
import { soleChunk } from "../bw64/chunk-contents.js";
import { type Chunk, containerTagOf } from "../bw64/chunks.js";
import { BURSTS_WITHIN, type DataTrack, findDataTracks, reportDataTracks, SERIAL_ADM } from "../bw64/data-tracks.js";
import { findChunk, type WaveFile } from "../bw64/wave-file.js";
import { embeddedXml, wholeSource, type XmlBytes } from "../bw64/xml-chunks.js";
import { type AdmDocument, emptyDocument } from "../model/document.js";
import { DocumentIndex } from "../model/document-index.js";
import { dropAbsentElements } from "../repairs/absent-elements.js";
import { reportNestedValues } from "../repairs/nested-objects.js";
import { repairPacks } from "../repairs/packs.js";
import { repairTiming, type TimingOptions } from "../repairs/timing.js";
import { CHNA_MISSING, repairRowFormats, rowsByNumber, rowsForGivenXml } from "../repairs/track-list.js";
import { holdsSeveralFrames, isFrameFolder, startsWithFrame } from "../serial/loose-frames.js";
import { checkSampleRates } from "../validate/audio-agreement.js";
import type { ParsedDocument } from "../xml/parse-document.js";
import { type ChannelsFrom, decideChannels } from "./input-layout.js";
import type { ReadOptions } from "./options.js";
import { readDocument } from "./read-document.js";
import { type SerialFrame, SXML_IGNORED, serialFrameOf } from "./serial-frame.js";
import type { Carrier, FlowOrigin } from "./serial-metadata.js";

export interface XmlOrigin {
  readonly bytes: XmlBytes;
  /** Absent for XML from outside the file. */
  readonly chunk?: Chunk;
  /** The chna rows that go with the XML as it is written, before the repair of packs. */
  readonly rows: readonly ChnaRow[];
  /** Whether it is plain UTF-8 that needed no repair. */
  readonly isClean: boolean;
  /** The model holds linear gains, and so does not show this. */
  readonly hasGainUnit: boolean;
}

export interface Metadata {
  readonly document: AdmDocument;
  readonly chna: readonly ChnaRow[];
  readonly xml?: XmlOrigin;
  /** For a frame with no audio. */
  readonly frame?: SerialFrame | undefined;
  /** For a document that was put together from frames. */
  readonly flow?: FlowOrigin;
  readonly dataTracks?: readonly DataTrack[];
  /** Absent where ADM says what the channels are. */
  readonly channelsFrom?: ChannelsFrom | undefined;
  /** IDs of the elements that errors have left out or made incomplete. */
  readonly damaged: ReadonlySet<string>;
}

const repairCount = (log: FindingLog) =>
  log.findings.reduce((sum, { severity, count }) => sum + (severity === "warning" ? 0 : count), 0);

/** `rowsFor` gives the chna rows once the document is known. `trackCount` is absent where there is no audio. */
async function readXml(
  origin: Pick<XmlOrigin, "bytes" | "chunk">,
  timing: TimingOptions,
  trackCount: number | undefined,
  rowsFor: (parsed: ParsedDocument) => readonly ChnaRow[],
  log: FindingLog,
): Promise<Metadata> {
  const atStart = repairCount(log);
  const parsed = await readDocument(origin.bytes, timing, log);
  const { document, damaged } = parsed;
  const wasSound = repairCount(log) === atStart && parsed.isPlainText && !timing.fixBlockDurations;
  const frame = parsed.isFrame ? serialFrameOf(document) : undefined;
  const rows = repairRowFormats(document, frame?.rows.length ? frame.rows : rowsFor(parsed), log);
  const beforePacks = repairCount(log);
  if (!frame) dropAbsentElements(document, rows, trackCount, log);
  const chna = repairPacks(document, rows, log);
  // Only with its right pack may it show which blocks an object plays, and so where they must end.
  if (repairCount(log) > beforePacks && !frame) repairTiming(document, timing, log);
  reportNestedValues(document, timing.audioDuration, log);
  return {
    document,
    chna,
    frame,
    damaged,
    xml: { ...origin, rows, hasGainUnit: parsed.hasGainUnit, isClean: wasSound && repairCount(log) === beforePacks },
  };
}

/** Loaded only for the files that need it. */
const serial = () => import("./serial-metadata.js");

/** An XML file, or a folder of frames, with no audio. */
export async function readBareXml(source: ByteSource, options: ReadOptions, log: FindingLog): Promise<Metadata> {
  if (isFrameFolder(source))
    return (await serial()).readSerialMetadata({ kind: "frames", folder: source }, undefined, [], options, log);
  const bytes = wholeSource(source);
  if (await holdsSeveralFrames(bytes))
    return (await serial()).readSerialMetadata({ kind: "xml", bytes }, undefined, [], options, log);
  return readXml({ bytes }, options, undefined, ({ document }) => rowsByNumber(document), log);
}

export async function readChna(source: ByteSource, chunks: readonly Chunk[], log: FindingLog): Promise<ChnaRow[]> {
  const chunk = await soleChunk(source, chunks, "chna", log);
  return chunk ? decodeChna(await readBytes(source, chunk.offset, Math.min(chunk.size, LARGEST_CHNA_BYTES))) : [];
}

function admMissing(message: string, log: FindingLog): PeriphonError {
  const isCutShort = log.findings.some(({ code }) => code === "chunk-cut-short");
  return new PeriphonError({
    code: "adm-missing",
    message: isCutShort ? `${message}; it is cut short, and the metadata may have followed the audio` : message,
    remedy: "Give it with --adm file.xml, or name the channels with --input-layout, such as --input-layout 5.1.",
  });
}

/** For a file with no ADM, or whose ADM an input layout overrides. */
async function describeChannels(
  source: ByteSource,
  file: WaveFile,
  options: ReadOptions,
  otherXml: PeriphonError | undefined,
  log: FindingLog,
): Promise<Metadata> {
  const decided = await decideChannels(source, file, options, log);
  if (!decided) throw otherXml ?? admMissing("the file has no ADM metadata in an axml, bxml or chna chunk", log);
  const { reason, ...described } = decided;
  if (reason) {
    const { message } = admMissing(`the file has no ADM metadata, so ${reason}`, log);
    const remedy = "If that is wrong, give --input-layout or --adm; periphon pack writes it as ADM.";
    log.warn({ code: "channels-from-header", message, remedy });
  }
  return { ...described, damaged: new Set() };
}

/** The first row that names no common definition. */
function customRow(rows: readonly ChnaRow[]): ChnaRow | undefined {
  const { channels, trackFormats } = new DocumentIndex(emptyDocument());
  return rows.find(({ formatId = "" }) => !channels.find(formatId) && !trackFormats.find(formatId));
}

/** With no XML, the rows can refer only to common definitions. */
function chnaAlone(rows: readonly ChnaRow[], otherXml: PeriphonError | undefined, log: FindingLog): Metadata {
  const document = emptyDocument();
  const custom = customRow(rows);
  if (custom)
    throw (
      otherXml ??
      admMissing(
        `the file has no ADM XML in an axml or bxml chunk to define ${custom.formatId ?? custom.uid}, which chna names`,
        log,
      )
    );
  if (otherXml) {
    const { code, message } = otherXml;
    log.warn({ code, message: `${message}; chna alone is used`, remedy: "Check that nothing has replaced the XML." });
  }
  return { document, chna: repairPacks(document, rows, log), damaged: new Set() };
}

/** `onDataTracks` learns of the tracks that hold no audio, even if there is no metadata. */
export async function readMetadata(
  source: ByteSource,
  file: WaveFile,
  options: ReadOptions,
  log: FindingLog,
  onDataTracks?: (tracks: readonly DataTrack[]) => void,
): Promise<Metadata> {
  const isDescribed = options.adm || options.inputLayout !== undefined || findChunk(file, "chna");
  const dataTracks = await findDataTracks(source, file, isDescribed ? 0 : BURSTS_WITHIN);
  onDataTracks?.(dataTracks);
  let carrier: Carrier | undefined;
  try {
    const metadata = await readDescription(source, file, dataTracks, options, log);
    carrier = metadata.flow?.carrier;
    checkSampleRates(metadata, file.format.sampleRate, log);
    return { ...metadata, dataTracks };
  } finally {
    const read = carrier?.kind === "bursts" ? carrier.data : undefined;
    reportDataTracks(
      dataTracks.filter((data) => data !== read),
      log,
    );
  }
}

async function readDescription(
  source: ByteSource,
  file: WaveFile,
  dataTracks: readonly DataTrack[],
  options: ReadOptions,
  log: FindingLog,
): Promise<Metadata> {
  const { adm, inputLayout } = options;
  if (inputLayout !== undefined) {
    const message = "both ADM XML and an input layout are given";
    if (adm) throw new UsageError({ code: "metadata-given-twice", message, remedy: "Give one of them." });
    if (["axml", "bxml", "sxml", "chna"].some((id) => findChunk(file, id))) {
      log.warn({
        code: "metadata-overridden",
        message: "the file has metadata of its own, which the input layout overrides",
        remedy: "Leave out --input-layout to use it.",
      });
    }
    return describeChannels(source, file, options, undefined, log);
  }
  const metadata = await readAdmOrHeader(source, file, dataTracks, options, log);
  if (options.inputOrder && !metadata.channelsFrom) {
    log.warn({
      code: "input-order-ignored",
      message: "the ADM metadata says what each track is, so the input order is ignored",
      remedy: "Give --input-layout too, to override the metadata.",
    });
  }
  return metadata;
}

async function readAdmOrHeader(
  source: ByteSource,
  file: WaveFile,
  dataTracks: readonly DataTrack[],
  options: ReadOptions,
  log: FindingLog,
): Promise<Metadata> {
  const { adm, fixBlockDurations } = options;
  if (adm && (await containerTagOf(adm))) {
    throw new PeriphonError({
      code: "xml-malformed",
      message: "the file that is given as ADM XML is a WAVE file",
      remedy: "Take its XML out with periphon info --axml.",
    });
  }
  const ownRows = await readChna(source, file.chunks, log);
  const rowsFor = ({ document, isFrame }: ParsedDocument) => {
    const rows = adm ? rowsForGivenXml(document, ownRows) : ownRows;
    if (rows.length > 0) return rows;
    // A plain WAVE file cannot be expected to have a chna chunk, so there its absence is no fault.
    if (adm) log.warn(CHNA_MISSING);
    else if (!isFrame) log.repair(CHNA_MISSING);
    return rowsByNumber(document, file.format.channelCount);
  };
  const audioDuration = { numerator: file.frameCount, denominator: file.format.sampleRate };
  const timing = { fixBlockDurations, audioDuration };
  const readFlow = async (carrier: Carrier) =>
    (await serial()).readSerialMetadata(carrier, file, ownRows, options, log);
  async function readXmlOrFlow(origin: Pick<XmlOrigin, "bytes" | "chunk">) {
    const whole = (await startsWithFrame(origin.bytes))
      ? undefined
      : await readXml(origin, timing, file.format.channelCount, rowsFor, log);
    return whole && !whole.frame ? whole : readFlow({ kind: "xml", ...origin });
  }
  if (adm)
    return isFrameFolder(adm) ? readFlow({ kind: "frames", folder: adm }) : readXmlOrFlow({ bytes: wholeSource(adm) });
  let otherXml: PeriphonError | undefined;
  for await (const origin of embeddedXml(source, file.chunks, log)) {
    try {
      const metadata = await readXmlOrFlow(origin);
      if (findChunk(file, "sxml")) log.warn(SXML_IGNORED);
      return metadata;
    } catch (error) {
      if (!(error instanceof PeriphonError && error.code === "xml-not-adm")) throw error;
      otherXml = error;
    }
  }
  const sxml = await soleChunk(source, file.chunks, "sxml", log);
  if (sxml) return readFlow({ kind: "sxml", chunk: sxml, source, file });
  const data = dataTracks.find(({ content }) => content === SERIAL_ADM);
  if (data && (ownRows.length === 0 || customRow(ownRows))) return readFlow({ kind: "bursts", data, source, file });
  return ownRows.length > 0
    ? chnaAlone(ownRows, otherXml, log)
    : describeChannels(source, file, options, otherXml, log);
}
