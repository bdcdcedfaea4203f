// An option is described once, by `option`. A table of them is a zod shape, which gives the library its types and its
// checks; the command line, job files and the docs read the rest of each description through `flagsOf`.
import { closest } from "fastest-levenshtein";
import * as z from "zod/mini";
import { quoted } from "../findings/describe.js";
import { at } from "../findings/expect.js";
import { invalidOption } from "../findings/finding.js";
import type { FindingLog } from "../findings/log.js";
import type { Kind } from "./kinds.js";
import { describeIssue, describeValue, isRecord, keyName } from "./schema.js";

export const GROUPS = ["Target", "Method", "Input", "Content", "Output", "Level", "Running"] as const;

interface Description {
  readonly group: (typeof GROUPS)[number];
  /** As in the help, such as `-s, --system <layout>`; the long name is the job file's key. Absent for the library's own. */
  readonly flag?: string;
  /** Other long names that people try. */
  readonly aliases?: readonly string[];
  readonly help: string;
  readonly default?: string;
}

export type OptionTable = Readonly<Record<string, z.ZodMiniType>>;
export type Options<Table extends OptionTable> = Readonly<z.output<z.ZodMiniObject<Table>>>;

export interface OptionEntry extends Description, Kind {
  /** Where the library takes it, such as room, size. */
  readonly path: readonly string[];
}

export interface Flag extends OptionEntry {
  readonly flag: string;
  readonly key: string;
}

const descriptions = new WeakMap<z.core.$ZodType, Description & Kind>();

export function required<Schema extends z.ZodMiniType>(kind: Kind<Schema>, description: Description): Schema {
  const schema = kind.schema.clone();
  descriptions.set(schema, { ...kind, ...description });
  return schema;
}

export const option = <Schema extends z.ZodMiniType>(kind: Kind<Schema>, description: Description) =>
  z.optional(required(kind, description));

/** An option that is an object of other options stands for those. */
export function entriesOf(table: Readonly<z.core.$ZodShape>, parents: readonly string[] = []): OptionEntry[] {
  return Object.entries(table).flatMap(([name, outer]) => {
    const schema = outer instanceof z.ZodMiniOptional ? outer.def.innerType : outer;
    const [description, path] = [descriptions.get(schema), [...parents, name]];
    if (description) return [{ ...description, path }];
    return schema instanceof z.ZodMiniObject ? entriesOf(schema.shape, path) : [];
  });
}

export function flagsOf(table: OptionTable): Flag[] {
  return entriesOf(table)
    .flatMap(({ flag, ...entry }) => (flag ? [{ ...entry, flag, key: flag.replace(/^.*--| .*$/g, "") }] : []))
    .sort((a, b) => GROUPS.indexOf(a.group) - GROUPS.indexOf(b.group));
}

/** Throws for a wrong or missing value. `nameOf` words the place of the fault. */
export function checkValue<Schema extends z.ZodMiniType>(
  schema: Schema,
  value: unknown,
  nameOf: string | ((path: readonly PropertyKey[]) => string),
): z.output<Schema> {
  const result = z.safeParse(schema, value, { error: describeIssue });
  if (result.success) return result.data;
  const { path, message } = at(result.error.issues, 0);
  throw invalidOption(`${typeof nameOf === "string" ? keyName([nameOf, ...path]) : nameOf(path)} ${message}`);
}

function warnOfUnknown(table: OptionTable, given: Record<string, unknown>, log: FindingLog): void {
  const known = entriesOf(table);
  const unknown = Object.entries(given).flatMap(([name, value]) => {
    if (!Object.hasOwn(table, name)) return value === undefined ? [] : [name];
    const parts = known.flatMap(({ path: [parent, part] }) => (parent === name && part ? part : []));
    const inner = parts.length > 0 && isRecord(value) ? Object.keys(value) : [];
    return inner.filter((part) => !parts.includes(part)).map((part) => `${name}.${part}`);
  });
  if (unknown.length === 0) return;
  // A flag's name is the likeliest slip, and may be far from its option's.
  const spellings = new Map(flagsOf(table).map(({ key, path }) => [key, path.join(".")]));
  for (const { path } of known) spellings.set(path.join("."), path.join("."));
  const nearest = unknown.map((name) => spellings.get(closest(name, [...spellings.keys()])));
  log.warn({
    code: "option-unknown",
    message: `${unknown.map(quoted).join(" and ")} ${unknown.length > 1 ? "are no options" : "is no option"} here, and so ignored`,
    remedy: `Did you mean ${nearest.join(" and ")}?`,
  });
}

const BRITISH_NAMES = new Map([
  ["normalize", "normalise"],
  ["program", "programme"],
]);

/** With American names made British, and each choice in its own spelling. Inherited options count. */
function respelt(table: OptionTable, given: Record<string, unknown>): Record<string, unknown> {
  const options = { ...given };
  for (const name of Object.keys(table)) options[name] = given[name];
  for (const [american, british] of BRITISH_NAMES) {
    if (!Object.hasOwn(table, british) || options[british] !== undefined) continue;
    [options[british], options[american]] = [options[american], undefined];
  }
  for (const { path, isChoice, read } of entriesOf(table)) {
    const name = at(path, 0);
    if (isChoice && read && typeof options[name] === "string") options[name] = read(options[name]);
  }
  return options;
}

/**
 * The table's options, and nothing else. `null` counts as left out, and so does the `false` of `room: wanted && room`.
 * `log` learns of names that the table lacks.
 */
export function checkOptions<Table extends OptionTable>(
  table: Table,
  given: unknown,
  log?: FindingLog,
): Options<Table> {
  const typed = given ?? {};
  if (!isRecord(typed)) throw invalidOption(`the options must be an object, but are ${describeValue(given)}`);
  const options = respelt(table, typed);
  if (log) warnOfUnknown(table, options, log);
  const own = Object.entries(table).flatMap(([name, schema]) => {
    const value = options[name] ?? null;
    return value === null || (value === false && !z.safeParse(schema, false).success) ? [] : [[name, value]];
  });
  return checkValue(z.object(table), Object.fromEntries(own), (path) => `the option ${keyName(path)}`);
}

/** From values as they were typed, by their flags' long names, to the library's options. */
export function readTyped<Table extends OptionTable>(
  table: Table,
  typed: Readonly<Record<string, unknown>>,
  prefix = "",
): Options<Table> {
  const flags = flagsOf(table);
  const options: Record<string, unknown> = {};
  for (const { key, aliases = [], path, read } of flags) {
    const given = [key, ...aliases].map((name) => typed[name]).findLast((value) => value !== undefined);
    if (given === undefined) continue;
    const [name, part, value] = [at(path, 0), path[1], read ? read(given) : given];
    options[name] = part ? Object.assign(options[name] ?? {}, { [part]: value }) : value;
  }
  return checkValue(z.object(table), options, (path) => {
    const flag = flags.find((candidate) => candidate.path.every((step, depth) => step === path[depth]));
    return flag ? prefix + flag.key : keyName(path);
  });
}
