// Chunks that are blank, repeated, or end in the middle of a frame.
import { PeriphonError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { type ByteSource, readBytes, readPieces } from "./bytes.js";
import type { Chunk } from "./chunks.js";

const FIRST_LOOK_BYTES = 64;

/** Writers reserve room for metadata with NULs or spaces. Audio is blank only if there is none. */
export async function isBlank(source: ByteSource, { id, offset, size }: Chunk): Promise<boolean> {
  if (id === "data" || size === 0) return size === 0;
  const blank = (bytes: Uint8Array) => bytes.every((byte) => byte === 0 || (id === "axml" && byte <= 0x20));
  if (!blank(await readBytes(source, offset, Math.min(size, FIRST_LOOK_BYTES)))) return false;
  for await (const piece of readPieces(source, offset, size)) if (!blank(piece)) return false;
  return true;
}

export async function areEqual(source: ByteSource, first: Chunk, second: Chunk): Promise<boolean> {
  if (first.size !== second.size) return false;
  let offset = second.offset;
  for await (const piece of readPieces(source, first.offset, first.size)) {
    const other = await readBytes(source, offset, piece.length);
    if (piece.some((byte, index) => byte !== other[index])) return false;
    offset += piece.length;
  }
  return true;
}

/** The one chunk of an ID that holds anything. Readers differ on which of two wins, so they must be equal. */
export async function soleChunk(
  source: ByteSource,
  chunks: readonly Chunk[],
  id: string,
  log: FindingLog,
): Promise<Chunk | undefined> {
  const all = chunks.filter((chunk) => chunk.id === id);
  let sole: Chunk | undefined;
  for (const chunk of all) {
    if (await isBlank(source, chunk)) continue;
    if (sole && !(await areEqual(source, sole, chunk))) {
      throw new PeriphonError({
        code: "chunks-conflict",
        element: `byte ${chunk.offset - 8}`,
        message: `the file has a second ${id.trim()} chunk that differs from the first`,
        remedy: id.endsWith("xml") ? "Give the right metadata with --adm file.xml." : "Export the master again.",
      });
    }
    sole ??= chunk;
  }
  if (sole && all.length > 1) {
    const message = `the ${id.trim()} chunk has a copy or a blank twin, which is ignored`;
    const remedy = "Run periphon repair to drop it.";
    log.repair({ code: "chunk-repeated", element: `byte ${sole.offset - 8}`, message, remedy }, all.length - 1);
  }
  return sole;
}

export function wholeFrames(
  { offset, size }: Pick<Chunk, "offset" | "size">,
  frameBytes: number,
  log: FindingLog,
): number {
  const explained = log.findings.some(({ element }) => element === `byte ${offset - 8}`);
  if (size % frameBytes !== 0 && !explained) {
    log.repair({
      code: "frame-incomplete",
      element: `byte ${offset - 8}`,
      message: `the audio ends with ${size % frameBytes} bytes that are no whole frame, and are dropped`,
      remedy: "Check that the copy or export finished.",
    });
  }
  return Math.floor(size / frameBytes);
}
