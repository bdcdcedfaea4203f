// What the panners need to know about a set of loudspeaker directions.
import { at } from "../../findings/expect.js";
import {
  angleBetween,
  azimuthOf,
  cross,
  dot,
  elevationOf,
  norm,
  subtract,
  unit,
  unitVector,
  type Vector,
} from "../../layouts/geometry.js";
import { type Layout, loudspeakersOf } from "../../layouts/layout.js";

/** Degrees. BS.2051 lets a loudspeaker of the middle layer stand this far above the horizon. */
export const EAR_LEVEL = 15 + 1e-6;

export const directionsOf = (layout: Layout): Vector[] => loudspeakersOf(layout).map(({ real }) => unitVector(real));

export const onHorizon = ([x, y]: Vector): Vector => unit([x, y, 0]);

/** Whether the loudspeakers form one ring or arc at ear level, with none above another. */
export function isFlat(speakers: readonly Vector[]): boolean {
  const elevations = speakers.map(elevationOf);
  if (Math.max(0, ...elevations) - Math.min(0, ...elevations) > EAR_LEVEL) return false;
  const apart = (a: Vector, b: Vector) => angleBetween(onHorizon(a), onHorizon(b)) > angleBetween(a, b) / 2;
  return speakers.every((a, i) => speakers.slice(0, i).every((b) => apart(a, b)));
}

/** The unit normal of a plane that holds every point, if there is one. For two points it holds the origin too. */
export function commonPlane(points: readonly Vector[]): Vector | undefined {
  const first = at(points, 0);
  const longest = (vectors: Vector[]) => vectors.reduce((a, b) => (norm(b) > norm(a) ? b : a));
  const spokes = points.map((point) => subtract(point, first));
  const chord = unit(longest(spokes));
  const normals = [...spokes, ...(points.length === 2 ? [first] : [])].map((spoke) => cross(chord, spoke));
  // Two opposite points lie in many planes; the most level one serves.
  const level = cross(chord, cross([0, 0, 1], chord));
  const normal = unit(norm(longest(normals)) > 1e-9 ? longest(normals) : level);
  return spokes.every((spoke) => Math.abs(dot(spoke, normal)) < 1e-9) ? normal : undefined;
}

/** For each loudspeaker the index of its left–right mirror image, if every one has such a partner. */
export function mirrorPartners(speakers: readonly Vector[]): number[] | undefined {
  const partners = speakers.map(([x, y, z]) => speakers.findIndex((other) => angleBetween(other, [-x, y, z]) < 1e-4));
  return partners.includes(-1) ? undefined : partners;
}

/** Spaces each layer evenly in azimuth, keeping its order and its mean direction (Romanov 2018, section 3.3). */
export function evenlySpaced(speakers: readonly Vector[]): Vector[] {
  const placed = speakers.map((speaker, index) => {
    return { index, azimuth: azimuthOf(speaker), elevation: elevationOf(speaker) };
  });
  const layers: (typeof placed)[] = [];
  let below = -Infinity;
  for (const speaker of placed.sort((a, b) => a.elevation - b.elevation)) {
    if (speaker.elevation - below > EAR_LEVEL) layers.push([]);
    layers.at(-1)?.push(speaker);
    below = speaker.elevation;
  }
  const spaced = [...speakers];
  for (const layer of layers) {
    layer.sort((a, b) => a.azimuth - b.azimuth);
    const step = 360 / layer.length;
    const start = layer.reduce((sum, { azimuth }, i) => sum + azimuth - i * step, 0) / layer.length;
    for (const [i, { index, elevation }] of layer.entries()) {
      spaced[index] = unitVector({ azimuth: start + i * step, elevation });
    }
  }
  return spaced;
}
