// Everything in a WAVE file around its audio.
import { type AudioFormat, encodeFormat, frameBytes, isFloat } from "./audio-format.js";
import { concatenate, viewOf, writeAscii } from "./bytes.js";
import { SIZE_IN_DS64 } from "./chunks.js";

export interface ChunkBody {
  readonly id: string;
  readonly body: Uint8Array;
}

export interface WaveDescription {
  readonly format: AudioFormat;
  /** Chunks that go between `fmt ` and `data`. A `fmt ` chunk among them replaces the one made from `format`. */
  readonly chunks?: readonly ChunkBody[] | undefined;
  /** The tag to use past 4 GiB; BW64 by default. Smaller files are RIFF, which every editor opens. */
  readonly largeTag?: "BW64" | "RF64" | undefined;
}

export function chunkHeader(id: string, size: number): Uint8Array {
  const header = new Uint8Array(8);
  writeAscii(header, 0, id);
  viewOf(header).setUint32(4, size, true);
  return header;
}

/** The zero byte that follows a chunk of odd size. */
export const padding = (size: number): Uint8Array => new Uint8Array(size % 2);

const wholeChunk = ({ id, body }: ChunkBody) => concatenate([chunkHeader(id, body.length), body, padding(body.length)]);

/**
 * Any format but integer PCM must state the size of its extension, and count its frames in `fact`. sox looks for that
 * size even after the extensible form's own fields, and warns unless it finds two more bytes there.
 */
function floatChunks(fmt: Uint8Array, frames: number): ChunkBody[] {
  const fact = new Uint8Array(4);
  viewOf(fact).setUint32(0, Math.min(frames, SIZE_IN_DS64), true);
  return [
    { id: "fmt ", body: fmt.length === 16 || fmt.length === 40 ? concatenate([fmt, new Uint8Array(2)]) : fmt },
    { id: "fact", body: fact },
  ];
}

/**
 * The bytes before the first frame. Their length does not depend on the sizes, so they can be written again at the end.
 * `trailingBytes` counts the chunks that follow the audio and its padding.
 */
export function waveHeader(description: WaveDescription, dataBytes: number, trailingBytes = 0): Uint8Array {
  const { format, chunks = [], largeTag = "BW64" } = description;
  const fmt = chunks.find(({ id }) => id === "fmt ") ?? { id: "fmt ", body: encodeFormat(format) };
  const frames = Math.floor(dataBytes / frameBytes(format));
  const first = isFloat(format.sampleFormat) ? floatChunks(fmt.body, frames) : [fmt];
  const others = chunks.filter(({ id }) => !first.some((chunk) => chunk.id === id));
  const middle = concatenate([...first, ...others].map(wholeChunk));
  const ds64 = new Uint8Array(28);
  const riffBytes = 4 + 8 + ds64.length + middle.length + 8 + dataBytes + (dataBytes % 2) + trailingBytes;
  const large = riffBytes >= SIZE_IN_DS64;
  if (large) {
    const sizes = [riffBytes, dataBytes, frames];
    for (const [index, size] of sizes.entries()) viewOf(ds64).setBigUint64(8 * index, BigInt(size), true);
  }
  return concatenate([
    chunkHeader(large ? largeTag : "RIFF", large ? SIZE_IN_DS64 : riffBytes),
    new TextEncoder().encode("WAVE"),
    wholeChunk({ id: large ? "ds64" : "JUNK", body: ds64 }),
    middle,
    chunkHeader("data", large ? SIZE_IN_DS64 : dataBytes),
  ]);
}
