// The XML of the `axml` and `bxml` chunks.
import { PeriphonError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { LIMITS, limitExceeded } from "../model/limits.js";
import { type ByteSource, readBytes, readPieces } from "./bytes.js";
import { soleChunk } from "./chunk-contents.js";
import type { Chunk } from "./chunks.js";

/** Starts the XML's bytes from the beginning each time it is called. */
export type XmlBytes = () => AsyncIterable<Uint8Array>;

export const wholeSource =
  (source: ByteSource): XmlBytes =>
  () =>
    readPieces(source, 0, source.size);

const invalidBxml = (message: string, cause?: unknown) =>
  new PeriphonError({ code: "bxml-invalid", element: "bxml", message, remedy: "Export the master again." }, { cause });

/** Small, since a decompression stream may expand all that it is given before anything is read from it. */
const COMPRESSED_PIECE_BYTES = 1 << 14;

async function* gunzip(source: ByteSource, offset: number, size: number): AsyncGenerator<Uint8Array> {
  const { gunzippedBytes, gunzipRatio, gunzippedBytesAtAnyRatio } = LIMITS;
  const limit = Math.min(gunzippedBytes, Math.max(gunzippedBytesAtAnyRatio, gunzipRatio * size));
  let taken = 0;
  const compressed = new ReadableStream<BufferSource>({
    async pull(controller) {
      const piece = await readBytes(source, offset + taken, Math.min(COMPRESSED_PIECE_BYTES, size - taken));
      taken += piece.length;
      if (piece.length > 0) controller.enqueue(piece);
      else controller.close();
    },
  });
  const reader = compressed.pipeThrough(new DecompressionStream("gzip")).getReader();
  const next = () =>
    reader.read().catch((error: unknown) => {
      throw error instanceof PeriphonError ? error : invalidBxml("the gzipped XML is corrupt or cut short", error);
    });
  try {
    for (let total = 0, piece = await next(); !piece.done; piece = await next()) {
      total += piece.value.length;
      if (total > limit) throw limitExceeded("the size in bytes of the gunzipped XML", limit, "bxml");
      yield piece.value;
    }
  } finally {
    // A stream that has failed refuses to be cancelled, and its failure is already on its way up.
    await reader.cancel().catch(() => undefined);
  }
}

async function bxmlBytes(source: ByteSource, { offset, size }: Chunk): Promise<XmlBytes> {
  const [low = 0, high = 0] = await readBytes(source, offset, Math.min(size, 2));
  const format = low + 256 * high;
  if (format > 1) throw invalidBxml(`the XML is compressed in the unknown format ${format}`);
  return () => (format === 1 ? gunzip : readPieces)(source, offset + 2, Math.max(0, size - 2));
}

/** The XML that a file holds: that of axml first, then that of bxml. */
export async function* embeddedXml(
  source: ByteSource,
  chunks: readonly Chunk[],
  log: FindingLog,
): AsyncGenerator<{ chunk: Chunk; bytes: XmlBytes }, undefined> {
  const axml = await soleChunk(source, chunks, "axml", log);
  if (axml) yield { chunk: axml, bytes: () => readPieces(source, axml.offset, axml.size) };
  const bxml = await soleChunk(source, chunks, "bxml", log);
  if (bxml) yield { chunk: bxml, bytes: await bxmlBytes(source, bxml) };
}
