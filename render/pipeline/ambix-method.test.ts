import fc from "fast-check";
import { expect, test } from "vitest";
import { angleBetween, norm, unitVector } from "../../layouts/geometry.js";
import { harmonicsUpTo, sn3d } from "../../testkit/harmonics.js";
import { directions, near } from "../../testkit/layouts.js";
import { cartesian } from "../../testkit/master.js";
import {
  decibels,
  energyOf,
  impulse,
  inner,
  largestGap,
  oneObject,
  render,
  source,
  steadyGains,
} from "../../testkit/scene.js";
import { maxReWeights } from "../ambisonics/harmonics.js";

const encoded = (order, block) => steadyGains(oneObject(block), { layout: `ambix:${order}` });

/** What an ideal max-rE decoder makes of SN3D gains, against a point source. */
function decodedPower(order, gains) {
  const weights = maxReWeights(order);
  const power = (values) =>
    harmonicsUpTo(order).reduce((sum, [n], acn) => sum + (2 * n + 1) * (weights[n] * values[acn]) ** 2, 0);
  return power(gains) / power(sn3d(order, { azimuth: 0, elevation: 0 }));
}

test("a point source is its plain SN3D encoding, over its distance beyond 1", async () => {
  await fc.assert(
    fc.asyncProperty(directions, fc.integer({ min: 1, max: 7 }), fc.constantFrom(1, 4), async (at, order, distance) => {
      const expected = sn3d(order, at).map((gain) => gain / distance);
      expect(largestGap(await encoded(order, source({ ...at, distance })), expected)).toBeLessThan(1e-6);
    }),
    { numRuns: 30 },
  );
});

test("the room's front left corner is at 30°", async () => {
  expect(largestGap(await encoded(3, cartesian(-1, 1)), sn3d(3, { azimuth: 30, elevation: 0 }))).toBeLessThan(1e-6);
});

test("interior distance follows Eq. 26 of the thesis, down to W alone", async () => {
  for (const distance of [0.9, 0.5, 0]) {
    const gains = await encoded(5, source({ distance }));
    expect(gains[3] / gains[0]).toBeCloseTo(distance / (3.57 - 2.57 * distance), 6);
  }
});

test("an arc weights degree m by sinc(m·width/2)", async () => {
  const gains = await encoded(3, source({ width: 120 }));
  const expected = sn3d(3, { azimuth: 0, elevation: 0 }).map((gain, acn) => {
    const angle = (harmonicsUpTo(3)[acn][1] * Math.PI) / 3;
    return angle === 0 ? gain : (gain * Math.sin(angle)) / angle;
  });
  expect(gains.map((gain) => gain / gains[0])).toEqual(near(expected, 6));
});

test.each([1, 3, 7])("order %d loses its direction steadily as a source grows", async (order) => {
  let previous = 1;
  for (const size of [15, 30, 60, 90, 180, 270, 360]) {
    const gains = await encoded(order, source({ width: size, height: size }));
    expect(gains[3] / gains[0]).toBeLessThan(previous - 1e-4);
    previous = gains[3] / gains[0];
  }
  expect(previous).toBeCloseTo(0, 6);
});

test.each([1, 4, 7])("order %d keeps the decoded power", async (order) => {
  const diverged = `${source()}<objectDivergence azimuthRange="60">0.5</objectDivergence>`;
  for (const block of [diverged, source({ width: 200, height: 40 }), source({ distance: 0.6, depth: 0.5 })])
    expect(decodedPower(order, await encoded(order, block))).toBeCloseTo(1, 5);
});

test("full divergence is the two outer sources", async () => {
  const gains = await encoded(2, `${source()}<objectDivergence azimuthRange="40">1</objectDivergence>`);
  const [left, right] = [40, -40].map((azimuth) => sn3d(2, { azimuth, elevation: 0 }));
  const mean = left.map((gain, acn) => (gain + right[acn]) / 2);
  expect(gains.map((gain) => gain / gains[0])).toEqual(near(mean, 6));
});

const diffuseResponse = (order, place) =>
  render(oneObject(source({ ...place, diffuse: 1 })), [impulse(6000)], { layout: `ambix:${order}` });
const intensityOf = ([w, y, z, x]) => [-inner(w, y), inner(w, x), inner(w, z)];

test.each([1, 3, 7])("at order %d a diffuse object has a point's level in every order", async (order) => {
  for (const place of [{}, { azimuth: 90 }, { azimuth: 45, elevation: 35 }, { distance: 0 }]) {
    const output = await diffuseResponse(order, place);
    for (let n = 0; n <= order; n++)
      expect(Math.abs(decibels(energyOf(output.slice(n * n, (n + 1) ** 2))))).toBeLessThan(0.5);
  }
});

test("a diffuse object keeps its direction, but is no plane wave", async () => {
  await fc.assert(
    fc.asyncProperty(directions, fc.constantFrom(1, 3, 7), async (at, order) => {
      const intensity = intensityOf(await diffuseResponse(order, at));
      expect(angleBetween(intensity, unitVector(at))).toBeLessThan(4);
      expect(norm(intensity)).toBeLessThan(0.95);
    }),
    { numRuns: 10 },
  );
});
