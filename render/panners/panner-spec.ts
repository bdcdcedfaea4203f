// The syntax `name:key=value,…` that chooses a panner or a decoder.
import { quoted } from "../../findings/describe.js";
import { UsageError } from "../../findings/finding.js";

interface ValueKind<T> {
  readonly choices: string;
  parse(text: string): T | undefined;
}

function oneOf<const T extends string>(...values: T[]): ValueKind<T> {
  return { choices: `one of ${values.join(", ")}`, parse: (text) => values.find((value) => value === text) };
}

function between(low: number, high: number, kind: "number" | "whole number" = "number"): ValueKind<number> {
  const pattern = kind === "number" ? /^(\d+\.?\d*|\.\d+)(e-?\d+)?$/ : /^\d+$/;
  return {
    choices: `a ${kind} from ${low} to ${high}`,
    parse: (text) => (pattern.test(text) && Number(text) >= low && Number(text) <= high ? Number(text) : undefined),
  };
}

const SWITCH: ValueKind<boolean> = {
  choices: "on or off",
  parse: (text) => (["on", "true"].includes(text) ? true : ["off", "false"].includes(text) ? false : undefined),
};

export const HIGHEST_ORDER = 7;

function readSettings(given: ReadonlyMap<string, string>, name: string) {
  const read = <T>(key: string, kind: ValueKind<T>): T | undefined => {
    const text = given.get(key);
    if (text === undefined) return undefined;
    const value = kind.parse(text);
    if (value !== undefined) return value;
    throw new UsageError({
      code: "panner-option-invalid",
      message: `the option ${key} of ${name} cannot be ${quoted(text)}`,
      remedy: `It takes ${kind.choices}.`,
    });
  };
  return {
    order: read("order", between(1, HIGHEST_ORDER, "whole number")),
    weights: read("weights", oneOf("none", "max-re", "in-phase")),
    normalise: read("normalise", SWITCH),
    regularise: read("regularise", between(0, 100)),
    dispose: read("dispose", oneOf("none", "below", "all")),
    triangulation: read("triangulation", oneOf("hull", "pulkki")),
    rolloff: read("rolloff", between(1, 60)),
    blur: read("blur", between(0, 10)),
    idealise: read("idealise", oneOf("off", "nominal", "even")),
  };
}

/** The options that were given; each design has its own defaults. */
export type Settings = Partial<ReturnType<typeof readSettings>>;

export interface Choice {
  readonly name: string;
  readonly keys: readonly (keyof Settings)[];
}

export function parseSpec<T extends Choice>(
  spec: string,
  choices: readonly T[],
  what: "panner" | "decoder",
): { choice: T; settings: Settings } {
  const [head = "", ...tail] = spec.toLowerCase().split(":");
  const choice = choices.find(({ name }) => name === head.trim());
  if (!choice) {
    throw new UsageError({
      code: "panner-unknown",
      message: `unknown ${what} ${quoted(head)}`,
      remedy: `Choose from ${choices.map(({ name }) => name).join(", ")}.`,
    });
  }
  const given = new Map<string, string>();
  for (const option of tail.length > 0 ? tail.join(":").split(",") : []) {
    const [key = "", ...value] = option.split("=").map((part) => part.trim());
    if (!choice.keys.some((known) => known === key)) {
      throw new UsageError({
        code: "panner-option-unknown",
        message: `the ${what} ${choice.name} has no option ${quoted(key)}`,
        remedy: choice.keys.length > 0 ? `Its options are ${choice.keys.join(", ")}.` : "It takes no options.",
      });
    }
    if (given.has(key)) {
      throw new UsageError({
        code: "panner-option-invalid",
        message: `the option ${key} of ${choice.name} is given twice`,
        remedy: "Give it once.",
      });
    }
    given.set(key, value.join("="));
  }
  return { choice, settings: readSettings(given, choice.name) };
}
