// True peak in two stages: a half-band filter doubles the rate, then short filters fill in the points between.
// Either stage is skipped where its worst-case gain cannot beat the peak so far, which leaves the result unchanged.
// The tables are laid out by ../../loudness/true-peak.ts.
import { TILE_BYTES } from "./tile";

/** Twenty frames: all that the two stages reach back, in whole vectors. */
const HISTORY_BYTES: usize = 80;

/** The filter table: eight half-band taps from the outside in, two gains, then six taps for each fine phase. */
const TOTAL_GAIN: usize = 32;
const FINE_GAIN: usize = 36;
const FINE_TAPS: usize = 40;
const PHASE_BYTES: usize = 24;

/** The scratch space starts with history and input in one line; then come the doubled signal and the suspects. */
const DOUBLED: usize = 2 * TILE_BYTES;
const SUSPECTS: usize = 5 * TILE_BYTES;

/** Magnitudes are ordered as their bits are, with NaN on top, and the integer maximum is a single instruction. */
function louder(magnitudes: v128, samples: v128): v128 {
  return i32x4.max_s(magnitudes, f32x4.abs(samples));
}

function largestLane(magnitudes: v128): f32 {
  const halves = i32x4.max_s(magnitudes, v128.shuffle<f32>(magnitudes, magnitudes, 2, 3, 0, 1));
  return f32x4.extract_lane(i32x4.max_s(halves, v128.shuffle<f32>(halves, halves, 1, 0, 3, 2)), 0);
}

/** Joins history and input in `line`, moves the history on, and returns the line's sample peak. */
function fillLine(input: usize, count: i32, history: usize, line: usize): f32 {
  let largest = f32x4.splat(0);
  const bytes = usize(count) * 4;
  let offset: usize = 0;
  for (; offset < HISTORY_BYTES; offset += 16) {
    const samples = v128.load(history + offset);
    v128.store(line + offset, samples);
    largest = louder(largest, samples);
  }
  for (offset = 0; offset + 32 <= bytes; offset += 32) {
    const early = v128.load(input + offset);
    const late = v128.load(input + offset, 16);
    v128.store(line + offset, early, HISTORY_BYTES);
    v128.store(line + offset, late, HISTORY_BYTES + 16);
    largest = i32x4.max_s(largest, louder(f32x4.abs(early), late));
  }
  for (; offset < bytes; offset += 4) {
    const sample = load<f32>(input + offset);
    store<f32>(line + offset, sample, HISTORY_BYTES);
    largest = louder(largest, f32x4.splat(sample));
  }
  for (offset = 0; offset < HISTORY_BYTES; offset += 16) v128.store(history + offset, v128.load(line + bytes + offset));
  return largestLane(largest);
}

/** Doubles the rate, and lists each run of eight points that holds one above `limit`. Returns the list's length. */
function doubleRate(scratch: usize, count: i32, filter: usize, limit: f32): i32 {
  const tap0 = v128.load32_splat(filter);
  const tap1 = v128.load32_splat(filter, 4);
  const tap2 = v128.load32_splat(filter, 8);
  const tap3 = v128.load32_splat(filter, 12);
  const tap4 = v128.load32_splat(filter, 16);
  const tap5 = v128.load32_splat(filter, 20);
  const tap6 = v128.load32_splat(filter, 24);
  const tap7 = v128.load32_splat(filter, 28);
  const limits = f32x4.splat(limit);
  let suspects = 0;
  for (let frame = 0; frame < count + 4; frame += 4) {
    const line = scratch + usize(frame) * 4;
    let middle = f32x4.mul(tap0, f32x4.add(v128.load(line), v128.load(line, 60)));
    middle = f32x4.add(middle, f32x4.mul(tap1, f32x4.add(v128.load(line, 4), v128.load(line, 56))));
    middle = f32x4.add(middle, f32x4.mul(tap2, f32x4.add(v128.load(line, 8), v128.load(line, 52))));
    middle = f32x4.add(middle, f32x4.mul(tap3, f32x4.add(v128.load(line, 12), v128.load(line, 48))));
    middle = f32x4.add(middle, f32x4.mul(tap4, f32x4.add(v128.load(line, 16), v128.load(line, 44))));
    middle = f32x4.add(middle, f32x4.mul(tap5, f32x4.add(v128.load(line, 20), v128.load(line, 40))));
    middle = f32x4.add(middle, f32x4.mul(tap6, f32x4.add(v128.load(line, 24), v128.load(line, 36))));
    const samples = v128.load(line, 28);
    middle = f32x4.add(middle, f32x4.mul(tap7, f32x4.add(samples, v128.load(line, 32))));
    const target = scratch + usize(frame) * 8;
    v128.store(target, v128.shuffle<f32>(samples, middle, 0, 4, 1, 5), DOUBLED);
    v128.store(target, v128.shuffle<f32>(samples, middle, 2, 6, 3, 7), DOUBLED + 16);
    if (v128.any_true(i32x4.gt_s(louder(f32x4.abs(samples), middle), limits))) {
      store<i32>(scratch + usize(suspects++) * 4, frame * 2, SUSPECTS);
    }
  }
  return suspects;
}

/** The peak over the intervals `from` ≤ i < `to` of the doubled signal; interval i starts at point i + 2. */
function finePeak(doubled: usize, from: i32, to: i32, filter: usize, phases: i32): f32 {
  let largest = f32x4.splat(0);
  for (let phase = 0; phase < phases; phase++) {
    const taps = filter + FINE_TAPS + usize(phase) * PHASE_BYTES;
    const tap0 = v128.load32_splat(taps);
    const tap1 = v128.load32_splat(taps, 4);
    const tap2 = v128.load32_splat(taps, 8);
    const tap3 = v128.load32_splat(taps, 12);
    const tap4 = v128.load32_splat(taps, 16);
    const tap5 = v128.load32_splat(taps, 20);
    for (let interval = from; interval < to; interval += 4) {
      const points = doubled + usize(interval) * 4;
      const start = v128.load(points, 8);
      let sum = f32x4.mul(tap0, v128.load(points));
      sum = f32x4.add(sum, f32x4.mul(tap1, v128.load(points, 4)));
      sum = f32x4.add(sum, f32x4.mul(tap2, start));
      sum = f32x4.add(sum, f32x4.mul(tap3, v128.load(points, 12)));
      sum = f32x4.add(sum, f32x4.mul(tap4, v128.load(points, 16)));
      sum = f32x4.add(sum, f32x4.mul(tap5, v128.load(points, 20)));
      let found = louder(f32x4.abs(start), sum);
      if (to - interval < 4) found = v128.and(found, i32x4.gt_s(i32x4.splat(to - interval), i32x4(0, 1, 2, 3)));
      largest = i32x4.max_s(largest, found);
    }
  }
  return largestLane(largest);
}

function raisedPeak(peak: f32, scratch: usize, count: i32, filter: usize, phases: i32): f32 {
  const suspects = doubleRate(scratch, count, filter, peak / load<f32>(filter, FINE_GAIN));
  let highest = peak;
  for (let index = 0; index < suspects; ) {
    const first = load<i32>(scratch + usize(index++) * 4, SUSPECTS);
    let end = first + 8;
    for (; index < suspects && load<i32>(scratch + usize(index) * 4, SUSPECTS) === end; index++) end += 8;
    // A point feeds its own interval and the five before it.
    highest = max(highest, finePeak(scratch + DOUBLED, max(0, first - 5), min(end, count * 2), filter, phases));
  }
  return highest;
}

/**
 * Feeds `count` frames, at most a tile, of each channel to the oversampler, and raises `peaks` to what comes out,
 * twelve frames late. A sample that is not finite makes the peak infinite. `scratch` holds six tiles.
 */
export function raiseTruePeaks(
  input: usize,
  count: i32,
  channelCount: i32,
  histories: usize,
  peaks: usize,
  filter: usize,
  phases: i32,
  scratch: usize,
): void {
  for (let channel: usize = 0; channel < usize(channelCount); channel++) {
    const samplePeak = fillLine(input + channel * TILE_BYTES, count, histories + channel * HISTORY_BYTES, scratch);
    const peak = load<f32>(peaks + channel * 4);
    if (!(samplePeak <= f32.MAX_VALUE)) {
      store<f32>(peaks + channel * 4, f32.POSITIVE_INFINITY);
    } else if (samplePeak * load<f32>(filter, TOTAL_GAIN) > peak) {
      store<f32>(peaks + channel * 4, raisedPeak(peak, scratch, count, filter, phases));
    }
  }
}

export { finePeak, largestLane, louder };
