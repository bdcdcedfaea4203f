import { expect, test } from "vitest";
import { norm, toVector } from "../../layouts/geometry.js";
import { angleError, deviationsFromMedian, measure } from "./measures.js";

const stereo = [toVector(30, 0), toVector(-30, 0)];

test("an equal pair is as wide as the angle between its loudspeakers", () => {
  const { energy, spread, velocityVector } = measure([0.5, 0.5], stereo);
  expect(energy).toBe(0.5);
  expect(spread).toBeCloseTo(60, 10);
  expect(norm(velocityVector)).toBeCloseTo(Math.sqrt(3) / 2, 12);
});

test("rV follows the tangent law in gains, and rE in powers", () => {
  const { velocityVector, energyVector } = measure([2, 1], stereo);
  const tangentLaw = (ratio) => (Math.atan(ratio * Math.tan(Math.PI / 6)) * 180) / Math.PI;
  expect(angleError(velocityVector, [0, 1, 0])).toBeCloseTo(tangentLaw(1 / 3), 10);
  expect(angleError(energyVector, [0, 1, 0])).toBeCloseTo(tangentLaw(3 / 5), 10);
});

test("silence has finite measures", () => {
  const { spread, energyVector } = measure([0, 0], stereo);
  expect([spread, angleError(energyVector, [0, 1, 0])]).toEqual([180, 90]);
});

test("the deviation from the median ignores level, and singles out the odd panner", () => {
  const panners = [Float64Array.of(1, 0), Float64Array.of(3, 0), Float64Array.of(0, 1)];
  expect(deviationsFromMedian(panners)).toEqual([0, 0, Math.SQRT2]);
});
