// Between interleaved PCM and planar tiles of floats, four channels by four frames at a time.
import { SIGNAL_BYTES } from "./signal";
import { TILE, TILE_BYTES } from "./tile";

function lowPairs(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
}
function highPairs(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
}
function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}
function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** T is i32 for integer samples, which sit in the top bits, and f32 for floats. */
function toFloat<T>(samples: v128): v128 {
  return isFloat<T>() ? samples : f32x4.mul(f32x4.convert_i32x4_s(samples), f32x4.splat(1.0 / 2147483648.0));
}

function gather<T>(source: usize, frameBytes: usize, spread: v128, target: usize): i32 {
  let heard = i32x4.splat(0);
  for (const end = target + TILE_BYTES; target < end; target += 16) {
    const a = i8x16.swizzle(v128.load(source), spread);
    const b = i8x16.swizzle(v128.load(source + frameBytes), spread);
    const c = i8x16.swizzle(v128.load(source + 2 * frameBytes), spread);
    const d = i8x16.swizzle(v128.load(source + 3 * frameBytes), spread);
    source += 4 * frameBytes;
    heard = v128.or(heard, v128.or(v128.or(a, b), v128.or(c, d)));
    const lowAb = lowPairs(a, b);
    const lowCd = lowPairs(c, d);
    const highAb = highPairs(a, b);
    const highCd = highPairs(c, d);
    v128.store(target, toFloat<T>(lowHalves(lowAb, lowCd)));
    v128.store(target, toFloat<T>(highHalves(lowAb, lowCd)), 1024);
    v128.store(target, toFloat<T>(lowHalves(highAb, highCd)), 2048);
    v128.store(target, toFloat<T>(highHalves(highAb, highCd)), 3072);
  }
  return i32x4.bitmask(i32x4.ne(heard, i32x4.splat(0)));
}

/** The shuffles are constants because V8 guards any other with an addition. An index of −1 gives a zero byte. */
function decodeFourTracks(source: usize, frameBytes: usize, sampleBytes: usize, floats: bool, target: usize): i32 {
  // biome-ignore format: four lanes of four bytes
  if (sampleBytes === 3) {
    return inline.always(gather<i32>(source, frameBytes, i8x16(-1, 0, 1, 2, -1, 3, 4, 5, -1, 6, 7, 8, -1, 9, 10, 11), target));
  }
  // biome-ignore format: four lanes of four bytes
  if (sampleBytes === 2) {
    return inline.always(gather<i32>(source, frameBytes, i8x16(-1, -1, 0, 1, -1, -1, 2, 3, -1, -1, 4, 5, -1, -1, 6, 7), target));
  }
  const same = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  return floats ? gather<f32>(source, frameBytes, same, target) : gather<i32>(source, frameBytes, same, target);
}

/**
 * Decodes one tile, four neighbouring tracks at a time. `groups` lists the first of each four, and ends with −1.
 * A track that is not digital silence gets `end` in its record, as the frame from which it is silent.
 */
export function decodeTile(
  source: usize,
  trackCount: usize,
  sampleBytes: usize,
  floats: bool,
  groups: usize,
  tiles: usize,
  records: usize,
  end: f64,
): void {
  for (; load<i32>(groups) >= 0; groups += 4) {
    const first = usize(load<i32>(groups));
    const target = tiles + first * TILE_BYTES;
    const heard = decodeFourTracks(source + first * sampleBytes, trackCount * sampleBytes, sampleBytes, floats, target);
    for (let lane: usize = 0; lane < 4; lane++) {
      if (heard & (1 << i32(lane))) store<f64>(records + (first + lane) * SIGNAL_BYTES, end);
    }
  }
}

/** Turns doubles into floats in place; `count` is a multiple of 4. Finite values stay finite. */
export function narrowDoubles(address: usize, count: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const value = load<f64>(address + 8 * i);
    store<f32>(address + 4 * i, f32(value - value === 0 ? max(min(value, 1e30), -1e30) : value));
  }
}

/**
 * Zeroes NaN and infinity, and returns how many there were. Values beyond ±65536 (96 dB over full scale) are clamped
 * so that no sum overflows, and those under 1e-30 are zeroed so that no product is denormal.
 */
export function cleanFloats(address: usize, count: usize): i32 {
  let faults = i32x4.splat(0);
  for (const end = address + 4 * count; address < end; address += 16) {
    const samples = v128.load(address);
    const size = f32x4.abs(samples);
    const finite = f32x4.le(size, f32x4.splat(f32.MAX_VALUE));
    faults = i32x4.sub(faults, v128.not(finite));
    const kept = v128.and(samples, v128.and(finite, f32x4.gt(size, f32x4.splat(1e-30))));
    v128.store(address, f32x4.pmin(f32x4.pmax(kept, f32x4.splat(-65536)), f32x4.splat(65536)));
  }
  return laneSum(faults);
}

function laneSum(counts: v128): i32 {
  return (
    i32x4.extract_lane(counts, 0) +
    i32x4.extract_lane(counts, 1) +
    i32x4.extract_lane(counts, 2) +
    i32x4.extract_lane(counts, 3)
  );
}

/** Raises the f32 at `level` to the peak of frames `from` ≤ i < `to`, and returns how many of them lie beyond ±1. */
export function measurePeak(tile: usize, from: i32, to: i32, level: usize): i32 {
  if (from === 0 && to === TILE) {
    // Magnitudes compare as integers do, and that comparison is the quicker.
    let early = i32x4.splat(0);
    let late = early;
    for (let address = tile; address < tile + TILE_BYTES; address += 32) {
      early = i32x4.max_s(early, f32x4.abs(v128.load(address)));
      late = i32x4.max_s(late, f32x4.abs(v128.load(address, 16)));
    }
    if (!v128.any_true(f32x4.gt(i32x4.max_s(early, late), f32x4.splat(min<f32>(load<f32>(level), 1))))) return 0;
  }
  let peak = load<f32>(level);
  let clipped = 0;
  for (let i = from; i < to; i++) {
    const size = abs(load<f32>(tile + 4 * i));
    if (size > peak) peak = size;
    clipped += i32(size > 1);
  }
  store<f32>(level, peak);
  return clipped;
}

/** `measurePeak` for `count` tiles, each with an f32 in `levels` and with its count, an f64, in `clipped`. */
export function measurePeaks(tiles: usize, count: usize, from: i32, to: i32, levels: usize, clipped: usize): void {
  for (const end = levels + 4 * count; levels < end; levels += 4, clipped += 8, tiles += TILE_BYTES) {
    store<f64>(clipped, load<f64>(clipped) + f64(measurePeak(tiles, from, to, levels)));
  }
}

/** Clamps a tile to ±1. */
export function clipFloats(source: usize, target: usize): void {
  for (let offset: usize = 0; offset < TILE_BYTES; offset += 16) {
    v128.store(target + offset, f32x4.pmin(f32x4.pmax(v128.load(source + offset), f32x4.splat(-1)), f32x4.splat(1)));
  }
}

/** A 32-bit integer hash with good avalanche (the constants are Chris Wellons's "lowbias32"). */
function scramble(value: v128): v128 {
  const first = i32x4.mul(v128.xor(value, i32x4.shr_u(value, 16)), i32x4.splat(0x7feb352d));
  const second = i32x4.mul(v128.xor(first, i32x4.shr_u(first, 15)), i32x4.splat(0x846ca68b));
  return v128.xor(second, i32x4.shr_u(second, 16));
}

/**
 * Scales a tile by `fullScale`, rounds and clips it to integers. A `seed` other than 0 adds triangular dither of
 * ±1 step, which depends on nothing but the seed and the frame's number.
 */
function quantise(source: usize, target: usize, fullScale: f32, seed: i32, firstFrame: i32): void {
  const scale = f32x4.splat(fullScale);
  const lowest = f32x4.splat(-fullScale);
  const highest = f32x4.splat(fullScale - 1);
  const key = scramble(i32x4.splat(seed));
  let frames = i32x4.add(i32x4.splat(firstFrame), i32x4(0, 1, 2, 3));
  for (let offset: usize = 0; offset < TILE_BYTES; offset += 16) {
    const exact = f32x4.mul(v128.load(source + offset), scale);
    let rounded = f32x4.nearest(exact);
    if (seed !== 0) {
      const random = scramble(v128.xor(scramble(frames), key));
      const steps = i32x4.sub(i32x4.shr_u(random, 16), v128.and(random, i32x4.splat(0xffff)));
      const noise = f32x4.mul(f32x4.convert_i32x4_s(steps), f32x4.splat(1.0 / 65536));
      // Added to the remainder alone, since a loud 24-bit sample leaves a float no bits for it.
      rounded = f32x4.add(rounded, f32x4.nearest(f32x4.add(f32x4.sub(exact, rounded), noise)));
      frames = i32x4.add(frames, i32x4.splat(4));
    }
    v128.store(target + offset, i32x4.trunc_sat_f32x4_s(f32x4.pmin(f32x4.pmax(rounded, lowest), highest)));
  }
}

function storeFrame(target: usize, lanes: v128, squeeze: v128, lastWord: usize): void {
  const bytes = i8x16.swizzle(lanes, squeeze);
  v128.store64_lane(target, bytes, 0);
  v128.store64_lane(target + lastWord, bytes, 1);
}

/**
 * Interleaves four tiles of 32-bit values. `squeeze` addresses the byte shuffle that packs four samples of
 * `sampleBytes` into their first eight bytes and their last eight. Where fewer than four channels are left, the surplus
 * spills into the next frame, so write that group first.
 */
function interleaveFourChannels(
  source: usize,
  target: usize,
  frameBytes: usize,
  sampleBytes: usize,
  squeeze: usize,
): void {
  const shuffle = v128.load(squeeze);
  const lastWord: usize = 4 * sampleBytes - 8;
  for (const end = source + TILE_BYTES; source < end; source += 16) {
    const a = v128.load(source);
    const b = v128.load(source, 1024);
    const c = v128.load(source, 2048);
    const d = v128.load(source, 3072);
    const lowAb = lowPairs(a, b);
    const lowCd = lowPairs(c, d);
    const highAb = highPairs(a, b);
    const highCd = highPairs(c, d);
    storeFrame(target, lowHalves(lowAb, lowCd), shuffle, lastWord);
    storeFrame(target + frameBytes, highHalves(lowAb, lowCd), shuffle, lastWord);
    storeFrame(target + 2 * frameBytes, lowHalves(highAb, highCd), shuffle, lastWord);
    storeFrame(target + 3 * frameBytes, highHalves(highAb, highCd), shuffle, lastWord);
    target += 4 * frameBytes;
  }
}

/**
 * Clips, rounds and interleaves the tiles of `count` channels. A `fullScale` of 0 stands for floats. Channel c is
 * dithered with `seed` + c, unless `seed` is 0. `spare` has room for four tiles.
 */
export function encodeTile(
  source: usize,
  count: i32,
  target: usize,
  sampleBytes: usize,
  fullScale: f32,
  seed: i32,
  firstFrame: i32,
  squeeze: usize,
  spare: usize,
): void {
  for (let first = (count - 1) & ~3; first >= 0; first -= 4) {
    for (let channel = first; channel < min(first + 4, count); channel++) {
      const samples = source + usize(channel) * TILE_BYTES;
      const rounded = spare + usize(channel - first) * TILE_BYTES;
      if (fullScale === 0) clipFloats(samples, rounded);
      else if (seed === 0) inline.always(quantise(samples, rounded, fullScale, 0, 0));
      else quantise(samples, rounded, fullScale, seed + channel, firstFrame);
    }
    interleaveFourChannels(
      spare,
      target + usize(first) * sampleBytes,
      usize(count) * sampleBytes,
      sampleBytes,
      squeeze,
    );
  }
}
