import { extentToPolar, type PolarExtent, roomToPolar } from "../../layouts/conversion.js";
import type { Polar } from "../../layouts/geometry.js";
import type { Source } from "./method.js";

export type SphereSource = Polar & PolarExtent;

/** Conversions and channel lock leave a distance of 1 off by a rounding error, which is not nearness. */
const snapped = (distance: number) => (Math.abs(distance - 1) < 1e-9 ? 1 : distance);

/** A source as a direction, a distance and angles, whichever system it came in. */
export function onSphere({ position, width, height, depth }: Source): SphereSource {
  const polar = "azimuth" in position ? position : roomToPolar([position.X, position.Y, position.Z]);
  const converts = polar !== position && (width || height || depth);
  const extent = converts ? extentToPolar(polar, [width, depth, height]) : { width, height, depth };
  return {
    azimuth: polar.azimuth,
    elevation: polar.elevation,
    distance: snapped(polar.distance),
    width: extent.width,
    height: extent.height,
    depth: extent.depth,
  };
}
