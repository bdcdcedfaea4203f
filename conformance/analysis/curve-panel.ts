// A measure round the horizon, for a flat layout. The other panners stand behind it in grey, on the same scale.
import { max, min } from "d3-array";
import { element } from "../../deliver/report/markup.js";
import { at } from "../../findings/expect.js";
import { wrapAzimuth } from "../../layouts/geometry.js";
import { loudspeakersOf } from "../../layouts/layout.js";
import { MEASURE_STYLES } from "./measure-styles.js";
import { PLOT, panel, placesOf, speakerMark, verticalScale } from "./panel.js";
import { pathThrough } from "./paths.js";
import { labelOf, type MeasureName, type Subject, type Survey } from "./survey.js";

export const OWN_CURVE = { fill: "none", stroke: "#0b5cad", "stroke-width": 2, "stroke-linejoin": "round" };
export const OTHER_CURVE = { fill: "none", stroke: "#c3c9d1" };

export function curvePanel({ layout, subjects, columns }: Survey, index: number, name: MeasureName): string {
  const all = subjects.flatMap(({ values }) => [...values[name]]);
  // An axis has a least range, so that rounding error is not blown up to fill it.
  const low = name === "energy" ? Math.min(min(all) ?? 0, -1) : 0;
  const high = Math.max(max(all) ?? 0, name === "deviation" ? 0.1 : 1);
  const padding = (high - low) * 0.05;
  const toY = verticalScale(low - padding, high + padding);
  const ticks = toY.ticks(5).map((value): [number, number] => [value, toY(value)]);
  const curve = ({ values }: Subject) =>
    pathThrough(Array.from(values[name], (value, i) => [(i / (columns - 1)) * PLOT.width, toY(value)]));
  const speakers = loudspeakersOf(layout).flatMap(({ name, real }) =>
    placesOf(wrapAzimuth(real.azimuth)).map((x) => ({ name, x })),
  );
  const guides = [
    ...ticks.map(([, y]) => `M0,${y.toFixed(1)}H${PLOT.width}`),
    ...speakers.map(({ x }) => `M${x.toFixed(1)},0V${PLOT.height}`),
  ];
  const subject = at(subjects, index);
  return panel({
    title: labelOf(subject),
    axis: MEASURE_STYLES[name].axis,
    ticks,
    plot: [
      element("path", { d: guides.join(""), stroke: "#eceff3" }),
      element("path", { d: subjects.map(curve).join(""), ...OTHER_CURVE }),
      element("path", { d: curve(subject), ...OWN_CURVE }),
    ].join(""),
    marks: speakers.map(({ name, x }) => speakerMark(x, PLOT.height, name)).join(""),
  });
}
