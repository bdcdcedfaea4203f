// Vector-base amplitude panning (Pulkki 1997) and its twin for intensities.
import { at } from "../../findings/expect.js";
import { add, cross, dot, norm, scale, subtract, unit, type Vector } from "../../layouts/geometry.js";
import { type Face, hullFaces, orderAround } from "../../layouts/hull.js";
import { normalise, type PanLaw, powersToGains } from "../dsp/gain-vector.js";
import { commonPlane, isFlat, onHorizon } from "./directions.js";
import type { MeshPanner } from "./panner.js";
import { pulkkiTriangles } from "./pulkki-triangles.js";
import {
  createTriangleSearch,
  drawnEdges,
  type Edge,
  NEGLIGIBLE,
  outlineOf,
  type Polygon,
  sidesOf,
} from "./triangles.js";

/** A plane nearer to the listener than this is seen edge-on, and covers nothing. */
const EDGE_ON = 1e-7;

/** The directions that loudspeakers can span: whole faces, and the arcs that bound them or stand alone. */
export interface Coverage {
  readonly faces: readonly Polygon[];
  readonly arcs: readonly Edge[];
}

/** Neighbours on a circle round the listener, unless half a turn or more lies between them. */
function ringArcs(speakers: readonly Vector[], axis: Vector): Edge[] {
  return sidesOf(orderAround([...speakers.keys()], speakers, axis)).filter(
    ([from, to]) => dot(axis, cross(at(speakers, from), at(speakers, to))) > EDGE_ON,
  );
}

export function hullCoverage(speakers: readonly Vector[]): Coverage {
  const plane = commonPlane(speakers);
  const around = (normal: Vector): Face => {
    return {
      corners: orderAround([...speakers.keys()], speakers, normal),
      normal,
      offset: dot(normal, at(speakers, 0)),
    };
  };
  const hull = plane ? [around(plane), around(scale(plane, -1))] : hullFaces(speakers, 1e-9);
  const faces = hull.filter(({ offset }) => offset > EDGE_ON).map(({ corners }) => corners);
  return { faces, arcs: faces.length > 0 ? outlineOf(faces) : ringArcs(speakers, at(hull, 0).normal) };
}

export const splitIntoTriangles = (face: Polygon): Polygon[] =>
  face.slice(2).map((corner, i) => [at(face, 0), at(face, i + 1), corner]);

/** Pans to the nearest point on any arc or loudspeaker. Of equally near ones, the most frontal wins. */
export function createEdgePanner(speakers: readonly Vector[], arcs: readonly Edge[]): PanLaw {
  const pairs = arcs.map(([from, to]) => {
    const [a, b] = [at(speakers, from), at(speakers, to)];
    const dual = (own: Vector, other: Vector) =>
      scale(subtract(own, scale(other, dot(a, b))), 1 / norm(cross(a, b)) ** 2);
    return { from, to, towardsFrom: dual(a, b), towardsTo: dual(b, a), cosine: dot(a, b), y: unit(add(a, b))[1] };
  });
  return (direction, gains) => {
    let best = -Infinity;
    let nearest = 0;
    for (let i = 0; i < speakers.length; i++) {
      const speaker = at(speakers, i);
      const closeness = dot(speaker, direction) + 1e-14 * speaker[1];
      if (closeness <= best) continue;
      best = closeness;
      nearest = i;
    }
    gains.fill(0);
    gains[nearest] = 1;
    for (const pair of pairs) {
      const a = dot(pair.towardsFrom, direction);
      const b = dot(pair.towardsTo, direction);
      if (a < NEGLIGIBLE || b < NEGLIGIBLE) continue;
      // The margin prefers an arc to its own end, from which it differs only in the second order.
      const closeness = Math.sqrt(a * a + b * b + 2 * a * b * pair.cosine) + 1e-14 * (pair.y + 3);
      if (closeness <= best) continue;
      best = closeness;
      gains.fill(0);
      gains[pair.from] = a;
      gains[pair.to] = b;
    }
    normalise(gains);
  };
}

function triangulate(points: readonly Vector[], method: "hull" | "pulkki"): Coverage {
  const faces = method === "pulkki" ? pulkkiTriangles(points) : [];
  if (faces.length > 0) return { faces, arcs: outlineOf(faces) };
  const hull = hullCoverage(points);
  return { faces: hull.faces.flatMap(splitIntoTriangles), arcs: hull.arcs };
}

export function vbap(speakers: readonly Vector[], triangulation: "hull" | "pulkki" = "hull"): MeshPanner {
  const points = isFlat(speakers) ? speakers.map(onHorizon) : speakers;
  const { faces, arcs } = triangulate(points, triangulation);
  const search = createTriangleSearch(points, faces);
  const panToEdge = createEdgePanner(points, arcs);
  const corners = new Float64Array(3);
  const pan: PanLaw = (direction, gains) => {
    const found = search(direction, corners);
    if (found < 0) return panToEdge(direction, gains);
    const triangle = at(faces, found);
    gains.fill(0);
    for (let corner = 0; corner < 3; corner++) gains[triangle[corner] ?? 0] = corners[corner] ?? 0;
    normalise(gains);
  };
  return { pan, mesh: { imaginary: [], edges: drawnEdges(speakers, [...faces, ...arcs]) } };
}

/** Vector-base intensity panning: what VBAP does for the velocity vector, this does for the energy vector. */
export function intensityLaw(amplitudeLaw: PanLaw): PanLaw {
  return (direction, gains) => {
    amplitudeLaw(direction, gains);
    powersToGains(gains);
    normalise(gains);
  };
}
