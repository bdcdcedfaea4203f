// Writes a master again around the same audio: with its faults put right, or with other metadata.
import { type Finding, PeriphonError, UsageError } from "../../findings/finding.js";
import { readAudio } from "../bw64/audio-data.js";
import { frameBytes } from "../bw64/audio-format.js";
import { type ByteSink, type ByteSource, readBytes, readPieces, viewOf } from "../bw64/bytes.js";
import { type ChnaRow, decodeChna, encodeChna, LARGEST_CHNA_BYTES } from "../bw64/chna.js";
import { isBlank } from "../bw64/chunk-contents.js";
import type { Chunk } from "../bw64/chunks.js";
import { findChunk, type WaveFile } from "../bw64/wave-file.js";
import type { ChunkBody } from "../bw64/wave-header.js";
import { WaveWriter } from "../bw64/wave-writer.js";
import { emptyDocument } from "../model/document.js";
import { limitExceeded } from "../model/limits.js";
import { profileLoss } from "../profiles/usual-repairs.js";
import { UNRENDERABLE } from "../validate/structure.js";
import { readComments } from "../xml/comments.js";
import { writeDocument, writeWithComments } from "../xml/write-document.js";
import { refuseBareXml } from "./master.js";
import type { Metadata } from "./metadata.js";
import { type ProfileOptions, type ReadOptions, splitProfile } from "./options.js";
import { inStandardForm, needsXml } from "./standard-form.js";
import { type Inspection, inspect } from "./validate.js";

type Pieces = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** Chunks before the audio stay there up to this total, since the header is held in memory; the rest follow it. */
const LEADING_BYTES = 1 << 22;
const AUDIO_PIECE_BYTES = 1 << 22;

const NO_METADATA: Metadata = { document: emptyDocument(), chna: [], damaged: new Set() };

/** Whether all that is wrong, but for its having no ADM, is a container that can be put right. */
function isPlainAndMendable({ file, findings }: Inspection): boolean {
  const [error, ...others] = findings.filter(({ severity }) => severity === "error");
  const mayHaveLostAdm = findings.some(({ code }) => code === "chunk-cut-short") || (file && findChunk(file, "chna"));
  const needsRepair = findings.some(({ severity }) => severity === "repair");
  return error?.code === "adm-missing" && others.length === 0 && needsRepair && !mayHaveLostAdm;
}

/** Errors of rendering, not of the file, do not stop it from being written. */
function requireSound(inspection: Inspection) {
  const { file, findings, metadata = isPlainAndMendable(inspection) ? NO_METADATA : undefined } = inspection;
  const errors = findings.filter(
    ({ severity, code }) => severity === "error" && !UNRENDERABLE.has(code) && metadata !== NO_METADATA,
  );
  const [first] = errors;
  if (first) {
    const more = errors.length > 1 ? " periphon validate lists the other errors." : "";
    throw new PeriphonError({ ...first, remedy: `${first.remedy ?? ""}${more}`.trim() });
  }
  if (!file || !metadata) throw new Error("A file that cannot be read always has an error");
  const softened = findings.map(
    (finding): Finding => (finding.severity === "error" ? { ...finding, severity: "warning" } : finding),
  );
  return { file, metadata, findings: softened };
}

/** The input's chunks but for those that are written anew, and the placeholder for ds64, which the writer makes. */
async function chunksToKeep(source: ByteSource, file: WaveFile, replaced: readonly string[]): Promise<Chunk[]> {
  const kept: Chunk[] = [];
  for (const [index, chunk] of file.chunks.entries()) {
    const { id } = chunk;
    if (["ds64", "data", "chna", ...replaced].includes(id)) continue;
    const isSole = id === "fmt " || id === "axml";
    if ((isSole || (id === "JUNK" && index === 0)) && (await isBlank(source, chunk))) continue;
    if (!isSole || !kept.some((other) => other.id === id)) kept.push(chunk);
  }
  return kept;
}

function checkRows(rows: readonly ChnaRow[]): void {
  if (rows.length > 0xffff) throw limitExceeded("the number of chna rows", 0xffff);
  const unfit = rows.find(({ uid, formatId = "", packId = "" }) => {
    const longest = formatId.startsWith("AC_") ? 11 : 14;
    return uid.length > 12 || formatId.length > longest || packId.length > 11 || /[^ -~]/.test(uid + formatId + packId);
  });
  if (!unfit) return;
  throw new PeriphonError({
    code: "id-invalid",
    element: unfit.uid,
    message: "its own ID, its format's or its pack's does not fit a chna row",
    remedy: "Use IDs of the forms ATU_00000001, AT_00031001_01 and AP_00031001.",
  });
}

/** Beside XML that is copied, a sound chunk is copied too, so that both still spell their IDs in the same case. */
async function chnaBody(source: ByteSource, file: WaveFile, { chna, xml }: Metadata): Promise<Uint8Array> {
  const own = xml?.chunk && xml.isClean ? findChunk(file, "chna") : undefined;
  const body = own && (await readBytes(source, own.offset, Math.min(own.size, LARGEST_CHNA_BYTES)));
  checkRows(chna);
  const standard = encodeChna(chna);
  const upper = (byte = 0) => (byte >= 0x61 && byte <= 0x7a ? byte - 0x20 : byte);
  const isSound =
    body && body.length >= standard.length && body.every((byte, at) => upper(byte) === upper(standard[at]));
  return isSound && JSON.stringify(decodeChna(body)) === JSON.stringify(chna) ? body : standard;
}

async function* asPlainBxml(xml: Pieces): AsyncGenerator<Uint8Array> {
  yield new Uint8Array(2);
  yield* xml;
}

/** The chunks whose place the metadata takes. Where chna alone gave it, any XML that is there is not ADM. */
function replacedChunks({ xml, flow }: Metadata, { adm, inputLayout }: ReadOptions): string[] {
  const chunk = flow && "chunk" in flow.carrier ? flow.carrier.chunk : xml?.chunk;
  return adm || inputLayout !== undefined ? ["axml", "bxml", "sxml"] : chunk ? [chunk.id] : [];
}

async function write(
  source: ByteSource,
  file: WaveFile,
  metadata: Metadata,
  xml: Pieces | undefined,
  sink: ByteSink,
  options: ReadOptions,
) {
  const kept = await chunksToKeep(source, file, replacedChunks(metadata, options));
  const leading: ChunkBody[] = [];
  const trailing: Chunk[] = [];
  let room = LEADING_BYTES;
  for (const chunk of kept) {
    const { id, offset, size } = chunk;
    room -= size + 8;
    if (id === "fmt " || (offset < file.dataOffset && room >= 0))
      leading.push({ id, body: await readBytes(source, offset, Math.min(size, LEADING_BYTES)) });
    else trailing.push(chunk);
  }
  for (const { id, body } of leading) if (id === "fmt ") viewOf(body).setUint16(12, frameBytes(file.format), true);
  const chunks =
    metadata === NO_METADATA ? leading : [...leading, { id: "chna", body: await chnaBody(source, file, metadata) }];
  const writer = new WaveWriter(sink, {
    format: file.format,
    chunks,
    largeTag: file.container === "RF64" ? "RF64" : "BW64",
  });
  const audioBytes = file.frameCount * frameBytes(file.format);
  const buffer = new Uint8Array(Math.min(audioBytes, AUDIO_PIECE_BYTES));
  for (let done = 0; done < audioBytes; done += buffer.length) {
    const piece = buffer.subarray(0, audioBytes - done);
    await readAudio(source, file, piece, done);
    await writer.writeAudio(piece);
  }
  // ADM from bxml moves to axml, which more tools read, unless other XML is there.
  if (xml)
    await (kept.some(({ id }) => id === "axml")
      ? writer.writeChunk("bxml", asPlainBxml(xml))
      : writer.writeChunk("axml", xml));
  for (const { id, offset, size } of trailing) await writer.writeChunk(id, readPieces(source, offset, size));
  await writer.finish();
}

/** `undefined` for a file that chna alone describes. */
async function repairedXml(metadata: Metadata): Promise<Pieces | undefined> {
  const { xml, document } = metadata;
  if (xml) return xml.isClean ? xml.bytes() : writeWithComments(document, await readComments(xml.bytes));
  return needsXml(metadata) ? writeDocument(document) : undefined;
}

/**
 * Writes a file that passes strict mode, and returns what was repaired. XML that needs no repair is copied as it is.
 * With the profile atmos the file passes that instead, since no file can pass both.
 */
export async function repairMaster(
  source: ByteSource,
  sink: ByteSink,
  given: Omit<ReadOptions, "strict"> & ProfileOptions = {},
): Promise<Finding[]> {
  const { profile, options } = splitProfile(given);
  await refuseBareXml(source);
  const sound = requireSound(await inspect(source, { ...options, strict: false }));
  if (profile === "atmos") {
    const mended = await (await import("./profile.js")).repairForAtmos(sound);
    await write(source, sound.file, mended.metadata, mended.xml, sink, options);
    return mended.findings;
  }
  const standard = inStandardForm(sound);
  const { file, metadata, findings } = standard;
  const warnings = profile
    ? await (await import("./profile.js")).requireProfileOfRepair(standard, profile)
    : profileLoss(findings);
  await write(source, file, metadata, await repairedXml(metadata), sink, options);
  return [...findings, ...warnings];
}

/** Puts the XML, byte for byte, or else the description of the channels, into a WAVE file, with a chna chunk to match. */
export async function packMaster(
  source: ByteSource,
  sink: ByteSink,
  given: ReadOptions & ProfileOptions,
): Promise<Finding[]> {
  const { profile, options } = splitProfile(given);
  await refuseBareXml(source);
  const inspection = await inspect(source, options);
  const { channelsFrom, flow } = inspection.metadata ?? {};
  const isGiven = options?.adm || options?.inputLayout !== undefined || channelsFrom || flow;
  if (inspection.file && !isGiven) {
    const remedy = "Give --adm file.xml or --input-layout.";
    throw new UsageError({ code: "metadata-not-given", message: "there is no metadata to pack", remedy });
  }
  const sound = requireSound(inspection);
  const { file, metadata, findings } = sound;
  const warnings = profile ? await (await import("./profile.js")).requireProfile(sound, profile) : [];
  const { xml, document, chna } = metadata;
  await write(
    source,
    file,
    { ...metadata, chna: xml?.rows ?? chna },
    xml?.bytes() ?? writeDocument(document),
    sink,
    options,
  );
  return [...findings, ...warnings];
}
