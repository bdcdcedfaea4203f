// A mix's loudness over time, with its target's limits, and under it the limiter's work.
import { range } from "d3-array";
import { scaleLinear } from "d3-scale";
import { crestPath } from "./band-path.js";
import {
  chart,
  inColumns,
  limitLine,
  lowered,
  PLOT_WIDTH,
  TIME_AXIS_HEIGHT,
  type TimeCharts,
  withinBudget,
} from "./charts.js";
import { Envelope } from "./envelope.js";
import { level } from "./format.js";
import { element, textElement } from "./markup.js";
import type { Mix } from "./mixes.js";

const HEIGHT = 190;
const LIMITER_HEIGHT = 48;
const LANE_GAP = 16;
/** In LUFS. Whatever is lower lies on it. */
const FOOT = -60;
const LABEL_HEIGHT = 12;

type Span = readonly [from: number, to: number, value: number | null];

/** Spans are in seconds into the output. */
function envelopeOf(spans: readonly Span[], { stretch: { start, end, sampleRate } }: TimeCharts): Envelope {
  const columnOf = (seconds: number) => Math.round((seconds * sampleRate * PLOT_WIDTH) / (end - start));
  const envelope = new Envelope(PLOT_WIDTH);
  for (const [from, to, value] of spans) {
    const first = Math.min(columnOf(from), PLOT_WIDTH - 1);
    if (value !== null) envelope.add(first, Math.max(columnOf(to), first + 1), value, value);
  }
  return envelope;
}

/** The measured loudness and the target's limits, with their labels moved apart where they would collide. */
function marks({ loudness, target }: Mix, toY: (lufs: number) => number): string {
  const lines = (target?.clauses ?? []).flatMap(({ clause, min, max }) => {
    if (max === null || clause === "truePeak") return [];
    if (clause === "maxShortTerm") return { at: max, text: `Short-term ${level(max)}`, className: "limit", band: 0 };
    const middle = (max + (min ?? max)) / 2;
    const name = clause === "dialogue" ? "Dialogue" : min === null ? "At most" : "Target";
    return { at: middle, text: `${name} ${level(middle)}`, className: "goal", band: toY(min ?? max) - toY(max) };
  });
  const integrated = loudness?.integrated ?? null;
  if (integrated !== null)
    lines.push({ at: integrated, text: `Integrated ${level(integrated)}`, className: "dashed series-1", band: 0 });
  let free = -Infinity;
  return lines
    .sort((a, b) => b.at - a.at)
    .map(({ at, text, className, band }) => {
      const labelY = Math.max(toY(at), free);
      free = labelY + LABEL_HEIGHT;
      const shade = element("rect", { class: "allowed", y: toY(at) - band / 2, width: PLOT_WIDTH, height: band });
      return (band > 0 ? shade : "") + limitLine(toY(at), text, className, labelY);
    })
    .join("");
}

function limiterLane({ limiter, totals }: Mix, charts: TimeCharts, bytes: number): string {
  if (!limiter || limiter.times === 0) return "";
  const spans = (totals.reduction?.history() ?? []).map(({ from, to, reductionDb }): Span => [from, to, reductionDb]);
  const envelope = envelopeOf(spans, charts);
  const deepest = 2 * Math.ceil(limiter.maxReductionDb / 2);
  const toY = scaleLinear([0, deepest], [0, LIMITER_HEIGHT]);
  const curve = (columns: number) =>
    inColumns(columns, element("path", { class: "curve thin series-2", d: crestPath(envelope.merged(columns), toY) }));
  const labels = [
    ["Limiter's", "series-2"],
    ["reduction (dB)", "series-2"],
  ] as const;
  return charts.frame({ labels, toY, ticks: [0, deepest / 2, deepest] }) + withinBudget(bytes, curve);
}

export function drawLoudness(mix: Mix, charts: TimeCharts, bytes: number): string {
  const history = mix.totals.loudness?.history() ?? [];
  if (history.every(({ momentary }) => momentary === null))
    return textElement("p", "There is no loudness to show: the output is silent, or shorter than 0.4 s.");
  const curveOf = (window: "momentary" | "shortTerm") =>
    envelopeOf(
      history.map((point, index) => [history[index - 1]?.time ?? 0, point.time, point[window]]),
      charts,
    );
  const [momentary, shortTerm] = [curveOf("momentary"), curveOf("shortTerm")];
  const labels = [
    ["Loudness (LUFS)", ""],
    ["Momentary", "pale"],
    ["Short-term", "series-0"],
  ] as const;
  const top = 10 * Math.ceil(Math.max(0, momentary.range()[1]) / 10);
  const toY = scaleLinear([FOOT, top], [HEIGHT, 0]).clamp(true);
  const ticks = range(FOOT, top + 1, 10 * Math.ceil((top - FOOT) / 80));
  const curves = withinBudget(bytes, (columns) =>
    inColumns(
      columns,
      element("path", { class: "curve pale", d: crestPath(momentary.merged(columns), toY) }),
      element("path", { class: "curve series-0", d: crestPath(shortTerm.merged(columns), toY) }),
    ),
  );
  const lane = limiterLane(mix, charts, bytes / 2);
  const height = HEIGHT + (lane ? LANE_GAP + LIMITER_HEIGHT : 0);
  return chart(
    "Loudness over time",
    height + TIME_AXIS_HEIGHT,
    charts.frame({ labels, toY, ticks }),
    marks(mix, toY),
    curves,
    lane && lowered(HEIGHT + LANE_GAP, lane),
    lowered(height, charts.timeAxis),
  );
}
