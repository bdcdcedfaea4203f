// Gerzon's measures of a gain vector, as Romanov (2018, Eq. 29–36) and Ge, Wu and Qu (Eq. 9–12) use them.
import { at } from "../../findings/expect.js";
import { angleBetween, DEGREE, norm, type Vector } from "../../layouts/geometry.js";

export interface Measures {
  /** E = Σg², which predicts loudness. */
  readonly energy: number;
  /** rV = Σg·u/Σg, which predicts direction at low frequencies. */
  readonly velocityVector: Vector;
  /** rE = Σg²·u/E, which predicts direction at high frequencies, and by its length width. */
  readonly energyVector: Vector;
  /** σE = 2·acos‖rE‖, in degrees. */
  readonly spread: number;
}

/** The weighted mean of the directions; zero if the weights cancel. */
function centroid(weights: readonly number[], speakers: readonly Vector[]): Vector {
  let [x, y, z, total] = [0, 0, 0, 0];
  weights.forEach((weight, i) => {
    const speaker = at(speakers, i);
    x += weight * speaker[0];
    y += weight * speaker[1];
    z += weight * speaker[2];
    total += weight;
  });
  return total === 0 ? [0, 0, 0] : [x / total, y / total, z / total];
}

/** One gain for each of the loudspeakers' unit vectors, which `directionsOf(layout)` gives. */
export function measure(gains: ArrayLike<number>, speakers: readonly Vector[]): Measures {
  const amplitudes = speakers.map((_, i) => at(gains, i));
  const powers = amplitudes.map((gain) => gain * gain);
  const energyVector = centroid(powers, speakers);
  return {
    energy: powers.reduce((sum, power) => sum + power, 0),
    velocityVector: centroid(amplitudes, speakers),
    energyVector,
    spread: (2 * Math.acos(Math.min(norm(energyVector), 1))) / DEGREE,
  };
}

/** Degrees between rV or rE and the source. A vector of no length counts as 90°, the mean error of a guess. */
export const angleError = (vector: Vector, source: Vector): number =>
  norm(vector) < 1e-9 ? 90 : angleBetween(vector, source);

export const decibels = (energy: number): number => 10 * Math.log10(energy);

function median(values: number[]): number {
  values.sort((a, b) => a - b);
  return (at(values, (values.length - 1) >> 1) + at(values, values.length >> 1)) / 2;
}

/** For one direction, how far each panner's gains lie from the median panner's, all taken at unit power. */
export function deviationsFromMedian(panners: readonly Float64Array[]): number[] {
  const scaled = panners.map((gains) => {
    const length = Math.hypot(...gains) || 1;
    return gains.map((gain) => gain / length);
  });
  const middle = at(scaled, 0).map((_, speaker) => median(scaled.map((gains) => at(gains, speaker))));
  return scaled.map((gains) => Math.hypot(...gains.map((gain, speaker) => gain - at(middle, speaker))));
}
