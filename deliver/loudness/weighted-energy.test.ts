import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { TILE, TILE_BYTES, Workspace } from "../../render/kernels/workspace.js";
import { loadTile, noise, sine } from "../../testkit/loudness-signals.js";
import { kWeighting } from "./k-weighting.js";
import { WeightedEnergy } from "./weighted-energy.js";

const RATES = [8000, 11025, 22050, 44100, 48000, 96000, 192000];
// ITU-R BS.1770-5, Annex 1.
const STANDARD = {
  shelf: { b: [1.53512485958697, -2.69169618940638, 1.19839281085285], a: [1, -1.69065929318241, 0.73248077421585] },
  highPass: { b: [1, -2, 1], a: [1, -1.99004745483398, 0.99007225036621] },
};

function decibels({ shelf, highPass }, cyclesPerFrame) {
  const part = (taps, wave) => taps.reduce((sum, tap, lag) => sum + tap * wave(2 * Math.PI * cyclesPerFrame * lag), 0);
  const level = (taps) => 20 * Math.log10(Math.hypot(part(taps, Math.cos), part(taps, Math.sin)));
  return level(shelf.b) - level(shelf.a) + level(highPass.b) - level(highPass.a);
}

function directForm({ b, a }, input) {
  const output = new Float64Array(input.length);
  const past = (signal, n, taps) => (n > 0 ? taps[1] * signal[n - 1] : 0) + (n > 1 ? taps[2] * signal[n - 2] : 0);
  for (let n = 0; n < input.length; n++) output[n] = b[0] * input[n] + past(input, n, b) - past(output, n, a);
  return output;
}

function plainEnergy(channels, rate, weights) {
  const { shelf, highPass } = kWeighting(rate);
  const energy = (samples) => directForm(highPass, directForm(shelf, samples)).reduce((sum, y) => sum + y * y, 0);
  return channels.reduce((sum, samples, channel) => sum + weights[channel] * energy(samples), 0);
}

function kernelEnergies(channels, rate, weights, step = TILE) {
  const workspace = new Workspace();
  const address = workspace.allocate(channels.length * TILE_BYTES);
  const filter = new WeightedEnergy(workspace, rate, weights);
  return Array.from({ length: Math.ceil(channels[0].length / step) }, (_, index) => {
    loadTile(workspace, address, channels, index * step, step);
    return filter.measure(address, Math.min(step, channels[0].length - index * step));
  });
}

const total = (values) => values.reduce((sum, value) => sum + value);

describe("K-weighting", () => {
  it("has the standard's coefficients at 48 kHz", () => {
    const flat = ({ shelf, highPass }) => [...shelf.b, ...shelf.a, ...highPass.b, ...highPass.a];
    expect(flat(kWeighting(48000))).toEqual(flat(STANDARD).map((value) => expect.closeTo(value, 10)));
  });

  it.each(RATES)("has the standard's response at %i Hz", (rate) => {
    for (let hertz = 10; hertz < Math.min(rate / 2, 24000); hertz *= 1.1) {
      const error = decibels(kWeighting(rate), hertz / rate) - decibels(STANDARD, hertz / 48000);
      expect(Math.abs(error)).toBeLessThan(rate < 22050 ? 0.05 : 0.001);
    }
  });
});

describe("the energy kernel", () => {
  it("equals its plain twin for any channels, weights and step", () => {
    const anyWeights = fc.array(fc.constantFrom(0, 1, 1.41), { minLength: 1, maxLength: 13 });
    fc.assert(
      fc.property(anyWeights, fc.constantFrom(...RATES), fc.integer({ min: 1, max: TILE }), (weights, rate, step) => {
        const channels = weights.map((_, channel) => noise(700, step + 999 * channel, 1 / (channel + 1)));
        const expected = plainEnergy(channels, rate, weights);
        const energy = total(kernelEnergies(channels, rate, weights, step));
        expect(Math.abs(energy - expected)).toBeLessThanOrEqual(1e-5 * expected);
      }),
    );
  });

  it.each([48000, 192000])("keeps its precision for 20 Hz on a large offset at %i Hz", (rate) => {
    const channels = [sine(rate, 20 / rate, 0.1).map((sample) => sample + 0.5)];
    expect(total(kernelEnergies(channels, rate, [1])) / plainEnergy(channels, rate, [1])).toBeCloseTo(1, 4);
  });

  it("comes to rest in silence, instead of lingering in denormals", () => {
    const workspace = new Workspace();
    const address = workspace.allocate(TILE_BYTES);
    const filter = new WeightedEnergy(workspace, 48000, [1]);
    const atRest = workspace.i32.slice();
    loadTile(workspace, address, [noise(TILE, 1)], 0);
    expect(filter.measure(address, TILE)).toBeGreaterThan(0);
    workspace.clear(address, TILE_BYTES);
    for (let tile = 0; tile < 100; tile++) filter.measure(address, TILE);
    expect(workspace.i32.findIndex((bits, index) => bits !== atRest[index])).toBe(-1);
  });
});
