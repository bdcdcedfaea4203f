import { expect, test, vi } from "vitest";
import { filterPlayer, noise, peak, worstError } from "../../testkit/dsp.js";
import { TILE, Workspace } from "../kernels/workspace.js";
import { AllpassNetworks } from "./allpass-networks.js";

const DEGREE = Math.PI / 180;
const DESIGN = {
  networks: [
    { inputDelay: 4, lines: [4, 5, 7, 11], signs: [1, -1, -1, 1], hertz: [30, 47] },
    { inputDelay: 45, lines: [67, 131, 257, 512], signs: [-1, 1, -1, 1], hertz: [0.3, 0.8] },
  ],
  junctionAngle: 55,
  swing: 6,
  memory: 8 * TILE,
  sampleRate: 48000,
};

function twin({ inputDelay, lines, signs, hertz }, signal, firstTile) {
  const [sine, cosine] = [Math.sin(55 * DEGREE), Math.cos(55 * DEGREE)];
  const fed = lines.map(() => new Float64Array(signal.length));
  return Float64Array.from(signal, (_, frame) => {
    let passing = signal[frame - inputDelay] ?? 0;
    const feeds = lines.map((length, line) => {
      const out = fed[line][frame - length] ?? 0;
      const feed = passing * sine - out * signs[line] * cosine;
      passing = out * sine + passing * signs[line] * cosine;
      return feed;
    });
    for (const pair of [0, 1]) {
      const [from, to] = [0, 1]
        .map((next) => ((firstTile + Math.floor(frame / TILE) + next) * TILE) / 48000)
        .map((seconds) => Math.tan(3 * DEGREE) * Math.sin(2 * Math.PI * hertz[pair] * seconds));
      const angle = 2 * Math.atan(from + ((to - from) * (frame % TILE)) / TILE);
      fed[pair][frame] = Math.cos(angle) * feeds[pair] - Math.sin(angle) * feeds[pair + 2];
      fed[pair + 2][frame] = Math.sin(angle) * feeds[pair] + Math.cos(angle) * feeds[pair + 2];
    }
    return passing;
  });
}

test("the kernel equals its twin, early and late in a file", () => {
  const workspace = new Workspace();
  const play = filterPlayer(workspace, new AllpassNetworks(workspace, DESIGN, [1, 0]));
  const signals = [1, 2].map((seed) => noise(12 * TILE, seed, 0.5).fill(0, 6 * TILE));
  for (const firstTile of [0, 2 ** 24 + 3]) {
    const expected = DESIGN.networks.map((network, index) => twin(network, signals[index], firstTile));
    expect(worstError(play(signals, firstTile), expected.toReversed())).toBeLessThan(2e-6);
  }
});

test("a network runs only from its first sound until it has rung out", () => {
  const workspace = new Workspace();
  const diffuseTile = vi.fn(workspace.kernels.diffuseTile);
  workspace.kernels = { ...workspace.kernels, diffuseTile };
  const play = filterPlayer(workspace, new AllpassNetworks(workspace, DESIGN, [0, 1]));
  const silence = new Float32Array(40 * TILE);
  const [first, second] = play([silence, silence.with(5 * TILE, 1)]);
  expect(diffuseTile).toHaveBeenCalledTimes(1 + 8);
  expect([peak(first), peak(second.subarray(14 * TILE))]).toEqual([0, 0]);
  expect(peak(second)).toBeGreaterThan(0.1);
});
