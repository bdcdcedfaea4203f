import fc from "fast-check";
import { expect, test } from "vitest";
import { add, DEGREE, localFrame, scale, toPolar } from "../../layouts/geometry.js";
import { n3d } from "../../testkit/harmonics.js";
import { between, directions } from "../../testkit/layouts.js";
import { largestGap } from "../../testkit/scene.js";
import { encodeArc } from "./arc-encoder.js";

test("the mean over an arc equals Simpson's rule along it", () => {
  const steps = 400;
  const orders = fc.integer({ min: 1, max: 7 });
  fc.assert(
    fc.property(directions, between(0, 360), fc.constantFrom("right", "up"), orders, (centre, degrees, axis, order) => {
      const frame = localFrame(centre.azimuth, centre.elevation);
      const mean = new Float64Array((order + 1) ** 2);
      for (let step = 0; step <= steps; step++) {
        const angle = (step / steps - 0.5) * degrees * DEGREE;
        const point = add(scale(frame.front, Math.cos(angle)), scale(frame[axis], Math.sin(angle)));
        const weight = (step % steps === 0 ? 1 : 2 + 2 * (step % 2)) / (3 * steps);
        for (const [acn, value] of n3d(order, toPolar(point)).entries()) mean[acn] += weight * value;
      }
      const encoded = new Float64Array(mean.length);
      encodeArc(frame.front, frame[axis], degrees, order, encoded);
      expect(largestGap(encoded, mean)).toBeLessThan(1e-6);
    }),
    { numRuns: 20 },
  );
});
