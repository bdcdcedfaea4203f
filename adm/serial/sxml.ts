// The frames of an `sxml` chunk (ITU-R BS.2088).
import { PeriphonError } from "../../findings/finding.js";
import { type ByteSource, readBytes, viewOf } from "../bw64/bytes.js";
import type { Chunk } from "../bw64/chunks.js";
import { type CarriedFrame, frameDamaged, frameTooLarge, LARGEST_FRAME_BYTES } from "./carrier.js";

/** The format, the table's size and the number of records. */
const HEAD_BYTES = 14;
/** The table's size counts from here. */
const TABLE_START = 10;
/** The size of the XML, and the samples that it covers. */
const RECORD_HEAD_BYTES = 8;
const SAMPLE_FIELD_BYTES = 4;

interface Table {
  readonly start: number;
  readonly end: number;
  readonly count: number;
}

interface FrameRecord {
  readonly offset: number;
  readonly size: number;
  readonly samples: number;
}

const invalid = (message: string) =>
  new PeriphonError({ code: "sxml-invalid", element: "sxml", message, remedy: "Export the master again." });

async function readTable(source: ByteSource, { offset, size }: Chunk): Promise<Table> {
  if (size < HEAD_BYTES) throw invalid("the chunk of Serial ADM is too short to hold a frame");
  const head = viewOf(await readBytes(source, offset, HEAD_BYTES));
  const format = head.getUint16(0, true);
  if (format > 1) throw invalid(`the frames of Serial ADM are compressed in the unknown format ${format}`);
  const end = offset + Math.min(size, TABLE_START + Number(head.getBigUint64(2, true)));
  return { start: offset + HEAD_BYTES, end, count: head.getUint32(TABLE_START, true) };
}

/** The records that lie whole within the table. `surplus` is what each stated size counts beside the XML. */
async function* records(source: ByteSource, { start, end }: Table, surplus: number): AsyncGenerator<FrameRecord> {
  for (let next = start; next + RECORD_HEAD_BYTES <= end; ) {
    const head = viewOf(await readBytes(source, next, RECORD_HEAD_BYTES));
    const [size, samples] = [head.getUint32(0, true) - surplus, head.getUint32(4, true)];
    const offset = next + RECORD_HEAD_BYTES;
    next = offset + size;
    // Zeros are room that was never filled.
    if (size < 0 || next > end || size + samples === 0) return;
    yield { offset, size, samples };
  }
}

/** Some writers count the sample field in a record's size. The reading that follows the table further is right. */
async function surplusOf(source: ByteSource, table: Table): Promise<number> {
  const walk = async (surplus: number) => {
    let [count, end] = [0, table.start];
    for await (const { offset, size } of records(source, table, surplus)) [count, end] = [count + 1, offset + size];
    return { count, isWhole: end === table.end };
  };
  const usual = await walk(0);
  if (usual.isWhole) return 0;
  const other = await walk(SAMPLE_FIELD_BYTES);
  return other.isWhole || other.count > usual.count ? SAMPLE_FIELD_BYTES : 0;
}

export async function* sxmlFrames(source: ByteSource, chunk: Chunk, sampleRate: number): AsyncGenerator<CarriedFrame> {
  const table = await readTable(source, chunk);
  let [count, sample] = [0, 0];
  for await (const { offset, size, samples } of records(source, table, await surplusOf(source, table))) {
    const place = `byte ${offset}`;
    if (size > LARGEST_FRAME_BYTES) throw frameTooLarge(place);
    const content = await readBytes(source, offset, size);
    yield { content, place, position: sample / sampleRate, span: samples / sampleRate };
    sample += samples;
    count++;
  }
  if (count === 0) throw invalid("the chunk of Serial ADM holds no whole frame");
  if (count >= table.count) return;
  const content = frameDamaged(`the sxml chunk holds only ${count} of its ${table.count} frames`, "sxml");
  yield { content, place: "sxml", position: sample / sampleRate };
}
