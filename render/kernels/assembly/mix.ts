// The sparse mix. Each output has a list of terms, a signal's address and a gain, that it sums in registers.
import { SIGNAL_ADDRESS, SIGNAL_MASK } from "./signal";
import { TILE, TILE_BYTES } from "./tile";

/**
 * Files gains under their outputs. `gains` holds `count` rows of (tap: i32, output: i32, gain: f32); `signals` holds
 * each tap's address, or 0 for silence; `listEnds` holds the address at which each output's list ends.
 */
export function addTerms(gains: usize, count: usize, signals: usize, listEnds: usize): void {
  for (const end = gains + 12 * count; gains < end; gains += 12) {
    const signal = load<u32>(signals + 4 * load<u32>(gains));
    if (signal === 0) continue;
    const slot = listEnds + 4 * load<u32>(gains, 4);
    const term = load<u32>(slot);
    store<u32>(term, signal);
    store<f32>(term, load<f32>(gains, 8), 4);
    store<u32>(slot, term + 8);
  }
}

/** A tap is the address of its signal's record and a delay in frames. Returns false if all are silent. */
function locateTaps(taps: usize, count: usize, frame: f64, signals: usize): bool {
  let heard: u32 = 0;
  for (const end = taps + 8 * count; taps < end; taps += 8, signals += 4) {
    const signal = usize(load<u32>(taps));
    const from = frame - f64(load<i32>(taps, 4));
    const address = load<u32>(signal, SIGNAL_ADDRESS) + 4 * (u32(i64(from)) & load<u32>(signal, SIGNAL_MASK));
    const found = from < load<f64>(signal) ? address : 0;
    store<u32>(signals, found);
    heard |= found;
  }
  return heard !== 0;
}

/**
 * Files the terms of the voices from `first` on, as long as each is silent or has steady gains, and returns the first
 * that needs more. A voice is the frame until which its gains hold (f64), the address and the number of its taps (0 if
 * they move), and those of its gains. `tapsLeft` addresses the number of taps that the lists still have room for.
 */
export function addSteadyVoices(
  voices: usize,
  first: usize,
  count: usize,
  frame: f64,
  signals: usize,
  listEnds: usize,
  tapsLeft: usize,
): usize {
  for (; first < count; first++) {
    const voice = voices + 24 * first;
    const tapCount = load<i32>(voice, 12);
    if (tapCount === 0) break;
    if (!inline.always(locateTaps(load<u32>(voice, 8), tapCount, frame, signals))) continue;
    if (frame + TILE > load<f64>(voice) || tapCount > load<i32>(tapsLeft)) break;
    store<i32>(tapsLeft, load<i32>(tapsLeft) - tapCount);
    inline.always(addTerms(load<u32>(voice, 16), load<u32>(voice, 20), signals, listEnds));
  }
  return first;
}

function sumList(list: usize, listEnd: usize, target: usize, accumulate: bool): void {
  for (let offset: usize = 0; offset < TILE_BYTES; offset += 128) {
    const out = target + offset;
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let e = a;
    let f = a;
    let g = a;
    let h = a;
    if (accumulate) {
      a = v128.load(out);
      b = v128.load(out, 16);
      c = v128.load(out, 32);
      d = v128.load(out, 48);
      e = v128.load(out, 64);
      f = v128.load(out, 80);
      g = v128.load(out, 96);
      h = v128.load(out, 112);
    }
    for (let term = list; term < listEnd; term += 8) {
      const signal = usize(load<u32>(term)) + offset;
      const gain = v128.load32_splat(term, 4);
      a = f32x4.add(a, f32x4.mul(gain, v128.load(signal)));
      b = f32x4.add(b, f32x4.mul(gain, v128.load(signal, 16)));
      c = f32x4.add(c, f32x4.mul(gain, v128.load(signal, 32)));
      d = f32x4.add(d, f32x4.mul(gain, v128.load(signal, 48)));
      // Never true. Without a branch here, V8 loads all eight vectors first and runs out of registers.
      if (signal === 0) break;
      e = f32x4.add(e, f32x4.mul(gain, v128.load(signal, 64)));
      f = f32x4.add(f, f32x4.mul(gain, v128.load(signal, 80)));
      g = f32x4.add(g, f32x4.mul(gain, v128.load(signal, 96)));
      h = f32x4.add(h, f32x4.mul(gain, v128.load(signal, 112)));
    }
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
    v128.store(out, e, 64);
    v128.store(out, f, 80);
    v128.store(out, g, 96);
    v128.store(out, h, 112);
  }
}

/**
 * Sums and empties the lists of `count` outputs, which lie `listBytes` apart, into tiles `stride` apart.
 * Returns how many outputs had any term.
 */
export function sumTerms(
  lists: usize,
  listBytes: usize,
  listEnds: usize,
  count: usize,
  target: usize,
  stride: usize,
  accumulate: bool,
): i32 {
  let fed = 0;
  for (let output: usize = 0; output < count; output++) {
    const list = lists + output * listBytes;
    const listEnd = usize(load<u32>(listEnds + 4 * output));
    fed += i32(listEnd > list);
    if (listEnd > list || !accumulate) sumList(list, listEnd, target + output * stride, accumulate);
    store<u32>(listEnds + 4 * output, list);
  }
  return fed;
}

/**
 * Weights frames `from` ≤ i < `to` of a tile by start + step·(i − from), held within 0…1. The other frames of
 * `target` are zeroed, or left alone with `keep`.
 */
export function applyEnvelope(
  source: usize,
  target: usize,
  from: i32,
  to: i32,
  start: f32,
  step: f32,
  keep: bool,
): void {
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  const four = f32x4.splat(4);
  const first = f32x4.splat(start);
  const slope = f32x4.splat(step);
  const begin = usize(4 * from) & ~15;
  const end = usize(4 * to + 12) & ~15;
  // The first and the last vector may hold frames from outside, which are put back afterwards.
  const before = keep ? v128.load(target + begin) : zero;
  const after = keep ? v128.load(target + end - 16) : zero;
  if (!keep) {
    for (let offset: usize = 0; offset < begin; offset += 16) v128.store(target + offset, zero);
    for (let offset = end; offset < TILE_BYTES; offset += 16) v128.store(target + offset, zero);
  }
  let elapsed = f32x4.sub(f32x4(0, 1, 2, 3), f32x4.splat(f32(from & 3)));
  for (let offset = begin; offset < end; offset += 16) {
    const ramp = f32x4.pmin(f32x4.pmax(f32x4.add(first, f32x4.mul(slope, elapsed)), zero), one);
    v128.store(target + offset, f32x4.mul(v128.load(source + offset), ramp));
    elapsed = f32x4.add(elapsed, four);
  }
  const early = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(from & 3));
  const late = i32x4.gt_s(i32x4(0, 1, 2, 3), i32x4.splat((to - 1) & 3));
  v128.store(target + begin, v128.bitselect(before, v128.load(target + begin), early));
  v128.store(target + end - 16, v128.bitselect(after, v128.load(target + end - 16), late));
}
