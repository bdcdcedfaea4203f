// Stems that the user puts together from contents and objects, by their names.
import * as z from "zod/mini";
import type { Item } from "../../adm/select/item.js";
import { quoted } from "../../findings/describe.js";
import { PeriphonError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { text } from "../../settings/kinds.js";
import { isRecord } from "../../settings/schema.js";

export type StemGroups = Readonly<Record<string, readonly string[]>>;

const NAMES_LISTED = 8;

function entriesOf(typed: unknown): [string, unknown][] | undefined {
  if (isRecord(typed)) return Object.entries(typed);
  const [, name, patterns] = /^([^=]+)=(.*)$/s.exec(String(typed)) ?? [];
  return name === undefined ? undefined : [[name.trim(), patterns]];
}

/** Text is cut at its commas, and a list is taken as it is. A name that is given twice gets both sets of patterns. */
function readGroups(typed: unknown): unknown {
  const entries = [typed].flat().map(entriesOf);
  if (!entries.every((entry) => entry !== undefined)) return typed;
  const groups = new Map<string, unknown[]>();
  for (const [name, given] of entries.flat()) {
    const patterns = typeof given === "string" ? given.split(",").flatMap((part) => part.trim() || []) : [given].flat();
    groups.set(name, [...(groups.get(name) ?? []), ...patterns.map(text.read)]);
  }
  return Object.fromEntries(groups);
}

const error = "must give each stem a name and its patterns, as NAME=pattern,pattern";

export const stemGroups = {
  schema: z.readonly(
    z.record(text.schema, z.readonly(z.array(text.schema, error).check(z.minLength(1, error))), error),
  ),
  read: readGroups,
  repeats: true,
};

/** A whole name or ID in any case, where `*` stands for any text and `?` for one character. */
function matcher(pattern: string): (item: Item) => boolean {
  const source = pattern
    .normalize("NFC")
    .replace(/[\\^$.+()[\]{}|]/g, "\\$&")
    .replaceAll("?", ".")
    .replace(/\*+/g, ".*");
  const expression = new RegExp(`^${source}$`, "isu");
  const matches = (name: string | undefined) => name !== undefined && expression.test(name.normalize("NFC").trim());
  // A wildcard is tried on IDs only where it is plainly meant for them: A* would otherwise take everything.
  const isId = /^AC?O_/i.test(pattern);
  return ({ content, objects }) =>
    [content, ...objects].some((above) => matches(above?.name) || (isId && matches(above?.id)));
}

function listed(names: readonly (string | undefined)[]): string {
  const distinct = [...new Set(names)].filter((name) => name !== undefined);
  const rest = distinct.length - NAMES_LISTED;
  return distinct.slice(0, NAMES_LISTED).map(quoted).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

const objectName = ({ id, objects }: Item) => objects.at(-1)?.name ?? objects.at(-1)?.id ?? id;

/** Stems may overlap, as an M&E does with the music; within one, nothing plays twice. */
export function stemsByGroup(items: readonly Item[], groups: StemGroups) {
  return Object.entries(groups).map(([name, patterns]) => {
    const matchers = patterns.map(matcher);
    const unmatched = patterns[matchers.findIndex((matches) => !items.some(matches))];
    if (unmatched === undefined)
      return { name, items: items.filter((item) => matchers.some((matches) => matches(item))) };
    const names = listed([...items.map(({ content }) => content?.name), ...items.map(objectName)]);
    throw new PeriphonError({
      code: "stem-pattern-unmatched",
      element: name,
      message: `${quoted(unmatched)} matches no content or object of the render, which has ${names}`,
      remedy: "A pattern must match a whole name; * stands for any text.",
    });
  });
}

export function warnOfUngrouped(items: readonly Item[], stems: readonly { items: readonly Item[] }[], log: FindingLog) {
  const grouped = new Set(stems.flatMap((stem) => stem.items));
  const rest = items.filter((item) => !grouped.has(item));
  if (rest.length === 0) return;
  log.warn({
    code: "stems-incomplete",
    message: `no stem holds ${listed(rest.map(objectName))}`,
    remedy: "Add a --stem if the stems must sum to the mix.",
  });
}
