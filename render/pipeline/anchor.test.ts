import fc from "fast-check";
import { expect, test } from "vitest";
import { toVector, wrapAzimuth } from "../../layouts/geometry.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { cartesian } from "../../testkit/master.js";
import { largestGap, oneObject, steadyGains, tags } from "../../testkit/scene.js";

const gainsAt = (place, size, options) =>
  steadyGains(oneObject(cartesian(...place) + tags({ width: size, height: size, depth: size })), options);

function heard(gains, layout) {
  const places = getLayout(layout).channels.map(({ real }) => toVector(real.azimuth, real.elevation));
  const along = (axis) => gains.reduce((sum, gain, index) => sum + gain * gain * places[index][axis], 0);
  const [x, y] = [along(0), along(1)];
  return { azimuth: (Math.atan2(-x, y) * 180) / Math.PI, length: Math.hypot(x, y) };
}

test("a source in the rear left corner of 7.1.4 stays in the rear loudspeaker as it grows", async () => {
  const gains = await gainsAt([-1, -1, 0], 0.25, { layout: "7.1.4" });
  const of = (name) => gains[gains.names.indexOf(name)];
  expect(of("M+135")).toBeGreaterThan(3 * of("M+090"));
  expect(of("M+090")).toBeGreaterThan(0.01);
});

test("a source on a wall keeps its azimuth and its power", async () => {
  const tenths = (min) => fc.integer({ min, max: 10 }).map((value) => value / 10);
  const onWall = fc
    .tuple(fc.constantFrom(-1, 1), tenths(-10), tenths(0), fc.boolean())
    .map(([wall, along, Z, side]) => (side ? [wall, along, Z] : [along, wall, Z]));
  const layouts = fc.constantFrom("5.1", "5.1.2", "7.1.2", "7.1.4");
  await fc.assert(
    fc.asyncProperty(onWall, fc.constantFrom(0.1, 0.25, 0.4), layouts, async (place, size, layout) => {
      const [point, grown] = await Promise.all([0, size].map((each) => gainsAt(place, each, { layout })));
      const [before, after] = [heard(point, layout), heard(grown, layout)];
      fc.pre(before.length > 0.7);
      expect(Math.abs(wrapAzimuth(after.azimuth - before.azimuth))).toBeLessThan(15);
      expect(Math.hypot(...grown)).toBeCloseTo(1, 5);
    }),
    { numRuns: 30 },
  );
});

test.each([undefined, "allrad"])("with the panner %s, the first bit of size makes no step", async (panner) => {
  for (const place of [
    [-1, -1, 0],
    [0.3, -0.2, 0.4],
    [0, 0, 0],
  ]) {
    const [point, grown] = await Promise.all([0, 1e-9].map((size) => gainsAt(place, size, { layout: "5.1", panner })));
    expect(largestGap(point, grown)).toBeLessThan(1e-3);
  }
});
