// K-weighting and energy, four channels to a vector. The tables are laid out by ../../loudness/weighted-energy.ts.

/** A group is six vectors of four lanes: offsets of the channels, their weights and the filter's four states. */
const WEIGHTS: usize = 16;
const STATES: usize = 32;
const GROUP_BYTES: usize = 96;

/** A state under −300 dB becomes zero, or it would decay into denormals and stay there. */
function flushed(state: v128): v128 {
  return v128.andnot(state, f32x4.lt(f32x4.abs(state), f32x4.splat(1e-15)));
}

/**
 * Each section is a loop of two running sums (the delta form). Its coefficients are the poles' distances from z = 1,
 * which 32-bit floats hold well at any rate; those of a direct form crowd around −2 and 1.
 */
function filterGroup(input: usize, count: i32, group: usize, coefficients: usize): f64 {
  const first = input + load<u32>(group);
  const second = input + load<u32>(group, 4);
  const third = input + load<u32>(group, 8);
  const fourth = input + load<u32>(group, 12);
  const shelfDamping = v128.load32_splat(coefficients);
  const shelfTuning = v128.load32_splat(coefficients, 4);
  const shelfBandGain = v128.load32_splat(coefficients, 8);
  const shelfLowGain = v128.load32_splat(coefficients, 12);
  const cutDamping = v128.load32_splat(coefficients, 16);
  const cutTuning = v128.load32_splat(coefficients, 20);
  let shelfBand = v128.load(group, STATES);
  let shelfLow = v128.load(group, STATES + 16);
  let cutBand = v128.load(group, STATES + 32);
  let cutLow = v128.load(group, STATES + 48);
  let squares = f32x4.splat(0);
  for (let offset: usize = 0; offset < usize(count) * 4; offset += 4) {
    // Loading lane by lane is hidden in the wait for the feedback.
    let frame = v128.load32_zero(first + offset);
    frame = v128.load32_lane(second + offset, frame, 1);
    frame = v128.load32_lane(third + offset, frame, 2);
    frame = v128.load32_lane(fourth + offset, frame, 3);
    const high = f32x4.sub(f32x4.sub(frame, f32x4.mul(shelfTuning, shelfLow)), f32x4.mul(shelfDamping, shelfBand));
    const shelved = f32x4.add(high, f32x4.add(f32x4.mul(shelfBandGain, shelfBand), f32x4.mul(shelfLowGain, shelfLow)));
    shelfLow = f32x4.add(shelfLow, shelfBand);
    shelfBand = f32x4.add(shelfBand, high);
    const output = f32x4.sub(f32x4.sub(shelved, f32x4.mul(cutTuning, cutLow)), f32x4.mul(cutDamping, cutBand));
    cutLow = f32x4.add(cutLow, cutBand);
    cutBand = f32x4.add(cutBand, output);
    squares = f32x4.add(squares, f32x4.mul(output, output));
  }
  v128.store(group, flushed(shelfBand), STATES);
  v128.store(group, flushed(shelfLow), STATES + 16);
  v128.store(group, flushed(cutBand), STATES + 32);
  v128.store(group, flushed(cutLow), STATES + 48);
  const energy = f32x4.mul(squares, v128.load(group, WEIGHTS));
  return (
    f64(f32x4.extract_lane(energy, 0)) +
    f64(f32x4.extract_lane(energy, 1)) +
    f64(f32x4.extract_lane(energy, 2)) +
    f64(f32x4.extract_lane(energy, 3))
  );
}

/** Filters `count` frames, at most a tile, and returns their weighted sum of squares. */
export function kWeightedEnergy(input: usize, count: i32, groups: usize, groupCount: i32, coefficients: usize): f64 {
  let energy: f64 = 0;
  for (let index = 0; index < groupCount; index++) {
    energy += filterGroup(input, count, groups + usize(index) * GROUP_BYTES, coefficients);
  }
  return energy;
}
