import { at } from "../../findings/expect.js";
import { DEGREE } from "../../layouts/geometry.js";
import { Fdn, type FdnDesign } from "../dsp/fdn.js";
import { GainList } from "../dsp/gain-list.js";
import type { Filter } from "../dsp/graph.js";
import type { Bus } from "../dsp/mixer.js";
import { primeLengths } from "../dsp/primes.js";
import { TermLists } from "../dsp/term-lists.js";
import { TILE_BYTES, type Workspace } from "../kernels/workspace.js";
import type { Shoebox } from "./shoebox.js";

/** Degrees. Under 45, so that a line keeps a little more than it gives to any other. */
const MEAN_ANGLE = 40;
/** Fewer lines ring like a spring, so a small layout gets several for each loudspeaker. */
const FEWEST_LINES = 32;
const LINE_SECONDS = [0.017, 0.053] as const;
/** Here the decay takes half as long. */
const HALF_TIME_HERTZ = 10_000;
/** Here it takes the time that was asked for: between the 500 Hz and 1 kHz octaves. */
const MIDDLE_HERTZ = 750;

/** One input, which feeds every line of a network. */
export class LateReverb implements Filter {
  readonly channelCount = 1;
  readonly stride = TILE_BYTES;
  readonly latency = 0;
  readonly memory: number;
  readonly #network: Fdn;
  readonly #input: number;
  readonly #signals: number;
  readonly #gains: GainList;
  readonly #terms: TermLists;

  constructor(workspace: Workspace, design: FdnDesign, inputGains: readonly number[]) {
    this.memory = design.memory;
    this.#network = new Fdn(workspace, design);
    this.#input = workspace.allocate(TILE_BYTES);
    this.#signals = workspace.storeIntegers([this.#input]);
    this.#terms = new TermLists(workspace, inputGains.length, 1);
    this.#gains = new GainList(workspace);
    for (const [line, gain] of inputGains.entries()) this.#gains.add(0, line, gain);
  }

  address(): number {
    return this.#input;
  }

  reset(): void {
    this.#network.reset();
  }

  process(tile: number, fed: boolean, output: Bus): void {
    if (fed) this.#terms.add(this.#gains, this.#signals);
    this.#terms.sum(0, this.#network.channelCount, this.#network.address(), TILE_BYTES, false);
    this.#network.process(tile, fed, output);
  }
}

/**
 * What the network's matrix, at its mean angle, turns into `feeds`. The input meets the matrix before the lines, and
 * equal gains would leave some loudspeakers 7 dB louder than others.
 */
function beforeMatrix(feeds: readonly number[]): number[] {
  const [cosine, sine] = [Math.cos(MEAN_ANGLE * DEGREE), Math.sin(MEAN_ANGLE * DEGREE)];
  let gains = [...feeds];
  for (let span = 2 ** Math.floor(Math.log2(feeds.length - 1)); span >= 1; span /= 2) {
    gains = gains.map((gain, line, all) => {
      const partner = all[line ^ span];
      return partner === undefined ? gain : cosine * gain + (line & span ? -sine : sine) * partner;
    });
  }
  return gains;
}

/** Its input is a source as it is heard from one metre. `levels` gives each channel's amplitude in a diffuse field. */
export function createLateReverb(
  workspace: Workspace,
  sampleRate: number,
  room: Shoebox,
  channels: readonly number[],
  levels: Float64Array,
): LateReverb {
  const linesEach = Math.ceil(FEWEST_LINES / channels.length);
  const count = linesEach * channels.length;
  const framesPerSecond = sampleRate * Math.min(1, room.reverbTime / 0.6);
  const lengths = primeLengths(count, LINE_SECONDS[0] * framesPerSecond, LINE_SECONDS[1] * framesPerSecond);
  const sideSpacing = Math.max(1, Math.round(sampleRate / 48_000));
  // The taps [s, 1 − 2s, s] have the gain 1 − s·bend.
  const bendAt = (hertz: number) => 4 * Math.sin(Math.PI * sideSpacing * Math.min(hertz / sampleRate, 0.5)) ** 2;
  const outputDelay = Math.max(0, Math.round(room.lateOnset * sampleRate) - at(lengths, 0));
  const gains = lengths.map((length) => 10 ** ((-3 * length) / (room.reverbTime * sampleRate)));
  const lines = lengths.map((length, line) => {
    const side = Math.min((1 - at(gains, line)) / bendAt(HALF_TIME_HERTZ), 0.25);
    // Half of the decay is the most that the make-up may undo, which matters only at rates of a few kilohertz.
    const gain = Math.min(at(gains, line) / (1 - side * bendAt(MIDDLE_HERTZ)), Math.sqrt(at(gains, line)));
    const slot = line % channels.length;
    const outputGain = at(levels, slot) / Math.sqrt(linesEach);
    return {
      length,
      outputChannel: at(channels, slot),
      outputGain,
      centreTap: gain * (1 - 2 * side),
      sideTap: gain * side,
    };
  });
  // Each pass keeps this share of the energy, so a line gives out kept/(1 − kept) of what it is fed.
  const kept = gains.reduce((sum, gain) => sum + gain * gain, 0) / count;
  const level = Math.sqrt((room.lateEnergy * (1 - kept)) / kept);
  // The signs follow an irrational sequence, which no stage of the feedback matrix lines up with.
  const inputGains = lengths.map((_, line) => ((line * line * Math.SQRT2) % 1 < 0.5 ? level : -level));
  const memory = Math.ceil(outputDelay + (130 / 60) * room.reverbTime * sampleRate + at(lengths, count - 1));
  const design: FdnDesign = { lines, outputDelay, meanAngle: MEAN_ANGLE, sideSpacing, memory, sampleRate };
  return new LateReverb(workspace, design, beforeMatrix(inputGains));
}
