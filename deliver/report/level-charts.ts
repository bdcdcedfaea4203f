// A mix's loudness over time, and its peaks by channel.
import { range } from "d3-array";
import { scaleBand, scaleLinear } from "d3-scale";
import type { LoudnessPoint } from "../loudness/loudness-history.js";
import { crestPath } from "./band-path.js";
import {
  type Axis,
  chart,
  frame,
  inColumns,
  lowered,
  MARGIN,
  PLOT_WIDTH,
  TIME_AXIS_HEIGHT,
  type TimeCharts,
  withinBudget,
} from "./charts.js";
import { Envelope } from "./envelope.js";
import { level } from "./format.js";
import { element, textElement } from "./markup.js";

const LOUDNESS_HEIGHT = 150;
const PEAKS_HEIGHT = 96;
/** In dB. */
const FOOT = -60;
const CHANNELS_PER_CHART = 24;

/** Up to 0 dB, or higher for a level that passes it. Whatever is too low lies on the foot. */
function levelAxis(labels: Axis["labels"], levels: readonly (number | null)[], height: number, step: number): Axis {
  const top = step * Math.ceil(Math.max(0, ...levels.map((value) => value ?? 0)) / step);
  const toY = scaleLinear([FOOT, top], [height, 0]).clamp(true);
  return { labels, toY, ticks: range(FOOT, top + 1, step * Math.ceil((top - FOOT) / (8 * step))) };
}

export function drawLoudness(
  history: readonly LoudnessPoint[],
  integrated: number | null,
  charts: TimeCharts,
  bytes: number,
): string {
  if (history.every(({ momentary }) => momentary === null))
    return textElement("p", "There is no loudness to show: the output is silent, or shorter than 0.4 s.");
  const { start, end, sampleRate } = charts.stretch;
  const columnOf = (seconds: number) => Math.round((seconds * sampleRate * PLOT_WIDTH) / (end - start));
  const envelopeOf = (window: "momentary" | "shortTerm") => {
    const envelope = new Envelope(PLOT_WIDTH);
    for (const [index, { time, [window]: value }] of history.entries()) {
      const first = Math.min(columnOf(history[index - 1]?.time ?? 0), PLOT_WIDTH - 1);
      if (value !== null) envelope.add(first, Math.max(columnOf(time), first + 1), value, value);
    }
    return envelope;
  };
  const [momentary, shortTerm] = [envelopeOf("momentary"), envelopeOf("shortTerm")];
  const labels = [
    ["Loudness", ""],
    ["(LUFS)", ""],
    ["Momentary", "pale"],
    ["Short-term", "series-0"],
    ["Integrated", "series-1"],
  ] as const;
  const axis = levelAxis(labels, momentary.range().slice(1), LOUDNESS_HEIGHT, 10);
  const curves = withinBudget(bytes, (columns) =>
    inColumns(
      columns,
      element("path", { class: "curve pale", d: crestPath(momentary.merged(columns), axis.toY) }),
      element("path", { class: "curve series-0", d: crestPath(shortTerm.merged(columns), axis.toY) }),
    ),
  );
  const mark =
    integrated === null
      ? ""
      : lowered(
          Math.round(axis.toY(integrated)),
          element("path", { class: "curve dashed series-1", d: `M0 0H${PLOT_WIDTH}` }),
          textElement("text", level(integrated), { class: "label series-1", x: PLOT_WIDTH + 4, y: 4 }),
        );
  const height = LOUDNESS_HEIGHT + TIME_AXIS_HEIGHT;
  return chart(
    "Loudness over time",
    height,
    charts.frame(axis),
    curves,
    mark,
    lowered(LOUDNESS_HEIGHT, charts.timeAxis),
  );
}

export interface ChannelPeaks {
  readonly name: string;
  /** In dBFS and dBTP; `null` in silence. */
  readonly sample: number | null;
  readonly truePeak: number | null;
  readonly clipped: boolean;
}

function peakChart(channels: readonly ChannelPeaks[], limit: number): string {
  const labels = [
    ["Peak (dB)", ""],
    ["Sample", "pale"],
    ["True", "series-0"],
  ] as const;
  const axis = levelAxis(
    labels,
    channels.map(({ truePeak }) => truePeak),
    PEAKS_HEIGHT,
    20,
  );
  const toX = scaleBand(range(channels.length), [0, PLOT_WIDTH]);
  const rowY = (row: number) => PEAKS_HEIGHT + 16 + 15 * row;
  const bars = channels.map(({ name, sample, truePeak, clipped }, index) => {
    const squeezed = name.length * 9 > toX.step() && { textLength: toX.step() - 6, lengthAdjust: "spacingAndGlyphs" };
    const over = (truePeak ?? -Infinity) > limit;
    const topOf = (peak: number) => axis.toY(peak).toFixed(1);
    return element(
      "g",
      { transform: `translate(${Math.round((index + 0.5) * toX.step())})` },
      sample === null ? "" : element("path", { class: "bar pale", d: `M0 ${PEAKS_HEIGHT}V${topOf(sample)}` }),
      truePeak === null
        ? ""
        : element("path", { class: `curve ${over ? "fault" : "series-0"}`, d: `M-13 ${topOf(truePeak)}h26` }),
      textElement("text", name, { y: rowY(0), ...squeezed }),
      textElement("text", level(sample), { y: rowY(1), ...(clipped && { class: "label fault" }) }),
      textElement("text", level(truePeak), { y: rowY(2), ...(over && { class: "label fault" }) }),
    );
  });
  const heads = ["Channel", "Sample peak (dBFS)", "True peak (dBTP)"].map((text, row) =>
    textElement("text", text, { x: -MARGIN.left, y: rowY(row) }),
  );
  return chart("Peaks by channel", rowY(2) + 6, frame(axis), ...heads, element("g", { class: "centred" }, ...bars));
}

/** A true peak above `limit`, in dBTP, is marked. */
export const drawPeaks = (channels: readonly ChannelPeaks[], limit: number): string =>
  range(0, channels.length, CHANNELS_PER_CHART)
    .map((first) => peakChart(channels.slice(first, first + CHANNELS_PER_CHART), limit))
    .join("");
