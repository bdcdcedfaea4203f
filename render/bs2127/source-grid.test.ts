import fc from "fast-check";
import { expect, test } from "vitest";
import { angleBetween, clamp, DEGREE, dot, localFrame, toVector } from "../../layouts/geometry.js";
import { between, directions } from "../../testkit/layouts.js";
import { largestGap } from "../../testkit/scene.js";
import { SourceGrid } from "./source-grid.js";

/** Six loudspeakers on the axes. */
const pan = (direction, gains) => gains.set(direction.flatMap((part) => [Math.max(part, 0), Math.max(-part, 0)]));

/** Every point of the grid in turn, with its angle to the nearest point of the spine. */
function twin({ azimuth, elevation }, width, height) {
  const { front, up, right } = localFrame(azimuth, elevation);
  const along = height > width ? up : right;
  const radius = Math.min(width, height) / 2;
  const end = (Math.max(width, height) / 2 - radius) * DEGREE;
  const [sums, gains] = [new Float64Array(6), new Float64Array(6)];
  for (let latitude = -90; latitude <= 90; latitude += 5) {
    const count = Math.max(1, Math.round(72 * Math.cos(latitude * DEGREE)));
    for (let column = 0; column < count; column++) {
      const point = toVector((360 * column) / count, latitude);
      const angle = clamp(Math.atan2(dot(point, along), dot(point, front)), -end, end);
      const nearest = front.map((part, axis) => part * Math.cos(angle) + along[axis] * Math.sin(angle));
      const weight = clamp(1 - (angleBetween(point, nearest) - radius) / 10, 0, 1);
      pan(point, gains);
      for (const [speaker, gain] of gains.entries()) sums[speaker] += weight * gain;
    }
  }
  return sums.map((sum) => sum / Math.hypot(...sums));
}

test("the kernel equals its twin, at the poles and behind too", () => {
  const [grid, gains] = [new SourceGrid(pan, 6), new Float64Array(6)];
  const agrees = (centre, width, height) => {
    grid.areaGains(centre.azimuth, centre.elevation, width, height, gains);
    expect(largestGap(gains, twin(centre, width, height))).toBeLessThan(1e-8);
  };
  const examples = [90, -90, 0].map((elevation) => [{ azimuth: 180, elevation }, 5, 5]);
  fc.assert(fc.property(directions, between(5, 180), between(5, 180), agrees), { numRuns: 60, examples });
});
