// A feedback delay network, vectorised over time: a step is never longer than the shortest line.
import { TILE_BYTES } from "./tile";

/**
 * Rings hold `mask` + 1 samples and then repeat their start for the length of a step, so that no read wraps.
 * Repeats what was just written at `offset` bytes, if that is the start.
 */
function repeatStart(ring: usize, mask: i32, offset: usize, bytes: usize): void {
  if (offset === 0) memory.copy(ring + 4 * usize(mask + 1), ring, bytes);
}

/**
 * Reads and feeds each line, for one step of `frames` at `position`. A row of `lines` is (length: i32, output offset in
 * bytes: i32, output gain, centre tap, side taps: f32). A line's filtered output goes out, and with the input added goes
 * back in. A line's ring is followed by its output's ring.
 */
export function fdnLines(
  lines: usize,
  count: usize,
  rings: usize,
  ringBytes: usize,
  mask: i32,
  outputDelay: i32,
  sideSpacing: i32,
  position: i32,
  frames: usize,
  input: usize,
  output: usize,
): void {
  const bytes: usize = 4 * frames;
  const write: usize = 4 * usize(position & mask);
  for (let line: usize = 0; line < count; line++) {
    const row = lines + 20 * line;
    const ring = rings + 2 * line * ringBytes;
    const outputRing = ring + ringBytes;
    const read = position - load<i32>(row);
    const centre = ring + 4 * usize(read & mask);
    const before = ring + 4 * usize((read - sideSpacing) & mask);
    const after = ring + 4 * usize((read + sideSpacing) & mask);
    const centreTap = v128.load32_splat(row, 12);
    const sideTap = v128.load32_splat(row, 16);
    const source = input + line * TILE_BYTES;
    for (let i: usize = 0; i < bytes; i += 16) {
      let y = f32x4.mul(centreTap, v128.load(centre + i));
      y = f32x4.add(y, f32x4.mul(sideTap, f32x4.add(v128.load(before + i), v128.load(after + i))));
      // A decaying tail would otherwise reach the denormal range, where arithmetic is many times slower.
      y = v128.and(y, f32x4.gt(f32x4.abs(y), f32x4.splat(1e-20)));
      v128.store(outputRing + write + i, y);
      v128.store(ring + write + i, f32x4.add(v128.load(source + i), y));
    }
    repeatStart(outputRing, mask, write, bytes);
    const delayed = outputRing + 4 * usize((position - outputDelay) & mask);
    const target = output + load<u32>(row, 4);
    const gain = v128.load32_splat(row, 8);
    for (let i: usize = 0; i < bytes; i += 16) {
      v128.store(target + i, f32x4.add(v128.load(target + i), f32x4.mul(gain, v128.load(delayed + i))));
    }
  }
}

/**
 * The feedback matrix: a butterfly of plane rotations over the step just written. `angles` holds, for each stage,
 * tan(angle/2) at the tile's first frame and its change per frame, and `elapsed` is how far into the tile this step
 * is. Sine and cosine come from that tangent, so the matrix is orthogonal at every sample. `scratch` takes two tiles.
 */
export function fdnRotate(
  count: usize,
  rings: usize,
  ringBytes: usize,
  mask: i32,
  position: i32,
  frames: usize,
  angles: usize,
  elapsed: f32,
  scratch: usize,
): void {
  const bytes: usize = 4 * frames;
  const write: usize = 4 * usize(position & mask);
  const one = f32x4.splat(1);
  for (let span: usize = 1; span < count; span *= 2, angles += 8) {
    let time = f32x4.add(f32x4.splat(elapsed), f32x4(0, 1, 2, 3));
    for (let i: usize = 0; i < bytes; i += 16) {
      const tangent = f32x4.add(v128.load32_splat(angles), f32x4.mul(v128.load32_splat(angles, 4), time));
      const twiceInverse = f32x4.div(f32x4.splat(2), f32x4.add(one, f32x4.mul(tangent, tangent)));
      v128.store(scratch + i, f32x4.sub(twiceInverse, one));
      v128.store(scratch + i, f32x4.mul(twiceInverse, tangent), 1024);
      time = f32x4.add(time, f32x4.splat(4));
    }
    for (let line: usize = 0; line + span < count; line++) {
      if ((line & span) !== 0) continue;
      const first = rings + 2 * line * ringBytes + write;
      const second = first + 2 * span * ringBytes;
      for (let i: usize = 0; i < bytes; i += 16) {
        const cosine = v128.load(scratch + i);
        const sine = v128.load(scratch + i, 1024);
        const a = v128.load(first + i);
        const b = v128.load(second + i);
        v128.store(first + i, f32x4.sub(f32x4.mul(cosine, a), f32x4.mul(sine, b)));
        v128.store(second + i, f32x4.add(f32x4.mul(sine, a), f32x4.mul(cosine, b)));
      }
    }
  }
  for (let line: usize = 0; line < count; line++) repeatStart(rings + 2 * line * ringBytes, mask, write, bytes);
}
