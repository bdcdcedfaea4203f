import { PeriphonError } from "../../findings/finding.js";
import { DEFAULT_SCREEN, type Screen, screenEdges } from "../../layouts/screen.js";
import type { Programme } from "../model/document.js";

/** The screen that the programme was mixed to; what it leaves out is the default screen's. */
export function referenceScreenOf(programme: Programme | undefined): Screen {
  if (!programme?.referenceScreen) return DEFAULT_SCREEN;
  const { aspectRatio = DEFAULT_SCREEN.aspectRatio, centre = {}, width = {} } = programme.referenceScreen;
  const { azimuth = 0, elevation = 0, distance = 1, X = 0, Y = 1, Z = 0 } = centre;
  const cartesianCentre = centre.X !== undefined || centre.Y !== undefined;
  if (width.X === undefined ? cartesianCentre : centre.azimuth !== undefined) {
    throw new PeriphonError({
      code: "screen-invalid",
      element: programme.id,
      message: "the reference screen mixes polar and Cartesian coordinates",
      remedy: "Give its centre and its width in the same system.",
    });
  }
  const screen: Screen =
    width.X === undefined
      ? { type: "polar", aspectRatio, centre: { azimuth, elevation, distance }, widthAzimuth: width.azimuth ?? 58 }
      : { type: "cartesian", aspectRatio, centre: [X, Y, Z], widthX: width.X };
  screenEdges(screen, programme.id);
  return screen;
}
