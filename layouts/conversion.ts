// ADM's two coordinate systems, the sphere and the room, mapped onto each other as ITU-R BS.2127 does.
import { at } from "../findings/expect.js";
import { clamp, DEGREE, localFrame, type Polar, type Vector, wrapAzimuth } from "./geometry.js";

/** Width and height in degrees, depth in units of distance. */
export interface PolarExtent {
  readonly width: number;
  readonly height: number;
  readonly depth: number;
}

/** Sectors of the horizontal plane, rightwards from the front: azimuths and room corners of both ends. */
const SECTORS = [
  { left: 0, right: -30, lx: 0, ly: 1, rx: 1, ry: 1 },
  { left: -30, right: -110, lx: 1, ly: 1, rx: 1, ry: -1 },
  { left: -110, right: -250, lx: 1, ly: -1, rx: -1, ry: -1 },
  { left: -250, right: -330, lx: -1, ly: -1, rx: -1, ry: 1 },
  { left: -330, right: -360, lx: -1, ly: 1, rx: 0, ry: 1 },
];

const tan = (degrees: number) => Math.tan(degrees * DEGREE);

export function polarToRoom({ azimuth, elevation, distance }: Polar): Vector {
  const steep = Math.abs(elevation) > 30;
  const z = steep ? distance * Math.sign(elevation) : distance * tan(1.5 * elevation);
  const radius = steep ? distance * tan(45 - 0.75 * (Math.abs(elevation) - 30)) : distance;
  const unwrapped = azimuth - 360 * Math.ceil(azimuth / 360);
  const { left, right, lx, ly, rx, ry } = SECTORS.find((sector) => unwrapped >= sector.right) ?? at(SECTORS, 4);
  const middle = (left + right) / 2;
  const gain = 0.5 + (0.5 * tan(unwrapped - middle)) / tan(right - middle);
  const along = Math.atan2(gain, 1 - gain) / (Math.PI / 2);
  return [radius * (lx + along * (rx - lx)), radius * (ly + along * (ry - ly)), z];
}

export function roomToPolar(position: Vector): Polar {
  const x = position[0];
  const y = position[1];
  const z = position[2];
  if (Math.abs(x) < 1e-10 && Math.abs(y) < 1e-10) {
    const atCentre = Math.abs(z) < 1e-10;
    return { azimuth: 0, elevation: atCentre ? 0 : 90 * Math.sign(z), distance: atCentre ? 0 : Math.abs(z) };
  }
  const sector = y >= Math.abs(x) ? (x >= 0 ? 0 : 4) : -y >= Math.abs(x) ? 2 : x > 0 ? 1 : 3;
  const { left, right, lx, ly, rx, ry } = at(SECTORS, sector);
  const determinant = lx * ry - ly * rx;
  const towardsRight = (lx * y - ly * x) / determinant;
  const radius = (x * ry - y * rx) / determinant + towardsRight;
  const angle = (towardsRight / radius) * (Math.PI / 2);
  const gain = Math.sin(angle) / (Math.cos(angle) + Math.sin(angle));
  const middle = (left + right) / 2;
  const azimuth = wrapAzimuth(middle + Math.atan((2 * gain - 1) * tan(right - middle)) / DEGREE);
  const slope = Math.atan(z / radius) / DEGREE;
  return Math.abs(slope) > 45
    ? { azimuth, elevation: Math.sign(slope) * (30 + (Math.abs(slope) - 45) / 0.75), distance: Math.abs(z) }
    : { azimuth, elevation: slope / 1.5, distance: radius };
}

/** The box that an extent fills for a source in front. */
function frontalBox(width: number, height: number, depth: number): Vector {
  const across = (angle: number) => Math.sin((Math.min(angle, 180) / 2) * DEGREE);
  const back = (angle: number) => (1 - Math.cos((angle / 2) * DEGREE)) / 2;
  return [across(width), Math.max(back(width), back(height), depth), across(height)];
}

/** Sizes along X, Y and Z. */
export function extentToRoom(position: Polar, { width, height, depth }: PolarExtent): Vector {
  const { right, front, up } = localFrame(position.azimuth, position.elevation);
  const [sx, sy, sz] = frontalBox(width, height, depth);
  const along = (axis: 0 | 1 | 2) => Math.hypot(right[axis] * sx, front[axis] * sy, up[axis] * sz);
  return [along(0), along(1), along(2)];
}

/** `sizes` are along X, Y and Z; `position` is the source's, already converted. */
export function extentToPolar(position: Polar, sizes: Vector): PolarExtent {
  const frame = localFrame(position.azimuth, position.elevation);
  const along = (axis: Vector) => Math.hypot(axis[0] * sizes[0], axis[1] * sizes[1], axis[2] * sizes[2]);
  const deep = along(frame.front);
  const back = (2 * Math.acos(clamp(1 - 2 * deep, -1, 1))) / DEGREE;
  const angle = (size: number) => {
    const frontal = (2 * Math.asin(Math.min(size, 1))) / DEGREE;
    return frontal + size * Math.max(back - frontal, 0);
  };
  const width = angle(along(frame.right));
  const height = angle(along(frame.up));
  return { width, height, depth: Math.max(0, deep - frontalBox(width, height, 0)[1]) };
}
