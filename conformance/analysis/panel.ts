// The frame that maps and curves share: azimuth runs across, with the listener's left on the left.
import { type ScaleLinear, scaleLinear } from "d3-scale";
import { element, signed, textElement } from "../../deliver/report/markup.js";

export const INK = "#1c2128";
export const PLOT = { width: 360, height: 180 };
const MARGIN = { left: 52, top: 28, right: 18, bottom: 44 };
export const PANEL = {
  width: MARGIN.left + PLOT.width + MARGIN.right,
  height: MARGIN.top + PLOT.height + MARGIN.bottom,
};

export const azimuthToX = (azimuth: number): number => ((180 - azimuth) / 360) * PLOT.width;
export const verticalScale = (low: number, high: number): ScaleLinear<number, number> =>
  scaleLinear([low, high], [PLOT.height, 0]);

export interface PanelContent {
  readonly title: string;
  readonly axis: string;
  readonly ticks: readonly (readonly [value: number, y: number])[];
  /** Cut off at the frame. */
  readonly plot: string;
  /** Drawn over the frame. */
  readonly marks: string;
}

export function panel({ title, axis, ticks, plot, marks }: PanelContent): string {
  const azimuths = [180, 135, 90, 45, 0, -45, -90, -135, -180];
  const tickLines = [
    ...azimuths.map((azimuth) => `M${azimuthToX(azimuth)},${PLOT.height}v4`),
    ...ticks.map(([, y]) => `M0,${y.toFixed(1)}h-4`),
  ];
  const squeezed = title.length > 50 ? { textLength: PLOT.width, lengthAdjust: "spacingAndGlyphs" } : undefined;
  return element(
    "g",
    { transform: `translate(${MARGIN.left},${MARGIN.top})` },
    textElement("text", title, { y: -10, "font-size": 13, "font-weight": 600, ...squeezed }),
    element("svg", PLOT, plot),
    element("path", {
      d: `M0,0H${PLOT.width}V${PLOT.height}H0Z${tickLines.join("")}`,
      fill: "none",
      stroke: "#6b7280",
    }),
    marks,
    element(
      "g",
      { "text-anchor": "middle" },
      ...azimuths.map((azimuth) =>
        textElement("text", signed(azimuth), { x: azimuthToX(azimuth), y: PLOT.height + 17 }),
      ),
      textElement("text", "← left\u2003\u2003Azimuth (°)\u2003\u2003right →", {
        x: PLOT.width / 2,
        y: PLOT.height + 33,
      }),
      textElement("text", axis, { transform: `translate(-36,${PLOT.height / 2}) rotate(-90)` }),
    ),
    element(
      "g",
      { "text-anchor": "end" },
      ...ticks.map(([value, y]) => textElement("text", signed(value), { x: -7, y: y + 4 })),
    ),
  );
}

export const speakerMark = (x: number, y: number, name: string): string =>
  element(
    "circle",
    { cx: x, cy: y, r: 3.6, fill: "#fff", stroke: INK, "stroke-width": 1.4 },
    textElement("title", name),
  );

export const imaginaryMark = (x: number, y: number): string =>
  element("path", {
    d: `M${x.toFixed(1)},${(y - 4.5).toFixed(1)}l4.5,4.5-4.5,4.5-4.5-4.5Z`,
    fill: INK,
    stroke: "#fff",
  });

/** Light on dark, so that it shows on any colour. */
export const edgeLines = (d: string): string =>
  element(
    "g",
    { fill: "none" },
    element("path", { d, stroke: INK, "stroke-width": 1.7, opacity: 0.35 }),
    element("path", { d, stroke: "#fff", "stroke-width": 0.7, opacity: 0.9 }),
  );

/** Where to draw an azimuth: twice, if it lies on the seam behind the listener. */
export function placesOf(azimuth: number): number[] {
  return Math.abs(azimuth) > 179.9 ? [0, PLOT.width] : [azimuthToX(azimuth)];
}
