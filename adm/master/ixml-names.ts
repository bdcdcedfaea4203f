// The names that a recorder or an editor gives the tracks in an iXML chunk.
import { XMLParser } from "fast-xml-parser";
import { isRecord } from "../../settings/schema.js";
import { type ByteSource, readBytes } from "../bw64/bytes.js";
import type { WaveFile } from "../bw64/wave-file.js";
import { encodingOf } from "../xml/decode-text.js";

/** Real ones have a few kilobytes, and then perhaps padding. */
const LARGEST_IXML_BYTES = 1 << 20;

const childOf = (element: unknown, name: string): unknown => (isRecord(element) ? element[name] : undefined);

/** iXML is no part of the sound, so whatever is wrong with it, it is only ignored. */
function parse(bytes: Uint8Array): unknown {
  try {
    const text = new TextDecoder(encodingOf(bytes)).decode(bytes).replaceAll("\0", "").trim();
    const parser = new XMLParser({
      parseTagValue: false,
      processEntities: false,
      removeNSPrefix: true,
      transformTagName: (name) => name.toUpperCase(),
    });
    return parser.parse(text, true);
  } catch {
    return undefined;
  }
}

/** In the order of the tracks; `undefined` unless each has exactly one name. */
export async function readTrackNames(source: ByteSource, { chunks, format }: WaveFile): Promise<string[] | undefined> {
  const chunk = chunks.find(({ id }) => id.toLowerCase() === "ixml");
  if (!chunk) return undefined;
  const root = parse(await readBytes(source, chunk.offset, Math.min(chunk.size, LARGEST_IXML_BYTES)));
  const tracks = [["BWFXML", "TRACK_LIST", "TRACK"].reduce(childOf, root)].flat();
  if (tracks.length !== format.channelCount) return undefined;
  const byIndex = new Map(tracks.map((track) => [Number(childOf(track, "INTERLEAVE_INDEX")), childOf(track, "NAME")]));
  const names = tracks.map((_, index) => byIndex.get(index + 1));
  return names.every((name) => typeof name === "string") ? names : undefined;
}
