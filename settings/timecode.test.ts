import fc from "fast-check";
import { expect, test } from "vitest";
import {
  FRAME_RATES,
  formatTimecode,
  framesPerSecond,
  parseTimecode,
  readFrameRate,
  timecodeFault,
  timecodeToSeconds,
} from "./timecode.js";

// Frame counts that follow from SMPTE ST 12-1: a drop-frame hour has 107,892 frames, and ten minutes 17,982.
test.each([
  ["10:00:00:00", "25", 36_000],
  ["00:00:01:12", "24", 1.5],
  ["01:00:00:00", "23.976", 3603.6],
  ["01:00:00:00", "29.97", 3603.6],
  ["00:00:59;29", "29.97df", (1799 * 1001) / 30_000],
  ["00:01:00;02", "29.97df", (1800 * 1001) / 30_000],
  ["00:10:00;00", "29.97df", (17_982 * 1001) / 30_000],
  ["01:00:00;00", "29.97df", (107_892 * 1001) / 30_000],
  ["00:01:00;04", "59.94df", (3600 * 1001) / 60_000],
  ["01:00:00;00", "59.94df", (215_784 * 1001) / 60_000],
])("%s at %s fps is %d s", (text, rate, seconds) => {
  expect(timecodeToSeconds(parseTimecode(text), rate)).toBeCloseTo(seconds, 9);
  expect(formatTimecode(seconds, rate)).toBe(text);
});

test("either the semicolon or the rate makes it drop-frame", () => {
  expect(timecodeToSeconds(parseTimecode("01:00:00;00"), "29.97")).toBeCloseTo(3599.9964, 9);
  expect(timecodeToSeconds(parseTimecode("01:00:00:00"), "29.97df")).toBeCloseTo(3599.9964, 9);
});

test("every frame of a day, rounded to a sample, has a sound timecode that leads back to it", () => {
  fc.assert(
    fc.property(fc.constantFrom(...FRAME_RATES), fc.integer({ min: 0, max: 2_000_000 }), (rate, frame) => {
      const seconds = frame / framesPerSecond(rate);
      const timecode = parseTimecode(formatTimecode(Math.round(seconds * 44_100) / 44_100, rate));
      expect(timecodeFault(timecode, rate)).toBeUndefined();
      expect(timecodeToSeconds(timecode, rate)).toBeCloseTo(seconds, 8);
    }),
    { numRuns: 500 },
  );
});

test("it wraps at midnight", () => {
  expect([-0.04, 86_401].map((seconds) => formatTimecode(seconds, "25"))).toEqual(["23:59:59:24", "00:00:01:00"]);
});

test.each([
  ["00:00:00:25", "25", /0 to 24/],
  ["00:01:00;01", "29.97", /at frame 2/],
  ["00:00:00;00", "25", /semicolon/],
  ["00:60:00:00", "24", /23:59:59/],
])("%s is no frame at %s fps", (text, rate, fault) => {
  expect(timecodeFault(parseTimecode(text), rate)).toMatch(fault);
});

test("rates are read as people write them", () => {
  const typed = [25, "23.98", "24000/1001", "29,97 DF", "29.97 fps non-drop", "59.94 drop-frame", "50p", "25df", "26"];
  expect(typed.map(readFrameRate)).toEqual([
    ...["25", "23.976", "23.976", "29.97df", "29.97", "59.94df", "50"],
    ...[undefined, undefined],
  ]);
});
