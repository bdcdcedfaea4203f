// Stage 4: diffusion. An object sends √diffuse of its gains here, and √(1 − diffuse) straight to the output.
import { at } from "../../findings/expect.js";
import { Fdn, primeLengths } from "../dsp/fdn.js";
import type { Workspace } from "../kernels/workspace.js";
import type { Diffuser } from "./method.js";

/** The all-pass coefficient of each line's junction. The tail falls by this factor at each pass. */
const GAMMA = 0.45;
/**
 * Degrees. A source between two loudspeakers feeds two lines in phase, and from 25° on the matrix can gather them into
 * a third line that is then the loudest.
 */
const MEAN_ANGLE = 20;
const LINE_SECONDS = [0.004, 0.023] as const;
const OUTPUT_DELAY_SECONDS = [0.002, 0.017] as const;
const MEMORY_SECONDS = 0.36;

/** A lossless feedback delay network with a line per channel (Romanov 2018, 2.3.7; Pulkki and Lokki). */
export function createFdnDiffuser(
  workspace: Workspace,
  sampleRate: number,
  channels: readonly number[],
  meanAngle = MEAN_ANGLE,
): Diffuser {
  const frames = ([from, to]: readonly [number, number]) =>
    primeLengths(channels.length, from * sampleRate, to * sampleRate);
  const lengths = frames(LINE_SECONDS);
  // The longest line gets the shortest output delay, which keeps the response compact.
  const outputDelays = frames(OUTPUT_DELAY_SECONDS).reverse();
  const lines = channels.map((outputChannel, line) => {
    // Neighbouring loudspeakers play the same sources, so they get delays that lie far apart.
    const rank = line % 2 === 0 ? line / 2 : Math.ceil(channels.length / 2) + (line - 1) / 2;
    return {
      length: at(lengths, rank),
      outputDelay: at(outputDelays, rank),
      outputChannel,
      outputGain: 1,
      centreTap: 1,
      sideTap: 0,
    };
  });
  const through = Math.sqrt(1 - GAMMA * GAMMA);
  const junction = [-GAMMA, through, through, GAMMA] as const;
  const memory = Math.ceil(Math.max(MEMORY_SECONDS * sampleRate, 15 * at(lengths, lengths.length - 1)));
  return {
    filter: new Fdn(workspace, { lines, junction, meanAngle, sideSpacing: 0, memory, sampleRate }),
    inputs: channels.map((_, line) => line),
  };
}
