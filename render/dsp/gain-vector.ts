import type { Vector } from "../../layouts/geometry.js";

/** Overwrites `gains`, one per loudspeaker (LFEs left out), for a unit vector. */
export type PanLaw = (direction: Vector, gains: Float64Array) => void;

/** A row per loudspeaker (LFEs left out), a column per N3D harmonic in ACN order. */
export type DecoderMatrix = readonly Float64Array[];

export const fromDecibels = (level: number): number => 10 ** (level / 20);

export function innerProduct(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] ?? 0) * (b[i] ?? 0);
  return sum;
}

export const lengthOf = (gains: Float64Array): number => Math.sqrt(innerProduct(gains, gains));

export function scaleGains(gains: Float64Array, factor: number): void {
  for (let i = 0; i < gains.length; i++) gains[i] = (gains[i] ?? 0) * factor;
}

/** Scales to the given length, by default unit power. Gains that are all but zero become zero. */
export function normalise(gains: Float64Array, length = 1): void {
  const current = lengthOf(gains);
  scaleGains(gains, current > 1e-16 ? length / current : 0);
}

/** sum += factor · gains */
export function addScaled(sum: Float64Array, gains: Float64Array, factor: number): void {
  for (let i = 0; i < gains.length; i++) sum[i] = (sum[i] ?? 0) + factor * (gains[i] ?? 0);
}

/** powers += share · gains² */
export function addPower(powers: Float64Array, gains: Float64Array, share: number): void {
  for (let i = 0; i < gains.length; i++) {
    const gain = gains[i] ?? 0;
    powers[i] = (powers[i] ?? 0) + share * gain * gain;
  }
}

export function powersToGains(powers: Float64Array): void {
  for (let i = 0; i < powers.length; i++) powers[i] = Math.sqrt(powers[i] ?? 0);
}

/** out = matrix · vector; rows may be longer than the vector. */
export function applyMatrix(matrix: readonly Float64Array[], vector: Float64Array, out: Float64Array): void {
  for (let i = 0; i < matrix.length; i++) {
    const row = matrix[i];
    if (row) out[i] = innerProduct(vector, row);
  }
}
