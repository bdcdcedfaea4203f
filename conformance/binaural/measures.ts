// What can be said of binaural output without the measurements that its head was designed from.
import { at } from "../../findings/expect.js";
import { toPolar } from "../../layouts/geometry.js";
import { evenDirections } from "../../render/binaural/directions.js";
import { type BlockValues, describeBlock } from "../ambisonic/blocks.js";
import { bandProduct } from "../ambisonic/spectrum.js";
import { type Outcome, Worst } from "../fixture.js";
import { hoaProbe, probeMaster } from "../probe.js";
import { Analyser, decibels, type Listening, meanPowers, objectResponses, trackResponses } from "./responses.js";

const DIRECTION_COUNT = 200;
const COLOUR_DB = 1.8;

/** The loudness of an object in front, in stereo. */
async function referenceLoudness(analyser: Analyser, { sampleRate }: Listening): Promise<number> {
  return analyser.loudness(analyser.powers(at(await objectResponses([{}], { sampleRate, layout: "0+2+0" }), 0)));
}

/** The powers of each block, and their loudness against the reference. */
async function listen(blocks: readonly BlockValues[], listening: Listening) {
  const analyser = new Analyser(listening.sampleRate);
  const reference = await referenceLoudness(analyser, listening);
  const powers = (await objectResponses(blocks, listening)).map((response) => analyser.powers(response));
  return { analyser, powers, loudness: powers.map((each) => analyser.loudness(each) - reference) };
}

function colourOf(bands: readonly { level: number }[]): number {
  const levels = bands.map(({ level }) => level);
  return Math.max(...levels) - Math.min(...levels);
}

/** Objects all over the sphere, the poles included. */
export async function measureSphere(
  listening: Listening,
): Promise<Record<"colour" | "bass" | "meanLoudness" | "loudness", Outcome>> {
  const even = evenDirections(DIRECTION_COUNT)
    .map(toPolar)
    .map(({ azimuth, elevation }) => ({ azimuth, elevation }));
  const blocks = [...even, { elevation: 90 }, { elevation: -90 }];
  const { analyser, powers, loudness } = await listen(blocks, listening);
  const bands = analyser.thirdOctaves(meanPowers(powers.slice(0, even.length)));
  const levelOf = (from: number, to: number) => {
    const within = bands.filter(({ hertz }) => hertz > 0.9 * from && hertz < 1.1 * to);
    return decibels(within.reduce((sum, { level }) => sum + 10 ** (level / 10), 0) / within.length);
  };
  const mean = loudness.slice(0, even.length).reduce((sum, level) => sum + level) / even.length;
  const worst = new Worst();
  for (const [index, level] of loudness.entries()) {
    worst.add(level, level < 0 ? 4 : 3, () => ({
      place: { block: describeBlock(at(blocks, index)) },
      detail: `${level.toFixed(2)} LU`,
    }));
  }
  return {
    colour: { error: colourOf(bands), tolerance: COLOUR_DB },
    bass: { error: Math.abs(levelOf(40, 63) - levelOf(315, 1000)), tolerance: 1 },
    meanLoudness: { error: Math.abs(mean), tolerance: 1, detail: `${mean.toFixed(2)} LU` },
    loudness: worst.outcome,
  };
}

/** An object straight ahead. Its timing is in milliseconds. */
export async function measureFront(
  listening: Listening,
): Promise<Record<"loudness" | "timing" | "correlation", Outcome>> {
  const { sampleRate } = listening;
  const { analyser, loudness } = await listen([{}], listening);
  const response = at(await objectResponses([{}], listening), 0);
  const lateness = response.map((ear) => {
    const sizes = ear.map(Math.abs);
    return Math.abs(sizes.indexOf(Math.max(...sizes)) - ear.length / 2);
  });
  const spectra = response.map(analyser.transform);
  const product = (a: number, b: number) => bandProduct(at(spectra, a), at(spectra, b), 1500 / sampleRate, 0.5);
  return {
    loudness: { error: Math.abs(at(loudness, 0)), tolerance: 1 },
    timing: { error: (1000 * Math.max(...lateness)) / sampleRate, tolerance: 0.1 },
    correlation: { error: Math.abs(1 - product(0, 1) / Math.sqrt(product(0, 0) * product(1, 1))), tolerance: 0.02 },
  };
}

/** The loudness of an object in front, of any size and at any distance up to 1. */
export async function measureSizes(listening: Listening): Promise<Outcome> {
  const angles = [0, 20, 45, 90, 180, 270, 360];
  const blocks: BlockValues[] = [
    ...angles.flatMap((width) => angles.map((height) => ({ width, height }))),
    ...[0, 0.1, 0.25, 0.5, 0.75, 0.9].flatMap((distance): BlockValues[] => [
      { distance },
      { distance, width: 60, depth: 0.2 },
    ]),
    ...[0.2, 0.5, 1].map((size) => ({ X: 0, Y: 1, Z: 0, width: size, height: size, depth: size })),
    ...[0.25, 0.5, 1].map((objectDivergence) => ({ objectDivergence })),
  ];
  const { loudness } = await listen(blocks, listening);
  const worst = new Worst();
  for (const [index, level] of loudness.entries())
    worst.compare(level, 0, 1.5, { block: describeBlock(at(blocks, index)) });
  return worst.outcome;
}

/** N3D harmonics are orthonormal, so the sum of their powers is the mean power over the sphere. */
export async function measureHoaColour({ sampleRate, ...options }: Listening): Promise<Outcome> {
  const [analyser, worst] = [new Analyser(sampleRate), new Worst()];
  for (let order = 1; order <= 7; order++) {
    const responses = trackResponses(await probeMaster([hoaProbe(order, "N3D")], sampleRate), options);
    worst.add(colourOf(analyser.thirdOctaves(analyser.powers(responses.flat()))), COLOUR_DB, () => ({
      detail: `at order ${order}`,
    }));
  }
  return worst.outcome;
}
