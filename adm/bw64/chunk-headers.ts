// Reads chunk headers through a window, so that a walk over many small chunks costs few reads.
import { type ByteSource, readBytes } from "./bytes.js";

export interface ChunkHeader {
  readonly id: string;
  /** As written. */
  readonly size: number;
}

const WINDOW_BYTES = 1 << 18;

export function headerIn(bytes: Uint8Array, offset: number): ChunkHeader | undefined {
  if (offset + 8 > bytes.length) return undefined;
  const byte = (place: number) => bytes[offset + place] ?? 0;
  const id = String.fromCharCode(byte(0), byte(1), byte(2), byte(3));
  const size = (byte(4) | (byte(5) << 8) | (byte(6) << 16) | (byte(7) << 24)) >>> 0;
  return /^[!-~][ -~]{3}$/.test(id) ? { id, size } : undefined;
}

export class SourceWindow {
  #start = 0;
  #bytes = new Uint8Array(0);

  constructor(readonly source: ByteSource) {}

  /** At least `length` bytes from `offset` on, unless the source ends first; often many more. */
  async from(offset: number, length: number): Promise<Uint8Array> {
    const end = Math.min(offset + length, this.source.size);
    if (offset < this.#start || end > this.#start + this.#bytes.length) {
      this.#bytes = await readBytes(this.source, offset, Math.max(length, WINDOW_BYTES));
      this.#start = offset;
    }
    return this.#bytes.subarray(offset - this.#start);
  }

  /** `undefined` unless there are eight bytes that begin with a printable ID. */
  async header(offset: number): Promise<ChunkHeader | undefined> {
    const place = offset - this.#start;
    return place >= 0 && place + 8 <= this.#bytes.length
      ? headerIn(this.#bytes, place)
      : headerIn(await this.from(offset, 8), 0);
  }
}
