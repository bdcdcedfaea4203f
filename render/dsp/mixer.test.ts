import fc from "fast-check";
import { expect, it } from "vitest";
import { noise, peak, play, seeded, timelineOf, worstError } from "../../testkit/dsp.js";
import { TILE, Workspace } from "../kernels/workspace.js";
import { Graph } from "./graph.js";
import { SignalBank } from "./signal-bank.js";

const FRAMES = 10 * TILE;
const OUTPUTS = 5;
const SIGNALS = [0, 1, 2, 3].map((seed) => noise(FRAMES, seed));
SIGNALS[1].fill(0, 300, 1500);
SIGNALS[2].fill(0, 700);
SIGNALS[3].fill(0, 0, 2000);

function randomVoice(random, delays) {
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const points = Array.from({ length: pick([1, 1, 2, 5]) }, () => ({
    signal: pick([0, 1, 2, 3]),
    delay: pick(delays),
  }));
  const blocks = [];
  for (let time = 0; time < FRAMES; time = blocks.at(-1).end) {
    const start = time + pick([0, 0, 0, 0, 0.3, 40, 400]);
    const length = pick([0, 0.25, 1, 3 * random(), 100 * random(), TILE, 1000 * random()]);
    const joined = blocks.length > 0 && start === time;
    const fresh = points.map(() => Array.from({ length: OUTPUTS }, () => (random() < 0.5 ? 0 : 2 * random() - 1)));
    const gains = pick([fresh, fresh, fresh, blocks.at(-1)?.gains ?? fresh, fresh.map((row) => row.map(() => 0))]);
    const ramp = joined ? pick([0, 1e-9, random(), 1, 1]) * length : 0;
    blocks.push({ start, end: start + length, rampEnd: start + ramp, gains });
  }
  return { points, blocks };
}

/** BS.2127's rule, a sample at a time. */
function twin(voices) {
  const output = Array.from({ length: OUTPUTS }, () => new Float64Array(FRAMES));
  for (const { points, blocks } of voices) {
    for (const [index, { start, end, rampEnd, gains }] of blocks.entries()) {
      for (let frame = Math.ceil(start); frame < Math.min(end, FRAMES); frame++) {
        const share = frame < rampEnd ? (frame - start) / (rampEnd - start) : 1;
        for (let tap = 0; tap < points.length; tap++) {
          const sample = SIGNALS[points[tap].signal][frame - points[tap].delay] ?? 0;
          for (let channel = 0; channel < OUTPUTS; channel++) {
            const before = share < 1 ? blocks[index - 1].gains[tap][channel] : 0;
            output[channel][frame] += sample * (before + share * (gains[tap][channel] - before));
          }
        }
      }
    }
  }
  return output;
}

function mixerOf(voices) {
  const workspace = new Workspace();
  const bank = new SignalBank(workspace, SIGNALS.length);
  const built = voices.map(({ points, blocks }) => ({
    taps: bank.taps(points),
    timeline: timelineOf(blocks),
    gains(block, list) {
      list.clear();
      for (const [tap, row] of blocks[block].gains.entries())
        for (const [output, gain] of row.entries()) list.add(tap, output, gain);
    },
  }));
  const graph = new Graph(workspace, OUTPUTS, built, []);
  bank.allocateLines();
  return (firstTile = 0) => {
    const signals = SIGNALS.map((signal) => signal.subarray(firstTile * TILE));
    return play(workspace, bank, graph, signals, firstTile);
  };
}

function randomVoices(seed, count, delays) {
  const random = seeded(seed);
  return Array.from({ length: count }, () => randomVoice(random, delays));
}

it.each([
  ["a few voices", 3, [0], 40],
  ["delays", 3, [0, 1, 255, 256, 777], 20],
  ["delays and look-ahead", 3, [0, -1, -256, -300, 513], 20],
  ["so many voices that a tile takes several rounds", 300, [0, 0, 5, -70], 2],
])("equals the sample-by-sample mix with %s", (_, count, delays, numRuns) => {
  const agrees = (seed) => {
    const voices = randomVoices(seed, count, delays);
    const expected = twin(voices);
    expect(worstError(mixerOf(voices)(), expected)).toBeLessThan(1e-6 * Math.max(1, ...expected.map(peak)));
  };
  fc.assert(fc.property(fc.nat(), agrees), { numRuns });
});

it("gives the same bits after a jump to any tile, whatever it mixed before", () => {
  const mix = mixerOf(randomVoices(1, 200, [0]));
  const whole = mix();
  for (const tile of [7, 2, 9, 0]) {
    const rest = whole.map((channel) => channel.subarray(tile * TILE));
    expect(worstError(mix(tile), rest)).toBe(0);
  }
});

it("is silent with no voice", () => {
  expect(mixerOf([])().map(peak)).toEqual([0, 0, 0, 0, 0]);
});
