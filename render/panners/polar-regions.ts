// The regions into which ITU-R BS.2127 divides the sphere. Each adds its gains only if it holds the direction.
import { at } from "../../findings/expect.js";
import { add, clamp, cross, dot, scale, subtract, type Vector } from "../../layouts/geometry.js";

/** Returns false, leaving `gains` alone, if the direction lies outside. The gains are not normalised. */
export type Region = (direction: Vector, gains: Float64Array) => boolean;

/** A corner of a region: where it is, and the loudspeakers that share its signal. */
export interface Corner {
  readonly position: Vector;
  readonly feeds: readonly number[];
  readonly feedGain: number;
}

function feed({ feeds, feedGain }: Corner, gain: number, gains: Float64Array): void {
  for (let i = 0; i < feeds.length; i++) {
    const speaker = feeds[i] ?? 0;
    gains[speaker] = (gains[speaker] ?? 0) + gain * feedGain;
  }
}

/** The rows of the inverse of the matrix whose columns are a, b and c. */
export function dualBasis(a: Vector, b: Vector, c: Vector): readonly [Vector, Vector, Vector] {
  const inverseVolume = 1 / dot(a, cross(b, c));
  return [scale(cross(b, c), inverseVolume), scale(cross(c, a), inverseVolume), scale(cross(a, b), inverseVolume)];
}

export function triangleRegion(a: Corner, b: Corner, c: Corner): Region {
  const [towardsA, towardsB, towardsC] = dualBasis(a.position, b.position, c.position);
  return (direction, gains) => {
    const gainA = dot(towardsA, direction);
    if (!(gainA >= -1e-11)) return false;
    const gainB = dot(towardsB, direction);
    if (!(gainB >= -1e-11)) return false;
    const gainC = dot(towardsC, direction);
    if (!(gainC >= -1e-11)) return false;
    feed(a, Math.max(gainA, 0), gains);
    feed(b, Math.max(gainB, 0), gains);
    feed(c, Math.max(gainC, 0), gains);
    return true;
  };
}

const inUnitRange = (root: number) => root >= -1e-10 && root <= 1 + 1e-10;

/** How far a direction lies from edge a–d towards edge b–c, or −1 if it is not between them. */
function quadAxis(a: Vector, b: Vector, c: Vector, d: Vector): (direction: Vector) => number {
  const squared = cross(subtract(b, a), subtract(c, d));
  const linear = add(cross(a, subtract(c, d)), cross(subtract(b, a), d));
  const constant = cross(a, d);
  return (direction) => {
    const p = dot(squared, direction);
    const q = dot(linear, direction);
    const r = dot(constant, direction);
    // This form of the roots stays exact as p goes to zero, which it does wherever two edges are parallel.
    const pivot = -0.5 * (q + (q < 0 ? -1 : 1) * Math.sqrt(q * q - 4 * p * r));
    if (inUnitRange(r / pivot)) return clamp(r / pivot, 0, 1);
    return inUnitRange(pivot / p) ? clamp(pivot / p, 0, 1) : -1;
  };
}

/** The corners are in rim order. */
export function quadRegion(corners: readonly Corner[]): Region {
  const [a, b, c, d] = [at(corners, 0), at(corners, 1), at(corners, 2), at(corners, 3)];
  const across = quadAxis(a.position, b.position, c.position, d.position);
  const along = quadAxis(b.position, c.position, d.position, a.position);
  return (direction, gains) => {
    const x = across(direction);
    const y = x < 0 ? -1 : along(direction);
    if (y < 0) return false;
    const near = (1 - x) * dot(a.position, direction) + x * dot(b.position, direction);
    const far = (1 - x) * dot(d.position, direction) + x * dot(c.position, direction);
    if ((1 - y) * near + y * far <= 0) return false;
    feed(a, (1 - x) * (1 - y), gains);
    feed(b, x * (1 - y), gains);
    feed(c, x * y, gains);
    feed(d, (1 - x) * y, gains);
    return true;
  };
}
