// The energy that each of many sources gives each loudspeaker, from rendered audio: for white noise, that is its power.
import { at } from "../../findings/expect.js";
import { toVector, type Vector } from "../../layouts/geometry.js";
import { type Layout, loudspeakerIndices, loudspeakersOf } from "../../layouts/layout.js";
import { encodeN3d, fromN3d, maxReWeights, orderOf } from "../../render/ambisonics/harmonics.js";
import { directionsOf } from "../../render/panners/directions.js";
import { Renderer, type RendererInput } from "../../render/renderer.js";
import type { SceneSettings } from "../../render/scene/settings.js";
import { energyOf } from "./spectrum.js";

export interface Setup extends SceneSettings {
  readonly layout: Layout;
}

interface Loudspeaker {
  readonly name: string;
  readonly direction: Vector;
  signal(output: readonly Float32Array[]): Float32Array;
}

/** A harmonic's power does not tell left from right, so Ambisonic output is heard through beams. */
function beam(layout: Layout, azimuth: number, elevation: number): Loudspeaker {
  const direction = toVector(azimuth, elevation);
  const weights = maxReWeights(orderOf(layout.channels.length - 1));
  const harmonics = new Float64Array(layout.channels.length);
  encodeN3d(direction, weights.length - 1, harmonics);
  const gains = harmonics.map((value, acn) => (value * at(weights, orderOf(acn))) / fromN3d("SN3D", orderOf(acn), 0));
  const signal = (output: readonly Float32Array[]) => {
    const sum = new Float32Array(at(output, 0).length);
    for (const [acn, samples] of output.entries()) {
      const gain = at(gains, acn);
      for (let frame = 0; frame < sum.length; frame++) sum[frame] = (sum[frame] ?? 0) + gain * (samples[frame] ?? 0);
    }
    return sum;
  };
  return { name: `a beam to ${azimuth}°, ${elevation}°`, direction, signal };
}

export function loudspeakersHeard(layout: Layout): Loudspeaker[] {
  if (layout.kind === "ambisonic")
    return [-135, -45, 45, 135].flatMap((azimuth) => [-35, 35].map((elevation) => beam(layout, azimuth, elevation)));
  const [channels, directions] = [loudspeakerIndices(layout), directionsOf(layout)];
  return loudspeakersOf(layout).map(({ name }, index) => ({
    name,
    direction: at(directions, index),
    signal: (output) => at(output, at(channels, index)),
  }));
}

/**
 * Plays each chord, which holds a value for each track, as an impulse in the middle of `frames`. Returns for each the
 * energy in each loudspeaker.
 */
export function energiesOf(
  master: RendererInput,
  setup: Setup,
  chords: readonly ArrayLike<number>[],
  frames: number,
): number[][] {
  const renderer = new Renderer(master, setup);
  const output = setup.layout.channels.map(() => new Float32Array(chords.length * frames));
  const silence = new Float32Array(frames);
  let written = 0;
  const keep = (block: readonly Float32Array[]) => {
    for (const [channel, samples] of block.entries()) at(output, channel).set(samples, written);
    written += at(block, 0).length;
  };
  for (const chord of chords)
    keep(renderer.process(Array.from(chord, (value) => (value ? silence.with(frames >> 1, value) : silence))));
  keep(renderer.flush());
  const signals = loudspeakersHeard(setup.layout).map(({ signal }) => signal(output));
  return chords.map((_, index) =>
    signals.map((samples) => energyOf(samples.subarray(index * frames, (index + 1) * frames))),
  );
}

/** A chord for each track, in which it sounds alone. */
export const oneByOne = ({ format: { channelCount } }: RendererInput): Float64Array[] =>
  Array.from({ length: channelCount }, (_, track) => new Float64Array(channelCount).with(track, 1));
