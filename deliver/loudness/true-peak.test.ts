import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { TILE, TILE_BYTES, Workspace } from "../../render/kernels/workspace.js";
import { faded, loadTile, meterOf, noise, sine } from "../../testkit/loudness-signals.js";
import { designOversampler } from "./oversampler.js";
import { TruePeakDetector } from "./true-peak.js";

/** The signal with its interpolated points, out to where the taps no longer reach it. */
function upsample(signal, phases) {
  const { length } = phases[0];
  const output = [];
  for (let first = -length; first < signal.length; first++) {
    output.push(signal[first + length / 2 - 1] ?? 0);
    for (const taps of phases) output.push(taps.reduce((sum, tap, lag) => sum + tap * (signal[first + lag] ?? 0), 0));
  }
  return output;
}

function plainPeak(samples, rate) {
  const { halfBand, finePhases } = designOversampler(rate);
  return upsample(upsample(samples, [halfBand]), finePhases).reduce((peak, y) => Math.max(peak, Math.abs(y)), 0);
}

/** With `forget`, the detector starts every step from a peak of zero, and so can skip nothing. */
function kernelPeaks(channels, rate, step, forget = false) {
  const workspace = new Workspace();
  const address = workspace.allocate(channels.length * TILE_BYTES);
  const detector = new TruePeakDetector(workspace, rate, channels.length);
  const found = [];
  for (let start = 0; start < channels[0].length; start += step) {
    loadTile(workspace, address, channels, start, step);
    detector.measure(address, Math.min(step, channels[0].length - start));
    if (forget) found.push(detector.take());
  }
  found.push(detector.take(), detector.ringOut());
  return channels.map((_, channel) => Math.max(...found.map((peaks) => peaks[channel])));
}

const anyRate = fc.constantFrom(8000, 44100, 48000, 96000);
const anyStep = fc.integer({ min: 1, max: TILE });

describe("the true-peak kernel", () => {
  it("equals its plain twin", () => {
    fc.assert(
      fc.property(anyRate, anyStep, fc.integer({ min: 1, max: 600 }), (rate, step, frames) => {
        const channels = [noise(frames, step), new Float32Array(frames), noise(frames, frames).map((x) => 40 * x ** 3)];
        const expected = channels.map((samples) => expect.closeTo(plainPeak(samples, rate), 5));
        expect(kernelPeaks(channels, rate, step)).toEqual(expected);
      }),
    );
  });

  it("gives the same bits whatever it skips", () => {
    fc.assert(
      fc.property(anyRate, anyStep, fc.nat(), (rate, step, seed) => {
        const channels = [1, 3, 9].map((power) => noise(3000, seed + 2 * power, 1).map((x) => x ** power));
        expect(kernelPeaks(channels, rate, TILE)).toEqual(kernelPeaks(channels, rate, step, true));
      }),
    );
  });

  it("does not skip the quiet burst that its filter amplifies most, wherever it lies", () => {
    const burst = designOversampler(48000).halfBand.map((tap) => 0.5 * Math.sign(tap));
    const expected = plainPeak(burst, 48000);
    for (let start = 2 * TILE - 30; start < 2 * TILE + 10; start++) {
      const samples = new Float32Array(3 * TILE);
      samples[0] = 0.99 * expected;
      samples.set(burst, start);
      expect(kernelPeaks([samples], 48000, TILE)[0]).toBeCloseTo(expected, 5);
    }
  });
});

describe("true peak", () => {
  it.each([8000, 11025, 22050, 32000, 44100, 48000, 96000])("is read at 192 kHz or more from %i Hz", (rate) => {
    expect(rate * 2 * (designOversampler(rate).finePhases.length + 1)).toBeGreaterThanOrEqual(192000);
  });

  it("is a sine's amplitude, but for the filter's ripple and the gap between points", () => {
    fc.assert(
      fc.property(fc.integer({ min: 10, max: 400 }), fc.nat(359), (thousandths, degrees) => {
        const frequency = thousandths / 1000;
        const { truePeak } = meterOf([faded(sine(2000, frequency, 1, degrees), 480)], 48000).result();
        expect(truePeak).toBeLessThan(0.1);
        expect(truePeak).toBeGreaterThan(20 * Math.log10(Math.cos((Math.PI * frequency) / 4)) - 0.1);
      }),
    );
  });
});
