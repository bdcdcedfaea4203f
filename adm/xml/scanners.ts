// Read the plainest spelling of a value straight from the text, without making a string of it.
import { parseTime } from "../model/time.js";
import type { AsciiText } from "./ascii-text.js";
import { parseNumber } from "./codecs.js";

/** Stores the value at `start` in `rows` and returns the position after it, or returns −1. */
export type Scanner = (input: AsciiText, start: number, rows: Float64Array, offset: number) => number;

const [ZERO, MINUS, POINT, COLON, UNDERSCORE] = [0x30, 0x2d, 0x2e, 0x3a, 0x5f];
const [A, B, E, S, LOWER_CASE] = [0x41, 0x42, 0x45, 0x53, 0x20];
/** Whole numbers of this many digits, and these powers of ten, are exact, so their quotient is correctly rounded. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));
const ANY_NUMBER = /[\d.+eE-]+/y;
const SAMPLE_TIME = /\d\d:\d\d:\d\d\.(\d+)S(\d+)/y;

/** The value of each byte as a hexadecimal digit, or 16. */
const DIGITS = Uint8Array.from({ length: 256 }, (_, byte) => {
  const digit = Number.parseInt(String.fromCharCode(byte), 16);
  return Number.isNaN(digit) ? 16 : digit;
});

/** The number that `count` digits spell; NaN if they are not all digits of that base. */
function digitsAt(bytes: Uint8Array, start: number, count: number, base: number): number {
  let value = 0;
  for (let position = start; position < start + count; position++) {
    const digit = DIGITS[bytes[position] ?? 0] ?? 16;
    if (digit >= base) return Number.NaN;
    value = value * base + digit;
  }
  return value;
}

function scanLongNumber(text: string, start: number, rows: Float64Array, offset: number): number {
  ANY_NUMBER.lastIndex = start;
  const value = parseNumber(ANY_NUMBER.exec(text)?.[0] ?? "");
  if (value === undefined) return -1;
  rows[offset] = value;
  return ANY_NUMBER.lastIndex;
}

export const scanNumber: Scanner = ({ text, bytes }, start, rows, offset) => {
  const negative = bytes[start] === MINUS;
  const first = start + Number(negative);
  let position = first;
  let mantissa = 0;
  let point = -1;
  for (; ; position++) {
    const byte = bytes[position] ?? 0;
    if (byte >= ZERO && byte <= ZERO + 9) mantissa = mantissa * 10 + (byte - ZERO);
    else if (byte === POINT && point < 0) point = position;
    else break;
  }
  const digits = position - first - Number(point >= 0);
  const hasExponent = ((bytes[position] ?? 0) & ~LOWER_CASE) === E;
  if (digits === 0 || digits > EXACT_DIGITS || hasExponent) return scanLongNumber(text, start, rows, offset);
  const value = mantissa / (POWERS_OF_TEN[point < 0 ? 0 : position - point - 1] ?? 1);
  rows[offset] = negative ? 0 - value : value;
  return position;
};

/** For a document whose `ss.nSd` times are decimals in disguise. */
export const scanDecimalTime: Scanner = (input, start, rows, offset) => {
  SAMPLE_TIME.lastIndex = start;
  const whole = SAMPLE_TIME.exec(input.text)?.[0];
  const time = whole && parseTime(whole, true);
  if (!time) return scanTime(input, start, rows, offset);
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
export const scanTime: Scanner = ({ text, bytes }, start, rows, offset) => {
  if (bytes[start + 2] !== COLON || bytes[start + 5] !== COLON || bytes[start + 8] !== POINT) return -1;
  let numerator = 0;
  let position = start;
  for (; position < start + 9; position += 3) numerator = numerator * 60 + digitsAt(bytes, position, 2, 10);
  for (let byte = bytes[position] ?? 0; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++position] ?? 0) {
    numerator = numerator * 10 + (byte - ZERO);
  }
  if (bytes[position] === S) return scanSampleTime(text, start, rows, offset);
  const decimals = position - start - 9;
  if (decimals < 5 || decimals > 10 || Number.isNaN(numerator)) return -1;
  rows[offset] = numerator;
  rows[offset + 1] = POWERS_OF_TEN[decimals] ?? 1;
  return position;
};

/** `AB_xxxxxxxx_xxxxxxxx` */
export const scanBlockId: Scanner = ({ bytes }, start, rows, offset) => {
  if (bytes[start] !== A || bytes[start + 1] !== B) return -1;
  if (bytes[start + 2] !== UNDERSCORE || bytes[start + 11] !== UNDERSCORE) return -1;
  const channel = digitsAt(bytes, start + 3, 8, 16);
  const counter = digitsAt(bytes, start + 12, 8, 16);
  if (Number.isNaN(channel + counter)) return -1;
  rows[offset] = channel;
  rows[offset + 1] = counter;
  return start + 20;
};
