import fc from "fast-check";
import { angleBetween, sphereLattice, toVector } from "../layouts/geometry.js";
import { getLayout, listLayouts } from "../layouts/named-layouts.js";

export function freeLayout(directions) {
  const channels = directions.map(([azimuth, elevation], index) => ({
    name: `S${index + 1}`,
    lfe: false,
    nominal: { azimuth, elevation },
    real: { azimuth, elevation },
    room: toVector(azimuth, elevation),
    azimuthRange: [-180, 180],
    elevationRange: [-90, 90],
  }));
  return { name: JSON.stringify(directions), kind: "free", channels, screen: null };
}

export const ring = (count, elevation = 0, start = 0) =>
  Array.from({ length: count }, (_, i) => [start + (360 * i) / count, elevation]);

/** Mono has no panner: it is folded from stereo. */
export const namedLayouts = () => listLayouts().flatMap(({ name }) => (name === "mono" ? [] : getLayout(name)));

// biome-ignore format: one layout a line
export const AWKWARD_LAYOUTS = [
  [[90, 0], [-90, 0]],
  [[0, 90], [0, -90]],
  [[45, 35], [-135, -35]],
  [[2, 0], [-2, 0]],
  [[0, 0], [0, 30], [0, 60], [0, 90]],
  [[60, 0], [90, 0], [120, 0], [90, 40]],
  [[90, 0], [0, 0], [-90, 0]],
  [[90, 0], [0, 45], [-90, 0], [180, -45]],
  [[30, 0], [-30, 0], [0, 0], [110, 15], [-110, 15]],
  ring(7, 30),
  [...ring(4, 35, 45), ...ring(4, -35, 45)],
].map(freeLayout);

function spaced(directions) {
  const kept = [];
  for (const next of directions) {
    if (kept.every((other) => angleBetween(toVector(...other), toVector(...next)) > 2)) kept.push(next);
  }
  return kept;
}

const scattered = (azimuth, low, high, step = 1) =>
  fc.array(
    fc
      .tuple(fc.integer({ min: -azimuth, max: azimuth }), fc.integer({ min: low, max: high }))
      .map((angles) => angles.map((angle) => Math.round(angle / step) * step)),
    { minLength: 2, maxLength: 16, size: "max" },
  );

const layoutsFrom = (directions) =>
  directions
    .map(spaced)
    .filter((kept) => kept.length >= 2)
    .map(freeLayout);

/** Whole spheres, domes, flat rings, frontal walls and arcs, and coarse grids, which are full of coplanar faces. */
const anyDirections = fc.oneof(
  scattered(180, -90, 90),
  scattered(180, 0, 90),
  scattered(180, 0, 0),
  scattered(70, -20, 40),
  scattered(80, 0, 0),
  scattered(180, -90, 90, 45),
);

export const randomLayouts = layoutsFrom(anyDirections);
export const symmetricLayouts = layoutsFrom(
  anyDirections.map((directions) =>
    directions
      .slice(0, 8)
      .map(([azimuth, elevation]) => [Math.round(azimuth / 5) * 5, Math.round(elevation / 15) * 15])
      .flatMap(([azimuth, elevation]) => [
        [azimuth, elevation],
        [-azimuth, elevation],
      ]),
  ),
);

/** A lattice, the poles, both sides of the seam, and the layout's own directions and their opposites. */
export const probeDirections = (layout, count = 100) => [
  ...sphereLattice(count),
  [0, 0, 1],
  [0, 0, -1],
  ...[-90, -45, 0, 45, 90].flatMap((elevation) => [-180, -90, 0, 90, 180].map((az) => toVector(az, elevation))),
  ...layout.channels.flatMap(({ real }) => [1, -1].map((side) => toVector(real.azimuth, real.elevation, side))),
  ...layout.channels.map(({ real }) => toVector(real.azimuth, 0)),
];

export function gainsAt(pan, layout, direction) {
  const gains = new Float64Array(layout.channels.filter(({ lfe }) => !lfe).length).fill(Number.NaN);
  pan(direction, gains);
  return gains;
}

export const largestDifference = (a, b) => Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i])));
