import type { ByteSink } from "../../adm/bw64/bytes.js";

/** Bytes are handed to the browser this often; it keeps large blobs on disk. */
const BYTES_PER_BLOB = 16 << 20;

/** Gathers a file in a `Blob`. A write either goes on at the end, or replaces what is there. */
export class BlobSink implements ByteSink {
  #blob = new Blob();
  #waiting: Uint8Array<ArrayBuffer>[] = [];
  #size = 0;

  write(bytes: Uint8Array, offset: number): void {
    if (offset > this.#size) throw new RangeError(`A write at ${offset} would leave a gap after ${this.#size}`);
    if (offset === this.#size) this.#waiting.push(bytes.slice());
    else {
      const whole = this.finish();
      this.#blob = new Blob([whole.slice(0, offset), bytes.slice(), whole.slice(offset + bytes.length)]);
    }
    this.#size = Math.max(this.#size, offset + bytes.length);
    if (this.#size - this.#blob.size >= BYTES_PER_BLOB) this.finish();
  }

  /** All that has been written. */
  finish(): Blob {
    this.#blob = new Blob([this.#blob, ...this.#waiting], { type: "audio/wav" });
    this.#waiting = [];
    return this.#blob;
  }
}
