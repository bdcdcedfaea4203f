import { expect, test } from "vitest";
import { noise } from "../../testkit/dsp.js";
import { applyMatrix } from "./gain-vector.js";
import { compileMatrix } from "./matrix-kernel.js";

test.each([1, 7, 8, 9, 22])("the kernel gives the bits of its twin for %i rows", (count) => {
  const rows = Array.from({ length: count }, (_, row) => Float64Array.from(noise(36, row)));
  const vector = Float64Array.from(noise(36, 99));
  const [actual, expected] = [new Float64Array(count), new Float64Array(count)];
  compileMatrix(rows)(vector, actual);
  applyMatrix(rows, vector, expected);
  expect(actual).toEqual(expected);
});
