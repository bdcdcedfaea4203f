// How each measure is named and coloured. The scales are fixed, so that any two maps can be compared.
import { interpolateMagma, interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";
import type { MeasureName } from "./survey.js";

export interface MeasureStyle {
  readonly title: string;
  readonly axis: string;
  readonly explanation: string;
  /** The values at which the colour changes. */
  readonly thresholds: readonly number[];
  /** From the lowest band at 0 to the highest at 1. */
  colour(position: number): string;
}

const darkening = (position: number) => interpolateMagma(1 - 0.9 * position);
const ANGLES = [1, 2, 5, 10, 15, 20, 30, 45, 60, 90];

export const MEASURE_STYLES: Readonly<Record<MeasureName, MeasureStyle>> = {
  energy: {
    title: "Loudness E",
    axis: "E (dB)",
    explanation: "The sum of the squared gains. A panner that normalises its gains is at 0 dB everywhere.",
    thresholds: [-12, -6, -3, -2, -1, -0.3, 0.3, 1, 2, 3, 6, 12],
    colour: (position) => interpolateRdBu(1 - position),
  },
  spread: {
    title: "Spread σE",
    axis: "σE (°)",
    explanation: "How wide a source sounds: 0° from one loudspeaker, 180° from all round.",
    thresholds: [15, 30, 45, 60, 75, 90, 105, 120, 135, 150],
    colour: interpolateViridis,
  },
  "re-error": {
    title: "Direction error of rE",
    axis: "rE error (°)",
    explanation: "The angle between the source and the energy vector, which predicts what is heard above 700 Hz.",
    thresholds: ANGLES,
    colour: darkening,
  },
  "rv-error": {
    title: "Direction error of rV",
    axis: "rV error (°)",
    explanation: "The angle between the source and the velocity vector, which predicts what is heard below 700 Hz.",
    thresholds: ANGLES,
    colour: darkening,
  },
  deviation: {
    title: "Deviation from the median panner",
    axis: "Distance of gains",
    explanation: "The distance of the gains, at unit power, from the median gains of the panners on this page.",
    thresholds: [0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1],
    colour: darkening,
  },
};

/** Band 0 lies below the first threshold. */
export const bandColour = (style: MeasureStyle, band: number): string => style.colour(band / style.thresholds.length);
