// The summary and every figure on one page that loads nothing and runs nothing.
import { loudspeakersOf } from "../../layouts/layout.js";
import { drawFigure } from "./figure.js";
import { element, signed, textElement } from "./markup.js";
import { MEASURE_STYLES } from "./measure-styles.js";
import { type PannerAnalysis, summarise } from "./summary.js";
import { MEASURE_NAMES, type Survey } from "./survey.js";
import { COLUMNS, describeRegion } from "./table.js";

const STYLE = `
body { margin: 0 auto; padding: 24px 16px 48px; max-width: 1290px; font: 15px/1.5 system-ui, sans-serif; color: #1c2128; background: #fff }
h1 { margin-bottom: 4px; font-size: 26px }
h1, p, nav, .summary { margin-inline: min(52px, 4vw) }
p { margin-block: 8px; max-width: 62em; color: #4b5563 }
p > span { white-space: nowrap }
nav { display: flex; flex-wrap: wrap; gap: 4px 20px; margin-block: 16px }
a { color: #0b5cad }
.summary { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap }
th, td { padding: 5px 0 5px 32px; text-align: right; border-bottom: 1px solid #e5e7eb }
th { vertical-align: top; border-color: #6b7280 }
th small { display: block; font-weight: 400; color: #4b5563 }
tr > :first-child { padding-left: 0; text-align: left }
section { margin-top: 28px; padding-top: 12px; border-top: 1px solid #e5e7eb; break-inside: avoid }
section > svg { display: block; max-width: 100%; height: auto }
`;

function summaryTable({ panners }: PannerAnalysis): string {
  const heads = COLUMNS.map(({ title, unit }) =>
    element("th", { scope: "col" }, textElement("span", title), textElement("small", unit)),
  );
  const rows = panners.map((row) => element("tr", {}, ...COLUMNS.map(({ cell }) => textElement("td", cell(row)))));
  return element("table", {}, element("thead", {}, element("tr", {}, ...heads)), element("tbody", {}, ...rows));
}

export function drawPage(survey: Survey): string {
  const analysis = summarise(survey);
  const title = `Panners on ${survey.layout.name}`;
  const names = MEASURE_NAMES.filter((name) => name !== "deviation" || survey.subjects.length > 1);
  const angle = (degrees: number) => `${signed(Math.round(degrees * 10) / 10)}°`;
  const speakers = loudspeakersOf(survey.layout).map(({ name, real }) =>
    textElement("span", `${name} (${angle(real.azimuth)}, ${angle(real.elevation)})`),
  );
  return [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    textElement("title", title),
    element("style", {}, STYLE),
    textElement("h1", title),
    element("p", {}, "Loudspeakers (azimuth, elevation): ", speakers.join(", ")),
    element("nav", {}, ...names.map((name) => textElement("a", MEASURE_STYLES[name].title, { href: `#${name}` }))),
    element("div", { class: "summary" }, summaryTable(analysis)),
    textElement(
      "p",
      `The table is taken ${describeRegion(analysis)}. Asymmetry is the distance between a source's gains and the ` +
        "mirrored gains of its mirror image: 0 if they agree, 1.41 if they share no loudspeaker.",
    ),
    ...names.map((name) =>
      element("section", { id: name }, drawFigure(survey, name), textElement("p", MEASURE_STYLES[name].explanation)),
    ),
    "</html>\n",
  ].join("\n");
}
