// Overlap-save convolution of many channels to two ears. Eight channels share a transform: four in the lanes of the
// real part and four in those of the imaginary part. With z = a + i·b, the sum a∗g + b∗h is the real part of
// z∗(g − i·h), so the products of all channels add up as spectra, and both ears come back through one inverse transform.
import { isSilent, transformAndMultiply, transformBack, transpose } from "./convolve";
import { TILE_BYTES } from "./tile";

/** Transforms `size` samples of eight channels, `stride` bytes apart, into `points`. `ones` is a spectrum of 1. */
export function transformEight(
  signals: usize,
  stride: usize,
  size: usize,
  twiddles: usize,
  ones: usize,
  points: usize,
): void {
  for (let offset: usize = 0; offset < 4 * size; offset += 16) {
    inline.always(transpose(signals + offset, stride, points + 8 * offset, 32));
    inline.always(transpose(signals + 4 * stride + offset, stride, points + 8 * offset + 16, 32));
  }
  transformAndMultiply(points, size, twiddles, ones);
}

function addProduct(sum: usize, re: v128, im: v128, factor: usize): void {
  const x = v128.load(factor);
  const y = v128.load(factor, 16);
  v128.store(sum, f32x4.add(v128.load(sum), f32x4.sub(f32x4.mul(re, x), f32x4.mul(im, y))));
  v128.store(sum, f32x4.add(v128.load(sum, 16), f32x4.add(f32x4.mul(re, y), f32x4.mul(im, x))), 16);
}

/**
 * Adds the spectra of eight channels, times their filters, to `sums`, and says whether there was anything to add.
 * `filters` and `sums` have a point for the left ear and then one for the right at each bin.
 */
export function addEightToEars(
  signals: usize,
  stride: usize,
  size: usize,
  twiddles: usize,
  ones: usize,
  points: usize,
  filters: usize,
  sums: usize,
): bool {
  if (isSilent(signals, 8 * stride)) return false;
  transformEight(signals, stride, size, twiddles, ones, points);
  for (const end = points + 32 * size; points < end; points += 32, filters += 64, sums += 64) {
    const re = v128.load(points);
    const im = v128.load(points, 16);
    inline.always(addProduct(sums, re, im, filters));
    inline.always(addProduct(sums + 32, re, im, filters + 32));
  }
  return true;
}

/** The sum of the lanes of `left` in lane 0, and of `right` in lane 1. */
function sumLanes(left: v128, right: v128): v128 {
  const halves = f32x4.add(v128.shuffle<f32>(left, right, 0, 4, 1, 5), v128.shuffle<f32>(left, right, 2, 6, 3, 7));
  return f32x4.add(halves, v128.shuffle<f64>(halves, halves, 1, 0));
}

/**
 * Transforms `sums` back and clears it. The last `tiles` tiles of the result are added to the tiles whose addresses
 * `targets` lists, where the right ear lies `stride` bytes after the left.
 */
export function finishEars(
  sums: usize,
  size: usize,
  twiddles: usize,
  points: usize,
  targets: usize,
  tiles: usize,
  stride: usize,
): void {
  const end = points + 32 * size;
  for (let point = points, sum = sums; point < end; point += 32, sum += 64) {
    v128.store(point, inline.always(sumLanes(v128.load(sum), v128.load(sum, 32))));
    v128.store(point, inline.always(sumLanes(v128.load(sum, 16), v128.load(sum, 48))), 16);
  }
  memory.fill(sums, 0, 64 * size);
  transformBack(points, size, twiddles);
  for (let point = end - 8 * TILE_BYTES * tiles; point < end; targets += 4) {
    const tile = usize(load<u32>(targets));
    for (let left = tile; left < tile + TILE_BYTES; left += 4, point += 32) {
      store<f32>(left, load<f32>(left) + load<f32>(point));
      store<f32>(left + stride, load<f32>(left + stride) + load<f32>(point, 4));
    }
  }
}
