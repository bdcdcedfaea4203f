// Measures of rendered signals and their spectra.
import type { Spectrum } from "../../render/dsp/fourier.js";

/** The mean of Re(a·b*) between two frequencies, given as shares of the sample rate. */
export function bandProduct(a: Spectrum, b: Spectrum, from: number, to: number): number {
  const [first, end] = [Math.round(from * a.real.length), Math.round(to * a.real.length)];
  let sum = 0;
  for (let bin = first; bin < end; bin++)
    sum += (a.real[bin] ?? 0) * (b.real[bin] ?? 0) + (a.imaginary[bin] ?? 0) * (b.imaginary[bin] ?? 0);
  return sum / (end - first);
}

export function innerProduct(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += (a[index] ?? 0) * (b[index] ?? 0);
  return sum;
}

export const energyOf = (signal: Float32Array): number => innerProduct(signal, signal);

/** The frame at which a signal's energy balances. */
export function centreOfEnergy(signal: Float32Array): number {
  let moment = 0;
  for (let frame = 0; frame < signal.length; frame++) moment += frame * (signal[frame] ?? 0) ** 2;
  return moment / energyOf(signal);
}

export function largestDifference(a: Float32Array, b: Float32Array): number {
  let largest = 0;
  for (let index = 0; index < a.length; index++)
    largest = Math.max(largest, Math.abs((a[index] ?? 0) - (b[index] ?? 0)));
  return largest;
}
