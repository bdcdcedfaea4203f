// Rotation of the whole scene (Romanov 2018, 2.3.5).
import type { Position } from "../../adm/model/values.js";
import { at } from "../../findings/expect.js";
import { polarToRoom, roomToPolar } from "../../layouts/conversion.js";
import { add, DEGREE, localFrame, scale, toPolar, toVector, type Vector } from "../../layouts/geometry.js";
import { encodeN3d, harmonicCount, legendrePolynomials, orderOf } from "../ambisonics/harmonics.js";

/** Degrees. Yaw moves sources to the left, pitch lifts those in front, and roll lifts those on the left. */
export interface Rotation {
  readonly yaw: number;
  readonly pitch: number;
  readonly roll: number;
}

export type Rotator = (direction: Vector) => Vector;

/** Rolls, then pitches, then yaws: the front ends up at azimuth `yaw` and elevation `pitch`. */
export function createRotator({ yaw, pitch, roll }: Rotation): Rotator {
  const { right, front, up } = localFrame(yaw, pitch);
  const [sine, cosine] = [Math.sin(roll * DEGREE), Math.cos(roll * DEGREE)];
  return ([x, y, z]) =>
    add(add(scale(right, x * cosine + z * sine), scale(front, y)), scale(up, z * cosine - x * sine));
}

/** A Cartesian position turns by its direction, and stays Cartesian. */
export function rotatePosition(position: Position, rotate: Rotator): Position {
  const polar = "X" in position ? roomToPolar([position.X, position.Y, position.Z]) : position;
  const turned = { ...toPolar(rotate(toVector(polar.azimuth, polar.elevation))), distance: polar.distance };
  if (!("X" in position)) return turned;
  const [X, Y, Z] = polarToRoom(turned);
  return { X, Y, Z };
}

/** Gauss-Legendre nodes on [−1, 1], by Newton's method, with weights that sum to 1. */
function gaussNodes(count: number): { height: number; weight: number }[] {
  return Array.from({ length: count }, (_, index) => {
    let height = Math.cos((Math.PI * (index + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let iteration = 0; iteration < 8; iteration++) {
      const values = legendrePolynomials(count, height);
      slope = (count * (height * at(values, count) - at(values, count - 1))) / (height * height - 1);
      height -= at(values, count) / slope;
    }
    return { height, weight: 1 / ((1 - height * height) * slope * slope) };
  });
}

/**
 * The matrix R with R·Y(v) = Y(rotate(v)), for N3D or SN3D in ACN order. It is the mean over the sphere of
 * Y(rotate(v))·Y(v)ᵀ, which this grid integrates exactly. Orders do not mix.
 */
export function harmonicRotation(rotate: Rotator, order: number): Float64Array[] {
  const count = harmonicCount(order);
  const matrix = Array.from({ length: count }, () => new Float64Array(count));
  const [before, after] = [new Float64Array(count), new Float64Array(count)];
  const meridians = 2 * order + 1;
  for (const { height, weight } of gaussNodes(order + 1)) {
    for (let meridian = 0; meridian < meridians; meridian++) {
      const direction = toVector((360 * meridian) / meridians, Math.asin(height) / DEGREE);
      encodeN3d(direction, order, before);
      encodeN3d(rotate(direction), order, after);
      matrix.forEach((row, acn) => {
        const share = (at(after, acn) * weight) / meridians;
        for (let column = orderOf(acn) ** 2; column < harmonicCount(orderOf(acn)); column++) {
          row[column] = (row[column] ?? 0) + share * (before[column] ?? 0);
        }
      });
    }
  }
  return matrix;
}
