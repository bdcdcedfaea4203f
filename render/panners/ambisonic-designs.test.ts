import { expect, test } from "vitest";
import { measure } from "../../conformance/analysis/measures.js";
import { angleBetween, dot, norm, sphereLattice, toVector } from "../../layouts/geometry.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { AWKWARD_LAYOUTS, freeLayout, gainsAt, largestDifference, ring } from "../../testkit/panners.js";
import { createBasis, matrixLaw, orderWeights } from "../ambisonics/basis.js";
import { legendrePolynomials, maxReWeights } from "../ambisonics/harmonics.js";
import { createDecoder, createPanner, decoderNames } from "./create-panner.js";
import { directionsOf } from "./directions.js";

const horizon = ring(72, 0, 1).map((angles) => toVector(...angles));
const tilt = (Math.atan(0.5) * 180) / Math.PI;
const icosahedron = freeLayout([[0, 90], [0, -90], ...ring(5, tilt), ...ring(5, -tilt, 36)]);
const octagon = freeLayout(ring(8));
const measuresOf = (pan, layout, sources) => sources.map((v) => measure(gainsAt(pan, layout, v), directionsOf(layout)));

test.each(decoderNames())("the decoder %s has the content's columns and a mean power of 1", (name) => {
  for (const [layout, order] of [
    [getLayout("4+5+0"), 3],
    [getLayout("0+5+0"), 9],
    [getLayout("0+2+0"), 1],
    [AWKWARD_LAYOUTS[4], 2],
  ]) {
    const sources = name === "gerzon" || layout.name.startsWith("0+") ? horizon : sphereLattice(600);
    for (const matrix of createDecoder(layout, name, order).bands) {
      expect(matrix.map((row) => row.length)).toEqual(directionsOf(layout).map(() => (order + 1) ** 2));
      const total = measuresOf(matrixLaw(matrix), layout, sources).reduce((sum, { energy }) => sum + energy, 0);
      expect(total / sources.length).toBeCloseTo(1, 2);
    }
  }
});

test("a decoder of lower order than the content ignores the rest, and one of higher order is cut to it", () => {
  const rows = (spec, order) => createDecoder(getLayout("4+5+0"), spec, order).bands[0].map((row) => [...row]);
  expect(rows("epad:order=1", 2)).toEqual(rows("epad", 1).map((row) => [...row, 0, 0, 0, 0, 0]));
  expect(rows("epad:order=5", 2)).toEqual(rows("epad", 2));
});

test.each(["sampling", "mode-matching", "epad"])("on regular layouts %s reaches the longest possible rE", (name) => {
  // The largest root of the Legendre polynomial of degree 3, and of the Chebyshev polynomial of degree 4.
  for (const [layout, sources, longest] of [
    [icosahedron, sphereLattice(30), Math.sqrt(3 / 5)],
    [octagon, horizon, Math.cos(Math.PI / 8)],
  ]) {
    const [pan] = createPanner(layout, `${name}:weights=max-rE,normalise=off`).bands;
    for (const [i, { energy, energyVector }] of measuresOf(pan, layout, sources).entries()) {
      expect(energy).toBeCloseTo(1, 9);
      expect(dot(energyVector, sources[i])).toBeCloseTo(longest, 5);
    }
  }
});

test("on an irregular layout mode-matching still has rV = 1, and epad constant energy", () => {
  const layout = getLayout("9+10+3");
  const sources = sphereLattice(50);
  const matched = measuresOf(createPanner(layout, "mode-matching:order=2").bands[0], layout, sources);
  for (const [i, { velocityVector }] of matched.entries()) {
    expect(largestDifference(velocityVector, sources[i])).toBeLessThan(1e-9);
  }
  const preserved = measuresOf(createPanner(layout, "epad:order=2,normalise=off").bands[0], layout, sources);
  for (const { energy } of preserved) expect(energy).toBeCloseTo(1, 9);
});

test.each([true, false])("in-phase weights give the pattern of a cardioid to the order's power (2-D: %s)", (flat) => {
  const basis = createBasis(4, flat);
  const weights = orderWeights("in-phase", basis);
  const pattern = (angle) => basis.kernel(angle).reduce((sum, value, n) => sum + value * weights[n], 0);
  for (const angle of [0.4, 1.5, 2.6]) expect(pattern(angle) / pattern(0)).toBeCloseTo(Math.cos(angle / 2) ** 8, 12);
});

test("allrad2 is the sum in energy over virtual loudspeakers that defines it", () => {
  const layout = getLayout("4+5+0");
  const [virtualLaw] = createPanner(layout, "vbap-imaginary").bands;
  const source = toVector(50, 20);
  const weights = maxReWeights(5);
  const powers = Array(9).fill(0);
  for (const virtual of sphereLattice(3000)) {
    const pattern = legendrePolynomials(5, dot(virtual, source)).reduce((sum, p, n) => {
      return sum + (2 * n + 1) * weights[n] * p;
    }, 0);
    for (const [i, gain] of gainsAt(virtualLaw, layout, virtual).entries()) powers[i] += (gain * pattern) ** 2;
  }
  const total = powers.reduce((sum, power) => sum + power);
  const expected = powers.map((power) => Math.sqrt(power / total));
  const gains = gainsAt(createPanner(layout, "allrad2:normalise=off").bands[0], layout, source);
  expect(largestDifference(gains, expected)).toBeLessThan(2e-3);
});

test("gerzon's high band finds the max-rE decoder of a regular ring, and aims rE on 0+5+0", () => {
  for (const { energyVector } of measuresOf(createPanner(octagon, "gerzon").bands[1], octagon, horizon)) {
    expect(norm(energyVector)).toBeCloseTo(Math.SQRT1_2, 4);
  }
  const layout = getLayout("0+5+0");
  const measures = measuresOf(createPanner(layout, "gerzon").bands[1], layout, horizon);
  expect(Math.max(...measures.map(({ energyVector }, i) => angleBetween(energyVector, horizon[i])))).toBeLessThan(2);
});

test("gerzon plays a source overhead from every loudspeaker of a ring alike", () => {
  for (const pan of createPanner(octagon, "gerzon").bands) {
    expect(largestDifference(gainsAt(pan, octagon, [0, 0, 1]), Array(8).fill(8 ** -0.5))).toBeLessThan(1e-6);
  }
});

test("mpd recovers a source that stands at a loudspeaker", () => {
  const layout = getLayout("4+7+0");
  const [pan] = createPanner(layout, "mpd").bands;
  for (const [i, speaker] of directionsOf(layout).entries()) {
    const gains = gainsAt(pan, layout, speaker);
    expect([gains[i], Math.hypot(...gains)]).toEqual([expect.closeTo(1, 9), expect.closeTo(1, 9)]);
  }
});

test.each(["0+2+0", "3.1.2", "0+5+0", "9+10+3"])("gerzon's bands agree in polarity at the front of %s", (name) => {
  const layout = getLayout(name);
  const [low, high] = createPanner(layout, "gerzon").bands.map((pan) => gainsAt(pan, layout, toVector(20, 0)));
  expect(low.reduce((sum, gain, i) => sum + gain * high[i], 0)).toBeGreaterThan(0.3);
});
