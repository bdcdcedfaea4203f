// A measure over azimuth and elevation, as filled contours with the loudspeakers and the panner's mesh on top.
import { range } from "d3-array";
import { contours } from "d3-contour";
import { element } from "../../deliver/report/markup.js";
import { at } from "../../findings/expect.js";
import { add, azimuthOf, elevationOf, scale, type Vector, wrapAzimuth } from "../../layouts/geometry.js";
import { loudspeakersOf } from "../../layouts/layout.js";
import { bandColour, MEASURE_STYLES } from "./measure-styles.js";
import { azimuthToX, edgeLines, imaginaryMark, PLOT, panel, placesOf, speakerMark } from "./panel.js";
import { type Point, pathThrough } from "./paths.js";
import { labelOf, type MeasureName, type Subject, type Survey } from "./survey.js";

const elevationToY = (elevation: number) => ((90 - elevation) / 180) * PLOT.height;
const atPole = (direction: Vector) => Math.abs(elevationOf(direction)) > 89.999;

function filledContours({ columns, rows }: Survey, values: Float64Array, name: MeasureName): string {
  const style = MEASURE_STYLES[name];
  // Rounded, so that a plateau on a threshold does not break up into noise.
  const grid = Array.from(values, (value) => Math.round(value * 1e4) / 1e4);
  // d3 puts a value at the centre of its cell.
  const toPoint = ([x = 0, y = 0]: number[]): Point => [
    ((x - 0.5) / (columns - 1)) * PLOT.width,
    ((y - 0.5) / (rows - 1)) * PLOT.height,
  ];
  const tracer = contours().size([columns, rows]);
  const bands = style.thresholds.map((threshold, i) => {
    const rings = tracer.contour(grid, threshold).coordinates.flat();
    const d = rings.map((ring) => pathThrough(ring.map(toPoint))).join("");
    return d && element("path", { d, fill: bandColour(style, i + 1), "fill-rule": "evenodd" });
  });
  return element("rect", { ...PLOT, fill: bandColour(style, 0) }) + bands.join("");
}

/** A great-circle arc. One that leaves the map at the seam is drawn again from the other side. */
function arcPath([from, to]: readonly [Vector, Vector]): string {
  const samples = range(97).map((i) => {
    const share = Math.min(Math.max(i / 96, 1e-4), 1 - 1e-4);
    return add(scale(from, 1 - share), scale(to, share));
  });
  let azimuth = 0;
  const points = samples
    .filter((sample) => Math.hypot(sample[0], sample[1]) > 1e-9)
    .map((sample): Point => {
      azimuth += wrapAzimuth(azimuthOf(sample) - azimuth);
      return [azimuthToX(azimuth), elevationToY(elevationOf(sample))];
    });
  return [-PLOT.width, 0, PLOT.width]
    .map((shift) => points.map(([x, y]): Point => [x + shift, y]))
    .filter((shifted) => shifted.some(([x]) => x >= 0 && x <= PLOT.width))
    .map(pathThrough)
    .join("");
}

export function mapPanel(survey: Survey, index: number, name: MeasureName): string {
  const subject: Subject = at(survey.subjects, index);
  const { imaginary = [], edges = [] } = subject.mesh ?? {};
  const imaginaryMarks = imaginary.flatMap((point) =>
    placesOf(atPole(point) ? 0 : azimuthOf(point)).map((x) => imaginaryMark(x, elevationToY(elevationOf(point)))),
  );
  const speakerMarks = loudspeakersOf(survey.layout).flatMap(({ name, real }) =>
    placesOf(wrapAzimuth(real.azimuth)).map((x) => speakerMark(x, elevationToY(real.elevation), name)),
  );
  return panel({
    title: labelOf(subject),
    axis: "Elevation (°)",
    ticks: range(-90, 91, 30).map((elevation) => [elevation, elevationToY(elevation)]),
    plot: filledContours(survey, subject.values[name], name) + edgeLines(edges.map(arcPath).join("")),
    marks: [...imaginaryMarks, ...speakerMarks].join(""),
  });
}
