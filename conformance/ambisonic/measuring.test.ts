import fc from "fast-check";
import { expect, test } from "vitest";
import { getLayout } from "../../layouts/named-layouts.js";
import { createTransform } from "../../render/dsp/fourier.js";
import { Worst } from "../fixture.js";
import { findSteps } from "./sweeps.js";

async function largestStep(gainAt) {
  const worst = new Worst();
  const sweep = { parameter: "width", from: 0, to: 360, rest: {} };
  await findSteps([sweep], getLayout("0+2+0"), worst, async (blocks) => blocks.map(({ width }) => [gainAt(width), 0]));
  return worst.outcome.error;
}

test("a sweep finds a step of 0.02 anywhere on a slope, and none on the slope alone", async () => {
  const slope = (width) => Math.sin(width / 100);
  expect(await largestStep(slope)).toBeLessThan(1e-5);
  await fc.assert(
    fc.asyncProperty(fc.double({ min: 1, max: 359, noNaN: true }), async (place) => {
      expect(await largestStep((width) => slope(width) + (width > place ? 0.02 : 0))).toBeCloseTo(0.02, 4);
    }),
  );
});

test("the transform equals the sum that defines it", () => {
  const signal = Float32Array.from({ length: 64 }, (_, index) => Math.sin(index * index));
  const { real, imaginary } = createTransform(64)(signal);
  const sum = (wave, bin) => signal.reduce((total, x, index) => total + x * wave((-Math.PI * bin * index) / 32), 0);
  for (let bin = 0; bin < 64; bin++) {
    expect([real[bin], imaginary[bin]]).toEqual([Math.cos, Math.sin].map((wave) => expect.closeTo(sum(wave, bin), 9)));
  }
});

test("a value that is not a number is the worst of all", () => {
  const worst = new Worst();
  for (const [line, value] of [0.5, Number.NaN, 9].entries()) worst.compare(value, 0, 1, { line });
  expect(worst.outcome).toMatchObject({ error: Infinity, place: { line: 1 } });
});
