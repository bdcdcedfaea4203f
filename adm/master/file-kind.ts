// What a file holds, as far as that decides whether an output may replace it.
import { PeriphonError } from "../../findings/finding.js";
import { FindingLog } from "../../findings/log.js";
import { isMarkedAsRender } from "../bw64/bext.js";
import { type ByteSource, readBytes } from "../bw64/bytes.js";
import { isBlank } from "../bw64/chunk-contents.js";
import { type Chunk, containerTagOf, readChunks } from "../bw64/chunks.js";
import { BURSTS_WITHIN, findDataTracks, SERIAL_ADM } from "../bw64/data-tracks.js";
import { findChunk, readWaveFile } from "../bw64/wave-file.js";

/** `master` is any ADM that periphon did not render. `media` is other audio, or anything else that is not text. */
export type FileKind = "master" | "render" | "media" | "text";

/** More than the XML of any render. */
const MOST_XML_BYTES = 1 << 22;
const HEAD_BYTES = 1 << 16;
const ADM_ELEMENT = /<(\w+:)?(audioFormatExtended|audioProgramme|audioObject|audioChannelFormat|frameHeader)[\s>/]/;
const RENDER_CHUNKS = /^(JUNK|ds64),fmt ,(fact,)?bext,chna,axml,data$/;

/** Release 0.1.0 left no mark on its renders, but their XML always begins with exactly this. */
const FIRST_RELEASE_XML = new RegExp(
  `^${[
    '<\\?xml version="1\\.0" encoding="UTF-8"\\?>',
    '<ebuCoreMain xmlns="urn:ebu:metadata-schema:ebuCore_2017"><coreMetadata><format><audioFormatExtended>',
    '<audioProgramme audioProgrammeID="APR_1001" audioProgrammeName=("[^"]*")><audioContentIDRef>ACO_1001</audioContentIDRef></audioProgramme>',
    '<audioContent audioContentID="ACO_1001" audioContentName=\\1><audioObjectIDRef>AO_1001</audioObjectIDRef></audioContent>',
    '<audioObject audioObjectID="AO_1001" audioObjectName="[^"]*"><audioPackFormatIDRef>AP_000[14]',
  ].join("\n")}`,
);

/** Without its zero bytes, UTF-16 shows its markup too. */
const textOf = (bytes: Uint8Array) => new TextDecoder().decode(bytes).replaceAll("\0", "");

/** A master made from a render inherits its `bext`, so the mark counts only in a file that still has a render's shape. */
async function isRender(source: ByteSource, chunks: readonly Chunk[], xml: string): Promise<boolean> {
  const bext = findChunk({ chunks }, "bext");
  if (!bext || !RENDER_CHUNKS.test(chunks.map(({ id }) => id).join())) return false;
  if (xml.match(/<audioObject\s/g)?.length !== 1 || /"AC_0003/.test(xml)) return false;
  const endBytes = Math.min(bext.size, 1024);
  const end = await readBytes(source, bext.offset + bext.size - endBytes, endBytes);
  return isMarkedAsRender(end) || FIRST_RELEASE_XML.test(xml);
}

/** Audio whose format cannot be read has none that could be found. */
async function hasBursts(source: ByteSource): Promise<boolean> {
  const file = await readWaveFile(source, new FindingLog()).catch((error: unknown) => {
    if (!(error instanceof PeriphonError) || error.code === "read-failed") throw error;
  });
  return file
    ? (await findDataTracks(source, file, BURSTS_WITHIN)).some(({ content }) => content === SERIAL_ADM)
    : false;
}

async function kindOfWave(source: ByteSource): Promise<FileKind> {
  const { chunks } = await readChunks(source, new FindingLog());
  let isAdm = false;
  let xml = "";
  for (const chunk of chunks) {
    const { id, offset, size } = chunk;
    if (id === "axml" && size <= MOST_XML_BYTES) {
      // The chunk may hold other XML, such as an ISRC.
      xml = textOf(await readBytes(source, offset, size));
      isAdm ||= ADM_ELEMENT.test(xml);
    } else if (["chna", "axml", "bxml", "sxml"].includes(id)) isAdm ||= !(await isBlank(source, chunk));
  }
  if (!isAdm) return (await hasBursts(source)) ? "master" : "media";
  return (await isRender(source, chunks, xml)) ? "render" : "master";
}

export async function kindOfFile(source: ByteSource): Promise<FileKind> {
  if (await containerTagOf(source)) {
    return kindOfWave(source).catch((error: unknown) => {
      if (!(error instanceof PeriphonError) || error.code === "read-failed") throw error;
      // Too damaged to tell, and so perhaps the only copy of a master.
      return "master";
    });
  }
  const head = await readBytes(source, 0, HEAD_BYTES);
  if (ADM_ELEMENT.test(textOf(head))) return "master";
  const isControl = (byte: number) => byte < 9 || (byte > 13 && byte < 27);
  return head.some(isControl) ? "media" : "text";
}
