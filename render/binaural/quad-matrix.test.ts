import fc from "fast-check";
import { expect, test } from "vitest";
import { noise, worstError } from "../../testkit/dsp.js";
import { Workspace } from "../kernels/workspace.js";
import { QuadMatrix } from "./quad-matrix.js";

test("the product equals a plain one in each lane", () => {
  const size = fc.integer({ min: 1, max: 13 });
  fc.assert(
    fc.property(size, size, fc.nat(1000), (rows, columns, seed) => {
      const [workspace, entries, quads] = [new Workspace(), noise(rows * columns, seed), noise(4 * columns, seed + 1)];
      const matrix = new QuadMatrix(workspace, rows, columns, (row, column) => entries[row * columns + column]);
      const product = matrix.times(workspace.storeFloats(quads)) / 4;
      const expected = Float64Array.from({ length: 4 * rows }, (_, word) =>
        entries
          .subarray((word >> 2) * columns, ((word >> 2) + 1) * columns)
          .reduce((sum, entry, column) => sum + entry * quads[4 * column + (word % 4)], 0),
      );
      expect(worstError([workspace.f32.subarray(product, product + 4 * rows)], [expected])).toBeLessThan(2e-6);
    }),
    { numRuns: 10 },
  );
});

test("imposed magnitudes keep the phases, and leave zero alone", () => {
  const [workspace, values, wanted] = [new Workspace(), noise(40, 1).fill(0, 0, 2), noise(40, 2)];
  const address = workspace.storeFloats(values);
  workspace.kernels.imposeMagnitudes(address, 10, workspace.storeFloats(wanted));
  const magnitude = (pairs, word) => Math.hypot(pairs[word & ~1], pairs[word | 1]);
  const expected = values.map((value, word) => value && (value * magnitude(wanted, word)) / magnitude(values, word));
  expect(worstError([workspace.f32.subarray(address / 4, address / 4 + 40)], [expected])).toBeLessThan(1e-6);
});
