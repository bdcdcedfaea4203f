import quickHull from "quickhull3d";
import { at } from "../findings/expect.js";
import { add, cross, dot, scale, subtract, unit, type Vector } from "./geometry.js";

export interface Face {
  /** Indices of its corners, anticlockwise as seen from outside. */
  readonly corners: readonly number[];
  /** Outward unit normal. */
  readonly normal: Vector;
  /** Distance of its plane from the origin; zero or less where the hull leaves the listener outside. */
  readonly offset: number;
}

/** The triangles of the convex hull. The points must not all lie in one plane. */
export function hullTriangles(points: readonly Vector[]): Face[] {
  return quickHull(points.map(([x, y, z]): [number, number, number] => [x, y, z])).map((corners) => {
    const [a, b, c] = [at(points, at(corners, 0)), at(points, at(corners, 1)), at(points, at(corners, 2))];
    const normal = unit(cross(subtract(b, a), subtract(c, a)));
    return { corners, normal, offset: dot(normal, a) };
  });
}

/** Sorts points that lie around an axis into anticlockwise order as seen from its tip. */
export function orderAround(indices: readonly number[], points: readonly Vector[], axis: Vector): number[] {
  const centre = scale(indices.map((index) => at(points, index)).reduce(add), 1 / indices.length);
  const sideways = cross(axis, subtract(at(points, at(indices, 0)), centre));
  const reference = cross(sideways, axis);
  const angle = (index: number) => {
    const spoke = subtract(at(points, index), centre);
    return Math.atan2(dot(spoke, sideways), dot(spoke, reference));
  };
  return [...indices].sort((a, b) => angle(a) - angle(b));
}

/** The hull's faces, with triangles merged where their normals and offsets agree within `tolerance`. */
export function hullFaces(points: readonly Vector[], tolerance = 1e-5): Face[] {
  const planes: { corners: Set<number>; normal: Vector; offset: number }[] = [];
  for (const { corners, normal, offset } of hullTriangles(points)) {
    const plane = planes.find(
      (other) => Math.hypot(...subtract(other.normal, normal), other.offset - offset) < tolerance,
    );
    if (plane) for (const corner of corners) plane.corners.add(corner);
    else planes.push({ corners: new Set(corners), normal, offset });
  }
  return planes.map(({ corners, normal, offset }) => ({
    corners: orderAround([...corners], points, normal),
    normal,
    offset,
  }));
}
