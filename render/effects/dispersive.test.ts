import { describe, expect, test } from "vitest";
import { DEGREE } from "../../layouts/geometry.js";
import { sn3d } from "../../testkit/harmonics.js";
import { block, cartesian, timed } from "../../testkit/master.js";
import {
  decibels,
  energyOf,
  impulse,
  inner,
  largestGap,
  noise,
  octaveBand,
  oneObject,
  RATE,
  render,
  responseAt,
  roughness,
  sine,
  source,
} from "../../testkit/scene.js";

/** 1.5 ms. */
const STEP = 72;
const ORIGIN = 4000;
const responseOf = (place, options) => render(oneObject(place), [impulse(2 * ORIGIN, ORIGIN)], options);

/** By its power series. */
function bessel(q, x) {
  let term = 1;
  for (let k = 1; k <= q; k++) term *= x / 2 / k;
  let sum = 0;
  for (let k = 1; k < 40; k++) {
    sum += term;
    term *= -((x / 2) ** 2) / (k * (k + q));
  }
  return sum;
}

/** The mean over pairs of channels, weighted by their levels. */
function correlation(channels) {
  const pairs = channels.flatMap((a, index) => channels.slice(0, index).map((b) => [a, b]));
  const total = (value) => pairs.reduce((sum, pair) => sum + value(...pair), 0);
  return total((a, b) => Math.abs(inner(a, b))) / total((a, b) => Math.sqrt(inner(a, a) * inner(b, b)));
}

test.each([20, 90, 240])("at a width of %d° the taps are Bessel functions of m·width/2", async (width) => {
  const output = await responseOf(source({ width }), { layout: "ambix:3", widening: "dispersive" });
  const front = sn3d(3, { azimuth: 0, elevation: 0 });
  for (const m of [0, 1, 2, 3]) {
    const [own, across] = [m * m + 2 * m, m * m];
    const taps = (phase) => {
      const samples = new Float64Array(2 * ORIGIN);
      for (let q = -20; q <= 20; q++) {
        const size = Math.abs(q);
        samples[ORIGIN + q * STEP] = front[own] * bessel(size, (m * width * DEGREE) / 2) * phase((Math.PI * size) / 2);
      }
      return samples;
    };
    expect(largestGap(output[own], taps(Math.cos))).toBeLessThan(1e-3);
    if (m > 0) expect(largestGap(output[across], taps(Math.sin))).toBeLessThan(1e-3);
  }
});

const PLACES = [
  ["0+2+0", { azimuth: 10 }],
  ["0+5+0", { azimuth: 0 }],
  ["4+5+0", { azimuth: 70, elevation: 20 }],
  ["9+10+3", { azimuth: -150, elevation: 10 }],
];

describe.each([
  ["dispersive", 0.2, [10, 30, 65, 180, 360]],
  ["dispersive-causal", 1, [10, 30, 65]],
])("%s", (widening, tolerance, widths) => {
  test.each(PLACES)(`keeps power within ${tolerance} dB at every frequency on %s`, async (layout, at) => {
    for (const sizes of widths.flatMap((size) => [{ width: size }, { height: size }, { width: size, height: size }])) {
      const output = await responseOf(source({ ...at, ...sizes }), { layout, widening });
      // The power repeats every 1/T, and is even about half of that.
      for (let hertz = 0; hertz <= RATE / STEP / 2; hertz += 37) {
        const power = energyOf(output.map((samples) => responseAt(samples, hertz, ORIGIN)));
        expect(Math.abs(decibels(power)), JSON.stringify(sizes)).toBeLessThan(tolerance);
      }
    }
  });

  test("keeps the power of white and of band-limited noise, for a Cartesian object too", async () => {
    const white = noise(24000);
    for (const input of [white, ...[125, 2000].map((hertz) => Float32Array.from(octaveBand(white, hertz)))]) {
      for (const place of [source({ azimuth: 20, width: 65 }), `${cartesian(-0.4, 1)}<width>0.3</width>`]) {
        const output = await render(oneObject(place), [input], { layout: "4+7+0", widening });
        expect(Math.abs(decibels(energyOf(output) / energyOf([input])))).toBeLessThan(tolerance);
      }
    }
  });

  test.each(PLACES)("lowers the correlation on %s as the width grows", async (layout, at) => {
    let previous = 1;
    for (const width of [15, 30, 60, 90]) {
      const measured = correlation(await responseOf(source({ ...at, width }), { layout, widening }));
      expect(measured).toBeLessThan(previous - 0.005);
      previous = measured;
    }
    expect(previous).toBeLessThan(widening === "dispersive" ? 0.75 : 0.9);
  });

  test("is on time, and leaves a point source alone", async () => {
    const output = await responseOf(source({ width: 60 }), { layout: "0+5+0", widening });
    const centre = output[2];
    expect(centre.indexOf(Math.max(...centre))).toBe(ORIGIN);
    const early = centre.slice(1, ORIGIN).reverse();
    const mirrored = widening === "dispersive" ? centre.slice(ORIGIN + 1) : new Float32Array(ORIGIN);
    expect(largestGap(early, mirrored)).toBe(0);
    const point = await responseOf(source(), { layout: "0+5+0", widening });
    expect(point[2]).toEqual(impulse(2 * ORIGIN, ORIGIN));
  });

  test("follows changing metadata with no click, whatever the block size", async () => {
    const blocks = [0, 200, 30, 0, 360].map((width, index) =>
      block(source({ azimuth: 40 * index, width, height: width / 3 }), timed(0.1 * index, 0.1)),
    );
    const run = (blockSize) =>
      render(oneObject(blocks.join("")), [sine(RATE / 2, 200)], { layout: "4+5+0", widening, blockSize });
    const [whole, pieces] = [await run(Infinity), await run(101)];
    const middle = whole.map((samples) => samples.subarray(0, RATE / 2 - ORIGIN));
    expect(roughness(middle, ORIGIN)).toBeLessThan(2 * ((2 * Math.PI * 200) / RATE) ** 2);
    expect(Math.max(...whole.map((samples, index) => largestGap(samples, pieces[index])))).toBe(0);
  });
});
