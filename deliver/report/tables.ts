// The parts of the QC page that are text.
import { group } from "d3-array";
import { type Item, inputsOf } from "../../adm/select/item.js";
import { at } from "../../findings/expect.js";
import type { Finding } from "../../findings/finding.js";
import { element, textElement } from "./markup.js";

export const cell = (text: string, className?: string | false): string =>
  textElement("td", text, className ? { class: className } : {});

export const linkCell = (text: string, id: string): string =>
  element("td", {}, textElement("a", text, { href: `#${id}` }));

/** A head is a title and perhaps a unit. `rows` hold cells. */
export function table(className: string, heads: readonly (readonly string[])[], rows: readonly string[][]): string {
  const headCells = heads.map(([title = "", unit]) =>
    element("th", { scope: "col" }, textElement("span", title), unit ? textElement("small", unit) : ""),
  );
  const body = rows.map((row) => element("tr", {}, ...row)).join("");
  const parts = [element("thead", {}, element("tr", {}, ...headCells)), element("tbody", {}, body)];
  return element("div", { class: "scrolls" }, element("table", { class: className }, ...parts));
}

/** A fact with no value is left out. */
export const factList = (facts: Readonly<Record<string, string | undefined>>): string =>
  element(
    "dl",
    {},
    ...Object.entries(facts).map(([name, value]) => (value ? textElement("dt", name) + textElement("dd", value) : "")),
  );

export const SEVERITIES = ["error", "warning", "repair"] as const;

export function findingsTable(findings: readonly Finding[]): string {
  if (findings.length === 0) return textElement("p", "Nothing was repaired, nothing clipped and no limit was missed.");
  const rows = SEVERITIES.flatMap((wanted) => findings.filter(({ severity }) => severity === wanted)).map(
    ({ severity, code, element: place = "", message, remedy = "", count }) => [
      cell(severity, severity),
      cell(code),
      cell(place),
      cell(`${message}. ${remedy}`),
      cell(count.toLocaleString("en")),
    ],
  );
  return table("findings", [["Severity"], ["Code"], ["First at"], ["Cause and remedy"], ["Count"]], rows);
}

export const nameOf = ({ objects, name, id }: Item): string => objects.at(-1)?.name || name || id;

/** Counted from 1, with neighbours joined: 1–6, 9. */
export function tracksOf(items: readonly Item[]): string {
  const tracks = new Set(items.flatMap((item) => inputsOf(item).map(({ track }) => track + 1)));
  const sorted = [...tracks].sort((a, b) => a - b);
  const lasts = sorted.filter((track) => !tracks.has(track + 1));
  const firsts = sorted.filter((track) => !tracks.has(track - 1));
  return firsts.map((first, run) => (first === lasts[run] ? first : `${first}–${lasts[run]}`)).join(", ") || "none";
}

/** Beds and HOA, which have no chart: a row for each audioObject. */
export function bedsTable(items: readonly Item[]): string {
  const beds = group(items, ({ objects, type }) => `${objects.at(-1)?.id} ${type}`);
  const rows = [...beds.values()].map((channels) => {
    const first = at(channels, 0);
    const { content, objects, type } = first;
    const names = channels.map(({ name, id }) => name || id).join(", ");
    const texts = [objects.at(-1)?.name ?? "", objects.at(-1)?.id ?? "", content?.name ?? content?.id ?? "", type];
    return [...texts, tracksOf(channels), names].map((text) => cell(text));
  });
  return table("beds", [["Object"], ["ID"], ["Content"], ["Type"], ["Tracks"], ["Channels"]], rows);
}
