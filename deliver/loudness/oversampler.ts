/** BS.1770 asks for at least this rate. */
const TARGET_RATE = 192000;
/** Kept at high rates too, so that a peak near half the rate reads the same at all of them. */
const LEAST_FACTOR = 4;

/** The two stages of the true-peak filter. Each set of taps gives one point between its two middle samples. */
export interface Oversampler {
  /** Sixteen symmetric taps for the point halfway between two samples. */
  readonly halfBand: readonly number[];
  /** Six taps for each further point between two points of the doubled signal. */
  readonly finePhases: readonly (readonly number[])[];
}

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

/** A sinc under a Kaiser window of shape `beta`, with unit gain at 0 Hz; 0 < `fraction` < 1. */
export function interpolator(length: number, fraction: number, beta: number): number[] {
  const taps = Array.from({ length }, (_, index) => {
    const distance = index - (length / 2 - 1) - fraction;
    const window = besselI0(beta * Math.sqrt(1 - ((2 * distance) / length) ** 2));
    return (window * Math.sin(Math.PI * distance)) / distance;
  });
  const sum = taps.reduce((total, tap) => total + tap);
  return taps.map((tap) => tap / sum);
}

/** Oversamples by the least even factor that reaches 192 kHz: 6 at 44.1 kHz, and 4 from 48 kHz up. */
export function designOversampler(sampleRate: number): Oversampler {
  const steps = Math.ceil(Math.max(LEAST_FACTOR, TARGET_RATE / sampleRate) / 2);
  return {
    halfBand: interpolator(16, 0.5, 5),
    finePhases: Array.from({ length: steps - 1 }, (_, index) => interpolator(6, (index + 1) / steps, 5)),
  };
}

/** The most that taps can amplify a peak, with room for the rounding of 32-bit sums. */
export const worstGain = (taps: readonly number[]): number =>
  1.0001 * taps.reduce((sum, tap) => sum + Math.abs(tap), 0);
