// What the carriers of a flow have in common: frames, perhaps gzipped, with their places in the audio.
import { PeriphonError } from "../../findings/finding.js";
import { concatenate } from "../bw64/bytes.js";
import { LIMITS, limitExceeded } from "../model/limits.js";

export const LARGEST_FRAME_BYTES = 2 ** 24;
/** Up to this size a frame may unpack at any ratio. */
const UNPACKED_AT_ANY_RATIO = 2 ** 22;

export interface CarriedFrame {
  /** The frame's bytes, or why there are none. */
  readonly content: Uint8Array<ArrayBuffer> | PeriphonError;
  /** A file's name, or a byte offset. */
  readonly place: string;
  /** Seconds into the audio, if the carrier says. */
  readonly position?: number;
  /** Seconds that it covers, if the carrier says. */
  readonly span?: number;
}

export const frameTooLarge = (place: string): PeriphonError =>
  limitExceeded("the size in bytes of a Serial ADM frame", LARGEST_FRAME_BYTES, place);

export function frameDamaged(message: string, element?: string): PeriphonError {
  return new PeriphonError({ code: "frame-damaged", element, message, remedy: "Capture or export the flow again." });
}

export function unsupported(form: string, element: string, remedy: string): PeriphonError {
  return new PeriphonError({ code: "serial-unsupported", element, message: `${form}, which is not supported`, remedy });
}

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

function areEqual(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

/** Small, since a decompression stream may expand all that it is given before anything is read from it. */
const PACKED_PIECE_BYTES = 1 << 14;

/** `undefined` if the bytes are corrupt. */
async function gunzip(packed: Uint8Array<ArrayBuffer>, place: string): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const limit = Math.min(LARGEST_FRAME_BYTES, Math.max(UNPACKED_AT_ANY_RATIO, LIMITS.gunzipRatio * packed.length));
  const { readable, writable } = new DecompressionStream("gzip");
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const feed = async () => {
    for (let done = 0; done < packed.length; done += PACKED_PIECE_BYTES)
      await writer.write(packed.subarray(done, done + PACKED_PIECE_BYTES));
    await writer.close();
  };
  // The reader meets the same failure.
  feed().catch(() => undefined);
  const pieces: Uint8Array[] = [];
  try {
    for (let total = 0; total <= limit; ) {
      const { done, value } = await reader.read();
      if (done) return concatenate(pieces);
      pieces.push(value);
      total += value.length;
    }
    await reader.cancel();
  } catch {
    return undefined;
  }
  throw limitExceeded("the size in bytes to which a Serial ADM frame unpacks", limit, place);
}

/** A burst is padded to a whole word of three bytes, and browsers refuse anything after the end of a gzip stream. */
async function unpack(content: CarriedFrame["content"], place: string): Promise<CarriedFrame["content"]> {
  if (content instanceof PeriphonError || !isGzip(content)) return content;
  for (const padding of [0, 1, 2]) {
    const bytes = await gunzip(content.subarray(0, content.length - padding), place);
    if (bytes) return bytes;
  }
  return frameDamaged("its gzipped XML is corrupt or cut short", place);
}

/** A stream spends most of its time waiting for its turn, so several run side by side. */
const FRAMES_AT_ONCE = 16;
const BYTES_AT_ONCE = 1 << 18;

/** The frames as XML. One whose bytes equal the last one's gets the very same array, and is not unpacked again. */
export async function* unpacked(frames: AsyncIterable<CarriedFrame>): AsyncGenerator<CarriedFrame> {
  let last: { packed: Uint8Array; content: Promise<CarriedFrame["content"]> } | undefined;
  async function contentOf({ content, place }: CarriedFrame) {
    if (content instanceof PeriphonError) return content;
    if (!last || !areEqual(last.packed, content)) last = { packed: content, content: unpack(content, place) };
    return last.content;
  }
  const batch: CarriedFrame[] = [];
  const flush = () =>
    Promise.all(batch.splice(0).map(async (frame) => ({ ...frame, content: await contentOf(frame) })));
  let bytes = 0;
  for await (const frame of frames) {
    bytes += frame.content instanceof PeriphonError ? 0 : frame.content.length;
    if (batch.push(frame) < FRAMES_AT_ONCE && bytes < BYTES_AT_ONCE) continue;
    yield* await flush();
    bytes = 0;
  }
  yield* await flush();
}
