import { LIMITS } from "./limits.js";

/** An exact number of seconds. Both parts are safe integers; the denominator is as the file wrote it. */
export interface Time {
  readonly numerator: number;
  readonly denominator: number;
}

export const TIME_ZERO: Time = { numerator: 0, denominator: 100_000 };

/** Seconds. Sums of times with very many decimals are rounded, so times this close count as one. */
export const SAME_INSTANT = 2e-9;

export const toSeconds = ({ numerator, denominator }: Time): number => numerator / denominator;

/** To the nearest nanosecond. */
export function fromSeconds(seconds: number): Time {
  const nanoseconds = Math.round(seconds * 1e9);
  return nanoseconds % 1e4 === 0
    ? { numerator: nanoseconds / 1e4, denominator: 1e5 }
    : { numerator: nanoseconds, denominator: 1e9 };
}

/** The most that the written form of a time can hold. */
const FINEST_DENOMINATOR = 1e15;

const greatestCommonDivisor = (a: number, b: number): number => (b === 0 ? a : greatestCommonDivisor(b, a % b));

/** Exact unless the sum needs more than 53 bits; then it is rounded to a nanosecond. */
export function addTimes(a: Time, b: Time): Time {
  if (a.denominator === b.denominator && Number.isSafeInteger(a.numerator + b.numerator))
    return { numerator: a.numerator + b.numerator, denominator: a.denominator };
  const denominator = (a.denominator / greatestCommonDivisor(a.denominator, b.denominator)) * b.denominator;
  const [left, right] = [a.numerator * (denominator / a.denominator), b.numerator * (denominator / b.denominator)];
  const exact = denominator <= FINEST_DENOMINATOR && Number.isSafeInteger(Math.abs(left) + Math.abs(right));
  return exact ? { numerator: left + right, denominator } : fromSeconds(toSeconds(a) + toSeconds(b));
}

export const subtractTimes = (a: Time, b: Time): Time =>
  addTimes(a, { numerator: -b.numerator, denominator: b.denominator });

/** The time in samples: a whole number exactly when the time falls on a sample. */
export function toSamples({ numerator, denominator }: Time, sampleRate: number): number {
  if (Number.isSafeInteger(numerator * sampleRate)) return (numerator * sampleRate) / denominator;
  const [product, divisor] = [BigInt(numerator) * BigInt(sampleRate), BigInt(denominator)];
  return Number(product / divisor) + Number(product % divisor) / denominator;
}

const TIME_FORM = /^(\d{1,3}):(\d{1,2}):(\d{1,2})(?:\.(\d*)(?:S(\d{1,15}))?)?$/;

/** Whether the time is of the form `hh:mm:ss.nSd` with n ≥ d, which betrays decimals in disguise. */
export function hasImproperFraction(text: string): boolean {
  const [, , , , fraction, divisor] = TIME_FORM.exec(text) ?? [];
  return divisor !== undefined && Number(fraction) >= Number(divisor);
}

/** Whether the text is `hh:mm:ss:ff`, which counts frames. */
export const isTimecode = (text: string): boolean => /^\s*\d\d:\d\d:\d\d[:;]\d\d\s*$/.test(text);

/** Without the clock: `1.50000` is seconds, and `72000S48000` samples over a rate. */
function parseShortTime(text: string): Time | undefined {
  const [, samples, rate] = /^(\d{1,15})S(\d{1,9})$/.exec(text) ?? [];
  const time = rate
    ? { numerator: Number(samples), denominator: Number(rate) }
    : /^\d+(\.\d*)?$/.test(text) && fromSeconds(Number(text));
  return time && toSeconds(time) < LIMITS.hours * 3600 ? time : undefined;
}

/** Reads `hh:mm:ss.fffff`, `hh:mm:ss.nSd` or a short form. Decimals beyond what 53 bits hold (10 in a day) are dropped. */
export function parseTime(text: string, fractionsAreDecimal = false): Time | undefined {
  const [, hours, minutes, seconds, fraction = "", divisor] = TIME_FORM.exec(text) ?? [];
  if (hours === undefined) return parseShortTime(text);
  const whole = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  if (whole >= LIMITS.hours * 3600) return undefined;
  if (divisor !== undefined && !fractionsAreDecimal) {
    const numerator = whole * Number(divisor) + Number(fraction);
    return Number(divisor) > 0 && Number.isSafeInteger(numerator)
      ? { numerator, denominator: Number(divisor) }
      : undefined;
  }
  let digits = Math.min(Math.max(fraction.length, 5), 15);
  while ((whole + 1) * 10 ** digits > Number.MAX_SAFE_INTEGER) digits--;
  const decimals = Number(fraction.padEnd(digits, "0").slice(0, digits));
  return { numerator: whole * 10 ** digits + decimals, denominator: 10 ** digits };
}

/** Whether it is written in decimals, and not in samples. */
export const isDecimal = ({ denominator }: Time): boolean =>
  denominator >= 1e5 && Number.isInteger(Math.log10(denominator));

export function formatTime({ numerator, denominator }: Time): string {
  const part = numerator % denominator;
  const whole = (numerator - part) / denominator;
  const clock = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60]
    .map((field) => String(field).padStart(2, "0"))
    .join(":");
  const divisor = String(denominator);
  return isDecimal({ numerator, denominator })
    ? `${clock}.${String(part).padStart(divisor.length - 1, "0")}`
    : `${clock}.${String(part).padStart(5, "0")}S${divisor}`;
}

/** For people to read: hh:mm:ss, with this many decimals. */
export function formatClock(seconds: number, decimals = 3): string {
  const [whole = "", fraction] = seconds.toFixed(decimals).split(".");
  const fields = [Math.floor(Number(whole) / 3600), Math.floor(Number(whole) / 60) % 60, Number(whole) % 60];
  return fields.map((field) => String(field).padStart(2, "0")).join(":") + (fraction ? `.${fraction}` : "");
}
