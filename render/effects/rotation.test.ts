import fc from "fast-check";
import { expect, test } from "vitest";
import { DEGREE, toPolar, unitVector } from "../../layouts/geometry.js";
import { n3d, sn3d } from "../../testkit/harmonics.js";
import { directions } from "../../testkit/layouts.js";
import { cartesian, polar, position } from "../../testkit/master.js";
import {
  bedChannel,
  HALF_POWER,
  hoaPack,
  inner,
  largestGap,
  oneObject,
  sounding,
  source,
  steadyGains,
} from "../../testkit/scene.js";
import { createRotator, harmonicRotation } from "./rotation.js";

const angle = fc.integer({ min: -3600, max: 3600 }).map((tenths) => tenths / 10);
const rotations = fc.record({ yaw: angle, pitch: angle, roll: angle });

/** Three turns in the planes of the fixed axes: roll, then pitch, then yaw. */
function turned(direction, { yaw, pitch, roll }) {
  const turn = (a, b, degrees) => {
    const [cosine, sine] = [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)];
    return [a * cosine - b * sine, a * sine + b * cosine];
  };
  let [x, y, z] = unitVector(direction);
  [z, x] = turn(z, x, roll);
  [y, z] = turn(y, z, pitch);
  [x, y] = turn(x, y, yaw);
  return toPolar([x, y, z]);
}

const heard = async (elements, rotate, layout = "9+10+3") =>
  sounding(await steadyGains(elements, { layout, rotate: { yaw: 0, pitch: 0, roll: 0, ...rotate } }));

test.each([0, 1, 2, 3, 4, 5, 6, 7, 15])("at order %d, rotating an encoding is encoding the rotation", (order) => {
  fc.assert(
    fc.property(directions, rotations, (direction, rotation) => {
      const field = n3d(order, direction);
      const rotated = harmonicRotation(createRotator(rotation), order).map((row) => inner(row, field));
      expect(largestGap(rotated, n3d(order, turned(direction, rotation)))).toBeLessThan(1e-9);
    }),
    { numRuns: order > 7 ? 2 : 20 },
  );
});

test("yaw moves to the left, pitch lifts the front, and roll lifts the left", async () => {
  expect(await heard(oneObject(source()), { yaw: 30 })).toEqual({ "M+030": 1 });
  expect(await heard(oneObject(source()), { pitch: 30 })).toEqual({ "U+000": 1 });
  expect(await heard(oneObject(source({ azimuth: 90 })), { roll: 30 })).toEqual({ "U+090": 1 });
  expect(await heard(oneObject(source()), { yaw: 45, pitch: 30, roll: 77 })).toEqual({ "U+045": 1 });
});

test("objects, beds and HOA turn alike", async () => {
  const at = { azimuth: 110, elevation: 0 };
  await fc.assert(
    fc.asyncProperty(rotations, async (rotate) => {
      const scenes = [[oneObject(source(at))], [oneObject(cartesian(-1, -1))], [bedChannel("M+110", polar(110))]];
      for (const [elements, field] of [...scenes, [hoaPack(3, "N3D"), n3d(3, at)]]) {
        const gains = await steadyGains(elements, { layout: "ambix:3", rotate }, field);
        expect(largestGap(gains, sn3d(3, turned(at, rotate)))).toBeLessThan(1e-5);
      }
    }),
    { numRuns: 10 },
  );
});

test("HOA is turned before it is decoded", async () => {
  const [at, rotate] = [
    { azimuth: -20, elevation: 15 },
    { yaw: 70, pitch: -25, roll: 40 },
  ];
  const gains = await steadyGains(hoaPack(3), { layout: "4+7+0", rotate }, sn3d(3, at));
  const expected = await steadyGains(hoaPack(3), { layout: "4+7+0" }, sn3d(3, turned(at, rotate)));
  expect(largestGap(gains, expected)).toBeLessThan(1e-6);
});

test("a bed is panned as a point source, and its LFE stays", async () => {
  expect(await heard(bedChannel("M+000", polar(0)), { yaw: 15 })).toEqual({ "M+000": HALF_POWER, "M+030": HALF_POWER });
  expect(await heard(bedChannel("LFE2", polar(-45, -30)), { yaw: 90 })).toEqual({ LFE2: 1 });
  expect(await heard(bedChannel("RC_LFE", position({ X: -1, Y: 1, Z: -1 })), { yaw: 90 })).toEqual({ LFE1: 1 });
});

test("a Cartesian object turns by its direction and keeps its distance", async () => {
  expect(await heard(oneObject(cartesian(0, 1)), { yaw: 110 }, "0+5+0")).toEqual({ "M+110": 1 });
  expect(await heard(oneObject(cartesian(0, 0.5)), { yaw: 180 })).toEqual(await heard(oneObject(cartesian(0, -0.5))));
});
