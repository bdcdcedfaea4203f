// Spectra for measuring, in double precision and apart from the renderer's own FFT.

export interface Spectrum {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

/** Makes a function that transforms the first `size` samples of a signal; `size` is a power of two. */
export function createTransform(size: number): (signal: Float32Array) => Spectrum {
  const cosines = new Float64Array(size / 2).map((_, index) => Math.cos((2 * Math.PI * index) / size));
  const sines = new Float64Array(size / 2).map((_, index) => -Math.sin((2 * Math.PI * index) / size));
  const reversed = new Uint32Array(size);
  for (let index = 1; index < size; index++) reversed[index] = ((reversed[index >> 1] ?? 0) + (index & 1) * size) >> 1;
  return (signal) => {
    const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
    for (let index = 0; index < size; index++) real[reversed[index] ?? 0] = signal[index] ?? 0;
    for (let half = 1, stride = size / 2; half < size; half *= 2, stride >>= 1) {
      for (let start = 0; start < size; start += 2 * half) {
        for (let low = start, angle = 0; low < start + half; low++, angle += stride) {
          const high = low + half;
          const cosine = cosines[angle] ?? 0;
          const sine = sines[angle] ?? 0;
          const turnedReal = cosine * (real[high] ?? 0) - sine * (imaginary[high] ?? 0);
          const turnedImaginary = sine * (real[high] ?? 0) + cosine * (imaginary[high] ?? 0);
          real[high] = (real[low] ?? 0) - turnedReal;
          imaginary[high] = (imaginary[low] ?? 0) - turnedImaginary;
          real[low] = (real[low] ?? 0) + turnedReal;
          imaginary[low] = (imaginary[low] ?? 0) + turnedImaginary;
        }
      }
    }
    return { real, imaginary };
  };
}

/** The mean of Re(a·b*) between two frequencies, given as shares of the sample rate. */
export function bandProduct(a: Spectrum, b: Spectrum, from: number, to: number): number {
  const [first, end] = [Math.round(from * a.real.length), Math.round(to * a.real.length)];
  let sum = 0;
  for (let bin = first; bin < end; bin++)
    sum += (a.real[bin] ?? 0) * (b.real[bin] ?? 0) + (a.imaginary[bin] ?? 0) * (b.imaginary[bin] ?? 0);
  return sum / (end - first);
}

export function energyOf(signal: Float32Array): number {
  let sum = 0;
  for (let index = 0; index < signal.length; index++) sum += (signal[index] ?? 0) ** 2;
  return sum;
}

export function largestDifference(a: Float32Array, b: Float32Array): number {
  let largest = 0;
  for (let index = 0; index < a.length; index++)
    largest = Math.max(largest, Math.abs((a[index] ?? 0) - (b[index] ?? 0)));
  return largest;
}
