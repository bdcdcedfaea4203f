import fc from "fast-check";
import { expect, test } from "vitest";
import { add, cross, dot, scale, toVector, unit } from "../../layouts/geometry.js";
import { getLayout } from "../../layouts/named-layouts.js";
import {
  AWKWARD_LAYOUTS,
  gainsAt,
  largestDifference,
  namedLayouts,
  probeDirections,
  randomLayouts,
  symmetricLayouts,
} from "../../testkit/panners.js";
import { directionsOf, mirrorPartners } from "./directions.js";
import { imaginaryMesh } from "./imaginary-mesh.js";
import { createImaginaryVbap, imaginaryVbap } from "./vbap-imaginary.js";

const examples = [...namedLayouts(), ...AWKWARD_LAYOUTS].map((layout) => [layout]);

test("the triangles tile the sphere once, and every loudspeaker is a corner", () => {
  fc.assert(
    fc.property(randomLayouts, (layout) => {
      const { points, triangles } = imaginaryMesh(directionsOf(layout));
      const areas = triangles.map((corners) => {
        const [a, b, c] = corners.map((corner) => points[corner]);
        return 2 * Math.atan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
      });
      expect(Math.min(...areas)).toBeGreaterThan(0);
      expect(areas.reduce((sum, area) => sum + area)).toBeCloseTo(4 * Math.PI, 8);
      expect(new Set(triangles.flat()).size).toBe(points.length);
    }),
    { examples, numRuns: 300 },
  );
});

test("the gains do not jump across any edge", () => {
  fc.assert(
    fc.property(randomLayouts, (layout) => {
      const { pan, mesh } = createImaginaryVbap(layout);
      const jumps = mesh.edges.map(([a, b]) => {
        const beside = (step) => gainsAt(pan, layout, unit(add(unit(add(a, b)), scale(unit(cross(a, b)), step))));
        return largestDifference(beside(1e-9), beside(-1e-9));
      });
      expect(Math.max(...jumps)).toBeLessThan(1e-4);
    }),
    { examples, numRuns: 60 },
  );
});

test("a symmetric layout gives mirrored gains", () => {
  fc.assert(
    fc.property(symmetricLayouts, (layout) => {
      const partners = mirrorPartners(directionsOf(layout));
      const { pan } = createImaginaryVbap(layout);
      const errors = probeDirections(layout).map(([x, y, z]) => {
        const mirrored = gainsAt(pan, layout, [-x, y, z]);
        return largestDifference(
          gainsAt(pan, layout, [x, y, z]),
          partners.map((partner) => mirrored[partner]),
        );
      });
      expect(Math.max(...errors)).toBeLessThan(1e-8);
    }),
    { examples: examples.filter(([layout]) => mirrorPartners(directionsOf(layout))), numRuns: 150 },
  );
});

test("a source above a flat layout feeds every loudspeaker alike", () => {
  const layout = getLayout("0+5+0");
  const gains = gainsAt(createImaginaryVbap(layout).pan, layout, toVector(0, 90));
  expect(largestDifference(gains, Array(5).fill(1 / Math.sqrt(5)))).toBeLessThan(1e-12);
});

test("a bottom layer at the front leaves the floor open, so that a source can fade into it", () => {
  const layout = getLayout("9+10+3");
  const { pan } = imaginaryVbap(directionsOf(layout), { dispose: "below" });
  const power = (elevation) => Math.hypot(...gainsAt(pan, layout, toVector(0, elevation))) ** 2;
  expect([-30, -60, -90].map(power)).toEqual([expect.closeTo(1, 9), expect.closeTo(0.5, 9), 0]);
});
