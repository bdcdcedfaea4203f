import type { ByteSink } from "../../adm/bw64/bytes.js";

/** Bytes are handed to the browser this often; it keeps large blobs on disk. */
const BYTES_PER_BLOB = 16 << 20;

/** Gathers a file in a `Blob`. As in a file on disk, a write past the end leaves zeros before it. */
export class BlobSink implements ByteSink {
  #blob = new Blob();
  #waiting: Uint8Array<ArrayBuffer>[] = [];
  #size = 0;

  write(bytes: Uint8Array, offset: number): void {
    if (offset >= this.#size) this.#waiting.push(new Uint8Array(offset - this.#size), bytes.slice());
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
