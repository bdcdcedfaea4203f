// Frames as XML files: a folder of them, or one file with a frame or a run of frames.
import { requireArgument } from "../../settings/arguments.js";
import { type ByteSource, concatenate, readAscii, readBytes } from "../bw64/bytes.js";
import type { XmlBytes } from "../bw64/xml-chunks.js";
import { type CarriedFrame, frameTooLarge, LARGEST_FRAME_BYTES } from "./carrier.js";

export interface FrameFile {
  readonly name: string;
  readonly source: ByteSource;
}

export interface FrameFolder extends ByteSource {
  readonly frames: readonly FrameFile[];
}

/** Hidden files, such as the `._` twins that macOS leaves, are no frames. */
export const FRAME_NAME = /^[^.].*\.xml(\.gz)?$/is;

/** With each run of digits as long as any other, frame2 sorts before frame10. */
const sortKey = (name: string) => name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(24, "0"));

/** Files of Serial ADM, a frame in each, as the `adm` option takes them. Their names give their order. */
export function framesSource(files: readonly FrameFile[]): ByteSource {
  const isFile = (file: FrameFile) => typeof file?.name === "string" && typeof file.source?.read === "function";
  requireArgument(
    Array.isArray(files) && files.every(isFile),
    "framesSource needs a list of files, each with a name and a ByteSource as its source",
    files,
  );
  // Names of one length are padded already, and may count in hexadecimal, as frameFormatID does.
  const arePadded = new Set(files.map(({ name }) => name.length)).size === 1;
  const keyed = files.map((file) => ({ file, key: arePadded ? file.name.toLowerCase() : sortKey(file.name) }));
  const frames = keyed.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key)).map(({ file }) => file);
  const folder: FrameFolder = { frames, size: 0, read() {} };
  return folder;
}

export const isFrameFolder = (source: ByteSource): source is FrameFolder => "frames" in source;

export async function* folderFrames({ frames }: FrameFolder): AsyncGenerator<CarriedFrame> {
  for (const { name, source } of frames) {
    if (source.size > LARGEST_FRAME_BYTES) throw frameTooLarge(name);
    yield { content: await readBytes(source, 0, source.size), place: name };
  }
}

const FRAME_ROOT = /^[^<]*(<\?[^>]*>\s*|<!--(?:[^-]|-(?!->))*-->\s*)*<([\w.-]+:)?frame[\s>]/;
const HEAD_BYTES = 2048;

/** Whether the XML's root is a frame, by its first bytes. */
export async function startsWithFrame(bytes: XmlBytes): Promise<boolean> {
  for await (const piece of bytes()) return FRAME_ROOT.test(readAscii(piece, 0, HEAD_BYTES).replaceAll("\0", ""));
  return false;
}

const FRAME_END = /<\/(?:[\w.-]+:)?frame\s*>\s*/g;
/** The next frame starts with its declaration or its root; anything else trails the one before. */
const NEXT_FRAME = /(?:\xef\xbb\xbf)?<(?:\?xml\s|(?:[\w.-]+:)?frame[\s>])/g;
/** So much of the text is searched again, since a tag may lie across two pieces. */
const OVERLAP = 256;

/** The frames that follow one another in one text. */
export async function* framesInRow(bytes: XmlBytes): AsyncGenerator<CarriedFrame> {
  // One character for each byte, whatever the real encoding is.
  const decoder = new TextDecoder("latin1");
  let [pieces, text, searched, count]: [Uint8Array[], string, number, number] = [[], "", 0, 1];
  for await (const piece of bytes()) {
    pieces.push(piece);
    text += decoder.decode(piece, { stream: true });
    for (;;) {
      FRAME_END.lastIndex = searched;
      const end = FRAME_END.exec(text);
      NEXT_FRAME.lastIndex = FRAME_END.lastIndex;
      const next = end && NEXT_FRAME.exec(text);
      searched = next ? 0 : (end?.index ?? Math.max(0, text.length - OVERLAP));
      if (!next) break;
      const held = concatenate(pieces);
      yield { content: held.slice(0, next.index), place: `frame ${count++}` };
      [pieces, text] = [[held.subarray(next.index)], text.slice(next.index)];
    }
    if (text.length > LARGEST_FRAME_BYTES) throw frameTooLarge(`frame ${count}`);
  }
  yield { content: concatenate(pieces), place: `frame ${count}` };
}

export async function holdsSeveralFrames(bytes: XmlBytes): Promise<boolean> {
  if (!(await startsWithFrame(bytes))) return false;
  let count = 0;
  for await (const _ of framesInRow(bytes)) if (++count > 1) return true;
  return false;
}
