import fc from "fast-check";
import { expect, test } from "vitest";
import { sphereLattice, unitVector } from "../../layouts/geometry.js";
import { harmonicsUpTo, n3d } from "../../testkit/harmonics.js";
import { directions, near } from "../../testkit/layouts.js";
import { largestGap } from "../../testkit/scene.js";
import { encodeN3d, fromN3d, maxReWeights } from "./harmonics.js";

function encode(vector, order) {
  const harmonics = new Float64Array((order + 1) ** 2);
  encodeN3d(vector, order, harmonics);
  return harmonics;
}

test("the harmonics equal their closed forms up to order 15", () => {
  fc.assert(
    fc.property(directions, (direction) => {
      expect(largestGap(encode(unitVector(direction), 15), n3d(15, direction))).toBeLessThan(1e-9);
    }),
  );
});

test("first order is W, left, up, front", () => {
  const root = Math.sqrt(3);
  expect([...encode([-0.6, 0, 0.8], 1)]).toEqual(near([1, 0.6 * root, 0.8 * root, 0]));
  expect([...encode([0, 1, 0], 1)]).toEqual(near([1, 0, 0, root]));
});

test("the harmonics are orthonormal over the sphere", () => {
  const samples = sphereLattice(4000).map((vector) => encode(vector, 7));
  let worst = 0;
  for (let a = 0; a < 64; a++) {
    for (let b = 0; b <= a; b++) {
      const mean = samples.reduce((sum, values) => sum + values[a] * values[b], 0) / samples.length;
      worst = Math.max(worst, Math.abs(mean - (a === b ? 1 : 0)));
    }
  }
  expect(worst).toBeLessThan(1e-3);
});

test("FuMa harmonics peak at 1, and W at 1/√2", () => {
  const samples = sphereLattice(8000).map((vector) => encode(vector, 3));
  const peaks = harmonicsUpTo(3).map(
    ([n, m], acn) => fromN3d("FuMa", n, m) * Math.max(...samples.map((values) => Math.abs(values[acn]))),
  );
  expect(peaks).toEqual(near([Math.SQRT1_2, ...Array(15).fill(1)], 2));
});

test("max-rE weights are those that Daniel tabled", () => {
  expect([...maxReWeights(1)]).toEqual(near([1, 0.577], 2));
  expect([...maxReWeights(2)]).toEqual(near([1, 0.775, 0.4], 2));
  expect([...maxReWeights(3)]).toEqual(near([1, 0.861, 0.612, 0.305], 2));
});
