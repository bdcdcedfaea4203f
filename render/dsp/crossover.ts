/** Where the bands of a two-band panner or decoder meet. */
export const CROSSOVER_HERTZ = 700;

/**
 * A zero-phase low-pass (a Hann-windowed sinc) at half gain on the crossover. A two-band source plays its high band's
 * gains directly and the difference of the bands through this, so the bands sum flat and in phase by construction.
 */
export function crossoverTaps(sampleRate: number): Float64Array {
  const half = sampleRate > 64_000 ? 1024 : 256;
  const cutoff = (2 * Math.PI * CROSSOVER_HERTZ) / sampleRate;
  const taps = Float64Array.from({ length: 2 * half + 1 }, (_, index) => {
    const time = index - half;
    return (time === 0 ? cutoff : Math.sin(cutoff * time) / time) * (1 + Math.cos((Math.PI * time) / half));
  });
  const sum = taps.reduce((total, tap) => total + tap, 0);
  return taps.map((tap) => tap / sum);
}
