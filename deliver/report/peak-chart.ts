// A mix's peaks by channel.
import { range } from "d3-array";
import { scaleBand, scaleLinear } from "d3-scale";
import { chart, frame, limitLine, MARGIN, PLOT_WIDTH } from "./charts.js";
import { level } from "./format.js";
import { element, textElement } from "./markup.js";

const HEIGHT = 130;
/** In dB. The levels above the knee, where limits lie, get more than half of the height. */
const [FOOT, KNEE] = [-60, -12];
const CHANNELS_PER_CHART = 24;

export interface ChannelPeaks {
  /** The common one, such as L, and then the layout's own if that differs. */
  readonly names: readonly string[];
  /** In dBFS and dBTP; `null` in silence. */
  readonly sample: number | null;
  readonly truePeak: number | null;
  readonly clipped: boolean;
}

function peakChart(channels: readonly ChannelPeaks[], limit: number | undefined): string {
  const labels = [
    ["Peak (dB)", ""],
    ["Sample", "pale"],
    ["True", "series-0"],
  ] as const;
  const top =
    6 *
    Math.ceil(Math.max(0, limit ?? 0, ...channels.flatMap((peaks) => [peaks.sample ?? 0, peaks.truePeak ?? 0])) / 6);
  const toY = scaleLinear([FOOT, KNEE, top], [HEIGHT, 0.55 * HEIGHT, 0]).clamp(true);
  const ticks = [...new Set([FOOT, -40, -24, KNEE, ...(top > 12 ? [] : [-6]), 0, top])];
  const toX = scaleBand(range(channels.length), [0, PLOT_WIDTH]);
  const nameRows = Math.max(...channels.map(({ names }) => names.length));
  const rowY = (row: number) => HEIGHT + 16 + 15 * row;
  const bars = channels.map(({ names, sample, truePeak, clipped }, index) => {
    const squeezed = (name: string) =>
      name.length * 9 > toX.step() && { textLength: toX.step() - 6, lengthAdjust: "spacingAndGlyphs" };
    const over = (truePeak ?? -Infinity) > (limit ?? 0);
    const topOf = (peak: number) => toY(peak).toFixed(1);
    return element(
      "g",
      { transform: `translate(${Math.round((index + 0.5) * toX.step())})` },
      sample === null ? "" : element("path", { class: "bar pale", d: `M0 ${HEIGHT}V${topOf(sample)}` }),
      truePeak === null
        ? ""
        : element("path", { class: `curve ${over ? "fault" : "series-0"}`, d: `M-13 ${topOf(truePeak)}h26` }),
      ...names.map((name, row) =>
        textElement("text", name, { y: rowY(row), ...(row === 0 && { class: "label" }), ...squeezed(name) }),
      ),
      textElement("text", level(sample), { y: rowY(nameRows), ...(clipped && { class: "label fault" }) }),
      textElement("text", level(truePeak), { y: rowY(nameRows + 1), ...(over && { class: "label fault" }) }),
    );
  });
  const heads = ["Channel", ...(nameRows > 1 ? [""] : []), "Sample peak (dBFS)", "True peak (dBTP)"].map((text, row) =>
    textElement("text", text, { x: -MARGIN.left, y: rowY(row) }),
  );
  return chart(
    "Peaks by channel",
    rowY(nameRows + 1) + 6,
    frame({ labels, toY, ticks }),
    limit === undefined ? "" : limitLine(toY(limit), `Limit ${level(limit)}`, "limit"),
    ...heads,
    element("g", { class: "centred" }, ...bars),
  );
}

/** `limit`, in dBTP, is drawn. A true peak above it, or without one above 0 dBTP, is marked. */
export const drawPeaks = (channels: readonly ChannelPeaks[], limit: number | undefined): string =>
  range(0, channels.length, CHANNELS_PER_CHART)
    .map((first) => peakChart(channels.slice(first, first + CHANNELS_PER_CHART), limit))
    .join("");
