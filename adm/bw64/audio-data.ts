// The audio of a file: one `data` chunk, or several in a row, as some editors write long files.

import type { FindingLog } from "../../findings/log.js";
import { isBytes, requireArgument } from "../../settings/arguments.js";
import type { ByteSource } from "./bytes.js";
import { areEqual } from "./chunk-contents.js";
import type { Chunk } from "./chunks.js";

export interface AudioPlace {
  /** Of the first frame, from the start of the file. */
  readonly dataOffset: number;
  /** Set only if the audio lies in several chunks; `readAudio` reads across them. */
  readonly dataParts?: readonly Chunk[] | undefined;
}

/** The chunks that carry on from one another, if there are any. Exact copies of the first are not more audio. */
export async function continuedData(
  source: ByteSource,
  chunks: readonly Chunk[],
  log: FindingLog,
): Promise<Chunk[] | undefined> {
  const parts = chunks.filter(({ id, size }) => id === "data" && size > 0);
  const [first, ...later] = parts;
  for (const part of later) {
    if (!first || (await areEqual(source, first, part))) continue;
    log.repair({
      code: "data-continued",
      element: `byte ${first.offset - 8}`,
      message: `the audio lies in ${parts.length} data chunks, which are played one after another`,
      remedy: "Run periphon repair to join them.",
    });
    return parts;
  }
  return undefined;
}

async function readParts(source: Pick<ByteSource, "read">, parts: readonly Chunk[], target: Uint8Array, from: number) {
  let start = -from;
  for (const { offset, size } of parts) {
    if (start + size > 0) {
      const piece = target.subarray(Math.max(0, start), start + size);
      await source.read(piece, offset + Math.max(0, -start));
    }
    start += size;
    if (start >= target.length) return;
  }
}

/** Fills `target` with interleaved PCM, from `position` bytes into the audio of a master. */
export function readAudio(
  source: Pick<ByteSource, "read">,
  place: AudioPlace,
  target: Uint8Array,
  position: number,
): void | Promise<void> {
  const isRight =
    typeof source?.read === "function" &&
    Number.isInteger(place?.dataOffset) &&
    isBytes(target) &&
    Number.isInteger(position);
  requireArgument(isRight, "readAudio needs a ByteSource, its master, a Uint8Array and a position in bytes", place);
  const { dataOffset, dataParts } = place;
  return dataParts && target.length > 0
    ? readParts(source, dataParts, target, position)
    : source.read(target, dataOffset + position);
}
