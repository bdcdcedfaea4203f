import { quoted } from "../../findings/describe.js";
import { PeriphonError } from "../../findings/finding.js";

function encodingOf(head: Uint8Array): string {
  if ((head[0] === 0xff && head[1] === 0xfe) || (head[0] && head[1] === 0)) return "utf-16le";
  if ((head[0] === 0xfe && head[1] === 0xff) || (head[0] === 0 && head[1])) return "utf-16be";
  if (head[0] === 0xef && head[1] === 0xbb) return "utf-8";
  const declared = /<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(String.fromCharCode(...head.subarray(0, 1024)))?.[1];
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  return declared && !/^utf-?(16|32)/i.test(declared) ? declared : "utf-8";
}

function createDecoder(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch {
    throw new PeriphonError({
      code: "xml-encoding",
      message: `the XML is in the unknown encoding ${quoted(encoding)}`,
      remedy: "Save it as UTF-8.",
    });
  }
}

/** The document's text from its first `<`, without the XML declaration, which has done its work by then. */
export async function* decodeText(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  for await (const piece of pieces) {
    const first = !decoder;
    decoder ??= createDecoder(encodingOf(piece));
    const text = decoder.decode(piece, { stream: true });
    yield first ? text.slice(Math.max(0, text.indexOf("<"))).replace(/<\?xml\s[^>]*\?>/, "") : text;
  }
}
