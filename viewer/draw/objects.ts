// An object: a ball that grows and glows with its level, its extent, a haze for its diffuseness, and its trail.
import type { ObjectState } from "../../adm/select/object-state.js";
import { add, clamp, localFrame, scale, toVector, type Vector } from "../../layouts/geometry.js";
import type { Point } from "./camera.js";
import { blend, type Colour, css, shade } from "./palette.js";
import type { Pen } from "./pen.js";
import { steps } from "./room.js";

export interface ShownObject {
  readonly state: ObjectState;
  readonly position: Vector;
  /** Earlier positions, the latest first. */
  readonly trail: readonly Vector[];
  readonly colour: Colour;
  /** 0 at the meters' floor, and 1 at full scale. */
  readonly level: number;
  readonly muted: boolean;
  readonly selected: boolean;
  /** 1 in a sparse scene. Less in a crowded one, where all but the selected are drawn smaller and fainter. */
  readonly weight: number;
}

const HAZE_DOTS = 90;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** A longer step is a jump, which leaves no trail. */
const LONGEST_STEP = 0.7;

/** Distances past 1 are drawn ever closer together, so that a far source stays in view. */
const shownDistance = (distance: number) => (distance > 1 ? 1 + 0.2 * (1 - 1 / distance) : distance);

export function positionOf({ system, polar, cartesian: { X, Y, Z } }: ObjectState): Vector {
  return system === "polar" ? toVector(polar.azimuth, polar.elevation, shownDistance(polar.distance)) : [X, Y, Z];
}

export const radiusOf = ({ level, weight }: ShownObject, point: Point): number =>
  Math.max(2.5 + 2 * level, point.scale * (0.022 + 0.034 * level) * (0.55 + 0.45 * weight));

/** BS.2127's shape on the sphere: a band with round ends, along the longer of width and height. */
function drawPatch(pen: Pen, { state, position, colour, weight, selected }: ShownObject): void {
  const { width, height, depth } = state.extent;
  const { azimuth, elevation, distance } = state.polar;
  const along = (reach: number) => toVector(azimuth, elevation, shownDistance(Math.max(0, distance + reach)));
  if (depth > 0) pen.lines([[along(-depth / 2), position, along(depth / 2)]], colour, 0.35 * weight, 5);
  if (width + height === 0) return;
  const { right, front, up } = localFrame(azimuth, elevation);
  const [long, short] = width >= height ? [right, up] : [up, right];
  const [half, radius] = [Math.max(width, height) / 2, Math.max(Math.min(width, height) / 2, 2)];
  const on = (angle: number, share: number): Vector => {
    const intoEnd = half >= 180 ? 0 : Math.max(0, Math.abs(angle) - Math.max(half - radius, 0));
    const [x, y, z] = toVector(angle, Math.min(90, Math.sqrt(Math.max(0, radius ** 2 - intoEnd ** 2))) * share);
    return scale(add(add(scale(long, x), scale(front, y)), scale(short, z)), shownDistance(distance));
  };
  // The steps close up towards the ends, where the outline bends most.
  const angles = steps(-Math.PI / 2, Math.PI / 2, half > 30 ? 32 : 12).map((phase) => half * Math.sin(phase));
  const shares = steps(-1, 1, Math.ceil(Math.min(radius, 90) / 8));
  const grid = angles.map((angle) => shares.map((share) => on(angle, share)));
  const cells = grid.flatMap((column, i) =>
    column.map((_, j) =>
      [column[j], column[j + 1], grid[i + 1]?.[j + 1], grid[i + 1]?.[j]].filter((corner) => corner !== undefined),
    ),
  );
  pen.fill(
    cells.filter(({ length }) => length === 4),
    colour,
    (selected ? 0.16 : 0.06) * weight,
  );
  pen.lines(
    [-1, 1].map((share) => angles.map((angle) => on(angle, share))),
    colour,
    (selected ? 0.7 : 0.32) * weight,
  );
}

/** The box that a Cartesian size stands for, cut off at the walls. */
function drawBox(pen: Pen, { state, position, colour, weight, selected }: ShownObject, floor: number): void {
  const { width, depth, height } = state.extent;
  if (width + depth + height === 0) return;
  const corner = (x: number, y: number, z: number): Vector => [
    clamp(position[0] + x * width, -1, 1),
    clamp(position[1] + y * depth, -1, 1),
    clamp(position[2] + z * height, floor < -0.9 ? -1 : 0, 1),
  ];
  // biome-ignore format: a table
  const around = [[-1, -1], [-1, 1], [1, 1], [1, -1], [-1, -1]] as const;
  const faces = [-1, 1].flatMap((side) => [
    around.map(([a, b]) => corner(side, a, b)),
    around.map(([a, b]) => corner(a, side, b)),
    around.map(([a, b]) => corner(a, b, side)),
  ]);
  pen.fill(faces, colour, (selected ? 0.12 : 0.06) * weight);
  if (weight === 1) pen.lines(faces, colour, selected ? 0.6 : 0.3);
}

function drawTrail(pen: Pen, { position, trail, colour, weight }: ShownObject): void {
  let from = position;
  for (const [index, to] of trail.entries()) {
    const length = Math.hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]);
    if (length > LONGEST_STEP) return;
    const fresh = 1 - index / trail.length;
    if (length > 0)
      pen.lines([[from, to]], colour, 0.75 * fresh * Math.sqrt(weight), (1 + 2.5 * fresh) * Math.sqrt(weight));
    from = to;
  }
}

/** What lies behind every ball. */
export function drawSurroundings(pen: Pen, object: ShownObject, floor: number): void {
  const { state, position, colour, muted, weight } = object;
  if (muted) return;
  if (state.system === "polar") drawPatch(pen, object);
  else drawBox(pen, object, floor);
  drawTrail(pen, object);
  if (pen.camera.isPlan || weight < 1) return;
  const foot = (angle: number): Vector => [
    position[0] + 0.03 * Math.cos(angle),
    position[1] + 0.03 * Math.sin(angle),
    floor,
  ];
  pen.lines([[position, [position[0], position[1], floor]]], colour, 0.35, 1, [2, 3]);
  pen.fill([steps(0, 2 * Math.PI, 12).map(foot)], colour, 0.35);
}

export function drawObject(pen: Pen, object: ShownObject): void {
  const { state, level, muted, selected, weight } = object;
  const { ground, text, line } = pen.palette;
  const point = pen.camera.project(object.position);
  const radius = radiusOf(object, point);
  if (muted) pen.ring(point, radius, line, 0.55, 1.25);
  else {
    const colour = blend(object.colour, ground, 0.3 * Math.max(0, 1 - 3 * level));
    if (level > 0) pen.glow(point, radius * (1.6 + 2 * level * weight), colour, 0.6 * level);
    const dots = Math.ceil(HAZE_DOTS * state.diffuse * weight);
    for (let dot = 0; dot < dots; dot++) {
      const share = (dot + 0.5) / dots;
      const reach = radius + 2 + Math.sqrt(share) * point.scale * 0.16 * weight * Math.sqrt(state.diffuse);
      const at = {
        x: point.x + reach * Math.cos(dot * GOLDEN_ANGLE),
        y: point.y + reach * Math.sin(dot * GOLDEN_ANGLE),
      };
      pen.disc(at, 1.1, css(colour, 0.9 - 0.7 * share));
    }
    pen.ball(point, radius, shade(colour, 0.45), shade(colour, -0.18));
  }
  if (selected) pen.ring(point, radius + 3.5, text, 0.95, 1.5);
}
