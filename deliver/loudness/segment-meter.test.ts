import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { TILE } from "../../render/kernels/workspace.js";
import { faded, meterInSegments, meterOf, noise, sine } from "../../testkit/loudness-signals.js";

describe("metering in segments", () => {
  it("reads any stretch, cut in any way, as one pass over that stretch alone", () => {
    const anyRate = fc.constantFrom(8000, 11025, 22050, 44100);
    const anyTrim = fc.oneof(fc.constant(0), fc.nat(2000));
    fc.assert(
      fc.property(anyRate, fc.integer({ min: 5, max: 200 }), anyTrim, anyTrim, (rate, tiles, start, trim) => {
        const frames = Math.ceil(3.6 * rate);
        const swell = (sample, frame) => sample * (1.1 + Math.sin((3 * frame) / rate));
        const channels = [noise(frames, tiles).map(swell), sine(frames, 40 / rate, 0.5)];
        const joined = meterInSegments(channels, rate, tiles, start, frames - trim);
        const whole = meterOf(
          channels.map((samples) => samples.subarray(start, frames - trim)),
          rate,
        );
        expect(joined.truePeaks()).toEqual(whole.truePeaks());
        for (const [name, value] of Object.entries(whole.result())) {
          expect(value).not.toBeNull();
          expect(joined.result()[name]).toBeCloseTo(value, 4);
        }
      }),
      { numRuns: 25 },
    );
  });

  it("invents no peak at a join", () => {
    const steady = faded(new Float32Array(20 * TILE).fill(0.5), 2 * TILE);
    expect(meterInSegments([steady], 48000, 1).result().truePeak).toBeCloseTo(-6.0206, 3);
  });

  it.each([4 * TILE, 4 * TILE + 5])("misses no peak at a join or at either end of %i frames", (frames) => {
    const near = (frame) => Array.from({ length: 40 }, (_, index) => frame - 20 + index);
    for (const frame of [0, 2 * TILE, frames].flatMap(near).filter((frame) => frame >= 0 && frame <= frames - 2)) {
      const samples = new Float32Array(frames).fill(0.5, frame, frame + 2);
      // Two equal samples peak halfway between them, at 2·sinc(½) = 4/π times their height.
      const error = meterInSegments([samples], 48000, 2).result().truePeak - 20 * Math.log10(2 / Math.PI);
      expect(Math.abs(error)).toBeLessThan(0.1);
    }
  });

  it("hears nothing of what lies outside a trimmed stretch", () => {
    const samples = noise(40000, 1).fill(0, 1001, 30003);
    expect(Object.values(meterInSegments([samples], 48000, 16, 1001, 30003).result())).toEqual(Array(5).fill(null));
  });
});
