// Overlap-save convolution of eight consecutive blocks of one channel at once: four in the lanes of the real part and
// four in those of the imaginary part, which a real filter keeps apart. A point is 32 bytes, real then imaginary.
// The forward transform leaves the bins in digit-reversed order and the inverse takes them so: nothing is reordered.

/** One radix-4 pass of decimation in frequency. `twiddles` holds (cos, −sin) of the three angles for each offset. */
function forwardPass(points: usize, end: usize, quarter: usize, twiddles: usize): void {
  for (let group = points; group < end; group += 4 * quarter) {
    for (let p = group, w = twiddles; p < group + quarter; p += 32, w += 24) {
      const q = p + quarter;
      const r = q + quarter;
      const s = r + quarter;
      const evenRe = f32x4.add(v128.load(p), v128.load(r));
      const evenIm = f32x4.add(v128.load(p, 16), v128.load(r, 16));
      const oddRe = f32x4.add(v128.load(q), v128.load(s));
      const oddIm = f32x4.add(v128.load(q, 16), v128.load(s, 16));
      const gapRe = f32x4.sub(v128.load(p), v128.load(r));
      const gapIm = f32x4.sub(v128.load(p, 16), v128.load(r, 16));
      const turnRe = f32x4.sub(v128.load(q, 16), v128.load(s, 16));
      const turnIm = f32x4.sub(v128.load(s), v128.load(q));
      v128.store(p, f32x4.add(evenRe, oddRe));
      v128.store(p, f32x4.add(evenIm, oddIm), 16);
      storeProduct(q, f32x4.add(gapRe, turnRe), f32x4.add(gapIm, turnIm), w);
      storeProduct(r, f32x4.sub(evenRe, oddRe), f32x4.sub(evenIm, oddIm), w + 8);
      storeProduct(s, f32x4.sub(gapRe, turnRe), f32x4.sub(gapIm, turnIm), w + 16);
    }
  }
}

/** Stores (re + i·im) times the complex number at `factor`. */
function storeProduct(target: usize, re: v128, im: v128, factor: usize): void {
  const x = v128.load32_splat(factor);
  const y = v128.load32_splat(factor, 4);
  v128.store(target, f32x4.sub(f32x4.mul(re, x), f32x4.mul(im, y)));
  v128.store(target, f32x4.add(f32x4.mul(re, y), f32x4.mul(im, x)), 16);
}

/** The parts of the point at `source` times the conjugate of the complex number at `factor`. */
function unturnedRe(source: usize, factor: usize): v128 {
  return f32x4.add(
    f32x4.mul(v128.load(source), v128.load32_splat(factor)),
    f32x4.mul(v128.load(source, 16), v128.load32_splat(factor, 4)),
  );
}
function unturnedIm(source: usize, factor: usize): v128 {
  return f32x4.sub(
    f32x4.mul(v128.load(source, 16), v128.load32_splat(factor)),
    f32x4.mul(v128.load(source), v128.load32_splat(factor, 4)),
  );
}

/** Undoes a forward pass, but for a factor of 4. The four inputs are first multiplied by the conjugates at `w`. */
function inverseButterfly(p: usize, quarter: usize, firstRe: v128, firstIm: v128, w: usize): void {
  const q = p + quarter;
  const r = q + quarter;
  const s = r + quarter;
  const thirdRe = unturnedRe(r, w + 8);
  const thirdIm = unturnedIm(r, w + 8);
  const evenRe = f32x4.add(firstRe, thirdRe);
  const evenIm = f32x4.add(firstIm, thirdIm);
  const gapRe = f32x4.sub(firstRe, thirdRe);
  const gapIm = f32x4.sub(firstIm, thirdIm);
  const secondRe = unturnedRe(q, w);
  const secondIm = unturnedIm(q, w);
  const fourthRe = unturnedRe(s, w + 16);
  const fourthIm = unturnedIm(s, w + 16);
  const oddRe = f32x4.add(secondRe, fourthRe);
  const oddIm = f32x4.add(secondIm, fourthIm);
  const turnRe = f32x4.sub(fourthIm, secondIm);
  const turnIm = f32x4.sub(secondRe, fourthRe);
  v128.store(p, f32x4.add(evenRe, oddRe));
  v128.store(p, f32x4.add(evenIm, oddIm), 16);
  v128.store(q, f32x4.add(gapRe, turnRe));
  v128.store(q, f32x4.add(gapIm, turnIm), 16);
  v128.store(r, f32x4.sub(evenRe, oddRe));
  v128.store(r, f32x4.sub(evenIm, oddIm), 16);
  v128.store(s, f32x4.sub(gapRe, turnRe));
  v128.store(s, f32x4.sub(gapIm, turnIm), 16);
}

/** The last forward pass, whose twiddles are all 1. */
function plainPass(points: usize, end: usize): void {
  for (let p = points; p < end; p += 128) {
    const evenRe = f32x4.add(v128.load(p), v128.load(p, 64));
    const evenIm = f32x4.add(v128.load(p, 16), v128.load(p, 80));
    const gapRe = f32x4.sub(v128.load(p), v128.load(p, 64));
    const gapIm = f32x4.sub(v128.load(p, 16), v128.load(p, 80));
    const oddRe = f32x4.add(v128.load(p, 32), v128.load(p, 96));
    const oddIm = f32x4.add(v128.load(p, 48), v128.load(p, 112));
    const turnRe = f32x4.sub(v128.load(p, 48), v128.load(p, 112));
    const turnIm = f32x4.sub(v128.load(p, 96), v128.load(p, 32));
    v128.store(p, f32x4.add(evenRe, oddRe));
    v128.store(p, f32x4.add(evenIm, oddIm), 16);
    v128.store(p, f32x4.add(gapRe, turnRe), 32);
    v128.store(p, f32x4.add(gapIm, turnIm), 48);
    v128.store(p, f32x4.sub(evenRe, oddRe), 64);
    v128.store(p, f32x4.sub(evenIm, oddIm), 80);
    v128.store(p, f32x4.sub(gapRe, turnRe), 96);
    v128.store(p, f32x4.sub(gapIm, turnIm), 112);
  }
}

/** Transforms `size` points, a power of 4. The twiddles of each pass follow those of the pass before. */
export function forwardTransform(points: usize, size: usize, twiddles: usize): void {
  for (let quarter: usize = 8 * size; quarter > 32; quarter /= 4) {
    forwardPass(points, points + 32 * size, quarter, twiddles);
    twiddles += (quarter / 32) * 24;
  }
  plainPass(points, points + 32 * size);
}

/** Multiplies by the filter, whose conjugate spectrum over `size` is at `spectrum`, and transforms back. */
function filterAndInvert(points: usize, size: usize, spectrum: usize, twiddles: usize): void {
  const end = points + 32 * size;
  for (let p = points; p < end; p += 128, spectrum += 32) {
    inverseButterfly(p, 32, unturnedRe(p, spectrum), unturnedIm(p, spectrum), spectrum + 8);
  }
  twiddles += ((size - 4) / 3) * 24;
  for (let quarter: usize = 128; quarter < 32 * size; quarter *= 4) {
    twiddles -= (quarter / 32) * 24;
    for (let group = points; group < end; group += 4 * quarter) {
      for (let p = group, w = twiddles; p < group + quarter; p += 32, w += 24) {
        inverseButterfly(p, quarter, v128.load(p), v128.load(p, 16), w);
      }
    }
  }
}

/** Transposes four vectors, `from` apart, into four that lie `to` apart. */
function transpose(source: usize, from: usize, target: usize, to: usize): void {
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
  forwardTransform(points, size, twiddles);
  filterAndInvert(points, size, spectrum, twiddles);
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
