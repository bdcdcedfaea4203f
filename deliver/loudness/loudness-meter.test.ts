import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { getLayout } from "../../layouts/named-layouts.js";
import { faded, meterOf, noise, sine } from "../../testkit/loudness-signals.js";
import { LoudnessMeter } from "./loudness-meter.js";
import { loudnessWeights } from "./weights.js";

/** Passages of a 1 kHz sine, each as its seconds and its peak level in dBFS, for all channels or for each. */
function meterTones(rate, passages, weights = [1, 1]) {
  const meter = new LoudnessMeter(rate, weights);
  for (const [seconds, level] of passages) {
    const tenth = weights.map((_, channel) => sine(rate / 10, 1000 / rate, 10 ** ((level[channel] ?? level) / 20)));
    for (let left = Math.round(seconds * rate); left > 0; left -= rate / 10) {
      meter.process(tenth.map((samples) => samples.subarray(0, left)));
    }
  }
  return meter.result();
}

const zip = (seconds, levels) => levels.map((level, index) => [seconds[index] ?? seconds, level]);

function expectWithin(value, expected, below, above = below) {
  expect(value).toBeGreaterThanOrEqual(expected - below);
  expect(value).toBeLessThanOrEqual(expected + above);
}

describe.each([44100, 48000, 96000])("the signals of EBU Tech 3341 and 3342 at %i Hz", (rate) => {
  it.each([
    [[-23], 20, -23],
    [[-33], 20, -33],
    [[-36, -23, -36], [10, 60, 10], -23],
    [[-72, -36, -23, -36, -72], [10, 10, 60, 10, 10], -23],
    [[-26, -20, -26], [20, 20.1, 20], -23],
  ])("%j dBFS for %j s integrate to %d LUFS", (levels, seconds, expected) => {
    expectWithin(meterTones(rate, zip(seconds, levels)).integrated, expected, 0.1);
  });

  it("5.0 integrates to −23 LUFS, with a loud LFE that counts for true peak only", () => {
    const result = meterTones(rate, [[20, [-28, -28, -24, -6, -30, -30]]], loudnessWeights(getLayout("0+5+0")));
    expectWithin(result.integrated, -23, 0.1);
    expectWithin(result.truePeak, -6, 0.4, 0.2);
  });

  it("a burst of 400 ms has its level as the highest momentary loudness, wherever it starts", () => {
    for (let step = 0; step < 20; step++) {
      const passages = zip([0.02 * step, 0.4, 1], [-Infinity, -23, -Infinity]);
      expectWithin(meterTones(rate, passages).maxMomentary, -23, 0.1);
    }
  });

  it.each([
    [[-20, -30], 10],
    [[-20, -15], 5],
    [[-40, -20], 20],
    [[-50, -35, -20, -35, -50], 15],
  ])("%j dBFS have a range of %d LU", (levels, expected) => {
    const { range, maxShortTerm } = meterTones(rate, zip(20, levels));
    expectWithin(range, expected, 1);
    expectWithin(maxShortTerm, Math.max(...levels), 0.1);
  });

  it.each([
    [0.5, 4, 0, -6],
    [0.5, 4, 45, -6],
    [0.5, 6, 60, -6],
    [0.5, 8, 67.5, -6],
    [1.41, 4, 45, 3],
  ])("amplitude %d at rate/%d and %d° peaks at %d dBTP", (amplitude, period, degrees, expected) => {
    const samples = faded(sine(rate / 10, 1 / period, amplitude, degrees), rate / 100);
    expectWithin(meterOf([samples, samples], rate).result().truePeak, expected, 0.4, 0.2);
  });
});

describe("the streaming meter", () => {
  it.each([8000, 11025, 22050, 192000])("reads a full-scale 997 Hz sine as −3.01 LUFS at %i Hz", (rate) => {
    expectWithin(meterOf([sine(2 * rate, 997 / rate, 1)], rate).result().integrated, -3.01, 0.005);
  });

  const channels = [noise(36000, 1), noise(36000, 2).map((sample, frame) => (sample * frame) / 9000)];

  function meterBlocks(sizes, afterBlock = (_meter) => {}) {
    const meter = new LoudnessMeter(11025, [1, 1]);
    for (let start = 0, index = 0; start < 36000; start += sizes[index++ % sizes.length]) {
      meter.process(channels.map((samples) => samples.subarray(start, start + sizes[index % sizes.length])));
      afterBlock(meter);
    }
    return meter.result();
  }

  it("gives the same bits for any block sizes", () => {
    const expected = meterBlocks([36000]);
    const anySizes = fc.array(fc.nat(3000), { maxLength: 5 });
    fc.assert(
      fc.property(anySizes, (sizes) => {
        expect(meterBlocks([...sizes, 1])).toEqual(expected);
      }),
      { numRuns: 25 },
    );
  });

  it("can be read on the way", () => {
    const read = meterBlocks([100, 7, 405], (meter) => meter.result());
    for (const [name, value] of Object.entries(meterBlocks([36000]))) expect(read[name]).toBeCloseTo(value, 5);
  });

  it.each([
    ["no audio", 0, 1, []],
    ["silence", 4 * 48000, 0, []],
    ["a frame under 400 ms", 19199, 1, ["truePeak"]],
    ["400 ms", 19200, 1, ["integrated", "truePeak", "maxMomentary"]],
    ["3 s under the gate", 3 * 48000, 1e-4, ["truePeak", "maxMomentary", "maxShortTerm"]],
  ])("gives null for what %s leaves undefined", (_name, frames, amplitude, defined) => {
    const result = meterOf([noise(frames, 1, amplitude)], 48000).result();
    expect(Object.keys(result).filter((name) => result[name] !== null)).toEqual(defined);
  });

  it.each([
    [Number.NaN, 1],
    [Number.NaN, 0],
    [Number.NEGATIVE_INFINITY, 1],
    [1e30, 1],
  ])("refuses a sample of %d in a channel of weight %d", (sample, weight) => {
    const meter = meterOf([noise(1000, 1), noise(1000, 2).fill(sample, 999)], 48000, [1, weight]);
    expect(() => meter.result()).toThrow(expect.objectContaining({ code: "loudness-not-finite" }));
  });

  it("refuses rates, weights and blocks that cannot work", () => {
    expect(() => new LoudnessMeter(1000, [1])).toThrow(expect.objectContaining({ code: "loudness-sample-rate" }));
    expect(() => new LoudnessMeter(48000, [-1])).toThrow("not negative");
    expect(() => meterOf([noise(5, 1)], 48000, [1, 1])).toThrow("2 channels of one length");
    expect(() => meterOf([noise(5, 1), noise(6, 1)], 48000)).toThrow("[5, 6]");
  });
});

describe("loudness weights", () => {
  it.each(["0+2+0", "0+5+0", "4+5+1", "3+7+0", "4+9+0", "9+10+3", "4+7+0"])("are BS.1770's for %s", (name) => {
    const layout = getLayout(name);
    const weightOf = (label) => (label.startsWith("LFE") ? 0 : /^M[+-](060|090|110)$/.test(label) ? 1.41 : 1);
    expect(loudnessWeights(layout)).toEqual(layout.channels.map((channel) => weightOf(channel.name)));
  });

  it("count only the omnidirectional channel of Ambisonics", () => {
    const channels = Array(4).fill(getLayout("0+2+0").channels[0]);
    expect(loudnessWeights({ name: "first order", kind: "ambisonic", channels, screen: null })).toEqual([1, 0, 0, 0]);
  });
});
