import fc from "fast-check";
import { expect, test } from "vitest";
import { cross, dot, sphereLattice, subtract, toVector } from "./geometry.js";
import { hullFaces, hullTriangles, orderAround } from "./hull.js";

test("a cube has six square faces, anticlockwise from outside", () => {
  const cube = [-1, 1].flatMap((x) => [-1, 1].flatMap((y) => [-1, 1].map((z) => [x, y, z])));
  const faces = hullFaces(cube);
  expect(faces.map(({ corners }) => corners.length)).toEqual([4, 4, 4, 4, 4, 4]);
  for (const { corners, normal, offset } of faces) {
    const [a, b, c] = corners.map((corner) => cube[corner]);
    expect(offset).toBeCloseTo(1, 12);
    expect(dot(cross(subtract(b, a), subtract(c, b)), normal)).toBeCloseTo(4, 12);
  }
});

test("n points on a sphere make 2n − 4 triangles, with no point outside any", () => {
  fc.assert(
    fc.property(fc.shuffledSubarray(sphereLattice(60), { minLength: 6 }), (points) => {
      const triangles = hullTriangles(points);
      expect(triangles).toHaveLength(2 * points.length - 4);
      const heights = triangles.flatMap(({ normal, offset }) => points.map((point) => dot(normal, point) - offset));
      expect(Math.max(...heights)).toBeLessThan(1e-9);
    }),
  );
});

test("a dome above the listener has one face with a negative offset", () => {
  const dome = [toVector(0, 30), toVector(120, 30), toVector(-120, 30), toVector(0, 90)];
  const offsets = hullFaces(dome).map(({ offset }) => offset);
  expect(offsets.filter((offset) => offset <= 0)).toEqual([expect.closeTo(-0.5, 12)]);
});

test("points are ordered anticlockwise as seen from the axis's tip", () => {
  const ring = [0, 100, -100, 50].map((azimuth) => toVector(azimuth, 0));
  expect(orderAround([0, 1, 2, 3], ring, [0, 0, 1])).toEqual([2, 0, 3, 1]);
});
