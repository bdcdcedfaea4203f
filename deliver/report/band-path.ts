// Envelopes as SVG paths, in few bytes: whole numbers, relative steps, and no point on a straight stretch.
import { at } from "../../findings/expect.js";
import type { Envelope } from "./envelope.js";

/** A path's units: a column across, and this many to a pixel down. */
export const UNITS_PER_PIXEL = 2;
/** In those units. */
const TOLERANCE = 0.5;

type Point = readonly [x: number, y: number];

/** Keeps a point only where no one line from the last kept point passes all those since. It takes linear time. */
function corners(values: Float64Array, start: number, end: number, toY: (value: number) => number): Point[] {
  const heightAt = (column: number) => toY(values[column] ?? 0) * UNITS_PER_PIXEL;
  let [x, y, least, most] = [start, heightAt(start), -Infinity, Infinity];
  const points: Point[] = [[x, y]];
  for (let column = start + 1; column < end; column++) {
    const height = heightAt(column);
    const slope = (height - y) / (column - x);
    if (slope < least || slope > most) {
      [x, y, least, most] = [column - 1, heightAt(column - 1), -Infinity, Infinity];
      points.push([x, y]);
    }
    least = Math.max(least, (height - TOLERANCE - y) / (column - x));
    most = Math.min(most, (height + TOLERANCE - y) / (column - x));
  }
  points.push([end - 1, heightAt(end - 1)]);
  return points;
}

function subpath(points: readonly Point[]): string {
  let [lastX, lastY] = [0, 0];
  const steps = points.map(([x, y]) => {
    const step = `${x - lastX} ${Math.round(y) - lastY}`;
    [lastX, lastY] = [x, Math.round(y)];
    return step;
  });
  return `M${steps[0]}l${steps.slice(1).join(" ")}`.replaceAll(" -", "-");
}

/** Below this many columns, each is wide enough to be seen. */
const FINE_COLUMNS = 400;

/** A column on its own would be a speck, so it is drawn as a box. */
function loneMark(column: number, top: number, bottom: number, columns: number): string {
  const width = columns < FINE_COLUMNS ? 1 : 2;
  return `M${column - width / 2} ${Math.round(top)}h${width}V${Math.round(bottom)}h${-width}z`;
}

/** A line through the highest values, broken where there are none. `toY` gives pixels. */
export const crestPath = (envelope: Envelope, toY: (value: number) => number): string =>
  envelope
    .runs()
    .map(([start, end]) => subpath(corners(envelope.highs, start, end, toY)))
    .join("");

/** Outlines from the lowest values to the highest, to be filled and stroked. */
export const bandPath = (envelope: Envelope, toY: (value: number) => number): string =>
  envelope
    .runs()
    .map(([start, end]) => {
      const [top, bottom] = [corners(envelope.highs, start, end, toY), corners(envelope.lows, start, end, toY)];
      if (end - start === 1) return loneMark(start, at(top, 0)[1], at(bottom, 0)[1], envelope.columns);
      return `${subpath([...top, ...bottom.reverse()])}z`;
    })
    .join("");

/** A level line along each run, to be stroked as wide as the chart is high. */
export const runsPath = (envelope: Envelope): string =>
  envelope
    .runs()
    .map(([start, end]) => `M${start} 0H${end}`)
    .join("");
