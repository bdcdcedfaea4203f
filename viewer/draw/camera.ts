// From the room, in ADM's axes (x right, y front, z up, walls at ±1), to the canvas.
import { dot, localFrame, scale, subtract, type Vector } from "../../layouts/geometry.js";

export interface Point {
  readonly x: number;
  readonly y: number;
  /** Pixels to one unit of the room there; it grows towards the eye. */
  readonly scale: number;
}

export interface Camera {
  readonly isPlan: boolean;
  readonly eye: Vector;
  project(position: Vector): Point;
}

/** Degrees: the direction in which the eye looks at the room. */
export interface Orbit {
  readonly azimuth: number;
  readonly elevation: number;
}

/** From straight behind, left and right look alike, and no loudspeaker of 7.1.4 hides another. */
export const DEFAULT_ORBIT: Orbit = { azimuth: 0, elevation: -21 };
const DISTANCE = 5;
/** From this far above, there is hardly any perspective, but what is higher still counts as nearer. */
const PLAN_DISTANCE = 1e4;

/** Looks from `orbit`, or straight down without one, and fits `bounds` into the canvas less its margins. */
export function createCamera(
  orbit: Orbit | undefined,
  bounds: readonly Vector[],
  width: number,
  height: number,
): Camera {
  const { right, front, up } = localFrame(orbit?.azimuth ?? 0, orbit?.elevation ?? -90);
  const eye = scale(front, orbit ? -DISTANCE : -PLAN_DISTANCE);
  const flatten = (position: Vector): Point => {
    const offset = subtract(position, eye);
    const depth = dot(offset, front);
    return { x: dot(offset, right) / depth, y: -dot(offset, up) / depth, scale: 1 / depth };
  };
  const points = bounds.map(flatten);
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  const [across, down] = [Math.max(...xs) - left, Math.max(...ys) - top];
  const margin = orbit ? Math.min(40, 0.07 * height) : 26;
  const zoom = Math.max(1, Math.min((width - 2 * margin) / across, (height - 2 * margin) / down));
  return {
    isPlan: !orbit,
    eye,
    project(position) {
      const point = flatten(position);
      return {
        x: width / 2 + zoom * (point.x - left - across / 2),
        y: height / 2 + zoom * (point.y - top - down / 2),
        scale: zoom * point.scale,
      };
    },
  };
}
