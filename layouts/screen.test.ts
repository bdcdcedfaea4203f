import { expect, test } from "vitest";
import { near, refusal } from "../testkit/layouts.js";
import { DEGREE } from "./geometry.js";
import { DEFAULT_SCREEN, screenEdges } from "./screen.js";

const polar = (azimuth, elevation, widthAzimuth, distance = 1) => {
  return { type: "polar", aspectRatio: 1, centre: { azimuth, elevation, distance }, widthAzimuth };
};
const edges = (screen) => Object.values(screenEdges(screen));

test("the default screen is 58° wide", () => {
  const top = Math.atan(Math.tan(29 * DEGREE) / 1.78) / DEGREE;
  expect(edges(DEFAULT_SCREEN)).toEqual(near([29, -29, -top, top]));
});

test("the edges follow the centre, whatever its distance", () => {
  expect(edges(polar(20, 0, 40, 3))).toEqual(near([40, 0, -20, 20]));
  expect(edges(polar(0, 10, 40)).slice(2)).toEqual(near([-10, 30]));
});

test("a Cartesian screen as wide as the room spans 90°", () => {
  expect(edges({ type: "cartesian", aspectRatio: 1, centre: [0, 1, 0], widthX: 2 })).toEqual(near([45, -45, -45, 45]));
});

test.each([
  ["past the back", polar(170, 0, 40)],
  ["past a pole", polar(0, 80, 40)],
  ["of no width", polar(0, 0, 0)],
  ["at the listener", polar(0, 0, 40, 0)],
])("a screen %s is refused", (_, screen) => {
  expect(refusal(() => screenEdges(screen, "APR_1001"))).toMatchObject({ code: "screen-invalid", element: "APR_1001" });
});
