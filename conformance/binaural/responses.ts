// Impulse responses from tracks to the ears, taken from rendered audio, and the measures that need no outside file.
import { kWeighting, type Quadratic } from "../../deliver/loudness/k-weighting.js";
import { at } from "../../findings/expect.js";
import { createTransform, type Spectrum } from "../../render/dsp/fourier.js";
import { Renderer, type RendererInput, type RendererOptions } from "../../render/renderer.js";
import { type BlockValues, masterOf } from "../ambisonic/blocks.js";
import { renderWhole } from "../probe.js";

/** Left and right. The impulse went in at their middle. */
export type Response = readonly Float32Array[];
export type Listening = Partial<RendererOptions> & { readonly sampleRate: number };

const RESPONSE_SECONDS = 0.01;
/** Fine enough for the third octave at 40 Hz. */
const BIN_HERTZ = 12;
const OBJECTS_PER_RENDER = 50;

const powerOfTwoAbove = (value: number) => 2 ** Math.ceil(Math.log2(value));
export const decibels = (power: number): number => 10 * Math.log10(power);

/** One for each track of a master that has nothing diffuse. */
export function trackResponses(master: RendererInput, options: Partial<RendererOptions> = {}): Response[] {
  const { channelCount, sampleRate } = master.format;
  const length = powerOfTwoAbove(RESPONSE_SECONDS * sampleRate);
  const frames = channelCount * length;
  const impulse = new Float32Array(2 * frames);
  impulse[frames + length / 2] = 1;
  const tracks = Array.from({ length: channelCount }, (_, n) =>
    impulse.subarray(frames - n * length, 2 * frames - n * length),
  );
  const ears = renderWhole(new Renderer(master, { layout: "binaural", ...options }), tracks);
  return tracks.map((_, n) => ears.map((ear) => ear.subarray(n * length, (n + 1) * length)));
}

export async function objectResponses(
  blocks: readonly BlockValues[],
  { sampleRate, ...options }: Listening,
): Promise<Response[]> {
  const responses: Response[] = [];
  for (let first = 0; first < blocks.length; first += OBJECTS_PER_RENDER) {
    responses.push(
      ...trackResponses(await masterOf(blocks.slice(first, first + OBJECTS_PER_RENDER), sampleRate), options),
    );
  }
  return responses;
}

function powerOf([c0, c1, c2]: Quadratic, angle: number): number {
  return ((c0 + c2) * Math.cos(angle) + c1) ** 2 + ((c0 - c2) * Math.sin(angle)) ** 2;
}

/** Spectra and what a listener makes of them, at one sample rate. */
export class Analyser {
  readonly transform: (signal: Float32Array) => Spectrum;
  readonly #binHertz: number;
  /** The power of K-weighted pink noise in each bin up to 20 kHz. */
  readonly #noise: Float64Array;

  constructor(sampleRate: number) {
    const size = powerOfTwoAbove(sampleRate / BIN_HERTZ);
    const sections = Object.values(kWeighting(sampleRate));
    this.transform = createTransform(size);
    this.#binHertz = sampleRate / size;
    this.#noise = Float64Array.from({ length: Math.floor(20_000 / this.#binHertz) }, (_, bin) => {
      const angle = (2 * Math.PI * bin) / size;
      return bin * this.#binHertz < 20
        ? 0
        : sections.reduce((power, { b, a }) => (power * powerOf(b, angle)) / powerOf(a, angle), 1 / bin);
    });
  }

  /** The power of all the signals together, in each bin. */
  powers(signals: readonly Float32Array[]): Float64Array {
    const powers = new Float64Array(this.#noise.length);
    for (const { real, imaginary } of signals.map(this.transform)) {
      for (let bin = 0; bin < powers.length; bin++)
        powers[bin] = (powers[bin] ?? 0) + (real[bin] ?? 0) ** 2 + (imaginary[bin] ?? 0) ** 2;
    }
    return powers;
  }

  /** Of pink noise, in LU from an arbitrary zero. */
  loudness(powers: Float64Array): number {
    return decibels(powers.reduce((sum, power, bin) => sum + power * (this.#noise[bin] ?? 0), 0));
  }

  /** The level of each third octave from 40 Hz to 12.5 kHz, in dB. */
  thirdOctaves(powers: Float64Array): { hertz: number; level: number }[] {
    return Array.from({ length: 26 }, (_, band) => {
      const hertz = 1000 * 10 ** ((band - 14) / 10);
      const [from, to] = [-1, 1].map((side) => Math.round((hertz * 10 ** (side / 20)) / this.#binHertz));
      const within = powers.subarray(from, to);
      return { hertz, level: decibels(within.reduce((sum, power) => sum + power, 0) / within.length) };
    });
  }
}

export const meanPowers = (all: readonly Float64Array[]): Float64Array =>
  at(all, 0).map((_, bin) => all.reduce((sum, powers) => sum + (powers[bin] ?? 0), 0) / all.length);
