// When each block of an item applies.
import { COLUMN, ROW_LENGTH, readTime, shapeAt } from "../model/block-table.js";
import type { Block } from "../model/blocks.js";
import { addTimes, SAME_INSTANT, TIME_ZERO, type Time, toSamples } from "../model/time.js";
import type { ItemContext, ObjectsItem } from "./item.js";

/**
 * Times in samples, which need not be whole. Sample s belongs to block i if starts[i] ≤ s < ends[i]. Up to rampEnds[i]
 * the gains ramp from those of the block before; where there is no ramp, that is starts[i].
 */
export interface BlockSpans {
  readonly starts: Float64Array;
  readonly ends: Float64Array;
  readonly rampEnds: Float64Array;
}

type Timing = Pick<Block, "rtime" | "duration">;

function spans(item: ItemContext, count: number, timingAt: (index: number) => Timing, rate: number): BlockSpans {
  const starts = new Float64Array(count);
  const ends = new Float64Array(count);
  const position = (time: Time) => toSamples(addTimes(item.start, time), rate);
  const objectEnd = item.duration ? position(item.duration) : Infinity;
  for (let index = 0; index < count; index++) {
    const { rtime = TIME_ZERO, duration } = timingAt(index);
    starts[index] = Math.min(position(rtime), objectEnd);
    ends[index] = duration ? Math.min(position(addTimes(rtime, duration)), objectEnd) : objectEnd;
    const gap = (starts[index] ?? 0) - (ends[index - 1] ?? -Infinity);
    if (gap !== 0 && gap <= 2 * SAME_INSTANT * rate) ends[index - 1] = starts[index] ?? 0;
  }
  return { starts, ends, rampEnds: starts };
}

/** For DirectSpeakers and HOA, whose blocks follow one another with no ramp. */
export function steppedSpans(item: ItemContext, blocks: readonly Timing[], rate: number): BlockSpans {
  return spans(item, blocks.length, (index) => blocks[index] ?? {}, rate);
}

export function objectSpans(item: ObjectsItem, rate: number): BlockSpans {
  const { rows, length } = item.blocks;
  const timingAt = (index: number) => ({
    rtime: readTime(rows, index * ROW_LENGTH + COLUMN.rtime),
    duration: readTime(rows, index * ROW_LENGTH + COLUMN.duration),
  });
  const { starts, ends } = spans(item, length, timingAt, rate);
  const rampEnds = starts.map((start, index) => {
    const end = ends[index] ?? start;
    if (ends[index - 1] !== start) return start;
    if (!shapeAt(item.blocks, index).jumpPosition?.value) return Number.isFinite(end) ? end : start;
    return Math.min(end, start + (rows[index * ROW_LENGTH + COLUMN.interpolationLength] || 0) * rate);
  });
  return { starts, ends, rampEnds };
}

/** The first block that ends after `position`; the number of blocks if there is none. */
export function firstSpanEndingAfter({ ends }: Pick<BlockSpans, "ends">, position: number): number {
  let [low, high] = [0, ends.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((ends[middle] ?? 0) > position) high = middle;
    else low = middle + 1;
  }
  return low;
}
