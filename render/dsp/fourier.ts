// A plain FFT in double precision, for designing and measuring. Audio goes through the kernels' own.

export interface Spectrum {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

/** Makes a function that transforms the first `size` samples of a signal; `size` is a power of two. */
export function createTransform(size: number): (signal: ArrayLike<number>) => Spectrum {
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
