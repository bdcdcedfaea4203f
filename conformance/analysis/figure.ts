// One measure for every panner, as an SVG that stands alone.

import { element, signed, textElement } from "../../deliver/report/markup.js";
import { curvePanel, OTHER_CURVE } from "./curve-panel.js";
import { mapPanel } from "./map-panel.js";
import { bandColour, MEASURE_STYLES, type MeasureStyle } from "./measure-styles.js";
import { edgeLines, INK, imaginaryMark, PANEL, speakerMark } from "./panel.js";
import type { MeasureName, Survey } from "./survey.js";

/** The legends line up with the plots. */
const INDENT = 52;
const BAR_WIDTH = 360;

const moved = (x: number, y: number, ...children: string[]) =>
  element("g", { transform: `translate(${x},${y})` }, ...children);

function colourBar(style: MeasureStyle): string {
  const width = BAR_WIDTH / (style.thresholds.length + 1);
  const cell = (band: number) => element("rect", { x: band * width, width, height: 12, fill: bandColour(style, band) });
  return [
    element("g", { "shape-rendering": "crispEdges" }, cell(0), ...style.thresholds.map((_, i) => cell(i + 1))),
    element("rect", { width: BAR_WIDTH, height: 12, fill: "none", stroke: "#6b7280", "stroke-width": 0.5 }),
    textElement("text", style.axis, { y: -5 }),
    ...style.thresholds.map((value, i) =>
      textElement("text", signed(value), { x: (i + 1) * width, y: 25, "text-anchor": "middle", "font-size": 9 }),
    ),
  ].join("");
}

function key({ flat, subjects }: Survey): string {
  const entry = (x: number, mark: string, text: string) =>
    moved(x, 6, mark, textElement("text", text, { x: 14, y: 4 }));
  const entries = [entry(5, speakerMark(0, 0, "Loudspeaker"), "Loudspeaker")];
  if (flat && subjects.length > 1) {
    entries.push(entry(120, element("path", { d: "M-9,0h18", ...OTHER_CURVE }), "The other panners"));
  } else if (!flat) {
    entries.push(
      entry(110, imaginaryMark(0, 0), "Imaginary loudspeaker"),
      entry(275, edgeLines("M-9,0h18"), "Mesh edge"),
    );
  }
  return entries.join("");
}

export function drawFigure(survey: Survey, name: MeasureName): string {
  const { layout, flat, subjects } = survey;
  const style = MEASURE_STYLES[name];
  const title = `${style.title} on ${layout.name}`;
  const across = subjects.length === 4 ? 2 : Math.min(subjects.length, 3);
  const stacked = across === 1;
  const legends = flat
    ? moved(INDENT, 40, key(survey))
    : moved(INDENT, 54, colourBar(style), moved(stacked ? 0 : PANEL.width, stacked ? 36 : 0, key(survey)));
  const top = flat ? 58 : stacked ? 108 : 88;
  const panels = subjects.map((_, i) =>
    moved(
      (i % across) * PANEL.width,
      top + Math.floor(i / across) * PANEL.height,
      (flat ? curvePanel : mapPanel)(survey, i, name),
    ),
  );
  const size = { width: across * PANEL.width, height: top + Math.ceil(subjects.length / across) * PANEL.height };
  return element(
    "svg",
    {
      xmlns: "http://www.w3.org/2000/svg",
      viewBox: `0 0 ${size.width} ${size.height}`,
      ...size,
      role: "img",
      "font-family": "system-ui, sans-serif",
      "font-size": 11,
      fill: INK,
    },
    textElement("title", title),
    element("rect", { ...size, fill: "#fff" }),
    textElement("text", title, { x: INDENT, y: 26, "font-size": 17, "font-weight": 600 }),
    legends,
    panels.join("\n"),
  );
}
