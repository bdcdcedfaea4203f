// The lengths of the diffusion networks, chosen so that neighbouring loudspeakers are the least alike.
import { at } from "../../findings/expect.js";
import { angleBetween, DEGREE, type Vector } from "../../layouts/geometry.js";
import type { AllpassNetwork } from "../dsp/allpass-networks.js";
import { innerProduct } from "../dsp/gain-vector.js";
import { primeFrom } from "../dsp/primes.js";

type Range = readonly [from: number, to: number];

/** Degrees. With less, more of the input passes by all lines; with more, it passes once through all, as one echo. */
export const JUNCTION_ANGLE = 55;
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

/** Networks are compared from 500 Hz to 4 kHz, in steps fine enough for a response of 50 ms. */
const BAND = { fromHertz: 510, stepHertz: 20, steps: 175 };
/** A loudspeaker's neighbours are this many nearest, and any within a degree of the last. */
const NEIGHBOURS = 6;
const FAR_WEIGHT = 0.25;

/** The nth point of a sequence that fills the ranges evenly, by steps of unrelated irrational sizes. */
export function candidate(nth: number, sampleRate: number): AllpassNetwork {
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

/** How much the correlation with each loudspeaker counts. A small source sounds from a few neighbours alone. */
function weightsAround(own: Vector, speakers: readonly Vector[]): number[] {
  const angles = speakers.map((other) => angleBetween(own, other));
  const reach = angles.toSorted((a, b) => a - b)[NEIGHBOURS] ?? 180;
  return angles.map((angle) => (angle < reach + 1 ? 1 : FAR_WEIGHT));
}

/**
 * From a few times as many candidates, takes for each loudspeaker the one whose largest weighted correlation with
 * those already taken is least.
 */
export function chooseCandidates(speakers: readonly Vector[], sampleRate: number): number[] {
  const candidates = Array.from({ length: 3 * speakers.length + 48 }, (_, index) => {
    const nth = index + 1;
    return {
      nth,
      response: responseOf(candidate(nth, sampleRate), sampleRate),
      correlations: new Float64Array(speakers.length),
    };
  });
  return speakers.map((speaker, index) => {
    const weights = weightsAround(speaker, speakers);
    const likeness = candidates.map(({ correlations }) =>
      correlations.reduce((most, correlation, other) => Math.max(most, correlation * (weights[other] ?? 0)), 0),
    );
    const taken = at(candidates.splice(likeness.indexOf(Math.min(...likeness)), 1), 0);
    for (const { response, correlations } of candidates)
      correlations[index] = Math.abs(innerProduct(taken.response, response));
    return taken.nth;
  });
}

/** All that the choice depends on. */
export const choiceKey = (speakers: readonly Vector[], sampleRate: number): string =>
  [sampleRate, ...speakers].join(" ");
