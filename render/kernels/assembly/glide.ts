import { TILE } from "./tile";

/** One frame, with its four neighbours in the four lanes. */
function readOne(ring: usize, mask: i32, exact: f64): f32 {
  const whole = floor(exact);
  const t = f32x4.splat(f32(exact - whole));
  const cubic = f32x4.add(f32x4.mul(f32x4(-0.5, 1.5, -1.5, 0.5), t), f32x4(1, -2.5, 2, -0.5));
  const square = f32x4.add(f32x4.mul(cubic, t), f32x4(-0.5, 0, 0.5, 0));
  const weights = f32x4.add(f32x4.mul(square, t), f32x4(0, 1, 0, 0));
  const terms = f32x4.mul(weights, v128.load(ring + 4 * usize((i32(whole) - 1) & mask)));
  const pairs = f32x4.add(terms, v128.shuffle<f32>(terms, terms, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/**
 * Frames that fall between consecutive pairs of samples, four at a time. The first lies `fraction` past the second
 * sample at `source`, and the fraction grows by `drift` a frame.
 */
function readRun(source: usize, fraction: f32, drift: f32, target: usize, bytes: usize): void {
  const start = f32x4.splat(fraction);
  const slope = f32x4.splat(drift);
  const half = f32x4.splat(0.5);
  const four = f32x4.splat(4);
  let frames = f32x4(0, 1, 2, 3);
  for (let i: usize = 0; i < bytes; i += 16) {
    const t = f32x4.add(start, f32x4.mul(slope, frames));
    const from = v128.load(source + i, 4);
    const to = v128.load(source + i, 8);
    const rise = f32x4.sub(to, from);
    // By how much the tangent at each end exceeds the chord.
    const early = f32x4.sub(f32x4.mul(half, f32x4.sub(to, v128.load(source + i))), rise);
    const late = f32x4.sub(f32x4.mul(half, f32x4.sub(v128.load(source + i, 12), from)), rise);
    const bulge = f32x4.sub(early, f32x4.mul(t, f32x4.add(early, late)));
    v128.store(target + i, f32x4.add(from, f32x4.mul(t, f32x4.add(rise, f32x4.sub(bulge, f32x4.mul(t, bulge))))));
    frames = f32x4.add(frames, four);
  }
}

/**
 * Reads a tile from a ring of `mask` + 1 samples whose first tile is repeated after its end. Frame i comes from
 * `position` + `rate`·i, by cubic (Catmull-Rom) interpolation. `position` is not negative.
 */
export function readGliding(ring: usize, mask: i32, position: f64, rate: f64, target: usize): void {
  const drift = rate - 1;
  for (let i = 0; i < TILE; ) {
    const exact = position + rate * f64(i);
    const whole = floor(exact);
    const fraction = exact - whole;
    // The frames until the drift skips or repeats a sample; three fewer than a tile keeps the reads within the repeat.
    const untilSlip = drift === 0 ? f64(TILE) : (drift > 0 ? 1 - fraction : fraction) / abs(drift);
    const run = i32(min(untilSlip + 1, f64(min(TILE - i, TILE - 3)))) & ~3;
    if (run > 0) {
      readRun(ring + 4 * usize((i32(whole) - 1) & mask), f32(fraction), f32(drift), target + 4 * i, 4 * run);
      i += run;
    } else {
      for (const end = i + 4; i < end; i++) store<f32>(target + 4 * i, readOne(ring, mask, position + rate * f64(i)));
    }
  }
}
