import fc from "fast-check";
import { expect, test } from "vitest";
import { between, directions, near } from "../testkit/layouts.js";
import {
  add,
  angleBetween,
  azimuthWithin,
  cross,
  interpolate,
  localFrame,
  norm,
  sphereLattice,
  toPolar,
  toVector,
  unit,
  unitVector,
  wrapAzimuth,
} from "./geometry.js";

test("X points right, Y front and Z up, and azimuth grows to the left", () => {
  expect(toVector(0, 0)).toEqual(near([0, 1, 0]));
  expect(toVector(90, 0, 2)).toEqual(near([-2, 0, 0]));
  expect(toVector(-30, 60)).toEqual(near([0.25, Math.sqrt(3) / 4, Math.sqrt(3) / 2]));
});

test("polar coordinates survive a trip through a vector", () => {
  fc.assert(
    fc.property(between(-179, 179), between(-89, 89), between(0.01, 10), (...polar) => {
      expect(Object.values(toPolar(toVector(...polar)))).toEqual(near(polar));
    }),
  );
});

test("the local frame is right-handed, faces its direction and keeps its right axis level", () => {
  fc.assert(
    fc.property(directions, ({ azimuth, elevation }) => {
      const { right, front, up } = localFrame(azimuth, elevation);
      expect(front).toEqual(near(toVector(azimuth, elevation)));
      expect(right).toEqual(near(toVector(azimuth - 90, 0)));
      expect(cross(right, front)).toEqual(near(up));
    }),
  );
});

test("angles are exact near 0° and 180°", () => {
  expect(angleBetween(toVector(0, 0), toVector(1e-7, 0))).toBeCloseTo(1e-7, 14);
  expect(angleBetween(unitVector({ azimuth: 20, elevation: 10 }), toVector(-160, -10, 3))).toBeCloseTo(180, 9);
});

test("a vector of no length counts as front", () => {
  expect(unit([0, 0, 0])).toEqual([0, 1, 0]);
  expect(unit([3, 0, -4])).toEqual(near([0.6, 0, -0.8]));
});

test("azimuths wrap into [−180, 180)", () => {
  expect([180, -180, 330, -190, 725].map(wrapAzimuth)).toEqual([-180, -180, -30, 170, 5]);
});

test.each([
  [0, -180, 180, 0, true],
  [-180, 180, 180, 0, true],
  [179, 180, 180, 0, false],
  [180, 170, -170, 0, true],
  [0, 170, -170, 0, false],
  [29.5, 30, 45, 1, true],
  [45.5, 30, 45, 1, true],
  [46.5, 30, 45, 1, false],
])("azimuth %d within [%d, %d] ± %d is %s", (azimuth, start, end, tolerance, within) => {
  expect(azimuthWithin(azimuth, start, end, tolerance)).toBe(within);
});

test("interpolation is linear between knots and constant outside", () => {
  expect([-1, 0, 1, 2, 3, 9].map((x) => interpolate(x, [0, 2, 4], [10, 20, 0]))).toEqual([10, 10, 15, 20, 10, 0]);
});

test("the lattice has the moments of a uniform sphere", () => {
  const points = sphereLattice(2000);
  expect(points.map(norm)).toEqual(near(points.map(() => 1)));
  expect(norm(points.reduce(add)) / 2000).toBeLessThan(1e-3);
  const squares = points.map((point) => point.map((value) => value ** 2 / 2000)).reduce(add);
  expect(squares).toEqual(near([1 / 3, 1 / 3, 1 / 3], 3));
});
