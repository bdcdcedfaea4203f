// The weight that BS.1770 gives each channel of a layout.
import { type Direction, wrapAzimuth } from "../../layouts/geometry.js";
import type { Layout } from "../../layouts/layout.js";

const SIDE_WEIGHT = 1.41;

export function directionWeight({ azimuth, elevation }: Direction): number {
  const offCentre = Math.abs(wrapAzimuth(azimuth));
  return Math.abs(elevation) < 30 && offCentre >= 60 && offCentre <= 120 ? SIDE_WEIGHT : 1;
}

/**
 * BS.1770's power weight G for each channel of a layout, by nominal direction. The standard has none for Ambisonics:
 * there the omnidirectional channel alone counts, which gives a single source the loudness that it has in mono.
 * The ears of binaural output count as a stereo pair.
 */
export function loudnessWeights(layout: Layout): number[] {
  return layout.channels.map(({ lfe, nominal }, index) => {
    if (layout.kind === "ambisonic") return index === 0 ? 1 : 0;
    if (layout.kind === "binaural") return 1;
    return lfe ? 0 : directionWeight(nominal);
  });
}
