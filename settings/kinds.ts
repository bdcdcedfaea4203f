// The kinds of value that options take: what the library accepts, and how people type it in a flag or a job file.
import * as z from "zod/mini";
import { booleanFromText, describeValue, numberFromText } from "./schema.js";
import { bareWord, plainMinus } from "./text.js";

export interface Kind<Schema extends z.ZodMiniType = z.ZodMiniType> {
  readonly schema: Schema;
  /** From what was typed to what the schema takes. Its result is JSON and reads as itself, since jobs are sent on. */
  readonly read?: (typed: unknown) => unknown;
  /** The choices or the range, in words. */
  readonly takes?: string;
  /** Set if the flag may be repeated; `read` then gets a list. */
  readonly repeats?: boolean;
  /** Set if it is one of some words, which the library too takes in any spelling. */
  readonly isChoice?: boolean;
  /** Set for the path of a file, which a job file gives relative to itself. */
  readonly isPath?: boolean;
}

/** A value that only a test can tell. */
export function tested<Value>(takes: string, test: (value: unknown) => boolean) {
  const error = ({ input }: { input?: unknown }) =>
    input === undefined ? "is missing" : `cannot be ${describeValue(input)}: it must be ${takes}`;
  return { schema: z.custom<Value>(test, { error }), takes };
}

export const callback = <Value>() => tested<Value>("a function", (value) => typeof value === "function");

export const onOff = { schema: z.boolean(), read: booleanFromText };

/** Case, spaces and punctuation do not count. `synonyms` are other words for some of the choices. */
export function choice<const Choices extends readonly string[]>(
  choices: Choices,
  synonyms: Partial<Record<Choices[number], readonly string[]>> = {},
) {
  const wordsFor = (name: Choices[number]) => [name, ...(synonyms[name] ?? [])].map(bareWord);
  const read = (typed: unknown) => choices.find((name) => wordsFor(name).includes(bareWord(String(typed)))) ?? typed;
  return { schema: z.enum(choices), read, takes: choices.join(", "), isChoice: true };
}

export function between(low: number, high: number, whole = false) {
  const takes = `a ${whole ? "whole " : ""}number ${low === -Infinity ? "up" : `from ${low}`} to ${high}`;
  const test = (value: unknown) =>
    typeof value === "number" && value >= low && value <= high && (!whole || Number.isInteger(value));
  return { ...tested<number>(takes, test), read: numberFromText };
}

/** JSON has no infinity, so silence is read as a gain that rounds to nothing. */
const MUTED_DB = -10_000;

function readDecibels(typed: unknown): unknown {
  const bare =
    typeof typed === "string" ? plainMinus(typed.trim()).replace(/\s*(dB(TP|FS)?|LUFS|LKFS|LU)$/i, "") : typed;
  return /^-inf(inity)?$/i.test(String(bare)) ? MUTED_DB : numberFromText(bare);
}

export const decibels = (low: number, high: number) => ({ ...between(low, high), read: readDecibels });

/** Seconds, `mm:ss.fff` or `hh:mm:ss.fff`. */
export function readSeconds(typed: unknown): unknown {
  if (typeof typed !== "string" || !/^(\d+:){0,2}(\d+\.?\d*|\.\d+)s?$/.test(typed)) return numberFromText(typed);
  return typed.split(":").reduce((sum, field) => sum * 60 + Number.parseFloat(field), 0);
}

export const seconds = (low: number, high: number) => ({ ...between(low, high), read: readSeconds });

const filled = z.string().check(z.minLength(1));

export const text = { schema: filled, read: (typed: unknown) => (typeof typed === "number" ? String(typed) : typed) };

/** YAML reads an unquoted 5.1 or 2.0 as a number. */
export const dottedName = {
  schema: filled,
  read: (typed: unknown) => (Number.isInteger(typed) ? `${typed}.0` : text.read(typed)),
};

export const filePath = {
  schema: filled.check(z.refine((path) => !path.includes("\0"), "cannot hold a zero byte")),
  isPath: true,
};

/** One value stands for a list of one. */
export function listOf<Schema extends z.ZodMiniType>({ schema, read = (typed) => typed }: Kind<Schema>) {
  return {
    schema: z.readonly(z.array(schema)),
    read: (typed: unknown) => (typed === undefined ? typed : [typed].flat().map(read)),
    repeats: true,
  };
}

/** Typed as a mapping, or as one or more `name=value`; a name may itself hold `=`. */
export function mappingOf<Schema extends z.ZodMiniType>({ schema, read = (typed) => typed }: Kind<Schema>) {
  const entriesOf = (entry: unknown): [string, unknown][] | undefined => {
    if (typeof entry === "object" && entry !== null) return Object.entries(entry);
    const [, key, value] = /^(.+)=(.*)$/s.exec(String(entry)) ?? [];
    return key === undefined ? undefined : [[key, value]];
  };
  const readAll = (typed: unknown) => {
    const entries = [typed].flat().map(entriesOf);
    if (!entries.every((entry) => entry !== undefined)) return typed;
    return Object.fromEntries(entries.flat().map(([key, value]) => [key, read(value)]));
  };
  const error = "must give a value to each name, as name=value";
  return { schema: z.readonly(z.record(z.string(), schema, error)), read: readAll, repeats: true };
}

/** Numbers that were typed as a list, or with a separator between them. */
export const readNumbers = (typed: unknown, separator: RegExp): unknown[] =>
  (typeof typed === "string" ? typed.split(separator) : [typed].flat()).map(numberFromText);

/** The schema of a value as it is typed. */
export const asTyped = <Schema extends z.ZodMiniType>({ schema, read = (typed) => typed }: Kind<Schema>) =>
  z.pipe(z.transform(read), schema);
