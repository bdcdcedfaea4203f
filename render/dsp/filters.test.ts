import { describe, expect, it } from "vitest";
import { filterPlayer, noise, peak, tileAt, worstError } from "../../testkit/dsp.js";
import { TILE, Workspace } from "../kernels/workspace.js";
import { Convolver } from "./convolver.js";
import { CROSSOVER_HERTZ, crossoverTaps } from "./crossover.js";
import { Fdn, stageTangent } from "./fdn.js";
import { primeLengths } from "./primes.js";

function player(Filter, design) {
  const workspace = new Workspace();
  return filterPlayer(workspace, new Filter(workspace, design));
}
const energy = (channels) => channels.reduce((sum, channel) => channel.reduce((part, x) => part + x * x, sum), 0);

describe.each([513, 2049])("a convolver of %i taps", (length) => {
  const frames = 20 * (length - 1) + 3 * TILE;
  const taps = [1, undefined, 2].map((seed) => seed && Float64Array.from(noise(length, seed, length ** -0.5)));
  const dense = noise(frames, 3);
  // Lone samples on either side of a batch's edge, where skipping silence could cut a response short.
  const sparse = new Float32Array(frames);
  for (const frame of [0, 8 * (length - 1) - 1, frames - 1]) sparse[frame] = 1;

  function direct(signal, filter = []) {
    const output = new Float64Array(frames + length);
    for (let frame = 0; frame < frames; frame++)
      for (let tap = 0; signal[frame] !== 0 && tap < filter.length; tap++)
        output[frame + tap] += signal[frame] * filter[tap];
    return output.subarray((length - 1) / 2).subarray(0, frames);
  }

  it("equals direct convolution with its middle tap on time, from any tile", () => {
    const signals = [dense, dense, sparse];
    const expected = signals.map((signal, channel) => direct(signal, taps[channel]));
    const convolve = player(Convolver, taps);
    for (const firstTile of [0, 5, 2 ** 24 + 15])
      expect(worstError(convolve(signals, firstTile), expected)).toBeLessThan(2e-6);
  });
});

it.each([44100, 48000, 96000, 192000])(
  "the crossover at %i Hz has zero phase and half gain on its frequency",
  (rate) => {
    const taps = crossoverTaps(rate);
    const gain = (hertz) =>
      taps.reduce(
        (sum, tap, index) => sum + tap * Math.cos((2 * Math.PI * hertz * (index - (taps.length - 1) / 2)) / rate),
        0,
      );
    expect(worstError([taps], [taps.toReversed()])).toBeLessThan(1e-15);
    expect(gain(0)).toBeCloseTo(1, 12);
    expect(gain(CROSSOVER_HERTZ)).toBeCloseTo(0.5, 2);
    expect(Math.abs(gain(CROSSOVER_HERTZ / 4) - 1)).toBeLessThan(0.01);
    for (const multiple of [2, 4, 20]) expect(Math.abs(gain(multiple * CROSSOVER_HERTZ))).toBeLessThan(0.01);
  },
);

describe("the feedback delay network", () => {
  const designOf = (count, shortest, sideTap = 0) => ({
    lines: primeLengths(count, shortest, 2 * shortest).map((length, line) => ({
      length,
      outputChannel: (line + 1) % count,
      outputGain: line % 2 ? -1 : 1,
      centreTap: 0.6 - 2 * sideTap,
      sideTap,
    })),
    outputDelay: 37 * count,
    meanAngle: 40,
    sideSpacing: sideTap ? 2 : 0,
    memory: 60 * shortest,
    sampleRate: 48000,
  });

  function twin({ lines, outputDelay, meanAngle, sideSpacing, sampleRate }, signals, firstFrame) {
    const frames = signals[0].length;
    const [feeds, output] = [0, 1].map(() => lines.map(() => new Float64Array(frames)));
    for (let frame = 0; frame < frames; frame++) {
      for (const [index, line] of lines.entries()) {
        const past = (shift) => feeds[index][frame - line.length + shift] ?? 0;
        const y = line.centreTap * past(0) + line.sideTap * (past(-sideSpacing) + past(sideSpacing));
        feeds[index][frame] = signals[index][frame] + y;
        if (frame + outputDelay < frames) output[line.outputChannel][frame + outputDelay] += line.outputGain * y;
      }
      for (let span = 1, stage = 0; span < lines.length; span *= 2, stage++) {
        const tileStart = firstFrame + frame - (frame % TILE);
        const [from, to] = [0, TILE].map((offset) => stageTangent(stage, (tileStart + offset) / sampleRate, meanAngle));
        const angle = 2 * Math.atan(from + ((to - from) * (frame % TILE)) / TILE);
        for (let line = 0; line + span < lines.length; line++) {
          if (line & span) continue;
          const [first, second] = [feeds[line][frame], feeds[line + span][frame]];
          feeds[line][frame] = Math.cos(angle) * first - Math.sin(angle) * second;
          feeds[line + span][frame] = Math.sin(angle) * first + Math.cos(angle) * second;
        }
      }
    }
    return output;
  }

  it.each([
    [2, 7, 0],
    [5, 40, 0.1],
    [8, 300, 0],
    [22, 130, 0.05],
  ])("equals its twin with %i lines from %i frames, early and late in a file", (count, shortest, sideTap) => {
    const design = designOf(count, shortest, sideTap);
    const signals = design.lines.map((_, line) => noise(12 * TILE, line, 0.5).fill(0, 6 * TILE));
    const diffuse = player(Fdn, design);
    for (const firstTile of [0, 2 ** 24 + 3])
      expect(worstError(diffuse(signals, firstTile), twin(design, signals, firstTile * TILE))).toBeLessThan(2e-6);
  });

  it("loses energy only in its taps, and ends in digital silence", () => {
    const design = designOf(6, 100);
    const signals = design.lines.map((_, line) => noise(40 * TILE, line).fill(0, 4 * TILE));
    const output = player(Fdn, design)(signals);
    // Each pass keeps 0.6² of the energy.
    expect(energy(output) / energy(signals)).toBeCloseTo(0.36 / (1 - 0.36), 1);
    expect(output.map((channel) => peak(channel.subarray(30 * TILE)))).toEqual([0, 0, 0, 0, 0, 0]);
  });

  it("has lines of distinct prime lengths, even where the range is too narrow", () => {
    expect(primeLengths(5, 10, 12)).toEqual([11, 13, 17, 19, 23]);
  });
});

it.each([
  [10, 1],
  [900.25, 0.97],
  [0.5, 1.31],
  [5000.9, 1.002],
])("the gliding read from %d at rate %d is Catmull-Rom interpolation around the ring", (position, rate) => {
  const workspace = new Workspace();
  const signal = noise(1024, 1);
  const ring = workspace.storeFloats([...signal, ...signal.subarray(0, TILE)]);
  const target = workspace.allocate(4 * TILE);
  workspace.kernels.readGliding(ring, 1023, position, rate, target);
  const expected = Array.from({ length: TILE }, (_, frame) => {
    const exact = position + rate * frame;
    const t = exact % 1;
    const [a, b, c, d] = [-1, 0, 1, 2].map((shift) => signal[(Math.floor(exact) + shift) & 1023]);
    return b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
  });
  expect(worstError([tileAt(workspace, target)], [expected])).toBeLessThan(1e-6);
});
