// Where the imaginary loudspeakers go (Romanov 2018, chapter 3), and the triangles that result.
import { at } from "../../findings/expect.js";
import {
  add,
  angleBetween,
  cross,
  DEGREE,
  dot,
  elevationOf,
  scale,
  unit,
  type Vector,
} from "../../layouts/geometry.js";
import { type Face, hullTriangles } from "../../layouts/hull.js";
import { commonPlane, isFlat } from "./directions.js";
import { outlineOf, type Polygon, sharedSides } from "./triangles.js";

export interface ImaginaryMesh {
  /** The real loudspeakers, then the imaginary ones. */
  readonly points: readonly Vector[];
  /** They cover the sphere. */
  readonly triangles: readonly Polygon[];
}

/** A gap is open if no loudspeaker stands within 84° of its centre; this is the cosine. */
const OPEN = 0.1;
/** Two triangles are nearly coplanar if their normals differ by less than this share of their angular radius. */
const NEARLY_COPLANAR = 0.12;
const COPLANAR = 1e-6;

/** Degrees. Loudspeakers above this, as the bottom layer of BS.2051 is, leave the floor open. */
const FLOOR = -45 - 1e-6;

const DOWN: Vector = [0, 0, -1];
const OTHER_AXES: readonly Vector[] = [
  [0, 0, 1],
  [0, -1, 0],
  [0, 1, 0],
  [-1, 0, 0],
  [1, 0, 0],
];

const isOpen = (centre: Vector, points: readonly Vector[]) => points.every((point) => dot(point, centre) < OPEN);
const meanDirection = (vectors: readonly Vector[]) => unit(vectors.reduce(add));

/** Adds points until the hull holds the listener well inside. Equal gaps are filled together, to keep symmetry. */
function closeGaps(start: readonly Vector[]): { points: Vector[]; hull: Face[] } {
  const points = [...start];
  for (;;) {
    const plane = commonPlane(points);
    if (plane) {
      points.push(...[plane, scale(plane, -1)].filter((side) => isOpen(side, points)));
      continue;
    }
    const hull = hullTriangles(points);
    const least = Math.min(...hull.map(({ offset }) => offset));
    if (least >= OPEN) return { points, hull };
    const centres = hull.filter(({ offset }) => offset < least + 1e-9).map(({ normal }) => normal);
    for (const centre of centres) {
      const filler = meanDirection(centres.filter((other) => angleBetween(centre, other) < 45));
      if (points.every((point) => angleBetween(point, filler) > 1)) points.push(filler);
    }
  }
}

/** Gathers neighbouring triangles into faces. A triangle with an imaginary corner joins only an exact plane. */
function coplanarGroups(triangles: readonly Face[], realCount: number, tolerance: number): Face[][] {
  const groups = triangles.map((triangle) => [triangle]);
  for (const { owners } of sharedSides(triangles.map(({ corners }) => corners))) {
    const [first, second] = [at(owners, 0), owners[1]];
    if (second === undefined || groups[first] === groups[second]) continue;
    const [a, b] = [at(triangles, first), at(triangles, second)];
    const share = Math.max(...a.corners, ...b.corners) < realCount ? tolerance : COPLANAR;
    if (angleBetween(a.normal, b.normal) * DEGREE > share * Math.acos(Math.max(a.offset, b.offset))) continue;
    const joined = [...at(groups, first), ...at(groups, second)];
    for (const triangle of joined) groups[triangles.indexOf(triangle)] = joined;
  }
  return [...new Set(groups)];
}

/** Replaces each face of four or more corners by a fan around a new point, which is appended to `points`. */
function fanFaces(points: Vector[], triangles: readonly Face[], realCount: number, tolerance: number): Polygon[] {
  return coplanarGroups(triangles, realCount, tolerance).flatMap((group) => {
    const polygons = group.map(({ corners }) => corners);
    if (group.length === 1) return polygons;
    const rim = outlineOf(polygons);
    const hub = meanDirection(rim.map(([from]) => at(points, from)));
    const seesRim = rim.every(([from, to]) => dot(hub, cross(at(points, from), at(points, to))) > 1e-9);
    if (seesRim && rim.length === new Set(polygons.flat()).size) {
      points.push(hub);
      return rim.map((edge) => [...edge, points.length - 1]);
    }
    // A chain of nearly coplanar triangles can bend, or enclose a loudspeaker.
    return tolerance > COPLANAR ? fanFaces(points, group, realCount, tolerance / 4) : polygons;
  });
}

function meshWith(speakers: readonly Vector[], fillers: readonly Vector[]) {
  const { points, hull } = closeGaps([...speakers, ...fillers]);
  const firstHub = points.length;
  fanFaces(points, hull, speakers.length, NEARLY_COPLANAR);
  const hubs = points.slice(firstHub);
  // As in the thesis, the hull is taken anew, so that two imaginary loudspeakers may become neighbours.
  const triangles = fanFaces(points, hubs.length > 0 ? hullTriangles(points) : hull, speakers.length, COPLANAR);
  return { points, triangles, hubs };
}

export function imaginaryMesh(speakers: readonly Vector[]): ImaginaryMesh {
  const flat = isFlat(speakers);
  const fillers = OTHER_AXES.filter((axis) => isOpen(axis, speakers) || (flat && axis[2] === 1));
  if (speakers.some((speaker) => elevationOf(speaker) < FLOOR)) return meshWith(speakers, fillers);
  const mesh = meshWith(speakers, [DOWN, ...fillers]);
  const height = Math.max(...mesh.hubs.map((hub) => hub[2]));
  const highest = mesh.hubs.filter((hub) => hub[2] > height - 1e-9 && elevationOf(hub) > 60);
  if (highest.length === 0) return mesh;
  const [x, y, z] = meanDirection(highest);
  return z > 1 - 1e-12 ? mesh : meshWith(speakers, [[x, y, -z], ...fillers]);
}
