import fc from "fast-check";
import { expect, test } from "vitest";
import { DEGREE } from "../../layouts/geometry.js";
import { between } from "../../testkit/layouts.js";
import { OrderReduction } from "./widening.js";

test("a reduced order has the energy vector of its cap", () => {
  const weights = new Float64Array(6);
  fc.assert(
    fc.property(between(60, 360), (diameter) => {
      new OrderReduction(5).weightsFor(diameter, weights);
      const along = weights.reduce((sum, weight, n) => sum + 2 * (n + 1) * weight * (weights[n + 1] ?? 0), 0);
      const energy = weights.reduce((sum, weight, n) => sum + (2 * n + 1) * weight ** 2, 0);
      expect(along / energy).toBeCloseTo((1 + Math.cos((diameter / 2) * DEGREE)) / 2, 2);
    }),
  );
});

test.each([
  [0, 5],
  [90, 2.66],
  [120, 1.59],
  [180, 0.58],
  [270, 0.13],
  [360, 0],
])("a cap of %d° has order %d", (diameter, order) => {
  expect(new OrderReduction(5).weightsFor(diameter, new Float64Array(6))).toBeCloseTo(order, 2);
});
