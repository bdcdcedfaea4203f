// Stage 2: distance coding (Romanov 2018, Eq. 25 and 26). Distance 1 is that of the loudspeakers.
import type { SphereSource } from "./sphere-source.js";

/** How far inside the sphere the point gains have faded out. */
const NEAR_FADE = 0.25;

/** The distances at which a source is evaluated: its own, or both ends of its depth. */
export const distancesOf = ({ distance, depth }: SphereSource): number[] =>
  depth > 0 ? [distance + depth / 2, Math.max(0, distance - depth / 2)] : [distance];

/** 0 on the sphere, and 1 where a source has come too near for any point gains. */
export const nearness = (distance: number): number => (1 - distance) / NEAR_FADE;

/**
 * A factor for each order: inside the sphere a source moves from its direction into order 0. The printed factor 0.28
 * is the zeroth harmonic itself, and applying it again would make a step at distance 1.
 */
export function interiorWeights(distance: number, weights: Float64Array): void {
  const inside = Math.min(distance, 1);
  weights.fill(inside)[0] = 3.57 - 2.57 * inside;
}

export const exteriorGain = (distance: number): number => 1 / Math.max(1, distance);
