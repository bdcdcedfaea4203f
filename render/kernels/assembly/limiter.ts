// The limiter's loops. It works in blocks of 32 frames; the tables are laid out by deliver/limiter/.
import { TILE_BYTES } from "./tile";
import { finePeak, largestLane, louder } from "./true-peak";

const BLOCKS: usize = 8;
const BLOCK_BYTES: usize = 128;
/** Two blocks: one by which the peaks are late, and one that the filters reach back into. */
const HISTORY_BYTES: usize = 256;

/** The filter table is that of ./true-peak.ts. The half-bands have their own, of vectors, from the inside out. */
const TOTAL_GAIN: usize = 32;
const FINE_GAIN: usize = 36;
const SHORT_PAIRS: usize = 8;
const LONG_PAIRS: usize = 16;
const SHORT_TAPS: usize = 16 * LONG_PAIRS;

/** The scratch space holds history and input in one line, the two doubled signals, and their magnitudes. */
const LONG_DOUBLED: usize = 2 * TILE_BYTES;
const SHORT_DOUBLED: usize = 5 * TILE_BYTES;
const MAGNITUDES: usize = 8 * TILE_BYTES;
/** Doubling starts four frames before the first block, and ends four after the last. */
const FIRST_DOUBLED: usize = BLOCK_BYTES - 16;
const DOUBLED_BYTES: usize = TILE_BYTES + 32;

/** Joins history and input in `line`, moves the history on, and returns the line's sample peak. */
function joinHistory(input: usize, history: usize, line: usize): f32 {
  let early = f32x4.splat(0);
  let late = early;
  memory.copy(line, history, HISTORY_BYTES);
  memory.copy(line + HISTORY_BYTES, input, TILE_BYTES);
  memory.copy(history, line + TILE_BYTES, HISTORY_BYTES);
  for (const end = line + HISTORY_BYTES + TILE_BYTES; line < end; line += 32) {
    early = louder(early, v128.load(line));
    late = louder(late, v128.load(line, 16));
  }
  return largestLane(i32x4.max_s(early, late));
}

function storeDoubled(scratch: usize, offset: usize, long: v128, short: v128): void {
  const samples = v128.load(scratch + offset, FIRST_DOUBLED);
  const target = scratch + 2 * offset;
  v128.store(target, v128.shuffle<f32>(samples, long, 0, 4, 1, 5), LONG_DOUBLED);
  v128.store(target, v128.shuffle<f32>(samples, long, 2, 6, 3, 7), LONG_DOUBLED + 16);
  v128.store(target, v128.shuffle<f32>(samples, short, 0, 4, 1, 5), SHORT_DOUBLED);
  v128.store(target, v128.shuffle<f32>(samples, short, 2, 6, 3, 7), SHORT_DOUBLED + 16);
  v128.store(scratch + offset, louder(louder(f32x4.abs(samples), long), short), MAGNITUDES);
}

/** Doubles the rate with both half-bands, which share the sums of their inner pairs of samples. */
function doubleTwice(scratch: usize, halfBands: usize): void {
  for (let offset: usize = 0; offset < DOUBLED_BYTES; offset += 48) {
    let before = scratch + FIRST_DOUBLED + offset;
    let after = before + 4;
    let taps = halfBands;
    let long0 = f32x4.splat(0);
    let long1 = long0;
    let long2 = long0;
    let short0 = long0;
    let short1 = long0;
    let short2 = long0;
    for (; taps < halfBands + 16 * SHORT_PAIRS; taps += 16, before -= 4, after += 4) {
      const longTap = v128.load(taps);
      const shortTap = v128.load(taps, SHORT_TAPS);
      const pair0 = f32x4.add(v128.load(before), v128.load(after));
      const pair1 = f32x4.add(v128.load(before, 16), v128.load(after, 16));
      const pair2 = f32x4.add(v128.load(before, 32), v128.load(after, 32));
      long0 = f32x4.add(long0, f32x4.mul(longTap, pair0));
      long1 = f32x4.add(long1, f32x4.mul(longTap, pair1));
      long2 = f32x4.add(long2, f32x4.mul(longTap, pair2));
      short0 = f32x4.add(short0, f32x4.mul(shortTap, pair0));
      short1 = f32x4.add(short1, f32x4.mul(shortTap, pair1));
      short2 = f32x4.add(short2, f32x4.mul(shortTap, pair2));
    }
    for (; taps < halfBands + 16 * LONG_PAIRS; taps += 16, before -= 4, after += 4) {
      const tap = v128.load(taps);
      long0 = f32x4.add(long0, f32x4.mul(tap, f32x4.add(v128.load(before), v128.load(after))));
      long1 = f32x4.add(long1, f32x4.mul(tap, f32x4.add(v128.load(before, 16), v128.load(after, 16))));
      long2 = f32x4.add(long2, f32x4.mul(tap, f32x4.add(v128.load(before, 32), v128.load(after, 32))));
    }
    storeDoubled(scratch, offset, long0, short0);
    storeDoubled(scratch, offset + 16, long1, short1);
    storeDoubled(scratch, offset + 32, long2, short2);
  }
}

/** Fills in the points around each four frames of a block that could beat its peak so far. */
function raisedBlockPeak(peak: f32, block: usize, scratch: usize, filter: usize, phases: i32): f32 {
  const shrink: f32 = 1 / load<f32>(filter, FINE_GAIN);
  let highest = peak;
  for (let offset = 16 + block * BLOCK_BYTES; offset < 16 + (block + 1) * BLOCK_BYTES; offset += 16) {
    if (!v128.any_true(f32x4.gt(v128.load(scratch + offset, MAGNITUDES), f32x4.splat(highest * shrink)))) continue;
    // A point feeds its own interval and the five before it.
    const point = i32(offset / 2);
    highest = max(highest, finePeak(scratch + LONG_DOUBLED, point - 5, point + 8, filter, phases));
    highest = max(highest, finePeak(scratch + SHORT_DOUBLED, point - 5, point + 8, filter, phases));
  }
  return highest;
}

/**
 * Takes a tile of each channel, and writes to `peaks` the true peak over all of them of eight blocks, one block late;
 * `floor` where the peak is lower. A peak within three frames of a block's edge may count for its neighbour instead.
 * Returns whether any is above `floor`. `scratch` holds ten tiles.
 */
export function findBlockPeaks(
  input: usize,
  channelCount: usize,
  histories: usize,
  floor: f32,
  peaks: usize,
  filter: usize,
  halfBands: usize,
  phases: i32,
  scratch: usize,
): i32 {
  const floors = f32x4.splat(floor);
  v128.store(peaks, floors);
  v128.store(peaks, floors, 16);
  for (let channel: usize = 0; channel < channelCount; channel++) {
    const samplePeak = joinHistory(input + channel * TILE_BYTES, histories + channel * HISTORY_BYTES, scratch);
    const bound = f32x4.splat(samplePeak * load<f32>(filter, TOTAL_GAIN));
    if (!v128.any_true(f32x4.gt(bound, f32x4.pmin(v128.load(peaks), v128.load(peaks, 16))))) continue;
    doubleTwice(scratch, halfBands);
    for (let block: usize = 0; block < BLOCKS; block++) {
      const peak = peaks + 4 * block;
      store<f32>(peak, raisedBlockPeak(load<f32>(peak), block, scratch, filter, phases));
    }
  }
  return i32(v128.any_true(f32x4.gt(f32x4.pmax(v128.load(peaks), v128.load(peaks, 16)), floors)));
}

/** Lowers `count` values of `envelope`, a multiple of 4, to a dip that rises from `gain` to 1 as `rise` does from 0. */
export function lowerEnvelope(envelope: usize, rise: usize, count: usize, gain: f32): void {
  const bottom = f32x4.splat(gain);
  const depth = f32x4.splat(1 - gain);
  for (let offset: usize = 0; offset < 4 * count; offset += 16) {
    const dip = f32x4.add(bottom, f32x4.mul(depth, v128.load(rise + offset)));
    v128.store(envelope + offset, f32x4.pmin(v128.load(envelope + offset), dip));
  }
}

/** Multiplies a tile of each channel, in place, by straight lines between nine gains that lie a block apart. */
export function applyBlockGains(tiles: usize, channelCount: usize, gains: usize): void {
  for (let offset: usize = 0; offset < TILE_BYTES; offset += 32) {
    const knot = gains + 4 * (offset / BLOCK_BYTES);
    const start = v128.load32_splat(knot);
    const step = f32x4.splat((load<f32>(knot, 4) - load<f32>(knot)) / 32);
    const frames = f32x4.splat(f32((offset % BLOCK_BYTES) / 4));
    const early = f32x4.add(start, f32x4.mul(step, f32x4.add(frames, f32x4(0, 1, 2, 3))));
    const late = f32x4.add(start, f32x4.mul(step, f32x4.add(frames, f32x4(4, 5, 6, 7))));
    for (let address = tiles + offset; address < tiles + channelCount * TILE_BYTES; address += TILE_BYTES) {
      v128.store(address, f32x4.mul(early, v128.load(address)));
      v128.store(address, f32x4.mul(late, v128.load(address, 16)), 16);
    }
  }
}
