import { expect, test } from "vitest";
import { toVector } from "../../layouts/geometry.js";
import { filterPlayer, peak } from "../../testkit/dsp.js";
import { decibels, energyOf, impulse, inner, octaveBand, sine } from "../../testkit/scene.js";
import { TILE, Workspace } from "../kernels/workspace.js";
import { createFdnDiffuser } from "./diffusion.js";

function diffuser(count, rate) {
  const workspace = new Workspace();
  const channels = [...Array(count).keys()];
  const ring = channels.map((channel) => toVector((360 * channel) / count, 0));
  return filterPlayer(workspace, createFdnDiffuser(workspace, rate, channels, ring).filter);
}

const framesFor = (seconds, rate) => TILE * Math.ceil((seconds * rate) / TILE);

test.each([
  [24, 8000],
  [5, 44100],
  [2, 192000],
])("%i channels at %i Hz each keep an impulse's energy, centred on the same time", (count, rate) => {
  const responses = diffuser(count, rate)(Array(count).fill(impulse(framesFor(0.6, rate))), 1000);
  const centres = responses.map((response) => response.reduce((sum, x, frame) => sum + (x * x * frame) / rate, 0));
  expect(Math.max(...centres) - Math.min(...centres)).toBeLessThan(0.001);
  for (const response of responses) {
    expect(energyOf([response])).toBeCloseTo(1, 5);
    expect(energyOf([response.subarray(0.05 * rate)])).toBeLessThan(0.15);
    expect(energyOf([response.subarray(0.5 * rate)])).toBeLessThan(1e-6);
  }
});

test("a tone in two channels keeps its level in each, and leaves the third silent", () => {
  const tone = sine(framesFor(1, 48000), 440);
  const [first, second, third] = diffuser(3, 48000)([tone, tone, new Float32Array(tone.length)]);
  for (const channel of [first, second])
    expect(decibels(energyOf([channel.subarray(12000)]) / energyOf([tone.subarray(12000)]))).toBeCloseTo(0, 1);
  expect(peak(third)).toBe(0);
});

test("the channels are uncorrelated, so that their sum gains no bass", () => {
  const click = impulse(framesFor(0.3, 48000));
  const responses = diffuser(11, 48000)(Array(11).fill(click));
  const sum = click.map((_, frame) => responses.reduce((total, response) => total + response[frame], 0));
  const gainAt = (hertz) => decibels(energyOf([octaveBand(sum, hertz)]) / 11 / energyOf([octaveBand(click, hertz)]));
  // In phase it would be 10.4 dB.
  expect(Math.abs(gainAt(63))).toBeLessThan(4);
  expect(Math.abs(gainAt(2000))).toBeLessThan(1);
});

test("the response changes with time, and is the same whenever that time is rendered", () => {
  const play = diffuser(1, 48000);
  const [[early], [late], [again]] = [0, 150, 0].map((firstTile) => play([impulse(16 * TILE)], firstTile));
  expect(inner(early, late) / inner(early, early)).toBeLessThan(0.995);
  expect(again).toEqual(early);
});

test.each([1, 100])("even at %i Hz, where no line fits, the energy is kept", (rate) => {
  expect(energyOf(diffuser(2, rate)(Array(2).fill(impulse(4 * TILE))))).toBeCloseTo(2, 4);
});
