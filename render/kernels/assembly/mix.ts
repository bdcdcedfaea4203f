// The sparse mix. Each output has a list of terms, a signal's address and a gain, that it sums in registers.
import { TILE_BYTES } from "./tile";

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
  from: f32,
  to: f32,
  start: f32,
  step: f32,
  keep: bool,
): void {
  const zero = f32x4.splat(0);
  const length = f32x4.splat(to - from);
  let elapsed = f32x4.sub(f32x4(0, 1, 2, 3), f32x4.splat(from));
  for (let offset: usize = 0; offset < TILE_BYTES; offset += 16) {
    const ramp = f32x4.add(f32x4.splat(start), f32x4.mul(f32x4.splat(step), elapsed));
    const weighted = f32x4.mul(v128.load(source + offset), f32x4.pmin(f32x4.pmax(ramp, zero), f32x4.splat(1)));
    const inside = v128.and(f32x4.ge(elapsed, zero), f32x4.lt(elapsed, length));
    v128.store(target + offset, v128.bitselect(weighted, keep ? v128.load(target + offset) : zero, inside));
    elapsed = f32x4.add(elapsed, f32x4.splat(4));
  }
}
