// Parts for the schemas of settings files, and the wording of what a schema refuses.
import * as z from "zod/mini";
import { quoted } from "../findings/describe.js";
import { plainMinus } from "./text.js";

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null;

/** Such as `speakers[2].position.az`. */
export function keyName(path: readonly PropertyKey[]): string {
  const steps = path.map((step) => (typeof step === "number" ? `[${step}]` : `.${String(step)}`));
  return steps.join("").replace(/^\./, "") || "the file";
}

/** A decimal comma counts only where it cannot be a thousands separator. */
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+|\d+,\d{1,2}|0,\d+)(e[+-]?\d+)?$/i;

/** The number that text spells, such as "+030" or "−22,5"; anything else comes back as it is. */
export function numberFromText(value: unknown): unknown {
  if (typeof value !== "string") return value;
  const text = plainMinus(value).trim();
  return DECIMAL.test(text) ? Number(text.replace(",", ".")) : value;
}

/** A finite number, quoted or not, that passes the checks. */
export function numeric(...checks: z.core.$ZodCheck<number>[]) {
  return z.pipe(z.transform(numberFromText), z.number().check(...checks));
}

export function booleanFromText(value: unknown): unknown {
  const word = typeof value === "string" ? value.trim().toLowerCase() : "";
  if (["true", "yes", "on"].includes(word)) return true;
  return ["false", "no", "off"].includes(word) ? false : value;
}

/** True or false, also as YAML 1.1 spells them. */
export const flag = () => z.pipe(z.transform(booleanFromText), z.boolean());

const TYPE_NAMES: Readonly<Record<string, string>> = {
  array: "a list",
  tuple: "a list",
  boolean: "true or false",
  int: "a whole number",
  number: "a number",
  object: "a mapping of keys to values",
  record: "a mapping of keys to values",
  string: "text",
};

export function describeValue(value: unknown): string {
  if (value === null) return "empty";
  if (typeof value === "string") return quoted(value);
  if (Array.isArray(value)) return "a list";
  return typeof value === "object" ? "a mapping" : String(value);
}

function requirement(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "invalid_type":
      return TYPE_NAMES[issue.expected] ?? issue.expected;
    case "invalid_value":
      return issue.values.map(String).join(" or ");
    case "too_small":
      return `${issue.inclusive ? "at least" : "above"} ${issue.minimum}`;
    case "too_big":
      return `${issue.inclusive ? "at most" : "below"} ${issue.maximum}`;
    default:
      return undefined;
  }
}

/** What is wrong with a value, worded to follow its key. For unknown keys: the keys that are known there. */
export function describeIssue(issue: z.core.$ZodRawIssue): string {
  const { input, inst } = issue;
  if (issue.code === "unrecognized_keys") {
    return inst instanceof z.ZodMiniObject ? Object.keys(inst.shape).join(", ") : "";
  }
  if (input === undefined) return "is missing";
  const wanted = requirement(issue);
  if ((issue.code === "too_small" || issue.code === "too_big") && typeof input !== "number") {
    if (issue.code === "too_small" && issue.minimum === 1) return "is empty";
    return `must have ${wanted} ${typeof input === "string" ? "characters" : "items"}`;
  }
  return wanted ? `must be ${wanted}, but is ${describeValue(input)}` : `cannot be ${describeValue(input)}`;
}
