// One loudspeaker's lossless network, vectorised over time: no line is shorter than a vector.
import { TILE_BYTES } from "./tile";

/** Four samples of a ring. Without the floor a tail would reach the denormal range, where arithmetic is slow. */
function read(ring: usize, offset: usize, mask: usize): v128 {
  const samples = v128.load(ring + (offset & mask));
  return v128.and(samples, f32x4.gt(f32x4.abs(samples), f32x4.splat(1e-20)));
}

/** a·x + b·y */
function plus(a: v128, x: v128, b: v128, y: v128): v128 {
  return f32x4.add(f32x4.mul(a, x), f32x4.mul(b, y));
}

/** a·x − b·y */
function minus(a: v128, x: v128, b: v128, y: v128): v128 {
  return f32x4.sub(f32x4.mul(a, x), f32x4.mul(b, y));
}

/**
 * Adds a tile of the network's response to `output`. `lengths` holds five i32: the frames of the input delay and of
 * the four lines. Each has a ring of `ringFrames`, a power of two, and then a copy of its first vector so that no read
 * wraps. `cosines` holds an f32 for each line's junction. The two rotations are given as tan(angle/2) at the tile's first
 * frame and its change per frame. Sine and cosine come from that tangent, so the matrix is orthogonal at every sample.
 */
export function diffuseTile(
  lengths: usize,
  rings: usize,
  ringFrames: usize,
  position: usize,
  junctionSine: f32,
  cosines: usize,
  oddTangent: f32,
  oddSlope: f32,
  evenTangent: f32,
  evenSlope: f32,
  input: usize,
  output: usize,
): void {
  const mask = 4 * ringFrames - 1;
  const stride = 4 * ringFrames + 16;
  const ring1 = rings + stride;
  const ring2 = ring1 + stride;
  const ring3 = ring2 + stride;
  const ring4 = ring3 + stride;
  const sine = f32x4.splat(junctionSine);
  const cosine1 = v128.load32_splat(cosines);
  const cosine2 = v128.load32_splat(cosines, 4);
  const cosine3 = v128.load32_splat(cosines, 8);
  const cosine4 = v128.load32_splat(cosines, 12);
  const one = f32x4.splat(1);
  const two = f32x4.splat(2);
  let time = f32x4(0, 1, 2, 3);
  for (let i: usize = 0; i < TILE_BYTES; i += 16) {
    const now = (4 * position + i) & mask;
    let signal = v128.load(rings + ((now - 4 * load<u32>(lengths)) & mask));
    const out1 = read(ring1, now - 4 * load<u32>(lengths, 4), mask);
    const in1 = minus(sine, signal, cosine1, out1);
    signal = plus(sine, out1, cosine1, signal);
    const out2 = read(ring2, now - 4 * load<u32>(lengths, 8), mask);
    const in2 = minus(sine, signal, cosine2, out2);
    signal = plus(sine, out2, cosine2, signal);
    const out3 = read(ring3, now - 4 * load<u32>(lengths, 12), mask);
    const in3 = minus(sine, signal, cosine3, out3);
    signal = plus(sine, out3, cosine3, signal);
    const out4 = read(ring4, now - 4 * load<u32>(lengths, 16), mask);
    const in4 = minus(sine, signal, cosine4, out4);
    v128.store(output + i, f32x4.add(v128.load(output + i), plus(sine, out4, cosine4, signal)));
    v128.store(rings + now, v128.load(input + i));

    const odd = f32x4.add(f32x4.splat(oddTangent), f32x4.mul(f32x4.splat(oddSlope), time));
    const oddScale = f32x4.div(two, f32x4.add(one, f32x4.mul(odd, odd)));
    const oddCosine = f32x4.sub(oddScale, one);
    const oddSine = f32x4.mul(oddScale, odd);
    v128.store(ring1 + now, minus(oddCosine, in1, oddSine, in3));
    v128.store(ring3 + now, plus(oddSine, in1, oddCosine, in3));

    const even = f32x4.add(f32x4.splat(evenTangent), f32x4.mul(f32x4.splat(evenSlope), time));
    const evenScale = f32x4.div(two, f32x4.add(one, f32x4.mul(even, even)));
    const evenCosine = f32x4.sub(evenScale, one);
    const evenSine = f32x4.mul(evenScale, even);
    v128.store(ring2 + now, minus(evenCosine, in2, evenSine, in4));
    v128.store(ring4 + now, plus(evenSine, in2, evenCosine, in4));

    if (now === 0) for (let ring = rings; ring <= ring4; ring += stride) v128.store(ring + mask + 1, v128.load(ring));
    time = f32x4.add(time, f32x4.splat(4));
  }
}
