// The frequency responses that the filters are fitted to: the measured ones, freed of what all directions share.
import { at } from "../../findings/expect.js";
import { Workspace } from "../kernels/workspace.js";
import type { WeightedDirection } from "./directions.js";
import { DESIGN_RATE } from "./head.js";
import type { Measurement, Measurements } from "./measurements.js";
import { QUAD_BYTES, QuadMatrix } from "./quad-matrix.js";

export const DESIGN_SIZE = 1024;
export const BIN_COUNT = DESIGN_SIZE / 2 + 1;
export const BIN_HERTZ = DESIGN_RATE / DESIGN_SIZE;

/** One frequency: for each direction a quad, the real and imaginary part of the left ear and then of the right. */
export type Bin = Float32Array;

/** Small loudspeakers leave measurements without bass. From this bin, 281 Hz, on they are trusted. */
const FIRST_TRUSTED_BIN = 6;
const LAST_MODELLED_BIN = 3;

/** Makes a function from a measurement to a quad for each bin. The responses' rate need not be the design's. */
function createAnalyser(sampleRate: number, length: number): (measurement: Measurement) => Float32Array {
  const workspace = new Workspace();
  const binCount = Math.min(BIN_COUNT, Math.floor(sampleRate / 2 / BIN_HERTZ) + 1);
  const step = (2 * Math.PI * BIN_HERTZ) / sampleRate;
  // To fill four lanes, each response is cut in two: lanes 0 and 1 take the first halves, 2 and 3 the second.
  const half = Math.ceil(length / 2);
  const fourier = new QuadMatrix(workspace, 2 * binCount, half, (row, tap) =>
    row % 2 === 0 ? Math.cos(step * (row >> 1) * tap) : -Math.sin(step * (row >> 1) * tap),
  );
  const taps = workspace.allocate(QUAD_BYTES * half);
  const { f32 } = workspace;
  return ({ responses, delays }) => {
    for (let lane = 0; lane < 4; lane++) {
      const part = at(responses, lane % 2).subarray(lane < 2 ? 0 : half);
      for (let tap = 0; tap < half; tap++) f32[taps / 4 + 4 * tap + lane] = tap < part.length ? (part[tap] ?? 0) : 0;
    }
    const parts = fourier.times(taps) / 4;
    const spectrum = new Float32Array(4 * BIN_COUNT);
    for (let lane = 0; lane < 4; lane++) {
      const angle = step * (at(delays, lane % 2) + (lane < 2 ? 0 : half));
      const [turnRe, turnIm] = [Math.cos(angle), -Math.sin(angle)];
      for (let bin = 0, x = 1, y = 0; bin < binCount; bin++) {
        const re = f32[parts + 8 * bin + lane] ?? 0;
        const im = f32[parts + 8 * bin + 4 + lane] ?? 0;
        const word = 4 * bin + 2 * (lane % 2);
        spectrum[word] = (spectrum[word] ?? 0) + re * x - im * y;
        spectrum[word + 1] = (spectrum[word + 1] ?? 0) + re * y + im * x;
        const turned = x * turnRe - y * turnIm;
        y = x * turnIm + y * turnRe;
        x = turned;
      }
    }
    return spectrum;
  };
}

function measuredBins({ sampleRate, measured }: Measurements, directions: readonly WeightedDirection[]): Bin[] {
  const analyse = createAnalyser(sampleRate, at(measured, 0).responses[0].length);
  const bins = Array.from({ length: BIN_COUNT }, () => new Float32Array(4 * directions.length));
  for (const [index, { measurement }] of directions.entries()) {
    const spectrum = analyse(at(measured, measurement));
    bins.forEach((bin, number) => {
      for (let lane = 0; lane < 4; lane++) bin[4 * index + lane] = spectrum[4 * number + lane] ?? 0;
    });
  }
  return bins;
}

/** The weighted sum over directions and ears: of the values, and of their squared magnitudes. */
function sumsOf(bin: Bin, weights: Float64Array): { phase: number; power: number } {
  let [real, imaginary, power] = [0, 0, 0];
  for (let word = 0; word < bin.length; word += 2) {
    const weight = weights[word >> 2] ?? 0;
    const re = bin[word] ?? 0;
    const im = bin[word + 1] ?? 0;
    real += weight * re;
    imaginary += weight * im;
    power += weight * (re * re + im * im);
  }
  return { phase: Math.atan2(imaginary, real), power };
}

/** The diffuse field's power, smoothed over a third of an octave, and limited so that no gap is boosted into noise. */
function smoothedPowers(powers: readonly number[], sampleRate: number): number[] {
  const meanOver = (from: number, to: number) => {
    const within = powers.slice(Math.ceil(from), Math.floor(to) + 1);
    return within.reduce((sum, power) => sum + power, 0) / within.length;
  };
  const highest = Math.floor(Math.min(16_000, 0.4 * sampleRate) / BIN_HERTZ);
  const floor = meanOver(200 / BIN_HERTZ, 8000 / BIN_HERTZ) / 1000;
  return powers.map((_, bin) => {
    const centre = Math.min(bin, highest);
    return Math.max(floor, meanOver(centre / 2 ** (1 / 6), centre * 2 ** (1 / 6)));
  });
}

function multiply(bin: Bin, gain: number, phase: number): void {
  const [x, y] = [gain * Math.cos(phase), gain * Math.sin(phase)];
  for (let word = 0; word < bin.length; word += 2) {
    const re = bin[word] ?? 0;
    const im = bin[word + 1] ?? 0;
    bin[word] = re * x - im * y;
    bin[word + 1] = re * y + im * x;
  }
}

/** To long waves the head is no obstacle: both ears get the same level, with the delay of the first trusted bin. */
function modelBass(bins: readonly Bin[]): void {
  const trusted = at(bins, FIRST_TRUSTED_BIN);
  for (const [number, bin] of bins.slice(0, FIRST_TRUSTED_BIN).entries()) {
    const kept = Math.max(0, (number - LAST_MODELLED_BIN) / (FIRST_TRUSTED_BIN - LAST_MODELLED_BIN));
    for (let word = 0; word < bin.length; word += 2) {
      const phase = (Math.atan2(at(trusted, word + 1), at(trusted, word)) * number) / FIRST_TRUSTED_BIN;
      bin[word] = kept * at(bin, word) + (1 - kept) * Math.SQRT1_2 * Math.cos(phase);
      bin[word + 1] = kept * at(bin, word + 1) + (1 - kept) * Math.SQRT1_2 * Math.sin(phase);
    }
  }
}

/**
 * Taking out the common phase removes the measurement's own delay and polarity. Equalising the diffuse field removes
 * its loudspeaker and the ear canal, and sets the level: both ears together have unit power, on average.
 */
export function targetResponses(measurements: Measurements, directions: readonly WeightedDirection[]): Bin[] {
  const bins = measuredBins(measurements, directions);
  const weights = Float64Array.from(directions, ({ weight }) => weight);
  const sums = bins.map((bin) => sumsOf(bin, weights));
  const powers = smoothedPowers(
    sums.map(({ power }) => power),
    measurements.sampleRate,
  );
  for (const [number, bin] of bins.entries()) multiply(bin, 1 / Math.sqrt(at(powers, number)), -at(sums, number).phase);
  modelBass(bins);
  return bins;
}
