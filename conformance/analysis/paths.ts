// SVG paths through points, for the panners' maps.
import { line } from "d3-shape";
import { at } from "../../findings/expect.js";

export type Point = [x: number, y: number];

/** Pixels by which a drawn line may stray from its points. */
const TOLERANCE = 0.2;

/** Ramer–Douglas–Peucker; it makes a page several times smaller. */
function simplified(points: readonly Point[]): Point[] {
  if (points.length <= 2) return [...points];
  const [[x0, y0], [x1, y1]] = [at(points, 0), at(points, points.length - 1)];
  const squaredLength = (x1 - x0) ** 2 + (y1 - y0) ** 2 || 1;
  let [farthest, split] = [TOLERANCE, 0];
  for (const [i, [x, y]] of points.entries()) {
    const along = Math.min(Math.max(((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / squaredLength, 0), 1);
    const distance = Math.hypot(x - x0 - along * (x1 - x0), y - y0 - along * (y1 - y0));
    if (distance > farthest) [farthest, split] = [distance, i];
  }
  if (split === 0) return [at(points, 0), at(points, points.length - 1)];
  return [...simplified(points.slice(0, split + 1)).slice(0, -1), ...simplified(points.slice(split))];
}

export const pathThrough = (points: readonly Point[]): string => line().digits(1)(simplified(points)) ?? "";
