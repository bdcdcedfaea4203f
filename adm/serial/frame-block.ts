// A block as a frame has it, of whatever type: its times, the numbers that can ramp, and the rest.
import { PeriphonError } from "../../findings/finding.js";
import { type BlockShape, blockIdAt, COLUMN, ROW_LENGTH, readTime, shapeAt } from "../model/block-table.js";
import type { Block } from "../model/blocks.js";
import type { Channel } from "../model/document.js";
import { toSeconds } from "../model/time.js";
import type { Extra } from "../model/values.js";
import { timeAttribute } from "./frame-header.js";

/** A block without its ID and times and, for Objects, without the numbers of the block table. */
export interface Shape {
  readonly fields: BlockShape | Block;
  readonly key: string;
  /** The same for blocks that differ only in how they are reached. */
  readonly soundKey: string;
}

/** Times are in seconds, and NaN where absent. */
export interface FrameBlock {
  readonly shape: Shape;
  /** Whether it only gives the values from which the frame's first ramp starts. */
  readonly initialises: boolean;
  /** Whether it counts from the frame's start, and not from its object's. */
  readonly isLocal: boolean;
  /** Indexed as a row of the block table, but with a time as one number. */
  readonly row: number[];
}

export const [START, DURATION, RAMP] = [COLUMN.rtime, COLUMN.duration, COLUMN.interpolationLength];

export const startOf = ({ row }: FrameBlock): number => row[START] ?? Number.NaN;
export const durationOf = ({ row }: FrameBlock): number => row[DURATION] ?? Number.NaN;

function withoutFrameAttributes(extra: Extra | undefined): Extra | undefined {
  if (!extra) return undefined;
  const { lstart, lduration, initializeBlock, ...attributes } = extra.attributes;
  return Object.keys(attributes).length + extra.children.length > 0 || extra.leaves
    ? { ...extra, attributes }
    : undefined;
}

function frameBlock(written: BlockShape | Block, times: Pick<Block, "id" | "rtime" | "duration">, row: number[]) {
  const attributes = written.extra?.attributes ?? {};
  const [lstart, lduration] = ["lstart", "lduration"].map((name) => timeAttribute(attributes, name, times.id));
  row[START] = lstart ?? (times.rtime ? toSeconds(times.rtime) : Number.NaN);
  row[DURATION] = lduration ?? (times.duration ? toSeconds(times.duration) : Number.NaN);
  const fields = { ...written, id: undefined, rtime: undefined, duration: undefined };
  fields.extra = withoutFrameAttributes(written.extra);
  return {
    shape: { fields, key: JSON.stringify(fields), soundKey: JSON.stringify({ ...fields, jumpPosition: undefined }) },
    initialises: /^\s*(1|true)\s*$/i.test(attributes.initializeBlock ?? ""),
    isLocal: lstart !== undefined || !times.rtime,
    row,
  };
}

/** The blocks of a channel of a parsed frame, in the order of its text. */
export function frameBlocksOf(channel: Channel): FrameBlock[] {
  if (channel.type !== "Objects")
    return channel.blocks.map((block) => frameBlock(block, block, new Array(ROW_LENGTH).fill(0)));
  const table = channel.blocks;
  return Array.from({ length: table.length }, (_, index) => {
    const row = table.rows.subarray(index * ROW_LENGTH, (index + 1) * ROW_LENGTH);
    const times = { id: blockIdAt(table, index), rtime: readTime(row, START), duration: readTime(row, DURATION) };
    const numbers = Array.from(row, (value, column) => (column < RAMP ? 0 : value));
    return frameBlock(shapeAt(table, index), times, numbers);
  });
}

/** What a frame holds for one channel. */
export interface BlockRun {
  /** The values from which the first ramp starts; with no timed blocks, the values that simply hold. */
  readonly initial: FrameBlock | undefined;
  /** In order, each with a start. */
  readonly timed: readonly FrameBlock[];
}

export function runOf(blocks: readonly FrameBlock[], channelId: string): BlockRun {
  const own = blocks.filter(({ initialises }) => !initialises);
  const [first] = own;
  if (first && own.length === 1 && Number.isNaN(startOf(first)) && Number.isNaN(durationOf(first)))
    return { initial: first, timed: [] };
  let end = 0;
  const timed = own.map((block) => {
    const start = Number.isNaN(startOf(block)) ? end : startOf(block);
    if (Number.isNaN(start)) {
      const message = "a block has no start and none can be inferred, so it overlaps the others of its channel";
      throw new PeriphonError({ code: "block-untimed", element: channelId, message, remedy: "Give each its times." });
    }
    end = start + durationOf(block);
    if (start === startOf(block)) return block;
    return { ...block, isLocal: first?.isLocal ?? true, row: block.row.with(START, start) };
  });
  if (timed.length > 1)
    timed.sort((a, b) => startOf(a) - startOf(b) || Number(durationOf(a) !== 0) - Number(durationOf(b) !== 0));
  return { initial: blocks.find(({ initialises }) => initialises), timed };
}
