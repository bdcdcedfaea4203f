import { expect, test } from "vitest";
import { distancesOf, exteriorGain, interiorWeights } from "./distance.js";

test.each([
  [0, [3.57, 0, 0]],
  [0.5, [2.285, 0.5, 0.5]],
  [1, [1, 1, 1]],
  [4, [1, 1, 1]],
])("at distance %d the orders have the weights of Romanov's Eq. 26", (distance, expected) => {
  const weights = new Float64Array(3);
  interiorWeights(distance, weights);
  expect([...weights]).toEqual(expected.map((weight) => expect.closeTo(weight, 12)));
});

test("the level halves with each doubling of distance, outside the sphere only", () => {
  expect([0, 0.5, 1, 2, 4].map(exteriorGain)).toEqual([1, 1, 1, 0.5, 0.25]);
});

test("depth reaches to the listener and no further", () => {
  expect(distancesOf({ distance: 0.25, depth: 1 })).toEqual([0.75, 0]);
});
