import fc from "fast-check";
import solver from "javascript-lp-solver";
import { expect, test } from "vitest";
import { add, angleBetween, dot, norm, scale, sphereLattice, toVector } from "../../layouts/geometry.js";
import { AWKWARD_LAYOUTS, freeLayout, gainsAt, namedLayouts, randomLayouts, ring } from "../../testkit/panners.js";
import { largestGap, oneObject, source, steadyGains } from "../../testkit/scene.js";
import { directionsOf } from "./directions.js";
import { l1Panner } from "./l1.js";

const mix = (gains, speakers) => speakers.map((speaker, i) => scale(speaker, gains[i])).reduce(add);

/** The least Σ cost·g with L·g = target and g ≥ 0. */
function solve(speakers, target, costs = speakers.map(() => 1)) {
  // The simplex would pivot on coordinates such as cos 90° = 6e-17.
  const [x, y, z] = [0, 1, 2].map((axis) => (vector) => Math.round(vector[axis] * 1e12) / 1e12);
  return solver.Solve({
    optimize: "cost",
    opType: "min",
    constraints: { x: { equal: x(target) }, y: { equal: y(target) }, z: { equal: z(target) } },
    variables: Object.fromEntries(speakers.map((s, i) => [`g${i}`, { cost: costs[i], x: x(s), y: y(s), z: z(s) }])),
  });
}

test("the gains have the least sum that a linear-programming solver finds", () => {
  let solved = 0;
  fc.assert(
    fc.property(randomLayouts, (layout) => {
      const speakers = directionsOf(layout);
      const { pan } = l1Panner(speakers);
      for (const source of [...sphereLattice(30), ...ring(7, 0, 3).map((angles) => toVector(...angles))]) {
        const gains = gainsAt(pan, layout, source);
        const reached = mix(gains, speakers);
        const { feasible, result } = solve(speakers, source);
        expect(Math.min(...gains)).toBeGreaterThanOrEqual(0);
        expect(angleBetween(reached, source) < 1e-6).toBe(feasible);
        if (!feasible) continue;
        expect(gains.reduce((sum, gain) => sum + gain) / norm(reached) / result).toBeCloseTo(1, 6);
        solved++;
      }
    }),
    { examples: [...namedLayouts(), ...AWKWARD_LAYOUTS].map((layout) => [layout]), numRuns: 70 },
  );
  expect(solved).toBeGreaterThan(500);
});

test("within a face of many corners, no other solution has less power", () => {
  const layout = freeLayout([0, 40, 95, 150, 200, 230, 310].map((azimuth) => [azimuth, 30]));
  const speakers = directionsOf(layout);
  const { pan } = l1Panner(speakers);
  for (const source of sphereLattice(300).filter((direction) => dot(direction, [0, 0, 1]) > 0.5)) {
    const gains = gainsAt(pan, layout, source);
    // g is the least member of a convex set exactly if g·h ≥ g·g = 1 for every member h.
    expect(solve(speakers, mix(gains, speakers), gains).result).toBeCloseTo(1, 6);
  }
});

test.each(["vbip", "vbp", "vbap-derived"])("%s favours no side of a four-cornered face", async (panner) => {
  for (const place of [{ elevation: 70 }, { azimuth: 180, elevation: 15 }]) {
    const gains = await steadyGains(oneObject(source(place)), { layout: "4+5+0", panner });
    const mirrored = gains.names.map((name) => {
      const partner = name.replace(/[+-](?!000)/, (sign) => (sign === "+" ? "-" : "+"));
      return gains[gains.names.indexOf(partner)];
    });
    expect(largestGap(gains, mirrored)).toBeLessThan(2e-3);
  }
});
