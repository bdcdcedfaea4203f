// Stage 4: diffusion (Romanov 2018, 2.3.7; Pulkki and Lokki). An object sends √diffuse of its gains here, and
// √(1 − diffuse) straight to the output. Each channel has a lossless network of its own: in one network across the
// channels, the coherent feeds of a source would interfere and move it.
import { at } from "../../findings/expect.js";
import { DEGREE } from "../../layouts/geometry.js";
import { type AllpassNetwork, AllpassNetworks } from "../dsp/allpass-networks.js";
import { innerProduct } from "../dsp/gain-vector.js";
import { primeFrom } from "../dsp/primes.js";
import type { Workspace } from "../kernels/workspace.js";
import type { Diffuser } from "./method.js";

type Range = readonly [from: number, to: number];

/** Degrees. With less, more of the input passes by all lines; with more, it passes once through all, as one echo. */
const JUNCTION_ANGLE = 55;
/** Degrees. A fixed matrix sounds metallic, and a larger angle traps energy in the lines. */
const SWING = 6;
const SWING_HERTZ: Range = [0.3, 0.8];
/** What passes by all lines would otherwise add to the direct sound in phase, by 0.4 dB at diffuse 0.5. */
const INPUT_DELAY_SECONDS: Range = [0.0007, 0.0013];
/** The fourth line takes what is left of the total. */
const LINE_SECONDS: readonly Range[] = [
  [0.0013, 0.003],
  [0.003, 0.0052],
  [0.0052, 0.0075],
];
/** The sum of a lossless network's delays is its centre of energy. Precedence must favour no loudspeaker. */
const TOTAL_SECONDS: Range = [0.0217, 0.0223];
const MEMORY_SECONDS = 0.8;

/** Networks are compared from 500 Hz to 4 kHz, in steps fine enough for a response of 50 ms. */
const BAND = { fromHertz: 510, stepHertz: 20, steps: 175 };

/** The nth point of a sequence that fills the ranges evenly, by steps of unrelated irrational sizes. */
function candidate(nth: number, sampleRate: number): AllpassNetwork {
  const within = ([from, to]: Range, prime: number) => from + (to - from) * ((nth * Math.sqrt(prime)) % 1);
  const frames = (range: Range, prime: number) => Math.max(4, Math.round(within(range, prime) * sampleRate));
  const lines = LINE_SECONDS.map((range, line) => primeFrom(frames(range, at([2, 3, 5], line))));
  const left = lines.reduce((rest, length) => rest - length, frames(TOTAL_SECONDS, 7));
  const last = primeFrom(Math.max(4, left - frames(INPUT_DELAY_SECONDS, 11) - 2));
  return {
    inputDelay: Math.max(4, left - last),
    lines: [...lines, last],
    // With equal signs all channels would stay in phase below 150 Hz, and the bass would pile up.
    signs: [0, 1, 2, 3].map((line) => ((nth >> line) & 1 ? -1 : 1)),
    hertz: [within(SWING_HERTZ, 13), within(SWING_HERTZ, 17)],
  };
}

/** With both angles at 0 a network is a chain of all-passes. Its real and imaginary parts at each step of the band. */
function responseOf({ inputDelay, lines, signs }: AllpassNetwork, sampleRate: number): Float64Array {
  const gains = signs.map((sign) => sign * Math.cos(JUNCTION_ANGLE * DEGREE));
  const response = new Float64Array(2 * BAND.steps);
  for (let step = 0; step < BAND.steps; step++) {
    const perFrame = (2 * Math.PI * (BAND.fromHertz + step * BAND.stepHertz)) / sampleRate;
    let lag = perFrame * inputDelay;
    for (let line = 0; line < lines.length; line++) {
      const gain = gains[line] ?? 0;
      lag += 2 * Math.atan(((1 - gain) / (1 + gain)) * Math.tan((perFrame * (lines[line] ?? 0)) / 2));
    }
    response[2 * step] = Math.cos(lag);
    response[2 * step + 1] = -Math.sin(lag);
  }
  return response;
}

/** From a few times as many candidates, takes each time the one whose largest correlation with those taken is least. */
function designNetworks(count: number, sampleRate: number): AllpassNetwork[] {
  const candidates = Array.from({ length: 3 * count + 12 }, (_, index) => {
    const network = candidate(index + 1, sampleRate);
    return { network, response: responseOf(network, sampleRate), likeness: 0 };
  });
  return Array.from({ length: count }, () => {
    const taken = candidates.reduce((best, other) => (other.likeness < best.likeness ? other : best));
    for (const other of candidates)
      other.likeness = Math.max(other.likeness, Math.abs(innerProduct(taken.response, other.response)));
    return taken.network;
  });
}

/** `channels` are the outputs, in the order of the feeds. */
export function createFdnDiffuser(workspace: Workspace, sampleRate: number, channels: readonly number[]): Diffuser {
  const networks = designNetworks(channels.length, sampleRate);
  // Below 1 kHz the lines cannot be as short as they should, and ring for longer.
  const memory = Math.ceil(MEMORY_SECONDS * Math.max(sampleRate, 1000));
  const design = { networks, junctionAngle: JUNCTION_ANGLE, swing: SWING, memory, sampleRate };
  return { filter: new AllpassNetworks(workspace, design, channels), inputs: [...channels.keys()] };
}
