// Walks the chunks of a RIFF, RF64 or BW64 file.
import { PeriphonError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { LIMITS, limitExceeded } from "../model/limits.js";
import { blockSizeOf } from "./audio-format.js";
import { type ByteSource, readAscii, readBytes, viewOf } from "./bytes.js";
import { ChunkBounds } from "./chunk-bounds.js";
import { SourceWindow } from "./chunk-headers.js";

export type ContainerTag = "RIFF" | "RF64" | "BW64";

export interface Chunk {
  readonly id: string;
  /** Of the body, from the start of the file. */
  readonly offset: number;
  /** The bytes that are really there, which is fewer than stated in a file that was cut off. */
  readonly size: number;
}

/** A 32-bit size that sends the reader to `ds64`. */
export const SIZE_IN_DS64 = 0xffffffff;
const TAGS: readonly ContainerTag[] = ["RIFF", "RF64", "BW64"];

/** The key of the file's own size, which no chunk's ID can equal. */
const WHOLE_FILE = "";

function largeSizes(body: Uint8Array): Map<string, number> {
  const view = viewOf(body);
  const sizes = new Map<string, number>();
  if (body.length < 16) return sizes;
  const rows = body.length < 28 ? 0 : view.getUint32(24, true);
  for (let row = 0, offset = 28; row < rows && offset + 12 <= body.length; row++, offset += 12) {
    sizes.set(readAscii(body, offset, 4), Number(view.getBigUint64(offset + 4, true)));
  }
  return sizes.set(WHOLE_FILE, Number(view.getBigUint64(0, true))).set("data", Number(view.getBigUint64(8, true)));
}

export async function containerTagOf(source: ByteSource): Promise<ContainerTag | undefined> {
  const head = await readBytes(source, 0, 12);
  return readAscii(head, 8, 4) === "WAVE" ? TAGS.find((tag) => tag === readAscii(head, 0, 4)) : undefined;
}

export async function readChunks(source: ByteSource, log: FindingLog): Promise<{ tag: ContainerTag; chunks: Chunk[] }> {
  const tag = await containerTagOf(source);
  if (!tag) {
    throw new PeriphonError({
      code: "not-wave",
      message: source.size === 0 ? "the file is empty" : "the file is not a WAVE file (RIFF, RF64 or BW64)",
      remedy: "Give an ADM master as a .wav file.",
    });
  }
  const window = new SourceWindow(source);
  const fileSize = viewOf(await window.from(0, 12)).getUint32(4, true);
  const bounds = new ChunkBounds(window, log);
  const chunks: Chunk[] = [];
  let sizes = new Map<string, number>();
  let position = await bounds.first(12);
  for (let header = await window.header(position); header; header = await window.header(position)) {
    const { id, size: written } = header;
    const offset = position + 8;
    const large = sizes.get(id);
    let stated = written === SIZE_IN_DS64 ? large : written;
    if (id === "data" && tag !== "RIFF" && large && large !== stated) {
      // Where more audio follows in another chunk, ds64 may count it all.
      const goesOn = (await window.header(offset + written + (written % 2)))?.id === "data";
      if (!goesOn) bounds.noteUnmarkedSize(offset, written, large);
      stated = goesOn ? written : large;
    }
    if (id === "data" && stated) sizes.delete(id);
    const { size, next } = await bounds.of({ id, offset, size: stated });
    if (id === "ds64") sizes = largeSizes((await window.from(offset, 4096)).subarray(0, Math.min(size, 4096)));
    if (id === "fmt " && size >= 16) bounds.frameBytes = blockSizeOf(await window.from(offset, 16));
    if (chunks.push({ id, offset, size }) > LIMITS.chunks)
      throw limitExceeded("the number of chunks", LIMITS.chunks, `byte ${position}`);
    position = next;
  }
  bounds.checkFileSize(fileSize === SIZE_IN_DS64 ? (sizes.get(WHOLE_FILE) ?? fileSize) : fileSize);
  return { tag, chunks };
}
