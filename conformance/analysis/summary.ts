// Reduces a survey of panners to the least, mean and greatest of each measure.
import { at } from "../../findings/expect.js";
import type { Layout } from "../../layouts/layout.js";
import { requireArgument } from "../../settings/arguments.js";
import { listOf, text } from "../../settings/kinds.js";
import { checkValue } from "../../settings/option.js";
import { type Band, type Survey, surveyPanners } from "./survey.js";

/** Over the directions that the loudspeakers span; the mean is weighted by area. */
export interface Statistics {
  readonly min: number;
  readonly mean: number;
  readonly max: number;
}

export interface PannerSummary {
  /** As it was asked for, with its options. */
  readonly panner: string;
  /** A two-band panner has a summary for each band. */
  readonly band: Band;
  /** E in dB; silence counts as −60. */
  readonly energyDb: Statistics;
  /** σE in degrees. */
  readonly spread: Statistics;
  /** Degrees between the energy vector and the source. */
  readonly reError: Statistics;
  /** Degrees between the velocity vector and the source. */
  readonly rvError: Statistics;
  /** Distance between the gains and their left–right mirror image; `null` if the layout is not symmetric. */
  readonly asymmetry: Statistics | null;
  /** Distance of the gains from the median of all the panners compared; `null` if there is only one. */
  readonly deviation: Statistics | null;
}

export interface PannerAnalysis {
  readonly layout: string;
  /** Whether only the horizon was measured. */
  readonly flat: boolean;
  readonly panners: readonly PannerSummary[];
}

/** Drops rounding noise, and with it −0. */
const tidy = (value: number) => Math.round(value * 1e6) / 1e6 + 0;

function statistics(values: Float64Array, areas: Float64Array): Statistics {
  let [min, max, sum, total] = [Infinity, -Infinity, 0, 0];
  for (const [i, area] of areas.entries()) {
    if (area === 0) continue;
    const value = at(values, i);
    min = Math.min(min, value);
    max = Math.max(max, value);
    sum += area * value;
    total += area;
  }
  return { min: tidy(min), mean: tidy(sum / total), max: tidy(max) };
}

export function summarise({ layout, flat, areas, subjects }: Survey): PannerAnalysis {
  const panners = subjects.map(({ panner, band, values, asymmetry }) => ({
    panner,
    band,
    energyDb: statistics(values.energy, areas),
    spread: statistics(values.spread, areas),
    reError: statistics(values["re-error"], areas),
    rvError: statistics(values["rv-error"], areas),
    asymmetry: asymmetry ? statistics(asymmetry, areas) : null,
    deviation: subjects.length > 1 ? statistics(values.deviation, areas) : null,
  }));
  return { layout: layout.name, flat, panners };
}

/** Measures panners, each given as `name:key=value,…`; by default the six that Romanov (2018) compared. */
export function analysePanners(layout: Layout, panners?: readonly string[]): PannerAnalysis {
  requireArgument(Array.isArray(layout?.channels), "analysePanners needs a layout, such as getLayout returns", layout);
  const names = checkValue(listOf(text).schema, panners ?? [], "the panners");
  return summarise(surveyPanners(layout, names));
}
