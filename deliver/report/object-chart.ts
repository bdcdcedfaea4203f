// One object's lanes, one above the other on the page's time axis.
import { scaleLinear } from "d3-scale";
import { bandPath, runsPath } from "./band-path.js";
import {
  chart,
  inColumns,
  lowered,
  MARGIN,
  PLOT_WIDTH,
  TIME_AXIS_HEIGHT,
  type TimeCharts,
  withinBudget,
} from "./charts.js";
import type { Envelope } from "./envelope.js";
import { figure } from "./format.js";
import { element, textElement } from "./markup.js";
import type { ObjectTrace, Quantity } from "./object-trace.js";

interface Lane {
  readonly series: readonly (readonly [Quantity, name: string, unit?: string])[];
  /** The range, which grows upwards for values that pass it. */
  readonly low: number;
  readonly high: number;
  readonly height: number;
  /** The lane is left out where every series stays at its value here. Position has none, and is always drawn. */
  readonly defaults?: readonly number[];
  /** What the top and the bottom of the lane mean. */
  readonly ends?: readonly [string, string];
}

const SMALL = { low: 0, high: 1, height: 30 };
const ROOM_AXIS = { low: -1, high: 1, height: 44 };
const COMMON_LANES: readonly Lane[] = [
  { ...SMALL, series: [["diffuse", "Diffuse"]], defaults: [0] },
  { ...SMALL, series: [["gain", "Linear gain"]], defaults: [1] },
];
const LANES: Record<ObjectTrace["system"], readonly Lane[]> = {
  polar: [
    { series: [["first", "Azimuth", "°"]], low: -180, high: 180, height: 72, ends: ["left", "right"] },
    { series: [["second", "Elevation", "°"]], low: -90, high: 90, height: 44, ends: ["up", "down"] },
    {
      ...SMALL,
      series: [
        ["third", "Distance"],
        ["depth", "Depth"],
      ],
      defaults: [1, 0],
    },
    {
      series: [
        ["width", "Width", "°"],
        ["height", "Height", "°"],
      ],
      low: 0,
      high: 180,
      height: 36,
      defaults: [0, 0],
    },
    ...COMMON_LANES,
  ],
  cartesian: [
    { ...ROOM_AXIS, series: [["first", "X"]], ends: ["right", "left"] },
    { ...ROOM_AXIS, series: [["second", "Y"]], ends: ["front", "back"] },
    { ...ROOM_AXIS, series: [["third", "Z"]], ends: ["up", "down"] },
    {
      ...SMALL,
      height: 36,
      series: [
        ["width", "Width"],
        ["height", "Height"],
        ["depth", "Depth"],
      ],
      defaults: [0, 0, 0],
    },
    ...COMMON_LANES,
  ],
};
const LANE_GAP = 14;

export function rangeOf(envelopes: readonly Envelope[]): [low: number, high: number] {
  const ranges = envelopes.map((envelope) => envelope.range());
  return [Math.min(...ranges.map(([low]) => low)), Math.max(...ranges.map(([, high]) => high))];
}

/** The lane's frame, and a way to draw its series at any resolution. */
function drawLane(lane: Lane, { values }: ObjectTrace, charts: TimeCharts) {
  const [, highest] = rangeOf(lane.series.flatMap(([quantity]) => values[quantity]));
  const top = lane.defaults ? lane.high * Math.max(1, Math.ceil(highest / lane.high - 1e-6)) : lane.high;
  const toY = scaleLinear([lane.low, top], [lane.height, 0]).clamp(true);
  const labels = lane.series.map(([, name, unit], index): [string, string] => [
    unit ? `${name} (${unit})` : name,
    `series-${index}`,
  ]);
  const ticks = lane.low === -180 ? [-180, -90, 0, 90, 180] : [...new Set([lane.low, 0, top])];
  const ends = (lane.ends ?? []).map((text, index) =>
    textElement("text", text, { x: PLOT_WIDTH + 5, y: index === 0 ? 10 : lane.height - 2 }),
  );
  const bands = (columns: number) => {
    const paths = lane.series.map(([quantity]) =>
      values[quantity].map((envelope) => bandPath(envelope.merged(columns), toY)).join(""),
    );
    // The first series lies on top, and one that it would hide completely is not drawn.
    const visible = paths.map((d, index) =>
      paths.indexOf(d) === index ? element("path", { class: `band series-${index}`, d }) : "",
    );
    return inColumns(columns, ...visible.reverse());
  };
  return { frame: charts.frame({ labels, ticks, toY }, ...ends), bands };
}

function describeRanges(lanes: readonly Lane[], { values }: ObjectTrace): string {
  const parts = lanes.flatMap(({ series }) =>
    series.map(([quantity, name, unit = ""]) => {
      const [low, high] = rangeOf(values[quantity]).map((value) => figure(value) + unit);
      return `${name} ${low === high ? low : `${low} to ${high}`}`;
    }),
  );
  return parts.join(" · ");
}

/** The ranges of an object's values, and its chart, in about `bytes` of markup at most. */
export function drawObject(trace: ObjectTrace, charts: TimeCharts, bytes: number): string {
  if (rangeOf(trace.values.gain)[0] === Infinity) return textElement("p", "It has no block here, and so is silent.");
  let height = -LANE_GAP;
  const drawn = LANES[trace.system]
    .filter(({ series, defaults }) =>
      series.some(([quantity], index) => rangeOf(trace.values[quantity]).some((end) => end !== defaults?.[index])),
    )
    .map((lane) => {
      const y = height + LANE_GAP;
      height = y + lane.height;
      return { y, ...drawLane(lane, trace, charts) };
    });
  const shading = (columns: number) => {
    const d = runsPath(trace.gaps.merged(columns));
    const strip = (className: string, top: number, depth: number) =>
      element("path", {
        class: className,
        d,
        transform: `matrix(${PLOT_WIDTH / columns} 0 0 ${depth} 0 ${top + depth / 2})`,
      });
    // Shading of one column is faint, so a strong mark stands above it.
    return d && strip("gap", 0, height) + strip("gap-mark", -MARGIN.top, MARGIN.top - 1);
  };
  const plot = withinBudget(
    bytes,
    (columns) => shading(columns) + drawn.map(({ y, frame, bands }) => lowered(y, frame, bands(columns))).join(""),
  );
  return (
    textElement("p", describeRanges(LANES[trace.system], trace)) +
    chart("The object's metadata over time", height + TIME_AXIS_HEIGHT, plot, lowered(height, charts.timeAxis))
  );
}
