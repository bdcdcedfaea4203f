// Read the plainest spelling of a value straight from the text, without making a string of it.
import { parseTime } from "../model/time.js";
import { parseNumber } from "./codecs.js";

/** Stores the value at `start` in `rows` and returns the position after it, or returns −1. */
export type Scanner = (text: string, start: number, rows: Float64Array, offset: number) => number;

const [ZERO, MINUS, POINT, COLON, UNDERSCORE] = [0x30, 0x2d, 0x2e, 0x3a, 0x5f];
/** Whole numbers of this many digits, and these powers of ten, are exact, so their quotient is correctly rounded. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));
const ANY_NUMBER = /[\d.+eE-]+/y;
const SAMPLE_TIME = /\d\d:\d\d:\d\d\.(\d+)S(\d+)/y;

function digitAt(text: string, position: number): number {
  const digit = text.charCodeAt(position) - ZERO;
  return digit >= 0 && digit <= 9 ? digit : -1;
}

function scanLongNumber(text: string, start: number, rows: Float64Array, offset: number): number {
  ANY_NUMBER.lastIndex = start;
  const value = parseNumber(ANY_NUMBER.exec(text)?.[0] ?? "");
  if (value === undefined) return -1;
  rows[offset] = value;
  return ANY_NUMBER.lastIndex;
}

export const scanNumber: Scanner = (text, start, rows, offset) => {
  const negative = text.charCodeAt(start) === MINUS;
  let position = negative ? start + 1 : start;
  let mantissa = 0;
  let digits = 0;
  let point = -1;
  for (; position < text.length; position++) {
    const digit = digitAt(text, position);
    if (digit >= 0) {
      mantissa = mantissa * 10 + digit;
      digits++;
    } else if (point < 0 && text.charCodeAt(position) === POINT) point = digits;
    else break;
  }
  const hasExponent = position < text.length && (text.charCodeAt(position) | 0x20) === 0x65;
  if (digits === 0 || digits > EXACT_DIGITS || hasExponent) return scanLongNumber(text, start, rows, offset);
  const value = mantissa / (POWERS_OF_TEN[point < 0 ? 0 : digits - point] ?? 1);
  rows[offset] = negative ? 0 - value : value;
  return position;
};

function twoDigits(text: string, position: number): number {
  const tens = digitAt(text, position);
  const units = digitAt(text, position + 1);
  return tens < 0 || units < 0 ? Number.NaN : tens * 10 + units;
}

/** For a document whose `ss.nSd` times are decimals in disguise. */
export const scanDecimalTime: Scanner = (text, start, rows, offset) => {
  SAMPLE_TIME.lastIndex = start;
  const whole = SAMPLE_TIME.exec(text)?.[0];
  const time = whole && parseTime(whole, true);
  if (!time) return scanTime(text, start, rows, offset);
  rows[offset] = time.numerator;
  rows[offset + 1] = time.denominator;
  return start + whole.length;
};

/** Only proper fractions: an improper one changes how the whole document is read, which the full parser decides. */
function scanSampleTime(text: string, start: number, rows: Float64Array, offset: number): number {
  SAMPLE_TIME.lastIndex = start;
  const [whole = "", samples, rate] = SAMPLE_TIME.exec(text) ?? [];
  const time = Number(samples) < Number(rate) ? parseTime(whole) : undefined;
  if (!time) return -1;
  rows[offset] = time.numerator;
  rows[offset + 1] = time.denominator;
  return start + whole.length;
}

/** `hh:mm:ss.` and five to ten decimals, or a count of samples. */
export const scanTime: Scanner = (text, start, rows, offset) => {
  if (start + 14 >= text.length || text.charCodeAt(start + 8) !== POINT) return -1;
  if (text.charCodeAt(start + 2) !== COLON || text.charCodeAt(start + 5) !== COLON) return -1;
  let numerator = twoDigits(text, start) * 3600 + twoDigits(text, start + 3) * 60 + twoDigits(text, start + 6);
  let position = start + 9;
  for (; position < text.length && digitAt(text, position) >= 0; position++) {
    numerator = numerator * 10 + digitAt(text, position);
  }
  if (text[position] === "S") return scanSampleTime(text, start, rows, offset);
  const decimals = position - start - 9;
  if (decimals < 5 || decimals > 10 || Number.isNaN(numerator)) return -1;
  rows[offset] = numerator;
  rows[offset + 1] = POWERS_OF_TEN[decimals] ?? 1;
  return position;
};

function eightHexDigits(text: string, start: number): number {
  let value = 0;
  for (let position = start; position < start + 8; position++) {
    const digit = digitAt(text, position);
    const letter = (text.charCodeAt(position) | 0x20) - 0x61;
    if (digit < 0 && (letter < 0 || letter > 5)) return Number.NaN;
    value = value * 16 + (digit < 0 ? letter + 10 : digit);
  }
  return value;
}

/** `AB_xxxxxxxx_xxxxxxxx` */
export const scanBlockId: Scanner = (text, start, rows, offset) => {
  if (start + 20 >= text.length || !text.startsWith("AB_", start) || text.charCodeAt(start + 11) !== UNDERSCORE)
    return -1;
  const channel = eightHexDigits(text, start + 3);
  const counter = eightHexDigits(text, start + 12);
  if (Number.isNaN(channel + counter)) return -1;
  rows[offset] = channel;
  rows[offset + 1] = counter;
  return start + 20;
};
