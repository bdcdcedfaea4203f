import { limitExceeded } from "../model/limits.js";
import type { ByteSink } from "./bytes.js";
import { SIZE_IN_DS64 } from "./chunks.js";
import { chunkHeader, padding, type WaveDescription, waveHeader } from "./wave-header.js";

/** Streams a WAVE file of any length: first the audio, then any further chunks, then `finish`. */
export class WaveWriter {
  readonly #dataOffset: number;
  #dataBytes = 0;
  #trailingBytes = 0;

  constructor(
    private readonly sink: ByteSink,
    private readonly description: WaveDescription,
  ) {
    this.#dataOffset = waveHeader(description, 0).length;
  }

  /** Appends interleaved PCM in the file's sample format. */
  async writeAudio(bytes: Uint8Array): Promise<void> {
    if (this.#trailingBytes > 0) throw new Error("All audio must be written before the chunks that follow it");
    const offset = this.#dataOffset + this.#dataBytes;
    this.#dataBytes += bytes.length;
    await this.sink.write(bytes, offset);
  }

  /** Adds a chunk of under 4 GiB after the audio, piece by piece. */
  async writeChunk(id: string, pieces: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<void> {
    const start = this.#dataOffset + this.#dataBytes + (this.#dataBytes % 2) + this.#trailingBytes;
    let size = 0;
    for await (const piece of pieces) {
      await this.sink.write(piece, start + 8 + size);
      size += piece.length;
      if (size >= SIZE_IN_DS64) throw limitExceeded(`the size of the ${id} chunk in bytes`, SIZE_IN_DS64 - 1);
    }
    await this.sink.write(chunkHeader(id, size), start);
    await this.sink.write(padding(size), start + 8 + size);
    this.#trailingBytes += 8 + size + (size % 2);
  }

  async finish(): Promise<void> {
    await this.sink.write(padding(this.#dataBytes), this.#dataOffset + this.#dataBytes);
    await this.sink.write(waveHeader(this.description, this.#dataBytes, this.#trailingBytes), 0);
  }
}
