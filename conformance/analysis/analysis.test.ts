import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { getLayout } from "../../layouts/named-layouts.js";
import { freeLayout, ring } from "../../testkit/panners.js";
import { drawFigure } from "./figure.js";
import { drawPage } from "./page.js";
import { analysePanners } from "./summary.js";
import { surveyPanners } from "./survey.js";
import { tableRows } from "./table.js";

/** Throws unless the text is well-formed XML. */
function elementsOf(svg) {
  const found = [];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => found.push({ name, ...attributes }));
  parser.write(svg).close();
  return found;
}

const octahedron = freeLayout([...ring(4), [0, 90], [0, -90]]);

test("on stereo the summary covers the pair's arc, where each band of vbp aims its own vector", () => {
  const { flat, panners } = analysePanners(getLayout("0+2+0"), ["vbp"]);
  expect(flat).toBe(true);
  expect(panners).toMatchObject([
    { band: "low", rvError: { max: 0 }, spread: { min: 0, max: 60 }, energyDb: { min: 0, max: 0 } },
    { band: "high", reError: { max: 0 }, asymmetry: { max: 0 } },
  ]);
  expect(panners[0].reError.max).toBeGreaterThan(5);
});

test("means are weighted by area", () => {
  // On an octahedron g = |x|, |y|, |z|, so the spread is 2·acos√(x⁴ + y⁴ + z⁴).
  const steps = Array.from({ length: 200 }, (_, i) => (i + 0.5) / 200);
  const spreads = steps.flatMap((z) =>
    steps.map((turn) => {
      const [x, y] = [Math.cos, Math.sin].map((part) => Math.sqrt(1 - z * z) * part((turn * Math.PI) / 2));
      return (Math.acos(Math.hypot(x * x, y * y, z * z)) * 360) / Math.PI;
    }),
  );
  const [{ spread, deviation }] = analysePanners(octahedron, ["vbap"]).panners;
  expect(spread.mean).toBeCloseTo(spreads.reduce((sum, value) => sum + value) / spreads.length, 1);
  expect(deviation).toBeNull();
});

test("silence and a lopsided layout survive JSON and the table", () => {
  const analysis = analysePanners(freeLayout(ring(3, 0, 10)), ["mpd:order=7", "dbap"]);
  expect(JSON.parse(JSON.stringify(analysis))).toEqual(analysis);
  expect(analysis.panners[0]).toMatchObject({ asymmetry: null, energyDb: { min: -60 } });
  expect(tableRows(analysis)[2].join(" ")).toMatch(/^mpd:order=7 60\.0 .* – 0\.\d\d$/);
});

test("a map has the listener's left on the left and the zenith at the top", () => {
  // biome-ignore format: one layout a line
  const layout = freeLayout([[90, 30], [-20, 0], [-150, 0], [0, -60]]);
  const elements = elementsOf(drawFigure(surveyPanners(layout, ["vbap"]), "spread"));
  expect(elements).toContainEqual(expect.objectContaining({ name: "circle", cx: "90", cy: "60" }));
  // The lowest contour leaves a hole in the colour round that loudspeaker.
  const lowest = elements.find((found) => found["fill-rule"]);
  const points = [...lowest.d.matchAll(/(-?[\d.]+),(-?[\d.]+)/g)].map(([, x, y]) => [Number(x), Number(y)]);
  expect(Math.min(...points.map(([x, y]) => Math.hypot(x - 90, y - 60)))).toBeLessThan(15);
  expect(Math.min(...points.map(([x, y]) => Math.hypot(x - 270, y - 60)))).toBeGreaterThan(15);
});

test.each([octahedron, getLayout("0+5+0")])("names stay text, and the page stands alone", (plain) => {
  const name = '</title><script>"&\u0007';
  const layout = { ...plain, name, channels: plain.channels.map((channel) => ({ ...channel, name })) };
  const survey = surveyPanners(layout, ["vbap-imaginary", "dbap"]);
  expect(elementsOf(drawFigure(survey, "energy")).map((found) => found.name)).not.toContain("script");
  const page = drawPage(survey);
  expect(page.match(/<section /g)).toHaveLength(5);
  expect(page).not.toMatch(/<script|src=|href="[^#]|url\(|NaN|Infinity|undefined/);
});
