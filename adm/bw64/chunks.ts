// Walks the chunks of a RIFF, RF64 or BW64 file.
import { PeriphonError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { type ByteSource, readAscii, readBytes, viewOf } from "./bytes.js";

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

function largeSizes(body: Uint8Array): Map<string, number> {
  const view = viewOf(body);
  const sizes = new Map<string, number>();
  if (body.length < 28) return sizes;
  sizes.set("data", Number(view.getBigUint64(8, true)));
  for (let row = 0, offset = 28; row < view.getUint32(24, true) && offset + 12 <= body.length; row++, offset += 12) {
    sizes.set(readAscii(body, offset, 4), Number(view.getBigUint64(offset + 4, true)));
  }
  return sizes;
}

export async function readChunks(source: ByteSource, log: FindingLog): Promise<{ tag: ContainerTag; chunks: Chunk[] }> {
  const head = await readBytes(source, 0, 12);
  const tag = TAGS.find((candidate) => candidate === readAscii(head, 0, 4));
  if (!tag || readAscii(head, 8, 4) !== "WAVE") {
    throw new PeriphonError({
      code: "not-wave",
      message: source.size === 0 ? "the file is empty" : "the file is not a WAVE file (RIFF, RF64 or BW64)",
      remedy: "Give an ADM master as a .wav file.",
    });
  }
  const chunks: Chunk[] = [];
  let sizes = new Map<string, number>();
  for (let position = 12; position + 8 <= source.size; ) {
    const header = await readBytes(source, position, 8);
    const id = readAscii(header, 0, 4);
    const written = viewOf(header).getUint32(4, true);
    const stated = written === SIZE_IN_DS64 ? (sizes.get(id) ?? written) : written;
    const offset = position + 8;
    const size = Math.min(stated, source.size - offset);
    if (size < stated) {
      log.repair({
        code: "chunk-cut-short",
        element: `byte ${position}`,
        message: `the ${id} chunk states ${stated} bytes but the file ends after ${size}`,
        remedy: "Check that the copy or export finished.",
      });
    }
    if (id === "ds64") sizes = largeSizes(await readBytes(source, offset, Math.min(size, 4096)));
    chunks.push({ id, offset, size });
    position = offset + size + (size % 2);
  }
  return { tag, chunks };
}
