import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formatNumber, parseNumber } from "../xml/codecs.js";
import { canonicalId } from "./ids.js";
import { addTimes, formatTime, fromSeconds, parseTime, toSamples, toSeconds } from "./time.js";

const time = fc
  .tuple(fc.nat(86_400), fc.nat(), fc.constantFrom(1e5, 1e9, 999_999_999, 25, 44_100, 48_000, 30_000))
  .map(([seconds, part, denominator]) => ({ numerator: seconds * denominator + (part % denominator), denominator }));

describe("times", () => {
  it.each([
    ["01:02:03.50000", 3723.5],
    ["00:00:01", 1],
    ["0:0:1.5", 1.5],
    ["00:00:01.12000S48000", 1.25],
    ["72000S48000", 1.5],
    ["1.50000", 1.5],
    ["00:00:00.250000000000000000000", 0.25],
  ])("reads %s", (text, seconds) => expect(toSeconds(parseTime(text))).toBe(seconds));

  it.each(["", "soon", "00:01.5", "-1", "00:00:00.1S0", "1e3", "999:00:00.0"])("refuses '%s'", (text) =>
    expect(parseTime(text)).toBeUndefined(),
  );

  it("reads back what it writes", () => {
    fc.assert(fc.property(time, (value) => void expect(parseTime(formatTime(value))).toEqual(value)));
  });

  it("adds exactly where floating point does not", () => {
    expect(toSamples(addTimes(fromSeconds(0.1), fromSeconds(0.2)), 48_000)).toBe(14_400);
    expect(toSamples(addTimes(parseTime("23:00:00.000000000"), parseTime("00:00:00.00001S48000")), 48_000)).toBeCloseTo(
      82_800 * 48_000 + 1,
      3,
    );
  });

  it("adds to within a nanosecond, and stays within 53 bits", () => {
    fc.assert(
      fc.property(time, time, (a, b) => {
        const sum = addTimes(a, b);
        expect(Number.isSafeInteger(sum.numerator)).toBe(true);
        expect(toSeconds(parseTime(formatTime(sum)))).toBeCloseTo(toSeconds(sum), 9);
        expect(Math.abs(toSeconds(sum) - toSeconds(a) - toSeconds(b))).toBeLessThan(1e-9);
      }),
    );
  });
});

it("writes any number without an exponent, and reads it back", () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      expect(formatNumber(value)).toMatch(/^-?\d+(\.\d+)?$/);
      expect(parseNumber(formatNumber(value))).toBe(value + 0);
    }),
  );
});

it("ignores case and white space in IDs of the standard's form only", () => {
  expect([" at_0003100A_01\n", "My Object"].map(canonicalId)).toEqual(["AT_0003100a_01", "My Object"]);
});
