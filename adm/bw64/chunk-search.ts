// Finds chunks where the sizes that should lead to them cannot be trusted.
import { readAscii, readBytes, viewOf } from "./bytes.js";
import { headerIn, type SourceWindow } from "./chunk-headers.js";

/** How the chunks that matter begin, from the ID on. Four letters alone turn up by chance in audio and in XML. */
const SIGNATURES = new Map([
  ["fmt ", /^.{5}\0\0\0(\cA\0|\cC\0|þÿ)/s],
  ["data", /^data(?![\t-\r -~]{4})/],
  ["chna", /^.{14}ATU_/is],
  // A tag; or any text, after a size whose last byte is not text itself.
  ["axml", /^.{8}(ï»¿|ÿþ|þÿ)?[\0\s]*<(\0?[\w?!:-]){3}|^.{7}[\0-\b](ï»¿|ÿþ|þÿ)?(\0?[\t-\r -~]){16}/s],
  ["bxml", /^.{8}(\cA\0.\x8b|\0\0<)/s],
]);
const SIGNATURE_BYTES = 64;
/** How far back from a known chunk others are looked for. */
export const LOOK_BACK_BYTES = 1 << 20;
const LONGEST_PADDING = 256;
const USUAL_ID = /^\w[\w ]{3}$/;

export const isVitalChunk = (id: string): boolean => SIGNATURES.has(id);
export const isUsualId = (id: string): boolean => USUAL_ID.test(id);

function firstNonZero(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  let index = 0;
  while (index + 8 <= bytes.length && (view.getInt32(index, true) | view.getInt32(index + 4, true)) === 0) index += 8;
  while (index < bytes.length && bytes[index] === 0) index++;
  return index;
}

/** The position of the first byte in a range that is not zero, or the range's end. */
export async function skipZeros(window: SourceWindow, from: number, to = window.source.size): Promise<number> {
  let position = from;
  while (position < to) {
    const bytes = (await window.from(position, 1)).subarray(0, to - position);
    const zeros = firstNonZero(bytes);
    position += zeros;
    if (zeros < bytes.length) break;
  }
  return position;
}

/** The first place below `count` where a wanted chunk begins, or −1. */
function signatureIn(bytes: Uint8Array, count: number, wanted: readonly string[]): number {
  const secondLetters = new Uint8Array(256);
  for (const id of wanted) secondLetters[id.charCodeAt(0)] = id.charCodeAt(1);
  for (let index = 0; index < count; index++) {
    const second = secondLetters[bytes[index] ?? 0];
    if (second === 0 || second !== bytes[index + 1]) continue;
    const id = readAscii(bytes, index, 4);
    if (wanted.includes(id) && SIGNATURES.get(id)?.test(readAscii(bytes, index, SIGNATURE_BYTES))) return index;
  }
  return -1;
}

async function nextSignature(window: SourceWindow, from: number, wanted: readonly string[]): Promise<number> {
  const { size } = window.source;
  for (let position = from; position < size; ) {
    const bytes = await window.from(position, 2 * SIGNATURE_BYTES);
    const count = position + bytes.length === size ? bytes.length : bytes.length - SIGNATURE_BYTES;
    const found = firstNonZero(bytes) < count ? signatureIn(bytes, count, wanted) : -1;
    if (found >= 0) return position + found;
    position += count;
  }
  return size;
}

function paddingBefore(bytes: Uint8Array, end: number): number {
  let count = 0;
  while (count < LONGEST_PADDING && bytes[end - 1 - count] === 0) count++;
  return count;
}

/** The start of the run of chunks that ends, but for padding, at `end`; `end` itself if there is none. */
async function runEndingAt({ source }: SourceWindow, from: number, end: number): Promise<number> {
  const start = Math.max(from, end - LOOK_BACK_BYTES);
  const bytes = await readBytes(source, start, end - start);
  const view = viewOf(bytes);
  let first = bytes.length;
  let slack = paddingBefore(bytes, first);
  for (let index = first - 8; index >= 0; index--) {
    const size = view.getUint32(index + 4, true);
    const spare = first - index - 8 - size;
    // Any four letters before digital silence look like an empty chunk, so that must fit exactly.
    const mostSpare = size === 0 ? 0 : slack + (size % 2);
    if (spare < 0 || spare > mostSpare || !isUsualId(readAscii(bytes, index, 4))) continue;
    first = index;
    slack = paddingBefore(bytes, first);
  }
  return start + first;
}

/** The next place from `from` on where a chunk surely begins, or the end of the file. */
export async function findNextChunk(window: SourceWindow, from: number, hasAudio: boolean): Promise<number> {
  const wanted = [...SIGNATURES.keys()].filter((id) => id !== "data" || !hasAudio);
  return runEndingAt(window, from, await nextSignature(window, from, wanted));
}

/** 0: no chunk begins here. 1: one might. 2: it ends at another header, or with the file. 3: it is a vital one. */
export async function chunkLikelihood(window: SourceWindow, position: number): Promise<number> {
  const { source } = window;
  const header = await window.header(position);
  if (!header) return position === source.size ? 2 : 0;
  if (isVitalChunk(header.id)) return 3;
  const end = position + 8 + header.size;
  if (end > source.size) return 0;
  const after = await readBytes(source, end, 9);
  return after.length <= 1 || headerIn(after, 0) || headerIn(after, 1) ? 2 : 1;
}
