import { PeriphonError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { type AudioPlace, continuedData } from "./audio-data.js";
import { type AudioFormat, decodeFormat, frameBytes } from "./audio-format.js";
import { type ByteSource, readBytes } from "./bytes.js";
import { soleChunk, wholeFrames } from "./chunk-contents.js";
import { type Chunk, type ContainerTag, readChunks } from "./chunks.js";

/** Where things are in a WAVE file. It holds no audio. */
export interface WaveFile extends AudioPlace {
  readonly container: ContainerTag;
  readonly format: AudioFormat;
  readonly frameCount: number;
  readonly chunks: readonly Chunk[];
}

export const findChunk = (file: { chunks: readonly Chunk[] }, id: string): Chunk | undefined =>
  file.chunks.find((chunk) => chunk.id === id);

async function requireChunk(source: ByteSource, chunks: readonly Chunk[], id: string, log: FindingLog): Promise<Chunk> {
  const chunk = (await soleChunk(source, chunks, id, log)) ?? findChunk({ chunks }, id);
  if (chunk) return chunk;
  throw new PeriphonError({
    code: "chunk-missing",
    message: `the file has no ${id.trim()} chunk`,
    remedy: "Check that the copy or export finished.",
  });
}

export async function readWaveFile(source: ByteSource, log: FindingLog): Promise<WaveFile> {
  const { tag, chunks } = await readChunks(source, log);
  const fmt = await requireChunk(source, chunks, "fmt ", log);
  const format = decodeFormat(await readBytes(source, fmt.offset, Math.min(fmt.size, 40)), log);
  const dataParts = await continuedData(source, chunks, log);
  const { offset, size } = dataParts?.[0] ?? (await requireChunk(source, chunks, "data", log));
  const audioBytes = dataParts?.reduce((sum, part) => sum + part.size, 0) ?? size;
  const frameCount = wholeFrames({ offset, size: audioBytes }, frameBytes(format), log);
  return { container: tag, format, frameCount, dataOffset: offset, ...(dataParts && { dataParts }), chunks };
}
