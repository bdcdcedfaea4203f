// What stands still: the floor, the walls, the screen, and the sphere of polar positions.
import { DEGREE, dot, toVector, type Vector } from "../../layouts/geometry.js";
import type { Pen } from "./pen.js";

export interface RoomShape {
  /** The height of the floor; the ears are at 0 and the ceiling at 1. */
  readonly floor: number;
  readonly hasWalls: boolean;
  readonly hasSphere: boolean;
  /** Whether the loudspeakers stand on the walls, as Cartesian metadata has them, or on the sphere. */
  readonly cartesian: boolean;
}

export const steps = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count + 1 }, (_, index) => from + ((to - from) * index) / count);

// biome-ignore format: a table
const square = (z: number): Vector[] => [[-1, 1, z], [1, 1, z], [1, -1, z], [-1, -1, z], [-1, 1, z]];

const circle = (radius: number, z: number): Vector[] =>
  steps(0, 2 * Math.PI, 72).map((angle) => [radius * Math.sin(angle), radius * Math.cos(angle), z]);
const parallel = (elevation: number) => circle(Math.cos(elevation * DEGREE), Math.sin(elevation * DEGREE));

/** What a view must hold. */
export const boundsOf = ({ floor, hasWalls }: RoomShape): Vector[] =>
  hasWalls ? [...square(floor), ...square(1)] : [...circle(1, floor), ...[0, 30, 60].flatMap(parallel)];

function drawWalls(pen: Pen, { floor, cartesian }: RoomShape): void {
  const { line } = pen.palette;
  for (const azimuth of [0, 90, 180, 270]) {
    const [x, y] = toVector(azimuth, 0);
    const on = (along: number, z: number): Vector => [x + along * y, y - along * x, z];
    const outline = [on(-1, floor), on(-1, 1), on(1, 1), on(1, floor)];
    // The walls between the eye and the room are left open.
    const behind = dot(pen.camera.eye, [x, y, 0]) < 1;
    if (behind) pen.fill([outline], line, azimuth % 180 === 0 ? 0.05 : 0.032);
    pen.lines([outline], line, behind ? 0.26 : 0.1);
    if (cartesian) pen.lines([[on(-1, 0), on(1, 0)]], line, behind ? 0.3 : 0.16, 1, [3, 4]);
  }
}

function drawSphere(pen: Pen, { floor }: RoomShape): void {
  const { line } = pen.palette;
  const lowest = floor < -0.9 ? -90 : 0;
  const meridians = steps(0, 330, 11).map((azimuth) => steps(lowest, 90, 18).map((up) => toVector(azimuth, up)));
  pen.fill([parallel(0)], line, 0.04);
  pen.lines([...(lowest < 0 ? [-60, -30, 30, 60] : [30, 60]).map(parallel), ...meridians], line, 0.13);
  pen.lines([parallel(0)], line, 0.5);
}

function drawFloor(pen: Pen, { floor, hasWalls }: RoomShape): void {
  const { line } = pen.palette;
  const outline = hasWalls ? square(floor) : circle(1, floor);
  const grid = steps(-0.75, 0.75, 6).flatMap((at): Vector[][] => {
    const end = hasWalls ? 1 : Math.sqrt(1 - at * at);
    // biome-ignore format: a table
    return [[[at, -end, floor], [at, end, floor]], [[-end, at, floor], [end, at, floor]]];
  });
  pen.fill([outline], line, 0.065);
  if (hasWalls || !pen.camera.isPlan) pen.lines(grid, line, 0.09);
  pen.lines([outline], line, hasWalls ? 0.36 : 0.2);
}

export function drawRoom(pen: Pen, shape: RoomShape): void {
  const { line } = pen.palette;
  const { isPlan } = pen.camera;
  drawFloor(pen, shape);
  if (shape.hasWalls) {
    // biome-ignore format: a table
    const screen: Vector[] = [[-0.6, 1, 0.1], [-0.6, 1, 0.74], [0.6, 1, 0.74], [0.6, 1, 0.1], [-0.6, 1, 0.1]];
    if (!isPlan) drawWalls(pen, shape);
    pen.fill([screen], line, 0.08);
    pen.lines([screen], line, isPlan ? 0.7 : 0.3, isPlan ? 3 : 1);
  }
  if (shape.hasSphere) drawSphere(pen, shape);
}
