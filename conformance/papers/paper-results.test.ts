import { expect, test } from "vitest";
import { PAPER_RESULTS } from "./paper-results.js";

test.each(PAPER_RESULTS)("$name: $shows", ({ run }) => {
  const { error, tolerance, detail } = run();
  expect(error, detail).toBeLessThanOrEqual(tolerance);
});
