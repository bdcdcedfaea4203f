// Romanov, "Comparison of amplitude panning approaches on ITU BS.2051 loudspeaker layouts with height", 2018.
import { at } from "../../findings/expect.js";
import { angleBetween, sphereLattice, toPolar, toVector, type Vector } from "../../layouts/geometry.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { createPanner } from "../../render/panners/create-panner.js";
import { directionsOf } from "../../render/panners/directions.js";
import { decibels, deviationsFromMedian } from "../analysis/measures.js";
import { horizon, mean, observe, type PaperResult } from "./evidence.js";

const COMPARED = ["bs2127", "vbap-imaginary", "l1", "allrad", "dbap", "vbap"];
const TESTED_LAYOUTS = ["4+5+0", "3+7+0"];

function observed(spec: string, sources: readonly Vector[], layoutName = "4+5+0") {
  const layout = getLayout(layoutName);
  return observe(createPanner(layout, spec).bands[0], directionsOf(layout), sources);
}

const energies = (spec: string, sources: readonly Vector[]) => observed(spec, sources).map(({ energy }) => energy);
const mesh = () => createPanner(getLayout("4+5+0"), "vbap-imaginary").mesh ?? { imaginary: [], edges: [] };
const upperHemisphere = () => sphereLattice(2000).slice(0, 1000);

/** The largest difference of σE between a source and its mirror image, in degrees. */
function spreadAsymmetry(spec: string): number {
  const sources = upperHemisphere();
  const images = sources.map(([x, y, z]): Vector => [-x, y, z]);
  const mirrored = observed(spec, images);
  return Math.max(...observed(spec, sources).map(({ spread }, i) => Math.abs(spread - at(mirrored, i).spread)));
}

/** A ratio for each layout of the listening tests, from a figure for each panner. */
function ranking(figures: (layout: string) => number[], ratio: (figures: number[]) => number, digits: number) {
  const measured = TESTED_LAYOUTS.map(figures);
  const lists = measured.map((values) => COMPARED.map((name, i) => `${name} ${at(values, i).toFixed(digits)}`));
  return {
    error: Math.max(...measured.map(ratio)),
    tolerance: 1,
    detail: lists.map((list, i) => `${TESTED_LAYOUTS[i]}: ${list.join(", ")}`).join("; "),
  };
}

export const ROMANOV_RESULTS: readonly PaperResult[] = [
  {
    name: "imaginary-positions",
    shows: "4+5+0 has five imaginary loudspeakers, at (0, ±65), (±70, 19) and (180, 38)",
    source: "Romanov 2018, Table 8",
    run() {
      const { imaginary } = mesh();
      const table = [toVector(0, -65), toVector(0, 65), toVector(-70, 19), toVector(70, 19), toVector(180, 38)];
      const misses = table.map((stated) => Math.min(...imaginary.map((found) => angleBetween(stated, found))));
      const places = imaginary
        .map(toPolar)
        .map(({ azimuth, elevation }) => `(${Math.round(azimuth)}, ${elevation.toFixed(1)})`);
      // The table is rounded to 5°.
      const error = imaginary.length === table.length ? Math.max(...misses) : 180;
      return { error, tolerance: 2.5, detail: places.join(", ") };
    },
  },
  {
    name: "vbap-asymmetry",
    shows: "on 4+5+0 the spread of vbap is left–right asymmetric, and that of vbap-imaginary symmetric",
    source: "Romanov 2018, sections 3.5 and 3.6",
    run() {
      const [plain, imaginary] = [spreadAsymmetry("vbap"), spreadAsymmetry("vbap-imaginary")];
      return {
        // Asymmetric means by 10° or more, symmetric within 0.001°.
        error: Math.max(10 / plain, imaginary / 1e-3),
        tolerance: 1,
        detail: `σE differs by up to ${plain.toFixed(1)}° with vbap, ${imaginary.toFixed(3)}° with vbap-imaginary`,
      };
    },
  },
  {
    name: "downmix-loudness",
    shows: "without normalisation E is 1 at an imaginary loudspeaker and above 1 around it",
    source: "Romanov 2018, section 3.6",
    run() {
      const { imaginary } = mesh();
      const distance = (source: Vector) => Math.min(...imaginary.map((point) => angleBetween(point, source)));
      const around = sphereLattice(4000).filter((source) => distance(source) > 2 && distance(source) < 15);
      const on = Math.max(...energies("vbap-imaginary:normalise=off", imaginary).map((energy) => Math.abs(energy - 1)));
      const near = energies("vbap-imaginary:normalise=off", around);
      const [least, most] = [Math.min(...near), Math.max(...near)];
      return {
        error: Math.max(on / 1e-9, 1.001 / least),
        tolerance: 1,
        detail: `E is within ${on.toExponential(0)} of 1 at them, and ${least.toFixed(2)} to ${most.toFixed(2)} from 2° to 15° away`,
      };
    },
  },
  {
    name: "disposal-silence",
    shows: "with disposal E is 0 at an imaginary loudspeaker",
    source: "Romanov 2018, section 3.6",
    run() {
      const error = Math.max(...energies("vbap-imaginary:dispose=all", mesh().imaginary));
      return { error, tolerance: 1e-12, detail: `E is at most ${error} there` };
    },
  },
  {
    name: "allrad-frontal-dip",
    shows: "unnormalised fifth-order AllRAD on 4+5+0 is about 3 dB down at the front",
    source: "Romanov 2018, section 3.7",
    run() {
      const levels = energies("allrad:normalise=off", horizon(0, 359)).map(decibels);
      const dip = Math.max(...levels) - at(levels, 0);
      return { error: Math.abs(dip - 3), tolerance: 0.5, detail: `${dip.toFixed(2)} dB below the loudest azimuth` };
    },
  },
  {
    name: "median-panner",
    shows: "bs2127, vbap-imaginary and l1 lie near the median panner, allrad and dbap far from it",
    source: "Romanov 2018, section 4.3",
    run() {
      const meanDeviations = (layout: string) => {
        const all = COMPARED.map((spec) => observed(spec, upperHemisphere(), layout));
        const deviations = at(all, 0).map((_, i) => deviationsFromMedian(all.map((list) => at(list, i).gains)));
        return COMPARED.map((_, panner) => mean(deviations.map((row) => at(row, panner))));
      };
      return ranking(meanDeviations, (values) => Math.max(...values.slice(0, 3)) / Math.min(...values.slice(3, 5)), 2);
    },
  },
  {
    name: "allrad-even-spread",
    shows: "allrad has the most even spread around the horizon",
    source: "Romanov 2018, section 4.9",
    run() {
      const standardDeviations = (layout: string) =>
        COMPARED.map((spec) => {
          const spreads = observed(spec, horizon(), layout).map(({ spread }) => spread);
          return Math.sqrt(mean(spreads.map((spread) => spread * spread)) - mean(spreads) ** 2);
        });
      const allrad = COMPARED.indexOf("allrad");
      const ratio = (values: number[]) => at(values, allrad) / Math.min(...values.filter((_, i) => i !== allrad));
      const outcome = ranking(standardDeviations, ratio, 1);
      return { ...outcome, detail: `standard deviation of σE in degrees on ${outcome.detail}` };
    },
  },
];
