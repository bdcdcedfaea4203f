// The loudspeakers and the listener.
import {
  add,
  dot,
  localFrame,
  scale,
  subtract,
  toPolar,
  toVector,
  unitVector,
  type Vector,
} from "../../layouts/geometry.js";
import type { LayoutChannel } from "../../layouts/layout.js";
import { blend, shade } from "./palette.js";
import type { Pen } from "./pen.js";
import { type RoomShape, steps } from "./room.js";

export interface Speaker {
  readonly position: Vector;
  readonly lfe: boolean;
  readonly name: string;
  /** 0 at the meters' floor, and 1 at full scale. */
  readonly level: number;
  readonly clipped: boolean;
}

const HALF_CABINET: Vector = [0.036, 0.03, 0.052];
const HALF_SUBWOOFER: Vector = [0.05, 0.042, 0.046];
export const HEAD_RADIUS = 0.075;

export function speakerPosition({ lfe, name, room, real }: LayoutChannel, { cartesian, floor }: RoomShape): Vector {
  if (lfe) return [(name === "LFE2" ? 1 : -1) * (cartesian ? 0.45 : 0.26), 0.86, floor + HALF_SUBWOOFER[2]];
  return cartesian ? room : unitVector(real);
}

/** A box that faces the listener, and takes the meter's colour as it gets louder. */
export function drawSpeaker(pen: Pen, { position, lfe, level, clipped }: Speaker): void {
  const { cabinet, lit, ground } = pen.palette;
  const light = clipped ? pen.palette.clipped : lit;
  const strength = Math.min(1, 1.25 * level) ** 1.4;
  const colour = blend(cabinet, light, strength);
  const centre = pen.camera.project(position);
  if (level > 0) pen.glow(centre, centre.scale * (0.1 + 0.16 * level), light, 0.5 * strength);
  const { azimuth, elevation } = toPolar(position);
  const { right, front, up } = localFrame(lfe ? 0 : azimuth, lfe || pen.camera.isPlan ? 0 : elevation);
  const half = scale(lfe ? HALF_SUBWOOFER : HALF_CABINET, pen.camera.isPlan ? 1.4 : 1);
  const [across, deep, tall] = [scale(right, half[0]), scale(front, half[1]), scale(up, half[2])];
  const faces = [
    [across, deep, tall],
    [deep, across, tall],
    [tall, across, deep],
  ] as const;
  for (const [axis, first, second] of faces) {
    for (const side of [-1, 1]) {
      const middle = add(position, scale(axis, side));
      if (side * dot(axis, subtract(pen.camera.eye, middle)) <= 0) continue;
      const on = (a: number, b: number) => add(middle, add(scale(first, a), scale(second, b)));
      const outline = [on(-1, -1), on(-1, 1), on(1, 1), on(1, -1), on(-1, -1)];
      pen.fill([outline], shade(colour, axis === tall ? 0.14 * side : axis === deep ? 0 : -0.2), 1);
      pen.lines([outline], ground, 0.45, 0.75);
      if (axis !== deep || side > 0) continue;
      const driver = (height: number, radius: number) =>
        steps(0, 2 * Math.PI, 14).map((angle) =>
          on(radius * Math.cos(angle), height + (radius * Math.sin(angle) * half[0]) / half[2]),
        );
      pen.fill(lfe ? [driver(0, 0.66)] : [driver(-0.3, 0.68), driver(0.58, 0.3)], shade(colour, -0.55), 0.85);
    }
  }
}

/** `yaw` is in degrees to the left. */
export function drawHead(pen: Pen, yaw: number, wearsHeadphones: boolean): void {
  const { head, ground, text } = pen.palette;
  const radius = HEAD_RADIUS * (pen.camera.isPlan ? 1.45 : 1);
  const centre = pen.camera.project([0, 0, 0]);
  for (const reach of [0.24, 0.34, 0.44]) {
    pen.fill([[[0, 0, 0], ...steps(-28, 28, 8).map((angle) => toVector(yaw + angle, 0, reach))]], text, 0.045);
  }
  const gear = blend(ground, text, 0.38);
  const ear = wearsHeadphones ? { size: 0.44, colour: gear } : { size: 0.26, colour: head };
  const parts = [
    { point: centre, size: 1, colour: head },
    { point: pen.camera.project(toVector(yaw, 0, 1.05 * radius)), size: 0.26, colour: head },
    ...[-90, 90].map((side) => ({ ...ear, point: pen.camera.project(toVector(yaw + side, 0, radius)) })),
  ];
  // From above, the skull hides half of the nose and the ears.
  for (const { point, size, colour } of pen.camera.isPlan
    ? parts.reverse()
    : parts.sort((a, b) => a.point.scale - b.point.scale)) {
    pen.ball(point, size * radius * point.scale, shade(colour, 0.25), shade(colour, -0.3));
  }
  if (wearsHeadphones) {
    const band = steps(22, 158, 12).map((angle) => toVector(yaw + 90, angle, 1.08 * radius));
    pen.lines([band], gear, 1, 0.26 * radius * centre.scale);
  }
  pen.reserve(centre, 1.3 * radius * centre.scale);
}
