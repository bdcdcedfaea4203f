// The conditions that the feedback delay network must meet, measured at the renderer's output.
import { at } from "../../findings/expect.js";
import { add, angleBetween, toPolar } from "../../layouts/geometry.js";
import { type Layout, loudspeakerIndices, loudspeakersOf } from "../../layouts/layout.js";
import { createTransform, type Spectrum } from "../../render/dsp/fourier.js";
import { directionsOf } from "../../render/panners/directions.js";
import { Renderer } from "../../render/renderer.js";
import { decibels } from "../analysis/measures.js";
import { type Fixture, type Place, Worst } from "../fixture.js";
import { renderWhole } from "../probe.js";
import { standardLayouts } from "../standard-layouts.js";
import { type BlockValues, describeBlock, gainsOf, masterOf } from "./blocks.js";
import { bandProduct, centreOfEnergy, energyOf, largestDifference } from "./spectrum.js";

export const SAMPLE_RATES = [48000, 44100, 96000] as const;

/** Sources that sound one after another, so that each meets the turning matrix in another state. */
export interface Trial {
  readonly layout: Layout;
  readonly sampleRate: number;
  readonly sources: readonly BlockValues[];
  readonly startSeconds: number;
}

const CONDITIONS = {
  power: "White noise keeps its power at diffuse 1, in dB",
  "power-half": "White noise keeps its power at diffuse 0.5, in dB",
  spectrum: "Each third octave from 100 Hz keeps its power, in dB",
  correlation: "Mean correlation of loudspeaker pairs, 500 Hz to 4 kHz",
  early: "Share of an impulse's energy that comes after 50 ms",
  late: "Share of an impulse's energy that comes after 0.5 s",
  direction: "Share of the energy in loudspeakers that have no gain",
  "each-noise": "Each loudspeaker keeps its power of white noise at diffuse 1, in dB",
  "each-half": "Each loudspeaker keeps its power of white noise at diffuse 0.5, in dB",
  "each-tone": "Each loudspeaker keeps its power of a steady tone at diffuse 1, in dB",
  centre: "Loudspeakers have their centres of energy together, in ms",
  lossless: "The matrix stays orthogonal: relative change of energy",
  "block-size": "The output does not depend on the block size",
} as const;
type Condition = keyof typeof CONDITIONS;
type Note = (condition: Condition, error: number, tolerance: number, place: Place) => void;

const RESPONSE_SECONDS = 0.6;
const NOISE_SECONDS = 0.25;
const TONE_HERTZ = [100, 440, 1000, 5000];
const SILENT_GAIN = 1e-6;
/** At the listener's place a source sounds from every loudspeaker. */
const EVERYWHERE = { distance: 0 };

const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

/** On each loudspeaker, and halfway from each to its nearest neighbour. */
export function sourcesOn(layout: Layout): { on: BlockValues[]; between: BlockValues[] } {
  const speakers = directionsOf(layout);
  const halfway = speakers.map((own) =>
    add(
      own,
      at(
        speakers.toSorted((a, b) => angleBetween(own, a) - angleBetween(own, b)),
        1,
      ),
    ),
  );
  const blocks = (vectors: typeof speakers) =>
    vectors.map(toPolar).map(({ azimuth, elevation }) => ({ azimuth, elevation }));
  return { on: blocks(speakers), between: blocks(halfway) };
}

/** For white noise, the correlation of two outputs is that of their impulse responses. */
function meanCorrelation(spectra: readonly Spectrum[], sampleRate: number): number {
  const product = (a: Spectrum, b: Spectrum) => bandProduct(a, b, 500 / sampleRate, 4000 / sampleRate);
  const levels = spectra.map((spectrum) => Math.sqrt(product(spectrum, spectrum)));
  const pairs = spectra.flatMap((a, i) =>
    spectra.slice(0, i).map((b, j) => Math.abs(product(a, b)) / (at(levels, i) * at(levels, j))),
  );
  return sum(pairs) / pairs.length;
}

/** Compares each loudspeaker's power with the square of its gain at diffuse 0. */
function noteEach(
  note: Note,
  condition: Condition,
  tolerance: number,
  layout: Layout,
  powers: readonly number[],
  gains: readonly number[],
  place: Place,
): void {
  for (const [index, { name }] of loudspeakersOf(layout).entries()) {
    if (Math.abs(at(gains, index)) <= SILENT_GAIN) continue;
    note(condition, decibels(at(powers, index) / at(gains, index) ** 2), tolerance, { ...place, channel: name });
  }
}

async function measureImpulses({ layout, sampleRate, sources, startSeconds }: Trial, note: Note): Promise<void> {
  const diffuse = sources.map((source) => ({ ...source, diffuse: 1 }));
  const renderer = new Renderer(await masterOf(diffuse, sampleRate), { layout });
  const speakers = loudspeakerIndices(layout);
  const direct = await gainsOf(sources, layout);
  const silence = new Float32Array(Math.ceil(RESPONSE_SECONDS * sampleRate) + renderer.latency);
  const impulse = silence.with(0, 1);
  const transform = createTransform(2 ** Math.ceil(Math.log2(sampleRate / 4)));
  let [framesIn, framesOut] = [0, 0];
  const respond = (sounding: number) => {
    const output = renderer.process(sources.map((_, track) => (track === sounding ? impulse : silence)));
    const lag = framesIn - framesOut;
    framesIn += silence.length;
    framesOut += at(output, 0).length;
    return speakers.map((channel) => at(output, channel).subarray(lag));
  };
  while (framesIn < startSeconds * sampleRate) respond(-1);
  for (const [track, source] of sources.entries()) {
    const block = `${describeBlock(source)}, ${sampleRate} Hz`;
    const place = { layout: layout.name, block, frame: framesIn, seconds: framesIn / sampleRate };
    const responses = respond(track);
    const gains = speakers.map((channel) => at(at(direct, track), channel));
    const energies = responses.map(energyOf);
    const after = (seconds: number) =>
      sum(responses.map((response) => energyOf(response.subarray(Math.floor(seconds * sampleRate))))) / sum(energies);
    note("early", after(0.05), 0.15, place);
    note("late", after(0.5), 1e-6, place);
    noteEach(note, "each-noise", 0.3, layout, energies, gains, place);
    const sounding = responses.filter((_, index) => Math.abs(at(gains, index)) > SILENT_GAIN);
    const centres = sounding.map((response) => (1000 * centreOfEnergy(response)) / sampleRate);
    note("centre", Math.max(...centres) - Math.min(...centres), 1, place);
    const spectra = sounding.map(transform);
    if (sounding.length > 1) note("correlation", meanCorrelation(spectra, sampleRate), 0.1, place);
    for (let centre = 100; centre * 2 ** (1 / 6) < sampleRate / 2; centre *= 2 ** (1 / 3)) {
      const [from, to] = [(centre * 2 ** (-1 / 6)) / sampleRate, (centre * 2 ** (1 / 6)) / sampleRate];
      const power = sum(spectra.map((spectrum) => bandProduct(spectrum, spectrum, from, to)));
      const band = { ...place, block: `${block}, the band at ${Math.round(centre)} Hz` };
      note("spectrum", decibels(power / Math.hypot(...gains) ** 2), 1, band);
    }
  }
}

/** A burst of white noise (the generator of Park and Miller), and time for it to ring out. */
function noiseBurst(sampleRate: number): Float32Array {
  const burst = new Float32Array(Math.ceil((NOISE_SECONDS + RESPONSE_SECONDS) * sampleRate));
  for (let frame = 0, state = 1; frame < NOISE_SECONDS * sampleRate; frame++) {
    state = (state * 48271) % 0x7fffffff;
    burst[frame] = state / 0x7fffffff - 0.5;
  }
  return burst;
}

/** With the trial's last source only: the impulse responses give the power of the others, band by band. */
async function measureNoise({ layout, sampleRate, sources }: Trial, note: Note): Promise<void> {
  const noise = noiseBurst(sampleRate);
  const source = at(sources, sources.length - 1);
  const gains = at(await gainsOf([source], layout), 0);
  const expected = energyOf(noise) * Math.hypot(...gains) ** 2;
  const place = { layout: layout.name, block: `${describeBlock(source)}, ${sampleRate} Hz` };
  const render = async (diffuse: number, blockFrames?: number) =>
    renderWhole(new Renderer(await masterOf([{ ...source, diffuse }], sampleRate), { layout }), [noise], blockFrames);
  const whole = await render(1);
  const kept = sum(whole.map(energyOf)) / expected;
  note("power", decibels(kept), 0.3, place);
  const unfed = whole.filter((_, channel) => gains[channel] === 0);
  note("direction", sum(unfed.map(energyOf)) / expected, 0, place);
  note("lossless", kept - 1, 1e-5, place);
  note("power-half", decibels(sum((await render(0.5)).map(energyOf)) / expected), 0.5, place);
  for (const [index, samples] of (await render(1, 997)).entries()) {
    const channel = at(layout.channels, index).name;
    note("block-size", largestDifference(samples, at(whole, index)), 0, { ...place, channel });
  }
}

/** An impulse at diffuse 0.5, and one of the tones at diffuse 1 once it has settled, in all loudspeakers at once. */
async function measureEach({ layout, sampleRate, startSeconds }: Trial, note: Note): Promise<void> {
  const speakers = loudspeakerIndices(layout);
  const direct = at(await gainsOf([EVERYWHERE], layout), 0);
  const gains = speakers.map((channel) => at(direct, channel));
  const frames = Math.round(NOISE_SECONDS * sampleRate);
  const check = async (condition: Condition, diffuse: number, signal: Float32Array, from: number, name: string) => {
    const source = { ...EVERYWHERE, diffuse };
    const output = renderWhole(new Renderer(await masterOf([source], sampleRate), { layout }), [signal]);
    const given = energyOf(signal.subarray(from));
    const powers = speakers.map((channel) => energyOf(at(output, channel).subarray(from)) / given);
    const block = `${describeBlock(source)}, ${sampleRate} Hz, ${name}`;
    noteEach(note, condition, 0.5, layout, powers, gains, { layout: layout.name, block });
  };
  await check("each-half", 0.5, new Float32Array(frames).with(0, 1), 0, "an impulse");
  const hertz = at(TONE_HERTZ, Math.floor(startSeconds) % TONE_HERTZ.length);
  const tone = new Float32Array(2 * frames).map((_, frame) => Math.sin((2 * Math.PI * hertz * frame) / sampleRate));
  await check("each-tone", 1, tone, frames, `a tone of ${hertz} Hz`);
}

/** Every layout once, at one of the rates, with a source on a loudspeaker and one between two. */
function quickTrials(): Trial[] {
  return standardLayouts().map((layout, index) => {
    const { on, between } = sourcesOn(layout);
    const sources = [at(on, index % on.length), at(between, (index + 2) % on.length)];
    return { layout, sampleRate: at(SAMPLE_RATES, index % SAMPLE_RATES.length), sources, startSeconds: index % 4 };
  });
}

async function measureAll(trials: readonly Trial[]): Promise<Map<string, Worst>> {
  const worst = new Map(Object.keys(CONDITIONS).map((condition) => [condition, new Worst()]));
  const note: Note = (condition, error, tolerance, place) =>
    worst.get(condition)?.add(error, tolerance, () => ({ place }));
  for (const trial of trials) {
    await measureImpulses({ ...trial, sources: [...trial.sources, EVERYWHERE] }, note);
    await measureNoise(trial, note);
    await measureEach(trial, note);
  }
  return worst;
}

/** A fixture for each condition. They share one set of renders. */
export function diffusionFixtures(trials: readonly Trial[] = quickTrials()): Fixture[] {
  let measured: Promise<Map<string, Worst>> | undefined;
  return Object.entries(CONDITIONS).map(([condition, shows]) => ({
    suite: "ambisonic",
    name: `diffusion/${condition}`,
    shows,
    async run() {
      measured ??= measureAll(trials);
      return ((await measured).get(condition) ?? new Worst()).outcome;
    },
  }));
}
