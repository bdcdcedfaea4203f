// What the charts of one page share: their width, their time axis, and any markup that recurs.

import { type ScaleLinear, scaleLinear } from "d3-scale";
import { UNITS_PER_PIXEL } from "./band-path.js";
import { figure } from "./format.js";
import { element, textElement } from "./markup.js";
import type { Stretch } from "./object-trace.js";
import { type Clock, timeTicks } from "./time-axis.js";

/** In pixels, and so the most columns that a chart has. */
export const PLOT_WIDTH = 960;
export const MARGIN = { left: 130, top: 8, right: 124 };
export const TIME_AXIS_HEIGHT = 36;
/** Each divides the plot's width. */
const COARSER_COLUMNS = [480, 320, 240, 160, 120, 80, 60, 30];

export interface Axis {
  /** Lines of text, each with the class that gives it its series' colour. */
  readonly labels: readonly (readonly [text: string, className: string])[];
  readonly ticks: readonly number[];
  readonly toY: ScaleLinear<number, number>;
}

/** Draws with as many columns as fit in about this many bytes. */
export function withinBudget(bytes: number, draw: (columns: number) => string): string {
  let [columns, markup] = [PLOT_WIDTH, draw(PLOT_WIDTH)];
  for (const fewer of COARSER_COLUMNS) {
    if (markup.length <= bytes) break;
    // Size falls no faster than the number of columns, or little so; steps that cannot be enough are skipped.
    if ((markup.length * fewer) / columns > 1.5 * bytes && fewer !== COARSER_COLUMNS.at(-1)) continue;
    [columns, markup] = [fewer, draw(fewer)];
  }
  return markup;
}

/** Places paths from band-path.ts on the plot, each column's point at its middle. */
export function inColumns(columns: number, ...paths: readonly string[]): string {
  const width = PLOT_WIDTH / columns;
  return element("g", { transform: `matrix(${width} 0 0 ${1 / UNITS_PER_PIXEL} ${width / 2} 0)` }, ...paths);
}

export function chart(label: string, height: number, ...children: readonly string[]): string {
  const size = { width: MARGIN.left + PLOT_WIDTH + MARGIN.right, height: MARGIN.top + height };
  const viewBox = `${-MARGIN.left} ${-MARGIN.top} ${size.width} ${size.height}`;
  return element("svg", { ...size, viewBox, role: "img", "aria-label": label }, ...children);
}

export const lowered = (y: number, ...children: readonly string[]): string =>
  element("g", { transform: `translate(0 ${y})` }, ...children);

/** A line across the plot, named in the right margin. */
export const limitLine = (y: number, text: string, className: string, labelY = y): string =>
  element(
    "g",
    { class: className },
    element("path", { class: "rule", d: `M0 ${y.toFixed(1)}H${PLOT_WIDTH}` }),
    textElement("text", text, { class: "label", x: PLOT_WIDTH + 5, y: labelY + 4 }),
  );

/** `uprights` are the places of vertical grid lines. */
export function frame({ labels, ticks, toY }: Axis, uprights: readonly number[] = []): string {
  const height = Math.max(...toY.range());
  const grid = [
    ...ticks.map((tick) => `M0 ${toY(tick).toFixed(1)}H${PLOT_WIDTH}`),
    ...uprights.map((x) => `M${x.toFixed(1)} 0V${height}`),
  ];
  return [
    element("path", { class: "grid", d: grid.join("") }),
    element("rect", { class: "frame", width: PLOT_WIDTH, height }),
    ...ticks.map((tick) => textElement("text", figure(tick), { class: "tick", x: -6, y: toY(tick) + 4 })),
    ...labels.map(([text, className], line) =>
      textElement("text", text, {
        class: `label ${className}`,
        x: -MARGIN.left,
        y: height / 2 + 4 + 13 * (line - (labels.length - 1) / 2),
      }),
    ),
  ].join("");
}

/** Frames and the time axis are written once, and referred to from each chart. */
export class TimeCharts {
  readonly #ids = new Map<string, string>();
  readonly #places: readonly number[];
  readonly timeAxis: string;

  constructor(
    readonly stretch: Stretch,
    { timeReference, frameRate }: Clock,
  ) {
    const secondsAt = (frame: number) => (timeReference + frame) / stretch.sampleRate;
    const [start, end] = [secondsAt(stretch.start), secondsAt(stretch.end)];
    const toX = scaleLinear([start, end], [0, PLOT_WIDTH]);
    const { ticks, title } = timeTicks(start, end, frameRate);
    this.#places = ticks.map(({ time }) => toX(time));
    this.timeAxis = this.#shared(
      element(
        "g",
        { class: "centred" },
        ...ticks.map(({ time, label }) => textElement("text", label, { x: toX(time), y: 17 })),
        textElement("text", title, { x: PLOT_WIDTH / 2, y: 32 }),
      ),
    );
  }

  frame(axis: Axis, ...notes: readonly string[]): string {
    return this.#shared(frame(axis, this.#places) + notes.join(""));
  }

  /** To go on the page once, after every chart has been drawn. */
  definitions(): string {
    const groups = [...this.#ids].map(([markup, id]) => element("g", { id }, markup));
    return element("svg", { width: 0, height: 0, "aria-hidden": "true" }, element("defs", {}, ...groups));
  }

  #shared(markup: string): string {
    const id = this.#ids.get(markup) ?? `part-${this.#ids.size}`;
    this.#ids.set(markup, id);
    return element("use", { href: `#${id}` });
  }
}
