// How single values are spelt in ADM XML.
import { formatTime, hasImproperFraction, parseTime, type Time, toSeconds } from "../model/time.js";

export interface ReadContext {
  /** The ID of the element being read, for errors. */
  owner?: string | undefined;
  /** Set once a gain with a unit is met, since the model does not keep that. */
  hasGainUnit?: boolean;
  /** Whether `37.99362S48000` means 37.99362 s in this document. */
  readonly fractionsAreDecimal: boolean;
  /** Called on meeting a time that shows that it does. */
  onImproperFraction(): void;
}

export interface Codec {
  /** What the text should have been, for the error. */
  readonly expected: string;
  /** `undefined` if the text is not of this kind. */
  parse(text: string, context: ReadContext): unknown;
  format(value: unknown): string;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function parseNumber(text: string): number | undefined {
  // Adding 0 turns −0 into 0, which is how it is written back.
  return DECIMAL.test(text) && Number.isFinite(Number(text)) ? Number(text) + 0 : undefined;
}

/** The shortest digits that read back as the same number, without the exponent that xs:decimal forbids. */
export function formatNumber(value: unknown): string {
  const [, sign, first, rest = "", exponent] = /^(-?)(\d)(?:\.(\d+))?e([+-]\d+)$/.exec(String(value)) ?? [];
  if (exponent === undefined) return String(value);
  const [digits, shift] = [first + rest, Number(exponent)];
  return sign + (shift < 0 ? `0.${"0".repeat(-shift - 1)}${digits}` : digits.padEnd(shift + 1, "0"));
}

export const TEXT: Codec = { expected: "text", parse: (text) => text, format: String };
export const NUMBER: Codec = { expected: "a number", parse: parseNumber, format: formatNumber };

export const INTEGER: Codec = {
  expected: "a whole number",
  parse: (text) => (/^[+-]?\d{1,15}$/.test(text) ? Number(text) + 0 : undefined),
  format: String,
};

const FLAGS = new Map([
  ["0", false],
  ["1", true],
  ["false", false],
  ["true", true],
]);

export const parseFlag = (text: string): boolean | undefined => FLAGS.get(text);

export const FLAG: Codec = {
  expected: "0 or 1",
  parse: parseFlag,
  format: (value) => (value ? "1" : "0"),
};

function readTime(text: string, context: ReadContext): Time | undefined {
  if (!context.fractionsAreDecimal && hasImproperFraction(text)) context.onImproperFraction();
  return parseTime(text, context.fractionsAreDecimal);
}

export const TIME: Codec = {
  expected: "a time such as 00:00:01.50000",
  parse: readTime,
  format(value) {
    if (typeof value !== "object" || !value || !("numerator" in value && "denominator" in value)) return "";
    return formatTime({ numerator: Number(value.numerator), denominator: Number(value.denominator) });
  },
};

/** Seconds as a decimal, as samples over a rate (`240S48000`, `0.00240S48000`), or as a time. */
export const SECONDS: Codec = {
  expected: "a number of seconds",
  parse(text, context) {
    const seconds = parseNumber(text);
    if (seconds !== undefined) return seconds;
    const time = readTime(text.replace(/^\d\d?\.\d+S\d+$/, "00:00:$&"), context);
    return time && toSeconds(time);
  },
  format: formatNumber,
};

/** Read as a linear gain. */
export const DECIBELS: Codec = {
  expected: "a number of decibels",
  parse(text) {
    if (/^-inf(inity)?$/i.test(text)) return 0;
    const level = parseNumber(text);
    return level === undefined ? undefined : 10 ** (level / 20);
  },
  format: (value) => formatNumber(20 * Math.log10(Number(value))),
};
