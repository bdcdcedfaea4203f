import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { LoudnessTotals } from "./loudness-totals.js";

const RATE = 48000;
const HOP = 480;
const lufs = (power) => -0.691 + 10 * Math.log10(power);
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

function segmentOf(powers, start = 0) {
  const energies = Float64Array.from(powers, (power) => power * HOP);
  return { start, frames: powers.length * HOP, energies, peaks: Float32Array.of(1), endPeaks: Float32Array.of(0) };
}

function totalsOf(powers) {
  const totals = new LoudnessTotals(RATE, 1);
  totals.add(segmentOf(powers));
  return totals;
}

function windows(powers, length, step) {
  const count = Math.floor((powers.length - length) / step) + 1;
  return Array.from({ length: count }, (_, index) => mean(powers.slice(index * step, index * step + length)));
}

function gated(blocks, gate) {
  const audible = blocks.filter((power) => lufs(power) > -70);
  const threshold = lufs(mean(audible)) + gate;
  return audible.filter((power) => lufs(power) > threshold);
}

describe("loudness totals", () => {
  it("equal the definitions worked out from every block", () => {
    const passage = fc.tuple(fc.integer({ min: -9000, max: 4000 }), fc.integer({ min: 1, max: 400 }));
    fc.assert(
      fc.property(fc.array(passage, { maxLength: 12 }), (passages) => {
        const powers = [[-4000, 300], ...passages].flatMap(([level, hops]) => Array(hops).fill(10 ** (level / 1000)));
        const sorted = gated(windows(powers, 300, 10), -20).sort((a, b) => a - b);
        const percentile = (fraction) => lufs(sorted[Math.round((sorted.length - 1) * fraction)]);
        expect(totalsOf(powers).result()).toEqual({
          integrated: expect.closeTo(lufs(mean(gated(windows(powers, 40, 10), -10))), 2),
          range: expect.closeTo(percentile(0.95) - percentile(0.1), 2),
          truePeak: 0,
          maxMomentary: expect.closeTo(lufs(Math.max(...windows(powers, 40, 1))), 9),
          maxShortTerm: expect.closeTo(lufs(Math.max(...windows(powers, 300, 1))), 9),
        });
      }),
    );
  });

  it("give a point every 100 ms, empty until its window has filled", () => {
    const history = totalsOf(Array(305).fill(1)).history();
    expect(history).toHaveLength(31);
    expect(history[2]).toEqual({ time: 0.3, momentary: null, shortTerm: null });
    expect(history[3]).toEqual({ time: 0.4, momentary: -0.691, shortTerm: null });
    expect(history[30]).toEqual({ time: 3.05, momentary: -0.691, shortTerm: -0.691 });
  });

  it("keep an hour's history short, with a brief loud moment in its place", () => {
    const history = totalsOf(Array(360000).fill(0.001).fill(1, 123400, 123440)).history();
    expect(history.length).toBeGreaterThan(1000);
    expect(history.length).toBeLessThanOrEqual(2000);
    expect(history.at(-1).time).toBe(3600);
    expect(history.filter(({ momentary }) => momentary > -1)).toMatchObject([{ time: 1235.2, momentary: -0.691 }]);
  });

  it("refuse a segment out of order", () => {
    expect(() => totalsOf([1]).add(segmentOf([1], 2 * HOP))).toThrow("expected frame 480, not 960");
  });
});
