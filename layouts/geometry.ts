/** X points right, Y front, Z up. */
export type Vector = readonly [x: number, y: number, z: number];

/** Degrees; azimuth grows to the left, elevation upwards. */
export interface Direction {
  readonly azimuth: number;
  readonly elevation: number;
}

export interface Polar extends Direction {
  readonly distance: number;
}

export interface Frame {
  readonly right: Vector;
  readonly front: Vector;
  readonly up: Vector;
}

/** Radians in one degree. */
export const DEGREE = Math.PI / 180;

export function toVector(azimuth: number, elevation: number, distance = 1): Vector {
  const horizontal = Math.cos(elevation * DEGREE) * distance;
  return [
    -Math.sin(azimuth * DEGREE) * horizontal,
    Math.cos(azimuth * DEGREE) * horizontal,
    Math.sin(elevation * DEGREE) * distance,
  ];
}

export const unitVector = (direction: Direction): Vector => toVector(direction.azimuth, direction.elevation);
export const azimuthOf = (v: Vector): number => -Math.atan2(v[0], v[1]) / DEGREE;
export const elevationOf = (v: Vector): number => Math.atan2(v[2], Math.sqrt(v[0] * v[0] + v[1] * v[1])) / DEGREE;
export const toPolar = (v: Vector): Polar => ({ azimuth: azimuthOf(v), elevation: elevationOf(v), distance: norm(v) });

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (v: Vector): number => Math.sqrt(dot(v, v));
export const add = (a: Vector, b: Vector): Vector => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (v: Vector, factor: number): Vector => [v[0] * factor, v[1] * factor, v[2] * factor];
export const distanceBetween = (a: Vector, b: Vector): number => norm(subtract(a, b));

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The direction of `v`; a vector too short to have one counts as front. */
export function unit(v: Vector): Vector {
  const length = norm(v);
  return length < 1e-10 ? [0, 1, 0] : scale(v, 1 / length);
}

/** Degrees between two directions. */
export function angleBetween(a: Vector, b: Vector): number {
  return Math.atan2(norm(cross(a, b)), dot(a, b)) / DEGREE;
}

/** The axes of a listener who faces the given direction. */
export function localFrame(azimuth: number, elevation: number): Frame {
  const sinAz = Math.sin(azimuth * DEGREE);
  const cosAz = Math.cos(azimuth * DEGREE);
  const sinEl = Math.sin(elevation * DEGREE);
  const cosEl = Math.cos(elevation * DEGREE);
  return {
    right: [cosAz, sinAz, 0],
    front: [-sinAz * cosEl, cosAz * cosEl, sinEl],
    up: [sinAz * sinEl, -cosAz * sinEl, cosEl],
  };
}

export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

/** Wraps into [−180, 180). */
export const wrapAzimuth = (azimuth: number): number => azimuth - 360 * Math.floor((azimuth + 180) / 360);

/** Whether an azimuth lies on the arc that runs leftwards from `start` to `end`; [−180, 180] is every angle. */
export function azimuthWithin(azimuth: number, start: number, end: number, tolerance = 0): boolean {
  const modulo = (angle: number) => angle - 360 * Math.floor(angle / 360);
  const span = end - start > 0 && modulo(end - start) === 0 ? 360 : modulo(end - start);
  return modulo(azimuth - start + tolerance) <= span + 2 * tolerance;
}

/** Piecewise-linear interpolation, held constant outside `xs`. */
export function interpolate(x: number, xs: readonly number[], ys: readonly number[]): number {
  let x0 = xs[0] ?? 0;
  let y0 = ys[0] ?? 0;
  if (x <= x0) return y0;
  for (let i = 1; i < xs.length; i++) {
    const x1 = xs[i] ?? 0;
    const y1 = ys[i] ?? 0;
    if (x < x1) return y0 + ((x - x0) * (y1 - y0)) / (x1 - x0);
    x0 = x1;
    y0 = y1;
  }
  return y0;
}

/** Near-uniform directions on a Fibonacci spiral, none of them on a pole. */
export function sphereLattice(count: number): Vector[] {
  const turn = Math.PI * (3 - Math.sqrt(5));
  return Array.from({ length: count }, (_, i) => {
    const z = 1 - (2 * i + 1) / count;
    const radius = Math.sqrt(1 - z * z);
    return [-Math.sin(turn * i) * radius, Math.cos(turn * i) * radius, z];
  });
}
