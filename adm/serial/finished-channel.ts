// From a stretch of a channel's timeline to the channel of an ordinary document.
import { type BlockShape, COLUMN, ROW_LENGTH, writeTime } from "../model/block-table.js";
import type { Block } from "../model/blocks.js";
import { type Channel, channelSchema } from "../model/document.js";
import { hex } from "../model/ids.js";
import { fromSeconds, SAME_INSTANT, subtractTimes, type Time } from "../model/time.js";
import { validateShape } from "../model/validate-shape.js";
import { type BlockTimeline, END } from "./block-timeline.js";
import { RAMP, START } from "./frame-block.js";

const DECIMALS = 1e5;

/** Five decimals or a count of samples, whichever is exact; else nanoseconds. */
export function exactTime(seconds: number, sampleRate: number): Time {
  for (const denominator of [DECIMALS, sampleRate]) {
    const numerator = Math.round(seconds * denominator);
    if (Math.abs(numerator / denominator - seconds) < SAME_INSTANT / 10)
      return { numerator: numerator + 0, denominator };
  }
  return fromSeconds(seconds);
}

/** The exact difference, so that a block ends right where the next starts; in a plain form if it has one. */
export function timeBetween(from: number, to: number, sampleRate: number): Time {
  const exact = subtractTimes(exactTime(to, sampleRate), exactTime(from, sampleRate));
  if (exact.denominator === DECIMALS) return exact;
  const plain = exactTime(to - from, sampleRate);
  return plain.denominator === DECIMALS || plain.denominator === sampleRate ? plain : exact;
}

/** Whether one block lasts all through, and so needs no times. */
export const isConstant = (blocks: BlockTimeline, from: number, to: number): boolean =>
  blocks.length === 1 && blocks.get(0, START) <= from + SAME_INSTANT && blocks.end >= to - SAME_INSTANT;

export interface Placing {
  readonly id: string;
  /** Seconds: the object's start, from which the blocks count. */
  readonly from: number;
  readonly isTimed: boolean;
  readonly sampleRate: number;
}

/** Numbers the blocks anew. The rows of an Objects channel become its table, so `blocks` is spent. */
export function finishedChannel(channel: Channel, blocks: BlockTimeline, placing: Placing): Channel {
  const { id, from, isTimed, sampleRate } = placing;
  const timesAt = (index: number): Pick<Block, "rtime" | "duration"> => {
    const [start, end] = [blocks.get(index, START), blocks.get(index, END)];
    return isTimed
      ? { rtime: timeBetween(from, start, sampleRate), duration: timeBetween(start, end, sampleRate) }
      : {};
  };
  const number = /^AC_[\da-f]{8}$/.test(id) ? Number.parseInt(id.slice("AC_".length), 16) : Number.NaN;
  if (channel.type !== "Objects") {
    const list = Array.from({ length: blocks.length }, (_, index) => ({
      ...blocks.shapeAt(index).fields,
      ...timesAt(index),
      id: Number.isNaN(number) ? undefined : `AB_${hex(number, 8)}_${hex(index + 1, 8)}`,
    }));
    return validateShape(channelSchema, { ...channel, id, blocks: list }, id);
  }
  const rows = blocks.rows.subarray(0, blocks.length * ROW_LENGTH);
  for (let index = 0, row = 0; index < blocks.length; index++, row += ROW_LENGTH) {
    const { rtime, duration } = timesAt(index);
    rows[row + COLUMN.id] = number;
    rows[row + COLUMN.id + 1] = index + 1;
    writeTime(rows, row + COLUMN.rtime, rtime);
    writeTime(rows, row + COLUMN.duration, duration);
    if (!isTimed) rows[row + RAMP] = Number.NaN;
  }
  const shapes = blocks.shapes.flatMap(({ fields }): BlockShape[] =>
    "system" in fields ? [structuredClone(fields)] : [],
  );
  return { ...channel, id, blocks: { length: blocks.length, rows, shapes } };
}
