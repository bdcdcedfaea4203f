import { extentToPolar, type PolarExtent, roomToPolar } from "../../layouts/conversion.js";
import type { Direction, Polar } from "../../layouts/geometry.js";
import type { Source } from "./method.js";

export type SphereSource = Polar & PolarExtent;

/** Conversions and channel lock leave a distance of 1 off by a rounding error, which is not nearness. */
const snapped = (distance: number) => (Math.abs(distance - 1) < 1e-9 ? 1 : distance);

/** A source as a direction, a distance and angles, whichever system it came in. `towards` replaces its direction. */
export function onSphere({ position, width, height, depth }: Source, towards?: Direction): SphereSource {
  const own = "azimuth" in position ? position : roomToPolar([position.X, position.Y, position.Z]);
  const polar = towards ? { azimuth: towards.azimuth, elevation: towards.elevation, distance: own.distance } : own;
  const converts = own !== position && (width || height || depth);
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
