import fc from "fast-check";
import { expect, test } from "vitest";
import { add, angleBetween, dot, scale, sphereLattice, toVector, unit } from "../../layouts/geometry.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { freeLayout, gainsAt, largestDifference, namedLayouts, randomLayouts } from "../../testkit/panners.js";
import { directionsOf, isFlat } from "./directions.js";
import { pulkkiTriangles } from "./pulkki-triangles.js";
import { vbap } from "./vbap.js";

const reachedBy = (gains, speakers) => unit(speakers.map((speaker, i) => scale(speaker, gains[i])).reduce(add));
const examples = namedLayouts().map((layout) => [layout]);

test("stereo follows the tangent law, and holds a source beyond it at the nearer loudspeaker", () => {
  const layout = getLayout("0+2+0");
  const { pan } = vbap(directionsOf(layout));
  const [left, right] = gainsAt(pan, layout, toVector(10, 25));
  expect((left - right) / (left + right)).toBeCloseTo(Math.tan(Math.PI / 18) / Math.tan(Math.PI / 6), 12);
  expect([...gainsAt(pan, layout, toVector(-170, 0))]).toEqual([0, 1]);
});

test.each(["hull", "pulkki"])("with %s triangles, a source at a loudspeaker sounds from it alone", (triangulation) => {
  fc.assert(
    fc.property(randomLayouts, (layout) => {
      const speakers = directionsOf(layout);
      const { pan } = vbap(speakers, triangulation);
      const own = speakers.map((speaker, i) => gainsAt(pan, layout, speaker)[i]);
      expect(Math.min(...own)).toBeCloseTo(1, 9);
    }),
    { examples },
  );
});

test("no mix of loudspeakers comes nearer to the source than the one chosen", () => {
  fc.assert(
    fc.property(randomLayouts, (layout) => {
      const speakers = directionsOf(layout);
      fc.pre(!isFlat(speakers));
      const { pan } = vbap(speakers);
      for (const source of sphereLattice(40)) {
        const reached = reachedBy(gainsAt(pan, layout, source), speakers);
        // At the nearest point of a convex cone, no loudspeaker lies on the side of what is left of the source.
        const residual = add(source, scale(reached, -Math.max(dot(source, reached), 0)));
        expect(Math.max(...speakers.map((speaker) => dot(speaker, residual)))).toBeLessThan(1e-7);
      }
    }),
    { examples: examples.filter(([layout]) => !isFlat(directionsOf(layout))), numRuns: 60 },
  );
});

test("below a dome a source keeps its azimuth, and straight down it goes to the front", () => {
  const layout = getLayout("4+5+0");
  const { pan } = vbap(directionsOf(layout));
  const below = gainsAt(pan, layout, toVector(70, -40));
  expect(largestDifference(below, gainsAt(pan, layout, toVector(70, 0)))).toBeLessThan(1e-9);
  expect(gainsAt(pan, layout, [0, 0, -1])[2]).toBe(1);
});

test("Pulkki and Lokki's method keeps the shorter diagonal, and drops a triangle that holds a loudspeaker", () => {
  // biome-ignore format: a rhombus, and a triangle with its centre
  const [rhombus, star] = [[[40, 0], [-40, 0], [0, 20], [0, -20]], [[40, 0], [-40, 0], [0, 60], [0, 20]]]
    .map((directions) => pulkkiTriangles(directionsOf(freeLayout(directions))).map((corners) => corners.join("")));
  expect(rhombus).toEqual(["023", "123"]);
  expect(star).toEqual(["013", "023", "123"]);
});

test("Pulkki and Lokki's triangles cover all of 9+10+3", () => {
  const layout = getLayout("9+10+3");
  const speakers = directionsOf(layout);
  const { pan } = vbap(speakers, "pulkki");
  const errors = sphereLattice(500).map((v) => angleBetween(reachedBy(gainsAt(pan, layout, v), speakers), v));
  expect(Math.max(...errors)).toBeLessThan(1e-9);
});
