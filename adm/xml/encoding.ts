// XML whose bytes are not in the encoding that it declares. Only names and labels are at stake.
import type { FindingLog } from "../../findings/log.js";
import { concatenate } from "../bw64/bytes.js";

/** Decodes the next piece of a text. */
export type Decode = (piece: Uint8Array) => string;

export function reportEncoding(log: FindingLog, message: string): void {
  if (log.findings.some(({ code }) => code === "xml-encoding-wrong")) return;
  const remedy = "Check the names that periphon info shows; periphon repair writes them as UTF-8.";
  log.repair({ code: "xml-encoding-wrong", message, remedy });
}

/** Some versions of Node take windows-1252 for Latin-1, and so lose € and curly quotes, unless they are streaming. */
export function streamingDecoder(encoding: string): Decode {
  const decoder = new TextDecoder(encoding);
  return (piece) => decoder.decode(piece, { stream: true });
}

const sequenceLength = (lead: number) => (lead < 0xc2 || lead > 0xf4 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);

/** How many of the last bytes begin a UTF-8 sequence without ending it. */
function unfinishedBytes(bytes: Uint8Array): number {
  for (let count = 1; count <= 3; count++) if (sequenceLength(bytes.at(-count) ?? 0) > count) return count;
  return 0;
}

/** Well-formed sequences of more than one byte (Unicode, table 3-7), in text that has one character per byte. */
const UTF8_SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|\xf4[\x80-\x8f]|[\xf1-\xf3][\x80-\xbf])[\x80-\xbf]{2}/g;

function decodeMixed(bytes: Uint8Array, utf8: TextDecoder): string {
  const legacy = streamingDecoder("windows-1252");
  let text = "";
  let done = 0;
  for (const found of Array.from(bytes, (byte) => String.fromCharCode(byte))
    .join("")
    .matchAll(UTF8_SEQUENCE)) {
    const end = found.index + found[0].length;
    text += legacy(bytes.subarray(done, found.index)) + utf8.decode(bytes.subarray(found.index, end));
    done = end;
  }
  return text + legacy(bytes.subarray(done));
}

/** UTF-8, in which each byte that cannot be UTF-8 is taken as Windows-1252. */
export function lenientUtf8(log: FindingLog): Decode {
  const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  // Several times faster, and right whenever it has replaced nothing.
  const forgiving = new TextDecoder("utf-8", { ignoreBOM: true });
  let held = new Uint8Array(0);
  return (piece) => {
    const all = held.length > 0 ? concatenate([held, piece]) : piece;
    const bytes = all.subarray(0, all.length - unfinishedBytes(all));
    held = all.slice(bytes.length);
    const text = forgiving.decode(bytes);
    if (!text.includes("\ufffd")) return text;
    try {
      return utf8.decode(bytes);
    } catch {
      reportEncoding(log, "the XML should be UTF-8 but is not; the other bytes are read as Windows-1252");
      return decodeMixed(bytes, utf8);
    }
  };
}

function isUtf8(piece: Uint8Array): boolean {
  try {
    return /[^\0-\x7f]/.test(new TextDecoder("utf-8", { fatal: true }).decode(piece, { stream: true }));
  } catch {
    return false;
  }
}

/** Latin text is almost never valid UTF-8 by chance, so the first piece that is not ASCII decides which it is. */
export function latinOrUtf8(log: FindingLog): Decode {
  const latin = streamingDecoder("windows-1252");
  let chosen: Decode | undefined;
  return (piece) => {
    if (!chosen && piece.some((byte) => byte > 0x7f)) {
      chosen = isUtf8(piece) ? lenientUtf8(log) : latin;
      if (chosen !== latin) reportEncoding(log, "the XML declares a Latin code page but is UTF-8, and is read as that");
    }
    return (chosen ?? latin)(piece);
  };
}
