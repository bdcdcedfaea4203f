// Vector-base amplitude panning within a set of triangles (Pulkki 1997).
import { at } from "../../findings/expect.js";
import type { Vector } from "../../layouts/geometry.js";
import { dualBasis } from "./polar-regions.js";

/** Indices of points, in rim order. */
export type Polygon = readonly number[];
export type Edge = readonly [from: number, to: number];

/** A gain this close to zero is rounding error. */
export const NEGLIGIBLE = 1e-11;

/**
 * Finds the triangle that holds a direction and writes its corners' gains, not normalised, to `corners`; −1 if none
 * does. It keeps no memory of the last call, so that rounding on an edge cannot depend on the order of the calls.
 */
export type TriangleSearch = (direction: Vector, corners: Float64Array) => number;

export function createTriangleSearch(points: readonly Vector[], triangles: readonly Polygon[]): TriangleSearch {
  const inverses = Float64Array.from(
    triangles.flatMap((corners) =>
      dualBasis(at(points, at(corners, 0)), at(points, at(corners, 1)), at(points, at(corners, 2))).flat(),
    ),
  );
  return (direction, corners) => {
    const x = direction[0];
    const y = direction[1];
    const z = direction[2];
    for (let i = 0; i < inverses.length; i += 9) {
      const a = (inverses[i] ?? 0) * x + (inverses[i + 1] ?? 0) * y + (inverses[i + 2] ?? 0) * z;
      if (a < -NEGLIGIBLE) continue;
      const b = (inverses[i + 3] ?? 0) * x + (inverses[i + 4] ?? 0) * y + (inverses[i + 5] ?? 0) * z;
      if (b < -NEGLIGIBLE) continue;
      const c = (inverses[i + 6] ?? 0) * x + (inverses[i + 7] ?? 0) * y + (inverses[i + 8] ?? 0) * z;
      if (c < -NEGLIGIBLE) continue;
      corners[0] = a > NEGLIGIBLE ? a : 0;
      corners[1] = b > NEGLIGIBLE ? b : 0;
      corners[2] = c > NEGLIGIBLE ? c : 0;
      return i / 9;
    }
    return -1;
  };
}

export const sidesOf = (polygon: Polygon): Edge[] =>
  polygon.map((from, i) => [from, at(polygon, (i + 1) % polygon.length)]);

/** Every side once, with the indices of the polygons that it borders. */
export function sharedSides(polygons: readonly Polygon[]): { edge: Edge; owners: number[] }[] {
  const sides = new Map<number, { edge: Edge; owners: number[] }>();
  polygons.forEach((polygon, owner) => {
    for (const edge of sidesOf(polygon)) {
      const key = Math.min(edge[0], edge[1]) * 65536 + Math.max(edge[0], edge[1]);
      const known = sides.get(key);
      if (known) known.owners.push(owner);
      else sides.set(key, { edge, owners: [owner] });
    }
  });
  return [...sides.values()];
}

/** The sides that border only one of the polygons. */
export const outlineOf = (polygons: readonly Polygon[]): Edge[] =>
  sharedSides(polygons).flatMap(({ edge, owners }) => (owners.length === 1 ? [edge] : []));

export const drawnEdges = (points: readonly Vector[], polygons: readonly Polygon[]): [Vector, Vector][] =>
  sharedSides(polygons).map(({ edge }) => [at(points, edge[0]), at(points, edge[1])]);
