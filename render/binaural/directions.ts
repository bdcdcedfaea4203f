// Weights measurements by the share of the sphere that they stand for, and fills the gaps between them.
import { at } from "../../findings/expect.js";
import { DEGREE, toVector, type Vector } from "../../layouts/geometry.js";

const GRID_POINTS = 4000;
const GOLDEN_ANGLE = 137.50776;
/** Degrees from a measurement within which a point counts as covered. */
export const COVERED_WITHIN = 15;

export interface WeightedDirection {
  readonly direction: Vector;
  /** The index of the measurement that it takes its responses from. */
  readonly measurement: number;
  /** All of them sum to 1. */
  readonly weight: number;
}

/** A Fibonacci spiral: nearly equal areas. */
export function evenDirections(count: number): Vector[] {
  return Array.from({ length: count }, (_, index) =>
    toVector(GOLDEN_ANGLE * index, Math.asin(1 - (2 * index + 1) / count) / DEGREE),
  );
}

/** `packed` holds x, y and z of each direction. */
function nearest(packed: Float64Array, [x, y, z]: Vector): { index: number; cosine: number } {
  let [index, cosine] = [0, -Infinity];
  for (let offset = 0; offset < packed.length; offset += 3) {
    const candidate = x * (packed[offset] ?? 0) + y * (packed[offset + 1] ?? 0) + z * (packed[offset + 2] ?? 0);
    if (candidate > cosine) {
      cosine = candidate;
      index = offset / 3;
    }
  }
  return { index, cosine };
}

/**
 * Most sets lack the lowest directions. A point in a gap copies the measurement that is nearest to it or to its mirror
 * image in the horizontal plane, which has the right difference between the ears. `covered` is the share of the sphere
 * that is not in a gap.
 */
export function weighDirections(measured: readonly Vector[]): { directions: WeightedDirection[]; covered: number } {
  const packed = Float64Array.from(measured.flat());
  const counts = new Map<number, number>();
  const filled: WeightedDirection[] = [];
  for (const point of evenDirections(GRID_POINTS)) {
    const own = nearest(packed, point);
    if (own.cosine >= Math.cos(COVERED_WITHIN * DEGREE)) {
      counts.set(own.index, (counts.get(own.index) ?? 0) + 1);
      continue;
    }
    const mirrored = nearest(packed, [point[0], point[1], -point[2]]);
    filled.push({
      direction: point,
      measurement: (mirrored.cosine > own.cosine ? mirrored : own).index,
      weight: 1 / GRID_POINTS,
    });
  }
  const kept = [...counts].map(([measurement, count]) => ({
    direction: at(measured, measurement),
    measurement,
    weight: count / GRID_POINTS,
  }));
  return { directions: [...kept, ...filled], covered: 1 - filled.length / GRID_POINTS };
}
