import { at } from "../../findings/expect.js";
import { Fdn, primeLengths } from "../dsp/fdn.js";
import type { Workspace } from "../kernels/workspace.js";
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

export interface LateReverb {
  readonly filter: Fdn;
  /** The gain into each line for a source that is heard at gain 1 from one metre. */
  readonly inputGains: Float64Array;
}

/** `levels` gives each channel's share of a diffuse field's amplitude. */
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
      outputDelay,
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
  const inputGains = Float64Array.from(lengths, (_, line) => ((line * line * Math.SQRT2) % 1 < 0.5 ? level : -level));
  const memory = Math.ceil(outputDelay + (130 / 60) * room.reverbTime * sampleRate + at(lengths, count - 1));
  return {
    filter: new Fdn(workspace, {
      lines,
      junction: [0, 1, 1, 1],
      meanAngle: MEAN_ANGLE,
      sideSpacing,
      memory,
      sampleRate,
    }),
    inputGains,
  };
}
