import { quoted } from "../../findings/describe.js";
import { PeriphonError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { concatenate, readAscii } from "../bw64/bytes.js";
import { type Decode, latinOrUtf8, lenientUtf8, reportEncoding, streamingDecoder } from "./encoding.js";
import { withoutProlog } from "./stray-text.js";

/** The declaration, and whatever comes before it, must lie within this many bytes. */
const HEAD_BYTES = 1 << 14;

function standardName(label: string): string | undefined {
  try {
    return new TextDecoder(label.replace(/^latin[-_]/i, "latin")).encoding;
  } catch {
    return undefined;
  }
}

/** By the byte-order mark, the pattern of zero bytes or the declaration, in that order. */
export function encodingOf(bytes: Uint8Array, log?: FindingLog): string {
  const head = readAscii(bytes, 0, HEAD_BYTES);
  if (/^(ÿþ\0\0|\0\0þÿ|<\0\0\0|\0\0\0<)/.test(head)) {
    throw new PeriphonError({ code: "xml-encoding", message: "the XML is in UTF-32", remedy: "Save it as UTF-8." });
  }
  if (/^(ÿþ|([^\0]\0){2})/.test(head)) return "utf-16le";
  if (/^(þÿ|(\0[^\0]){2})/.test(head)) return "utf-16be";
  const declared = /^[^<]*(?:<!--.*?-->[^<]*)?<\?xml[^>]*encoding\s*=\s*["']([^"']+)/s.exec(head)?.[1];
  if (!declared || head.startsWith("ï»¿")) return "utf-8";
  const name = standardName(declared);
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  if (name && !name.startsWith("utf-16")) return name;
  if (log)
    reportEncoding(log, `the XML cannot be read as ${quoted(declared)}, which it declares, so it is read as UTF-8`);
  return "utf-8";
}

function createDecoder(encoding: string, log: FindingLog): Decode {
  if (encoding === "utf-8") return lenientUtf8(log);
  if (encoding === "windows-1252") return latinOrUtf8(log);
  const decode = streamingDecoder(encoding);
  return (piece) => {
    const text = decode(piece);
    if (text.includes("\ufffd")) reportEncoding(log, `some bytes of the XML are not ${encoding}, and are replaced`);
    return text;
  };
}

/** The same bytes, with the whole head in the first piece. */
async function* headFirst(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let head: Uint8Array | undefined = new Uint8Array(0);
  for await (const piece of pieces) {
    const bytes: Uint8Array = head?.length ? concatenate([head, piece]) : piece;
    head = head && bytes.length < HEAD_BYTES ? bytes : undefined;
    if (!head) yield bytes;
  }
  if (head) yield head;
}

/** All of the text. `onEncoding` learns what it was decoded from. */
export async function* decodeWholeText(
  pieces: AsyncIterable<Uint8Array>,
  log: FindingLog,
  onEncoding?: (encoding: string) => void,
): AsyncGenerator<string> {
  let decode: Decode | undefined;
  for await (const piece of headFirst(pieces)) {
    if (!decode) {
      const encoding = encodingOf(piece, log);
      onEncoding?.(encoding);
      decode = createDecoder(encoding, log);
    }
    yield decode(piece);
  }
}

/** The document's text from its root element on. */
export async function* decodeText(
  pieces: AsyncIterable<Uint8Array>,
  log: FindingLog,
  onEncoding?: (encoding: string) => void,
): AsyncGenerator<string> {
  let isFirst = true;
  for await (const text of decodeWholeText(pieces, log, onEncoding)) {
    yield isFirst ? withoutProlog(text, log) : text;
    isFirst = false;
  }
}
