// One row for each object, with its chart folded away under it.
import { objectSpans } from "../../adm/select/block-spans.js";
import { inputsOf, type ObjectsItem } from "../../adm/select/item.js";
import { at } from "../../findings/expect.js";
import { PLOT_WIDTH, type TimeCharts } from "./charts.js";
import { figure } from "./format.js";
import { element, textElement } from "./markup.js";
import { drawObject, rangeOf } from "./object-chart.js";
import { type ObjectTrace, type Quantity, type Stretch, traceObject } from "./object-trace.js";
import { nameOf, tracksOf } from "./tables.js";

/** What the curves of all objects share. */
const OBJECT_BYTES = 1_400_000;

const POSITION_HEADS = {
  polar: [["Azimuth"], ["Elevation"], ["Distance"]],
  cartesian: [
    ["X", "left to right"],
    ["Y", "back to front"],
    ["Z", "height"],
  ],
  both: [
    ["Azimuth", "or X"],
    ["Elevation", "or Y"],
    ["Distance", "or Z"],
  ],
};

const headsFor = (system: keyof typeof POSITION_HEADS): string[][] => [
  ...[["Object"], ["Track"], ["Content"], ["Blocks"], ["Active", "% of the time"]],
  ...POSITION_HEADS[system],
  ...[["Extent", "largest"], ["Diffuse"], ["Gain", "linear"]],
];

/**
 * Sorts the bodies of the table by a column's `data-key`, or else by its text, and opens or closes all charts. The page
 * is whole without it.
 */
export const OBJECTS_SCRIPT = `
const table = document.querySelector("table.objects");
const heads = [...table.tHead.rows[0].cells];
const byText = new Intl.Collator("en", { numeric: true }).compare;
for (const head of heads) {
  head.addEventListener("click", () => {
    const sign = head.ariaSort === "ascending" ? -1 : 1;
    for (const other of heads) other.ariaSort = null;
    head.ariaSort = sign > 0 ? "ascending" : "descending";
    const cellOf = (body) => body.rows[0].cells[head.cellIndex];
    const compare = (a, b) => ("key" in a.dataset ? a.dataset.key - b.dataset.key || 0 : byText(a.textContent, b.textContent));
    table.append(...[...table.tBodies].sort((a, b) => sign * compare(cellOf(a), cellOf(b))));
  });
}
const all = document.querySelector("#all-charts");
all.hidden = false;
all.addEventListener("click", () => {
  const charts = [...table.querySelectorAll("details")];
  const open = charts.some((chart) => !chart.open);
  for (const chart of charts) chart.open = open;
});
`;

const keyed = (text: string, key: number): string =>
  textElement("td", text, { "data-key": String(Number(key.toFixed(4))) });

function activeShare(item: ObjectsItem, { start, end, sampleRate }: Stretch): number {
  const { starts, ends } = objectSpans(item, sampleRate);
  let frames = 0;
  for (const [block, from] of starts.entries())
    frames += Math.max(0, Math.min(ends[block] ?? 0, end) - Math.max(from, start));
  return frames / (end - start);
}

/** A range sorts by its lower end, and the extent by its size. */
function valueCells({ system, values }: ObjectTrace): string[] {
  const degrees = system === "polar" ? "°" : "";
  const span = (quantity: Quantity, unit = "") => {
    const [low, high] = rangeOf(values[quantity]);
    const [from, to] = [low, high].map((value) => figure(unit ? Math.round(value) : value) + unit);
    return keyed(low > high ? "–" : from === to ? `${from}` : `${from} to ${to}`, low);
  };
  const [, extent] = rangeOf([...values.width, ...values.height, ...(degrees ? [] : values.depth)]);
  return [
    ...[span("first", degrees), span("second", degrees), span("third")],
    keyed(extent < 0 ? "–" : figure(degrees ? Math.round(extent) : extent) + degrees, extent),
    ...[span("diffuse"), span("gain")],
  ];
}

function objectBody(item: ObjectsItem, number: number, charts: TimeCharts, bytes: number) {
  const trace = traceObject(item, charts.stretch, PLOT_WIDTH);
  const active = 100 * activeShare(item, charts.stretch);
  const cells = [
    element("td", {}, element("details", {}, textElement("summary", nameOf(item)))),
    keyed(tracksOf([item]), inputsOf(item)[0]?.track ?? -1),
    textElement("td", item.content?.name ?? item.content?.id ?? ""),
    keyed(item.blocks.length.toLocaleString("en"), item.blocks.length),
    // Only no gap at all reads as 100, and only silence as 0.
    keyed(String(active > 0 && active < 99.9999 ? Math.min(99, Math.ceil(active)) : Math.round(active)), active),
    ...valueCells(trace),
  ];
  const ids = textElement("p", [item.objects.at(-1)?.id, item.id].filter(Boolean).join(" · "));
  const chart = element("td", { colspan: cells.length }, ids, drawObject(trace, charts, bytes));
  const rows = [element("tr", {}, ...cells), element("tr", { class: "chart" }, chart)];
  return { system: trace.system, markup: element("tbody", { id: `object-${number}` }, ...rows) };
}

export function drawObjects(objects: readonly ObjectsItem[], charts: TimeCharts): string[] {
  if (objects.length === 0) return [];
  const drawn = objects.map((item, index) => objectBody(item, index + 1, charts, OBJECT_BYTES / objects.length));
  const { system } = at(drawn, 0);
  const heads = headsFor(drawn.every((other) => other.system === system) ? system : "both").map(([title = "", unit]) =>
    element("th", { scope: "col" }, textElement("button", title), unit ? textElement("small", unit) : ""),
  );
  const bodies = drawn.map(({ markup }) => markup);
  return [
    element(
      "p",
      { class: "on-screen" },
      textElement(
        "span",
        "Click a heading to sort, and a name for its chart. There a band spans every value that the metadata takes at " +
          "that time, and shading marks a gap between blocks, in which the object is silent. Only open charts are printed. ",
      ),
      textElement("button", "Open or close all charts", { id: "all-charts", hidden: "" }),
    ),
    element(
      "div",
      { class: "scrolls" },
      element("table", { class: "objects" }, element("thead", {}, element("tr", {}, ...heads)), ...bodies),
    ),
  ];
}
