// K-weighting and energy, four channels to a vector. The tables are laid out by ../../loudness/weighted-energy.ts.

/** A group is six vectors of four lanes: offsets of the channels, their weights and the filter's four states. */
const WEIGHTS: usize = 16;
const STATES: usize = 32;
const GROUP_BYTES: usize = 96;

/** A state under −300 dB becomes zero, or it would decay into denormals and stay there. */
function flushed(state: v128): v128 {
  return v128.andnot(state, f32x4.lt(f32x4.abs(state), f32x4.splat(1e-15)));
}

/** Transposes four frames of a group's channels at a time, so that each vector of `frames` is one frame. */
function gatherFrames(input: usize, count: i32, group: usize, frames: usize): void {
  const first = input + load<u32>(group);
  const second = input + load<u32>(group, 4);
  const third = input + load<u32>(group, 8);
  const fourth = input + load<u32>(group, 12);
  for (let offset: usize = 0; offset < usize(count) * 4; offset += 16) {
    const a = v128.load(first + offset);
    const b = v128.load(second + offset);
    const c = v128.load(third + offset);
    const d = v128.load(fourth + offset);
    const earlyAB = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
    const earlyCD = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
    const lateAB = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
    const lateCD = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
    const target = frames + offset * 4;
    v128.store(target, v128.shuffle<f64>(earlyAB, earlyCD, 0, 2));
    v128.store(target, v128.shuffle<f64>(earlyAB, earlyCD, 1, 3), 16);
    v128.store(target, v128.shuffle<f64>(lateAB, lateCD, 0, 2), 32);
    v128.store(target, v128.shuffle<f64>(lateAB, lateCD, 1, 3), 48);
  }
}

/**
 * Each section is a loop of two running sums (the delta form). Its coefficients are the poles' distances from z = 1,
 * which 32-bit floats hold well at any rate; those of a direct form crowd around −2 and 1.
 */
function filterGroup(frames: usize, count: i32, group: usize, coefficients: usize): f64 {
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
  const end = frames + usize(count) * 16;
  for (let frame = frames; frame < end; frame += 16) {
    const high = f32x4.sub(
      f32x4.sub(v128.load(frame), f32x4.mul(shelfTuning, shelfLow)),
      f32x4.mul(shelfDamping, shelfBand),
    );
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

/** Filters `count` frames, at most a tile, and returns their weighted sum of squares. `scratch` holds four tiles. */
export function kWeightedEnergy(
  input: usize,
  count: i32,
  groups: usize,
  groupCount: i32,
  coefficients: usize,
  scratch: usize,
): f64 {
  let energy: f64 = 0;
  for (let index = 0; index < groupCount; index++) {
    const group = groups + usize(index) * GROUP_BYTES;
    gatherFrames(input, count, group, scratch);
    energy += filterGroup(scratch, count, group, coefficients);
  }
  return energy;
}
