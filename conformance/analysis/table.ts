// The columns and rows in which a panner analysis is shown.
import type { PannerAnalysis, PannerSummary, Statistics } from "./summary.js";
import { labelOf } from "./survey.js";

interface Column {
  readonly title: string;
  readonly unit: string;
  cell(summary: PannerSummary): string;
}

const meanAndMax = ({ mean, max }: Statistics) => `${mean.toFixed(1)} / ${max.toFixed(1)}`;

export const COLUMNS: readonly Column[] = [
  { title: "Panner", unit: "", cell: labelOf },
  { title: "Loudness", unit: "range, dB", cell: ({ energyDb }) => (energyDb.max - energyDb.min).toFixed(1) },
  { title: "rE error", unit: "mean / max, °", cell: ({ reError }) => meanAndMax(reError) },
  { title: "rV error", unit: "mean / max, °", cell: ({ rvError }) => meanAndMax(rvError) },
  {
    title: "Spread",
    unit: "min / mean / max, °",
    cell: ({ spread }) => [spread.min, spread.mean, spread.max].map((value) => value.toFixed(0)).join(" / "),
  },
  { title: "Asymmetry", unit: "max", cell: ({ asymmetry }) => asymmetry?.max.toFixed(2) ?? "–" },
  { title: "From median", unit: "mean", cell: ({ deviation }) => deviation?.mean.toFixed(2) ?? "–" },
];

export const describeRegion = ({ flat }: PannerAnalysis): string =>
  `over the ${flat ? "part of the horizon" : "directions"} that the loudspeakers span`;

/** Titles, units, and then a row for each panner. */
export const tableRows = ({ panners }: PannerAnalysis): string[][] => [
  COLUMNS.map(({ title }) => title),
  COLUMNS.map(({ unit }) => unit),
  ...panners.map((summary) => COLUMNS.map(({ cell }) => cell(summary))),
];
