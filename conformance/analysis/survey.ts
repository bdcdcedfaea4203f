// The quality measures of several panners on a grid of directions.
import { at } from "../../findings/expect.js";
import { add, angleBetween, DEGREE, scale, toVector, type Vector } from "../../layouts/geometry.js";
import type { Layout } from "../../layouts/layout.js";
import type { PanLaw } from "../../render/dsp/gain-vector.js";
import { createPanner } from "../../render/panners/create-panner.js";
import { directionsOf, isFlat, mirrorPartners, onHorizon } from "../../render/panners/directions.js";
import type { PannerMesh } from "../../render/panners/panner.js";
import { vbap } from "../../render/panners/vbap.js";
import { angleError, decibels, deviationsFromMedian, measure } from "./measures.js";

export const MEASURE_NAMES = ["energy", "spread", "re-error", "rv-error", "deviation"] as const;
export type MeasureName = (typeof MEASURE_NAMES)[number];
export type Band = "all" | "low" | "high";

/** Anything quieter is reported as this level, in dB. */
const SILENCE = -60;

/** One band of one panner. */
export interface Subject {
  readonly panner: string;
  readonly band: Band;
  readonly mesh: PannerMesh | undefined;
  /** A value for each direction of the grid. */
  readonly values: Readonly<Record<MeasureName, Float64Array>>;
  /** Distance between the gains and the mirrored gains of the mirrored source, if the layout is symmetric. */
  readonly asymmetry: Float64Array | undefined;
}

export interface Survey {
  readonly layout: Layout;
  readonly flat: boolean;
  /** Rows run from the zenith down, columns from azimuth 180 to −180. A flat layout has only the horizon. */
  readonly columns: number;
  readonly rows: number;
  /** The area that each direction stands for; zero where the loudspeakers do not span it. */
  readonly areas: Float64Array;
  readonly subjects: readonly Subject[];
}

export const labelOf = ({ panner, band }: Pick<Subject, "panner" | "band">): string =>
  band === "all" ? panner : `${panner} (${band} band)`;

/** The panners of the listening tests in Romanov 2018. */
export function defaultPanners(layout: Layout): string[] {
  return [...(layout.kind === "bs2051" ? ["bs2127"] : []), "vbap", "vbap-imaginary", "l1", "allrad", "dbap"];
}

function spannedAreas(sources: readonly Vector[], speakers: readonly Vector[], columns: number): Float64Array {
  const { pan } = vbap(speakers);
  const gains = new Float64Array(speakers.length);
  // The first and last columns are the same directions.
  const areas = Float64Array.from(sources, ([x, y], i) => {
    return Math.hypot(x, y) * (i % columns === 0 || i % columns === columns - 1 ? 0.5 : 1);
  });
  const spanned = areas.map((area, i) => {
    pan(at(sources, i), gains);
    const reached = speakers.map((speaker, k) => scale(speaker, at(gains, k))).reduce(add);
    return angleBetween(reached, at(sources, i)) * DEGREE < 1e-6 ? area : 0;
  });
  return spanned.filter((area) => area > 1e-9).length >= 10 ? spanned : areas;
}

export function surveyPanners(layout: Layout, panners: readonly string[] = []): Survey {
  const laws = [...new Set(panners.length > 0 ? panners : defaultPanners(layout))].flatMap((panner) => {
    const { bands, mesh } = createPanner(layout, panner);
    const names: Band[] = bands.length === 1 ? ["all"] : ["low", "high"];
    return bands.map((pan: PanLaw, i) => ({ panner, band: at(names, i), mesh, pan }));
  });
  const speakers = directionsOf(layout);
  const flat = isFlat(speakers);
  const [columns, rows] = flat ? [721, 1] : [181, 91];
  const step = 360 / (columns - 1);
  const sources = Array.from({ length: rows * columns }, (_, i) =>
    toVector(180 - step * (i % columns), flat ? 0 : 90 - step * Math.floor(i / columns)),
  );
  const partners = mirrorPartners(speakers);
  const field = () => new Float64Array(sources.length);
  const subjects = laws.map((law) => ({
    ...law,
    gains: new Float64Array(speakers.length),
    values: { energy: field(), spread: field(), "re-error": field(), "rv-error": field(), deviation: field() },
    asymmetry: partners && field(),
  }));

  const mirrored = new Float64Array(speakers.length);
  for (const [i, source] of sources.entries()) {
    for (const { pan, gains, values, asymmetry } of subjects) {
      pan(source, gains);
      const { energy, spread, energyVector, velocityVector } = measure(gains, speakers);
      values.energy[i] = Math.max(decibels(energy), SILENCE);
      values.spread[i] = spread;
      values["re-error"][i] = angleError(energyVector, source);
      values["rv-error"][i] = angleError(velocityVector, source);
      if (!partners || !asymmetry) continue;
      pan([-source[0], source[1], source[2]], mirrored);
      asymmetry[i] = Math.hypot(...partners.map((partner, k) => at(gains, k) - at(mirrored, partner)));
    }
    const deviations = deviationsFromMedian(subjects.map(({ gains }) => gains));
    for (const [k, { values }] of subjects.entries()) values.deviation[i] = at(deviations, k);
  }
  const areas = spannedAreas(sources, flat ? speakers.map(onHorizon) : speakers, columns);
  return { layout, flat, columns, rows, areas, subjects };
}
