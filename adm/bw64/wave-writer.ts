import * as z from "zod/mini";
import { invalidOption } from "../../findings/finding.js";
import { isBytes, requireArgument } from "../../settings/arguments.js";
import { between, tested } from "../../settings/kinds.js";
import { checkValue } from "../../settings/option.js";
import { limitExceeded } from "../model/limits.js";
import { SAMPLE_BYTES } from "./audio-format.js";
import type { ByteSink } from "./bytes.js";
import { SIZE_IN_DS64 } from "./chunks.js";
import { chunkHeader, padding, type WaveDescription, waveHeader } from "./wave-header.js";

const CHUNK_ID = tested<string>("text of four characters", (id) => typeof id === "string" && id.length <= 4).schema;
const BYTES = tested<Uint8Array>("a Uint8Array", isBytes).schema;
const DESCRIPTION = z.object({
  format: z.object({
    sampleFormat: z.enum(Object.keys(SAMPLE_BYTES)),
    sampleRate: between(1, 2 ** 32 - 1, true).schema,
    channelCount: between(1, 2 ** 16 - 1, true).schema,
  }),
  chunks: z.optional(z.array(z.object({ id: CHUNK_ID, body: BYTES }))),
  largeTag: z.optional(z.enum(["BW64", "RF64"])),
});

/** Streams a WAVE file of any length: first the audio, then any further chunks, then `finish`. */
export class WaveWriter {
  readonly #dataOffset: number;
  #dataBytes = 0;
  #trailingBytes = 0;

  constructor(
    private readonly sink: ByteSink,
    private readonly description: WaveDescription,
  ) {
    requireArgument(typeof sink?.write === "function", "the sink must be a ByteSink, with a write function", sink);
    checkValue(DESCRIPTION, description, "the WAVE file's description");
    this.#dataOffset = waveHeader(description, 0).length;
  }

  /** Appends interleaved PCM in the file's sample format. */
  async writeAudio(bytes: Uint8Array): Promise<void> {
    if (this.#trailingBytes > 0) throw invalidOption("all audio must be written before the chunks that follow it");
    requireArgument(isBytes(bytes), "writeAudio needs the bytes of the samples, in a Uint8Array", bytes);
    const offset = this.#dataOffset + this.#dataBytes;
    this.#dataBytes += bytes.length;
    await this.sink.write(bytes, offset);
  }

  /** Adds a chunk of under 4 GiB after the audio, piece by piece. */
  async writeChunk(id: string, pieces: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<void> {
    checkValue(CHUNK_ID, id, "the chunk's ID");
    const needs = "writeChunk needs the body in pieces, such as a list of Uint8Arrays";
    requireArgument(Symbol.iterator in Object(pieces) || Symbol.asyncIterator in Object(pieces), needs, pieces);
    const start = this.#dataOffset + this.#dataBytes + (this.#dataBytes % 2) + this.#trailingBytes;
    let size = 0;
    for await (const piece of pieces) {
      requireArgument(isBytes(piece), needs, piece);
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
