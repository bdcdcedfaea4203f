import { expect, test } from "vitest";
import { toVector } from "../../layouts/geometry.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { sn3d } from "../../testkit/harmonics.js";
import {
  energyOf,
  hoaPack,
  impulse,
  largestGap,
  oneObject,
  render,
  responseAt,
  sine,
  source,
  steadyGains,
} from "../../testkit/scene.js";

const ORIGIN = 3000;
const layout = "0+5+0";
const elements = oneObject(source({ azimuth: 50 }));

test.each([44100, 48000, 96000, 192000])("vbp at %d Hz goes from vbap to vbip, in phase and on time", async (rate) => {
  const [low, high] = await Promise.all(["vbap", "vbip"].map((panner) => steadyGains(elements, { layout, panner })));
  const output = await render(elements, [impulse(6000, ORIGIN)], { layout, panner: "vbp", rate });
  const responses = (hertz) => output.map((samples) => responseAt(samples, hertz, ORIGIN, rate));
  const gains = (hertz) => responses(hertz).map(([real]) => real);
  const halfway = low.map((gain, index) => (gain + high[index]) / 2);
  expect(largestGap(low, high)).toBeGreaterThan(0.05);
  expect(largestGap(gains(100), low)).toBeLessThan(1e-3);
  expect(largestGap(gains(700), halfway)).toBeLessThan(1e-3);
  expect(largestGap(gains(5000), high)).toBeLessThan(1e-3);
  for (const hertz of [50, 400, 600, 700, 800, 1200, 15000]) {
    expect(Math.hypot(...gains(hertz))).toBeCloseTo(1, 1);
    expect(Math.hypot(...responses(hertz).map(([, imaginary]) => imaginary))).toBeLessThan(1e-5);
  }
});

test("where the bands agree, the signal passes unchanged", async () => {
  const input = impulse(6000, ORIGIN);
  const output = await render(oneObject(source({ azimuth: 30 })), [input], { layout, panner: "vbp" });
  expect(largestGap(output[0], input)).toBeLessThan(1e-6);
});

test.each([100, 5000])("diffusion leaves a tone of %d Hz in the loudspeakers of its band", async (hertz) => {
  const powers = async (diffuse) => {
    const object = oneObject(source({ azimuth: 50, diffuse }));
    const output = await render(object, [sine(24000, hertz)], { layout, panner: "vbp", blockSize: 5000 });
    return output.map((samples) => energyOf([samples.subarray(9600, 19200)]) / 4800);
  };
  // In the left loudspeaker the bands' powers differ by 0.15.
  expect(largestGap(await powers(1), await powers(0))).toBeLessThan(0.02);
});

test("gerzon's low band has a velocity vector of length 1 at the source, for objects and for HOA", async () => {
  const tracks = sn3d(1, { azimuth: 50, elevation: 0 }).map((gain) => impulse(6000, ORIGIN).map((one) => one * gain));
  for (const output of [
    await render(elements, [impulse(6000, ORIGIN)], { layout, panner: "gerzon" }),
    await render(hoaPack(1), tracks, { layout, hoaDecoder: "gerzon" }),
  ]) {
    const gains = output.map((samples) => responseAt(samples, 100, ORIGIN)[0]);
    const places = getLayout(layout).channels.map(({ real }) => toVector(real.azimuth, real.elevation));
    const along = (value) => gains.reduce((sum, gain, index) => sum + gain * value(places[index]), 0);
    const velocity = [0, 1, 2].map((axis) => along((place) => place[axis]) / along(() => 1));
    expect(largestGap(velocity, toVector(50, 0))).toBeLessThan(5e-3);
  }
});
