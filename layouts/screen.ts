import { PeriphonError } from "../findings/finding.js";
import {
  add,
  azimuthOf,
  DEGREE,
  elevationOf,
  localFrame,
  type Polar,
  scale,
  toVector,
  type Vector,
} from "./geometry.js";

export type Screen =
  | { readonly type: "polar"; readonly aspectRatio: number; readonly centre: Polar; readonly widthAzimuth: number }
  | { readonly type: "cartesian"; readonly aspectRatio: number; readonly centre: Vector; readonly widthX: number };

/** Azimuths of the sides and elevations of the bottom and top, in degrees. */
export interface ScreenEdges {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

export const DEFAULT_SCREEN: Screen = {
  type: "polar",
  aspectRatio: 1.78,
  centre: { azimuth: 0, elevation: 0, distance: 1 },
  widthAzimuth: 58,
};

function halfAxes(screen: Screen): { centre: Vector; across: Vector; upwards: Vector } {
  if (screen.type === "cartesian") {
    const half = screen.widthX / 2;
    return { centre: screen.centre, across: [half, 0, 0], upwards: [0, 0, half / screen.aspectRatio] };
  }
  const { azimuth, elevation, distance } = screen.centre;
  const half = distance * Math.tan((screen.widthAzimuth / 2) * DEGREE);
  const { right, up } = localFrame(azimuth, elevation);
  return {
    centre: toVector(azimuth, elevation, distance),
    across: scale(right, half),
    upwards: scale(up, half / screen.aspectRatio),
  };
}

/** `owner` names the programme or file that defines the screen, for the error. */
export function screenEdges(screen: Screen, owner?: string): ScreenEdges {
  const { centre, across, upwards } = halfAxes(screen);
  const [lower, upper] = [add(centre, scale(upwards, -1)), add(centre, upwards)];
  const edges = {
    left: azimuthOf(add(centre, scale(across, -1))),
    right: azimuthOf(add(centre, across)),
    bottom: elevationOf(lower),
    top: elevationOf(upper),
  };
  const passesPole = lower[0] * upper[0] + lower[1] * upper[1] < 0;
  if (!(edges.right < edges.left && edges.bottom < edges.top) || passesPole) {
    throw new PeriphonError({
      code: "screen-invalid",
      element: owner,
      message: "the screen has no area, or its edges wrap past the back or past a pole",
      remedy: "Correct its centre, width or aspect ratio.",
    });
  }
  return edges;
}
