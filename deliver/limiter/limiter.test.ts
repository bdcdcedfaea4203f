import fc from "fast-check";
import { expect, test } from "vitest";
import { TILE, TILE_BYTES, Workspace } from "../../render/kernels/workspace.js";
import { faded, meterOf, noise, sine } from "../../testkit/loudness-signals.js";
import { Limiter } from "./limiter.js";
import { BLOCK, designPeakFilters, PeakFinder } from "./peak-finder.js";
import { ReductionTotals } from "./reduction.js";

const decibels = (linear) => 20 * Math.log10(linear);

function load(workspace, address, channels, tile) {
  workspace.clear(address, channels.length * TILE_BYTES);
  for (const [channel, samples] of channels.entries())
    workspace.f32.set(samples.subarray(tile * TILE, (tile + 1) * TILE), address / 4 + channel * TILE);
}

function limit(channels, ceiling, rate = 48000, firstTile = 0, from = 0) {
  const [workspace, frames] = [new Workspace(), channels[0].length];
  const limiter = new Limiter(workspace, { ceiling, from, to: frames }, rate, channels.length, 0);
  const input = workspace.allocate(channels.length * TILE_BYTES);
  const outputs = channels.map(() => new Float32Array(frames + TILE));
  limiter.begin(0, frames);
  for (let tile = firstTile; (tile - limiter.delay) * TILE < frames; tile++) {
    load(workspace, input, channels, tile);
    const first = limiter.process(tile, input) / 4;
    for (const [channel, output] of tile < limiter.delay ? [] : outputs.entries())
      output.set(workspace.f32.subarray(first + channel * TILE).subarray(0, TILE), (tile - limiter.delay) * TILE);
  }
  const totals = new ReductionTotals(rate, 0, frames);
  totals.add(limiter.finish());
  return { outputs: outputs.map((output) => output.subarray(0, frames)), memory: limiter.memory, ...totals.result() };
}

/** Point i lies between samples i and i + 1. */
const between = (samples, taps) =>
  samples.map((_, i) => taps.reduce((sum, tap, k) => sum + tap * (samples[i + k + 1 - taps.length / 2] ?? 0), 0));

test.each([44100, 48000])("the kernel finds the peaks that plain filters do, at %i Hz", (rate) => {
  const channels = [1, 2, 3].map((seed) => noise(4 * TILE, seed, 1).map((x, i) => x * Math.sin(i / 70 + seed) ** 4));
  const { halfBands, finePhases } = designPeakFilters(rate);
  const lines = channels.flatMap((samples) =>
    halfBands.flatMap((taps) => {
      const middles = between(samples, taps);
      const doubled = [...samples].flatMap((sample, i) => [sample, middles[i]]);
      return [doubled, ...finePhases.map((phase) => between(doubled, phase))];
    }),
  );
  const plainPeak = (from, to) => Math.max(0.5, ...lines.flatMap((line) => line.slice(2 * from, 2 * to).map(Math.abs)));
  const workspace = new Workspace();
  const [finder, input] = [new PeakFinder(workspace, rate, 3), workspace.allocate(3 * TILE_BYTES)];
  const found = [0, 1, 2, 3].flatMap((tile) => {
    load(workspace, input, channels, tile);
    finder.find(input, 0.5);
    return [...workspace.f32.subarray(finder.peaks / 4, finder.peaks / 4 + 8)];
  });
  for (let block = 1; block < 30; block++) {
    const [from, to] = [block * BLOCK, (block + 1) * BLOCK];
    expect(found[block + 1]).toBeGreaterThan(plainPeak(from + 3, to - 3) - 1e-6);
    expect(found[block + 1]).toBeLessThan(plainPeak(from - 3, to + 3) + 1e-6);
    expect(Math.max(...found.slice(block, block + 3))).toBeGreaterThan(plainPeak(from, to) - 1e-6);
  }
});

const burst = fc.record({
  at: fc.nat(3999),
  frames: fc.integer({ min: 1, max: 600 }),
  db: fc.integer({ min: -10, max: 40 }),
  // Noise, or a tone of this many cycles a frame.
  shape: fc.oneof(
    fc.constant("noise"),
    fc.constantFrom(0, 0.25, 0.5),
    fc.nat(500).map((step) => step / 1000),
  ),
  degrees: fc.nat(359),
});

function bursts(list) {
  const samples = new Float32Array(4000);
  for (const { at, frames, db, shape, degrees } of list) {
    const level = 10 ** (db / 20);
    const sound = shape === "noise" ? noise(frames, degrees, level) : sine(frames, shape, level, degrees);
    for (const [index, sample] of sound.subarray(0, 4000 - at).entries()) samples[at + index] += sample;
  }
  return samples;
}

test("random bursts of up to +40 dB end within 0.01 dB of the ceiling, or under it", () => {
  const material = fc.array(fc.array(burst, { minLength: 1, maxLength: 8 }).map(bursts), {
    minLength: 1,
    maxLength: 3,
  });
  fc.assert(
    fc.property(material, fc.constantFrom(8000, 44100, 48000, 96000), (channels, rate) => {
      const { truePeak } = meterOf(limit(channels, 0.5, rate).outputs, rate).result();
      expect(truePeak ?? -Infinity).toBeLessThan(decibels(0.5) + 0.01);
    }),
    { numRuns: 60 },
  );
});

test.each([20, 100, 997])("a sine of %i Hz that is limited by 6 dB has distortion under one part in 1000", (hertz) => {
  const input = faded(sine(96000, hertz / 48000, 1), 4800);
  const output = limit([input], 0.5).outputs[0].subarray(24000, 72000);
  const steady = input.subarray(24000, 72000);
  // What is left after the input, at the gain that fits best, is taken out: harmonics, sidebands and any delay.
  const gain = output.reduce((sum, x, i) => sum + x * steady[i], 0) / 24000;
  const rest = output.reduce((sum, x, i) => sum + (x - gain * steady[i]) ** 2, 0);
  expect(gain).toBeCloseTo(0.5, 3);
  expect(Math.sqrt(rest / 24000) / gain).toBeLessThan(1e-3);
});

test("a peak turns all channels down alike, from 8 ms before it to 135 ms after, and nothing else", () => {
  const [quiet, loud] = [noise(48000, 1, 0.1), new Float32Array(48000)];
  loud[10000] = 1;
  loud[30000] = -2;
  const { outputs, ...reduction } = limit([quiet, loud, quiet], 0.5);
  const near = (frame) => [10000, 30000].some((peak) => frame > peak - 8 * 48 && frame < peak + 135 * 48);
  expect(quiet.findIndex((sample, frame) => !near(frame) && sample !== outputs[0][frame])).toBe(-1);
  expect(outputs[2]).toEqual(outputs[0]);
  expect([outputs[1][10000], outputs[1][30000]]).toEqual([0.5, -0.5]);
  expect(outputs[0][30000]).toBe(quiet[30000] / 4);
  expect(reduction.times).toBe(2);
  expect(reduction.maxReductionDb).toBeCloseTo(12.04, 2);
  expect(reduction.maxReductionAt).toBeCloseTo(30000 / 48000, 1);
  expect(reduction.seconds).toBeCloseTo(2 * 0.14, 1);
});

test("it has forgotten its start after `memory` frames", () => {
  const channels = [noise(20000, 5, 2).map((sample, frame) => sample * Math.exp(-frame / 3000))];
  const [whole, late] = [0, 8].map((firstTile) => limit(channels, 0.01, 48000, firstTile));
  const settled = 8 * TILE + late.memory;
  expect(late.outputs[0].subarray(8 * TILE, settled)).not.toEqual(whole.outputs[0].subarray(8 * TILE, settled));
  expect(late.outputs[0].subarray(settled)).toEqual(whole.outputs[0].subarray(settled));
});

test.each([0, 100, 240, 256])("an opening at frame %i holds the ceiling when mirrored, as ffmpeg reads it", (from) => {
  const burst = new Float32Array(8 * TILE);
  for (let i = 0; i < 48; i++) burst[from + i] = 4 * Math.sin((Math.PI / 2) * i + Math.PI / 4);
  const file = limit([burst], 0.5, 48000, 0, from).outputs[0].subarray(from);
  const mirrored = Float32Array.from([...file.slice(1).reverse(), ...file]);
  expect(decibels(0.5) - meterOf([mirrored], 48000).result().truePeak).toBeGreaterThan(-0.05);
});
