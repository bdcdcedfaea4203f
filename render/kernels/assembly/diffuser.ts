// One loudspeaker's lossless network, vectorised over time: no line is shorter than a vector.
import { TILE, TILE_BYTES } from "./tile";

/** Zeroes what is all but zero. Otherwise a tail would reach the denormal range, where arithmetic is slow. */
function flush(samples: usize, end: usize): void {
  for (; samples < end; samples += 16) {
    const four = v128.load(samples);
    v128.store(samples, v128.and(four, f32x4.gt(f32x4.abs(four), f32x4.splat(1e-20))));
  }
}

/** a·x + b·y */
function plus(a: v128, x: v128, b: v128, y: v128): v128 {
  return f32x4.add(f32x4.mul(a, x), f32x4.mul(b, y));
}

/** a·x − b·y */
function minus(a: v128, x: v128, b: v128, y: v128): v128 {
  return f32x4.sub(f32x4.mul(a, x), f32x4.mul(b, y));
}

function storeRotated(first: usize, second: usize, x: v128, y: v128, tangent: v128): void {
  const one = f32x4.splat(1);
  const scale = f32x4.div(f32x4.splat(2), f32x4.add(one, f32x4.mul(tangent, tangent)));
  const cosine = f32x4.sub(scale, one);
  const sine = f32x4.mul(scale, tangent);
  v128.store(first, minus(cosine, x, sine, y));
  v128.store(second, plus(sine, x, cosine, y));
}

/**
 * Adds a tile of the network's response to `output`. `lengths` holds five i32: the frames of the input delay and of
 * the four lines. They lie end to end at `lines`, oldest sample first, with a tile to spare; so each is
 * written where the next has just been read. `cosines` holds an f32 for each line's junction.
 * The two rotations are given as tan(angle/2) at this tile and at the next. Sine and cosine come from that tangent, so
 * the matrix is orthogonal at every sample.
 */
export function diffuseTile(
  lengths: usize,
  lines: usize,
  junctionSine: f32,
  cosines: usize,
  oddFrom: f32,
  oddTo: f32,
  evenFrom: f32,
  evenTo: f32,
  input: usize,
  output: usize,
  ringingOut: bool,
): void {
  const line1 = lines + 4 * load<u32>(lengths);
  const line2 = line1 + 4 * load<u32>(lengths, 4);
  const line3 = line2 + 4 * load<u32>(lengths, 8);
  const line4 = line3 + 4 * load<u32>(lengths, 12);
  const end = line4 + 4 * load<u32>(lengths, 16);
  if (ringingOut) flush(lines, end);
  const sine = f32x4.splat(junctionSine);
  const oddStep = f32x4.splat(((oddTo - oddFrom) * 4) / f32(TILE));
  const evenStep = f32x4.splat(((evenTo - evenFrom) * 4) / f32(TILE));
  let odd = f32x4.add(f32x4.splat(oddFrom), f32x4.mul(oddStep, f32x4(0, 0.25, 0.5, 0.75)));
  let even = f32x4.add(f32x4.splat(evenFrom), f32x4.mul(evenStep, f32x4(0, 0.25, 0.5, 0.75)));
  for (let i: usize = 0; i < TILE_BYTES; i += 16) {
    let signal = v128.load(lines + i);
    let cosine = v128.load32_splat(cosines);
    let out = v128.load(line1 + i);
    v128.store(line1 + i, v128.load(input + i));
    const in1 = minus(sine, signal, cosine, out);
    signal = plus(sine, out, cosine, signal);
    cosine = v128.load32_splat(cosines, 4);
    out = v128.load(line2 + i);
    const in2 = minus(sine, signal, cosine, out);
    signal = plus(sine, out, cosine, signal);
    cosine = v128.load32_splat(cosines, 8);
    out = v128.load(line3 + i);
    const in3 = minus(sine, signal, cosine, out);
    signal = plus(sine, out, cosine, signal);
    out = v128.load(line4 + i);
    inline.always(storeRotated(line2 + i, line4 + i, in1, in3, odd));
    cosine = v128.load32_splat(cosines, 12);
    const in4 = minus(sine, signal, cosine, out);
    v128.store(output + i, f32x4.add(v128.load(output + i), plus(sine, out, cosine, signal)));
    inline.always(storeRotated(line3 + i, end + i, in2, in4, even));
    odd = f32x4.add(odd, oddStep);
    even = f32x4.add(even, evenStep);
  }
  memory.copy(lines, lines + TILE_BYTES, end - lines);
}
