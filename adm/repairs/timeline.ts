// The times of one channel's blocks, however they are stored.
import { at } from "../../findings/expect.js";
import { type BlockTable, blockIdAt, COLUMN, ROW_LENGTH, readTime, writeTime } from "../model/block-table.js";
import type { Block } from "../model/blocks.js";
import type { Channel } from "../model/document.js";
import type { Time } from "../model/time.js";

export interface Timeline {
  readonly length: number;
  id(index: number): string | undefined;
  get(index: number, field: "rtime" | "duration"): Time | undefined;
  set(index: number, field: "rtime" | "duration", time: Time): void;
  /** `order[i]` is the block that moves to place i. */
  reorder(order: readonly number[]): void;
}

function tableTimeline(table: BlockTable): Timeline {
  return {
    length: table.length,
    id: (index) => blockIdAt(table, index),
    get: (index, field) => readTime(table.rows, index * ROW_LENGTH + COLUMN[field]),
    set: (index, field, time) => writeTime(table.rows, index * ROW_LENGTH + COLUMN[field], time),
    reorder(order) {
      const before = table.rows.slice();
      for (const [to, from] of order.entries())
        table.rows.set(before.subarray(from * ROW_LENGTH, (from + 1) * ROW_LENGTH), to * ROW_LENGTH);
    },
  };
}

function listTimeline(blocks: Block[]): Timeline {
  return {
    length: blocks.length,
    id: (index) => blocks[index]?.id,
    get: (index, field) => blocks[index]?.[field],
    set: (index, field, time) => Object.assign(blocks[index] ?? {}, { [field]: time }),
    reorder(order) {
      const before = [...blocks];
      for (const [to, from] of order.entries()) blocks[to] = at(before, from);
    },
  };
}

export const timelineOf = (channel: Channel): Timeline =>
  channel.type === "Objects" ? tableTimeline(channel.blocks) : listTimeline(channel.blocks);
