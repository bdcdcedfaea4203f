// Overlap-save convolution of eight consecutive blocks of one channel at once: four in the lanes of the real part and
// four in those of the imaginary part, which a real filter keeps apart. A point is 32 bytes, real then imaginary.
// The forward transform leaves the bins in digit-reversed order and the inverse takes them so: nothing is reordered.

/** Stores (re + i·im) times the complex number at `factor`. */
function storeProduct(target: usize, re: v128, im: v128, factor: usize): void {
  const x = v128.load32_splat(factor);
  const y = v128.load32_splat(factor, 4);
  v128.store(target, f32x4.sub(f32x4.mul(re, x), f32x4.mul(im, y)));
  v128.store(target, f32x4.add(f32x4.mul(re, y), f32x4.mul(im, x)), 16);
}

/**
 * The radix-4 butterfly of decimation in frequency. The last three outputs are multiplied by the factors at `w`,
 * and the first by that at `firstFactor`, unless it is 0.
 */
function forwardButterfly(p: usize, quarter: usize, firstFactor: usize, w: usize): void {
  const q = p + quarter;
  const r = q + quarter;
  const s = r + quarter;
  const pRe = v128.load(p);
  const pIm = v128.load(p, 16);
  const qRe = v128.load(q);
  const qIm = v128.load(q, 16);
  const rRe = v128.load(r);
  const rIm = v128.load(r, 16);
  const sRe = v128.load(s);
  const sIm = v128.load(s, 16);
  const evenRe = f32x4.add(pRe, rRe);
  const evenIm = f32x4.add(pIm, rIm);
  const oddRe = f32x4.add(qRe, sRe);
  const oddIm = f32x4.add(qIm, sIm);
  const gapRe = f32x4.sub(pRe, rRe);
  const gapIm = f32x4.sub(pIm, rIm);
  const turnRe = f32x4.sub(qIm, sIm);
  const turnIm = f32x4.sub(sRe, qRe);
  if (firstFactor !== 0) storeProduct(p, f32x4.add(evenRe, oddRe), f32x4.add(evenIm, oddIm), firstFactor);
  else {
    v128.store(p, f32x4.add(evenRe, oddRe));
    v128.store(p, f32x4.add(evenIm, oddIm), 16);
  }
  storeProduct(r, f32x4.sub(evenRe, oddRe), f32x4.sub(evenIm, oddIm), w + 8);
  storeProduct(q, f32x4.add(gapRe, turnRe), f32x4.add(gapIm, turnIm), w);
  storeProduct(s, f32x4.sub(gapRe, turnRe), f32x4.sub(gapIm, turnIm), w + 16);
}

/** The plain inverse butterfly of four points, given as their real and imaginary parts. */
function storeInverse(
  p: usize,
  quarter: usize,
  pRe: v128,
  pIm: v128,
  qRe: v128,
  qIm: v128,
  rRe: v128,
  rIm: v128,
  sRe: v128,
  sIm: v128,
): void {
  const evenRe = f32x4.add(pRe, rRe);
  const evenIm = f32x4.add(pIm, rIm);
  const oddRe = f32x4.add(qRe, sRe);
  const oddIm = f32x4.add(qIm, sIm);
  const gapRe = f32x4.sub(pRe, rRe);
  const gapIm = f32x4.sub(pIm, rIm);
  const turnRe = f32x4.sub(sIm, qIm);
  const turnIm = f32x4.sub(qRe, sRe);
  v128.store(p, f32x4.add(evenRe, oddRe));
  v128.store(p, f32x4.add(evenIm, oddIm), 16);
  v128.store(p + quarter, f32x4.add(gapRe, turnRe));
  v128.store(p + quarter, f32x4.add(gapIm, turnIm), 16);
  v128.store(p + 2 * quarter, f32x4.sub(evenRe, oddRe));
  v128.store(p + 2 * quarter, f32x4.sub(evenIm, oddIm), 16);
  v128.store(p + 3 * quarter, f32x4.sub(gapRe, turnRe));
  v128.store(p + 3 * quarter, f32x4.sub(gapIm, turnIm), 16);
}

/** Undoes `forwardButterfly`, but for a factor of 4. Each value is loaded once, since V8 would repeat the load. */
function inverseButterfly(p: usize, quarter: usize, w: usize): void {
  let re = v128.load(p + quarter);
  let im = v128.load(p + quarter, 16);
  let x = v128.load32_splat(w);
  let y = v128.load32_splat(w, 4);
  const qRe = f32x4.add(f32x4.mul(re, x), f32x4.mul(im, y));
  const qIm = f32x4.sub(f32x4.mul(im, x), f32x4.mul(re, y));
  re = v128.load(p + 2 * quarter);
  im = v128.load(p + 2 * quarter, 16);
  x = v128.load32_splat(w, 8);
  y = v128.load32_splat(w, 12);
  const rRe = f32x4.add(f32x4.mul(re, x), f32x4.mul(im, y));
  const rIm = f32x4.sub(f32x4.mul(im, x), f32x4.mul(re, y));
  re = v128.load(p + 3 * quarter);
  im = v128.load(p + 3 * quarter, 16);
  x = v128.load32_splat(w, 16);
  y = v128.load32_splat(w, 20);
  const sRe = f32x4.add(f32x4.mul(re, x), f32x4.mul(im, y));
  const sIm = f32x4.sub(f32x4.mul(im, x), f32x4.mul(re, y));
  inline.always(storeInverse(p, quarter, v128.load(p), v128.load(p, 16), qRe, qIm, rRe, rIm, sRe, sIm));
}

/**
 * Transforms `size` points, a power of 4, and multiplies the bins by the `size` factors at `spectrum`. `twiddles` holds
 * (cos, −sin) of the three angles for each offset of each pass; the last pass needs none.
 */
export function transformAndMultiply(points: usize, size: usize, twiddles: usize, spectrum: usize): void {
  const end = points + 32 * size;
  for (let quarter: usize = 8 * size; quarter > 32; quarter /= 4) {
    for (let group = points; group < end; group += 4 * quarter) {
      for (let p = group, w = twiddles; p < group + quarter; p += 32, w += 24) {
        inline.always(forwardButterfly(p, quarter, 0, w));
      }
    }
    twiddles += (quarter / 32) * 24;
  }
  for (let p = points; p < end; p += 128, spectrum += 32)
    inline.always(forwardButterfly(p, 32, spectrum, spectrum + 8));
}

export function transformBack(points: usize, size: usize, twiddles: usize): void {
  const end = points + 32 * size;
  for (let p = points; p < end; p += 128) {
    // biome-ignore format: four points, each a real and an imaginary part
    inline.always(storeInverse(p, 32, v128.load(p), v128.load(p, 16), v128.load(p, 32), v128.load(p, 48),
      v128.load(p, 64), v128.load(p, 80), v128.load(p, 96), v128.load(p, 112)));
  }
  twiddles += ((size - 4) / 3) * 24;
  for (let quarter: usize = 128; quarter < 32 * size; quarter *= 4) {
    twiddles -= (quarter / 32) * 24;
    for (let group = points; group < end; group += 4 * quarter) {
      for (let p = group, w = twiddles; p < group + quarter; p += 32, w += 24) {
        inline.always(inverseButterfly(p, quarter, w));
      }
    }
  }
}

/** Transposes four vectors, `from` apart, into four that lie `to` apart. */
export function transpose(source: usize, from: usize, target: usize, to: usize): void {
  const a = v128.load(source);
  const b = v128.load(source + from);
  const c = v128.load(source + 2 * from);
  const d = v128.load(source + 3 * from);
  const lowAb = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const lowCd = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const highAb = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const highCd = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(target, v128.shuffle<f64>(lowAb, lowCd, 0, 2));
  v128.store(target + to, v128.shuffle<f64>(lowAb, lowCd, 1, 3));
  v128.store(target + 2 * to, v128.shuffle<f64>(highAb, highCd, 0, 2));
  v128.store(target + 3 * to, v128.shuffle<f64>(highAb, highCd, 1, 3));
}

/** `bytes` is a multiple of 32. */
export function isSilent(address: usize, bytes: usize): bool {
  for (const end = address + bytes; address < end; address += 32) {
    if (v128.any_true(v128.or(v128.load(address), v128.load(address, 16)))) return false;
  }
  return true;
}

/**
 * Filters 4·`size` new samples with up to `size`/2 + 1 taps. `signal` holds the last `size`/2 samples of the batch
 * before and then the new ones, and is left ready for the next batch. The result is added to the tiles whose addresses
 * `targets` lists, at `channelOffset` bytes. `points` takes 32·`size` bytes and `result` 16·`size`. Silence is skipped.
 */
export function convolveBatch(
  signal: usize,
  size: usize,
  spectrum: usize,
  twiddles: usize,
  points: usize,
  result: usize,
  targets: usize,
  channelOffset: usize,
): void {
  const hopBytes: usize = 2 * size;
  if (isSilent(signal, 9 * hopBytes)) return;
  for (let offset: usize = 0; offset < 2 * hopBytes; offset += 16) {
    transpose(signal + offset, hopBytes, points + 8 * offset, 32);
    transpose(signal + 4 * hopBytes + offset, hopBytes, points + 8 * offset + 16, 32);
  }
  memory.copy(signal, signal + 8 * hopBytes, hopBytes);
  transformAndMultiply(points, size, twiddles, spectrum);
  transformBack(points, size, twiddles);
  for (let offset: usize = 0; offset < hopBytes; offset += 16) {
    transpose(points + 8 * (hopBytes + offset), 32, result + offset, hopBytes);
    transpose(points + 8 * (hopBytes + offset) + 16, 32, result + 4 * hopBytes + offset, hopBytes);
  }
  for (const end = result + 8 * hopBytes; result < end; targets += 4) {
    const tile = usize(load<u32>(targets)) + channelOffset;
    for (let target = tile; target < tile + 1024; target += 16, result += 16) {
      v128.store(target, f32x4.add(v128.load(target), v128.load(result)));
    }
  }
}
