import { TILE } from "./tile";

/**
 * Reads a tile from a ring of `mask` + 1 samples whose start is repeated after its end. Frame i comes from
 * `position` + `rate`·i, by cubic (Catmull-Rom) interpolation. `position` is not negative.
 */
export function readGliding(ring: usize, mask: i32, position: f64, rate: f64, target: usize): void {
  for (let i = 0; i < TILE; i++) {
    const exact = position + rate * f64(i);
    const whole = floor(exact);
    const t = f32x4.splat(f32(exact - whole));
    const cubic = f32x4.add(f32x4.mul(f32x4(-0.5, 1.5, -1.5, 0.5), t), f32x4(1, -2.5, 2, -0.5));
    const square = f32x4.add(f32x4.mul(cubic, t), f32x4(-0.5, 0, 0.5, 0));
    const weights = f32x4.add(f32x4.mul(square, t), f32x4(0, 1, 0, 0));
    const terms = f32x4.mul(weights, v128.load(ring + 4 * usize((i32(whole) - 1) & mask)));
    const pairs = f32x4.add(terms, v128.shuffle<f32>(terms, terms, 2, 3, 0, 1));
    store<f32>(target + 4 * i, f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1));
  }
}
