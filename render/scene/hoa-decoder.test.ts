import { expect, test } from "vitest";
import { add, angleBetween, scale, sphereLattice, toPolar, unitVector } from "../../layouts/geometry.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { n3d, sn3d } from "../../testkit/harmonics.js";
import { freeLayout, ring } from "../../testkit/panners.js";
import { decibels, energyOf, hoaPack, largestGap, render, steadyGains } from "../../testkit/scene.js";

const DOME = freeLayout([...ring(8), ...ring(4, 45, 45), ...ring(4, -45, 45)]);
const AT = { azimuth: 20, elevation: 10 };

/** Frame i of the tracks is a plane wave from direction i. */
function decode(directions, options) {
  const waves = directions.map((direction) => sn3d(3, direction));
  const tracks = waves[0].map((_, acn) => Float32Array.from(waves, (wave) => wave[acn]));
  return render(hoaPack(3), tracks, options);
}

const energyVector = (output, frame, { channels }) =>
  channels.reduce((sum, { real }, index) => add(sum, scale(unitVector(real), output[index][frame] ** 2)), [0, 0, 0]);

test.each([
  ["7.1.2", getLayout("7.1.2")],
  ["9.1.6", getLayout("9.1.6")],
  ["3.1.2", getLayout("3.1.2")],
  ["a free layout", DOME],
])("on %s, HOA has unit mean power, its direction, and nothing in the LFE", async (_, layout) => {
  const output = await decode(sphereLattice(200).map(toPolar), { layout });
  expect(energyOf(output) / 200).toBeCloseTo(1, 2);
  expect(energyOf(output.filter((_, index) => layout.channels[index].lfe))).toBe(0);
  expect(angleBetween(energyVector(await decode([AT], { layout }), 0, layout), unitVector(AT))).toBeLessThan(15);
});

test.each(["allrad", "allrad2", "sampling", "mode-matching", "epad", "vbap-derived", "pmpd"])(
  "the decoder %s keeps level and direction, and is not the default",
  async (hoaDecoder) => {
    const everywhere = sphereLattice(200).map(toPolar);
    const output = await decode(everywhere, { layout: DOME, hoaDecoder });
    expect(Math.abs(decibels(energyOf(output) / 200))).toBeLessThan(0.5);
    const chosen = await decode([AT], { layout: DOME, hoaDecoder });
    expect(angleBetween(energyVector(chosen, 0, DOME), unitVector(AT))).toBeLessThan(15);
    const standard = await decode(everywhere, { layout: DOME });
    expect(Math.max(...output.map((samples, index) => largestGap(samples, standard[index])))).toBeGreaterThan(0.01);
  },
);

test("every normalisation reaches Ambisonic output as SN3D, with higher orders silent", async () => {
  const expected = [...sn3d(2, AT), ...Array(7).fill(0)];
  const weights = [Math.SQRT1_2, 1, 1, 1, ...[2, 2, Math.sqrt(3), 2, 2].map((weight) => weight / Math.sqrt(3))];
  const fields = { SN3D: sn3d(2, AT), N3D: n3d(2, AT), FuMa: sn3d(2, AT).map((gain, acn) => gain * weights[acn]) };
  for (const [normalization, field] of Object.entries(fields)) {
    const gains = await steadyGains(hoaPack(2, normalization), { layout: "ambix:3" }, field);
    expect(largestGap(gains, expected)).toBeLessThan(1e-6);
  }
});

test("orders that the output lacks are dropped with a warning", async () => {
  const gains = await steadyGains(hoaPack(3), { layout: "ambix:1" }, sn3d(3, AT));
  expect(largestGap(gains, sn3d(1, AT))).toBeLessThan(1e-6);
  expect(gains.findings.map(({ code }) => code)).toEqual(["hoa-order-dropped"]);
});
