import fc from "fast-check";
import { expect, test } from "vitest";
import { between, directions, near } from "../testkit/layouts.js";
import { extentToPolar, extentToRoom, polarToRoom, roomToPolar } from "./conversion.js";
import { toVector } from "./geometry.js";

test.each([
  [0, 0, [0, 1, 0]],
  [30, 0, [-1, 1, 0]],
  [-30, 30, [1, 1, 1]],
  [110, -30, [-1, -1, -1]],
  [-70, 0, [1, 0, 0]],
  [-180, 0, [0, -1, 0]],
  [0, 90, [0, 0, 1]],
])("azimuth %d, elevation %d is the room's %j", (azimuth, elevation, room) => {
  expect(polarToRoom({ azimuth, elevation, distance: 1 })).toEqual(near(room));
  expect(Object.values(roomToPolar(room))).toEqual(near([azimuth, elevation, 1]));
});

test("a sphere becomes a cube, symmetrically, and comes back", () => {
  fc.assert(
    fc.property(directions, between(0.01, 2), ({ azimuth, elevation }, distance) => {
      const [x, y, z] = polarToRoom({ azimuth, elevation, distance });
      expect(Math.max(...[x, y, z].map(Math.abs))).toBeCloseTo(distance, 9);
      expect(polarToRoom({ azimuth: -azimuth, elevation: -elevation, distance })).toEqual(near([-x, y, -z]));
      const back = roomToPolar([x, y, z]);
      expect(toVector(back.azimuth, back.elevation, back.distance)).toEqual(
        near(toVector(azimuth, elevation, distance)),
      );
    }),
  );
});

test("every point of the room comes back", () => {
  fc.assert(
    fc.property(between(-1, 1), between(-1, 1), between(-1, 1), (...room) => {
      expect(polarToRoom(roomToPolar(room))).toEqual(near(room));
    }),
  );
});

test("width lies along X in front, and along Y at the side", () => {
  const extent = { width: 60, height: 0, depth: 0 };
  const sagitta = (1 - Math.sqrt(3) / 2) / 2;
  expect(extentToRoom({ azimuth: 0, elevation: 0, distance: 1 }, extent)).toEqual(near([0.5, sagitta, 0]));
  expect(extentToRoom({ azimuth: 90, elevation: 0, distance: 1 }, extent)).toEqual(near([sagitta, 0.5, 0]));
});

test("the width of a source in front comes back", () => {
  const front = { azimuth: 0, elevation: 0, distance: 1 };
  fc.assert(
    fc.property(between(0, 360), (width) => {
      const back = extentToPolar(front, extentToRoom(front, { width, height: 0, depth: 0 }));
      expect(Object.values(back)).toEqual(near([width, 0, 0], 4));
    }),
  );
});
