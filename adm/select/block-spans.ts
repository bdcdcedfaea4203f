// When each block of an item applies.
import { COLUMN, ROW_LENGTH, readTime, writeTime } from "../model/block-table.js";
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

/** The times of block i are at i·stride in `times`: rtime and then duration, each as a numerator and a denominator. */
function spans(item: ItemContext, times: Float64Array, stride: number, rate: number): BlockSpans {
  const count = Math.ceil(times.length / stride);
  const starts = new Float64Array(count);
  const ends = new Float64Array(count);
  const position = (time: Time) => toSamples(addTimes(item.start, time), rate);
  const objectEnd = item.duration ? position(item.duration) : Infinity;
  const startsAtZero = item.start.numerator === 0;
  for (let index = 0, row = 0; index < count; index++, row += stride) {
    const denominator = times[row + 1] ?? 1;
    let start = (times[row] ?? 0) * rate;
    let end = start + (times[row + 2] ?? 0) * rate;
    // Nearly always the exact quotients need no more than this.
    if (startsAtZero && times[row + 3] === denominator && end <= Number.MAX_SAFE_INTEGER) {
      start /= denominator;
      end /= denominator;
    } else {
      const [rtime = TIME_ZERO, duration] = [readTime(times, row), readTime(times, row + 2)];
      start = position(rtime);
      end = duration ? position(addTimes(rtime, duration)) : objectEnd;
    }
    start = Math.min(start, objectEnd);
    starts[index] = start;
    ends[index] = Math.min(end, objectEnd);
    if (index > 0 && start - (ends[index - 1] ?? 0) <= 2 * SAME_INSTANT * rate) ends[index - 1] = start;
  }
  return { starts, ends, rampEnds: starts };
}

/** For DirectSpeakers and HOA, whose blocks follow one another with no ramp. */
export function steppedSpans(item: ItemContext, blocks: readonly Timing[], rate: number): BlockSpans {
  const times = new Float64Array(4 * blocks.length);
  blocks.forEach(({ rtime, duration }, index) => {
    writeTime(times, 4 * index, rtime);
    writeTime(times, 4 * index + 2, duration);
  });
  return spans(item, times, 4, rate);
}

export function objectSpans(item: ObjectsItem, rate: number): BlockSpans {
  const { rows, length, shapes } = item.blocks;
  const { starts, ends } = spans(item, rows.subarray(COLUMN.rtime, length * ROW_LENGTH), ROW_LENGTH, rate);
  const jumps = Uint8Array.from(shapes, ({ jumpPosition }) => Number(jumpPosition?.value ?? false));
  const rampEnds = starts.slice();
  for (let index = 1, row = ROW_LENGTH; index < length; index++, row += ROW_LENGTH) {
    const start = starts[index] ?? 0;
    const end = ends[index] ?? 0;
    if (ends[index - 1] !== start) continue;
    const ramp = (rows[row + COLUMN.interpolationLength] || 0) * rate;
    if (jumps[rows[row + COLUMN.shape] ?? 0]) rampEnds[index] = Math.min(end, start + ramp);
    else if (end < Infinity) rampEnds[index] = end;
  }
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
