// The summary and every figure on one page that loads nothing and runs nothing.

import { htmlPage } from "../../deliver/report/html-page.js";
import { element, signed, textElement } from "../../deliver/report/markup.js";
import { loudspeakersOf } from "../../layouts/layout.js";
import { drawFigure } from "./figure.js";
import { MEASURE_STYLES } from "./measure-styles.js";
import { type PannerAnalysis, summarise } from "./summary.js";
import { MEASURE_NAMES, type Survey } from "./survey.js";
import { COLUMNS, describeRegion } from "./table.js";

const STYLE = `
body { max-width: 1290px }
h1, p, nav, .summary { margin-inline: min(52px, 4vw) }
p > span { white-space: nowrap }
.summary { overflow-x: auto }
table { white-space: nowrap }
th, td { padding: 5px 0 5px 32px; text-align: right; border-bottom: 1px solid #e5e7eb }
th { vertical-align: top; border-color: #6b7280 }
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
  return htmlPage(title, STYLE, [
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
  ]);
}
