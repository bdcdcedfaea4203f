// Renders small scenes through the public Renderer, and measures the audio that comes out.

import { Renderer } from "../render/renderer.js";
import { block, channel, object, pack, position, readElements, sound, trackUid } from "./master.js";

export const RATE = 48000;
export const tags = (values) =>
  Object.entries(values)
    .map(([name, value]) => `<${name}>${value}</${name}>`)
    .join("");

/** The inside of a polar block; what is not a coordinate becomes an element. */
export const source = ({ azimuth = 0, elevation = 0, distance = 1, ...others } = {}) =>
  position({ azimuth, elevation, distance }) + tags(others);

/** One object on one track. `metres` is its pack's absoluteDistance. */
export function oneObject(blocks, metres) {
  const elements = sound(1, blocks.startsWith("<audioBlockFormat") ? blocks : block(blocks));
  return metres ? elements.replace("</audioPackFormat>", `${tags({ absoluteDistance: metres })}$&`) : elements;
}

export const bedChannel = (label, place = "") =>
  sound(1, block((label ? tags({ speakerLabel: label }) : "") + place), { type: "DirectSpeakers" });

/** An HOA pack in ACN order, with a track for each harmonic. */
export function hoaPack(order, normalization = "SN3D") {
  const tracks = Array.from({ length: (order + 1) ** 2 }, (_, acn) => acn + 1);
  const idOf = (track) => `AC_0004${(0x1000 + track).toString(16)}`;
  const channels = tracks.map((track) => {
    const n = Math.floor(Math.sqrt(track - 1));
    const harmonic = block(tags({ order: n, degree: track - 1 - n * (n + 1), normalization }));
    return channel(idOf(track), harmonic) + trackUid(track, idOf(track), "AP_00041001");
  });
  return object("AO_1001", ["AP_00041001"], tracks) + pack("AP_00041001", tracks.map(idOf)) + channels.join("");
}

/** The output channels, with `findings` and `names` attached. */
export async function render(elements, tracks, { rate = RATE, blockSize = Infinity, tailFrames = 0, ...options }) {
  const master = await readElements(elements, tracks.length);
  const renderer = new Renderer({ ...master, format: { channelCount: tracks.length, sampleRate: rate } }, options);
  const frames = tracks[0].length;
  const output = Array.from({ length: renderer.outputCount }, () => new Float32Array(frames + tailFrames));
  let written = 0;
  const keep = (channels) => {
    for (const [index, samples] of channels.entries()) output[index].set(samples, written);
    written += channels[0].length;
  };
  for (let start = 0; start < frames; start += blockSize)
    keep(renderer.process(tracks.map((track) => track.subarray(start, start + blockSize))));
  keep(renderer.flush(tailFrames));
  return Object.assign(output, {
    findings: renderer.findings,
    names: renderer.layout.channels.map(({ name }) => name),
  });
}

/** What comes out of each channel while the tracks hold these values. */
export async function steadyGains(elements, options, values = [1]) {
  const tracks = Array.from(values, (value) => Float32Array.of(value));
  const output = await render(elements, tracks, options);
  return Object.assign(
    Array.from(output, (samples) => samples[0]),
    { names: output.names, findings: output.findings },
  );
}

const rounded = (gain) => Number(gain.toFixed(5));
export const HALF_POWER = rounded(Math.SQRT1_2);

/** The channels that sound, by name, to five decimals. */
export const sounding = (gains) =>
  Object.fromEntries(
    gains.flatMap((gain, index) => (Math.abs(gain) > 1e-6 ? [[gains.names[index], rounded(gain)]] : [])),
  );

export function impulse(frames, at = 0) {
  const samples = new Float32Array(frames);
  samples[at] = 1;
  return samples;
}

export function noise(frames) {
  let state = 1;
  return Float32Array.from({ length: frames }, () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647 - 0.5;
  });
}

export const sine = (frames, hertz) =>
  Float32Array.from({ length: frames }, (_, frame) => Math.sin((2 * Math.PI * hertz * frame) / RATE));

export function inner(a, b) {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

export const energyOf = (channels) => channels.reduce((sum, samples) => sum + inner(samples, samples), 0);
export const decibels = (powerRatio) => 10 * Math.log10(powerRatio);

export function largestGap(a, b) {
  let largest = 0;
  for (let index = 0; index < a.length; index++) largest = Math.max(largest, Math.abs(a[index] - b[index]));
  return largest;
}

/** Two band-pass biquads in a row, about an octave wide together. */
export function octaveBand(samples, hertz, rate = RATE) {
  const angle = (2 * Math.PI * hertz) / rate;
  const alpha = Math.sin(angle) / 2;
  const [gain, first, second] = [alpha, -2 * Math.cos(angle), 1 - alpha].map((value) => value / (1 + alpha));
  const filtered = Float64Array.from(samples);
  for (let pass = 0; pass < 2; pass++) {
    for (let frame = 0, one = 0, two = 0; frame < filtered.length; frame++) {
      const input = gain * filtered[frame];
      filtered[frame] = input + one;
      one = two - first * filtered[frame];
      two = -input - second * filtered[frame];
    }
  }
  return filtered;
}

/** The complex response [real, imaginary] at a frequency, with time 0 at frame `origin`. */
export function responseAt(samples, hertz, origin, rate = RATE) {
  let [real, imaginary] = [0, 0];
  for (let frame = 0; frame < samples.length; frame++) {
    if (samples[frame] === 0) continue;
    const angle = (2 * Math.PI * hertz * (frame - origin)) / rate;
    real += samples[frame] * Math.cos(angle);
    imaginary -= samples[frame] * Math.sin(angle);
  }
  return [real, imaginary];
}

/** The largest second difference from a frame on. A sine's is its amplitude times ω², and a step's is its height. */
export function roughness(channels, from) {
  let largest = 0;
  for (const samples of channels) {
    for (let frame = from; frame < samples.length; frame++)
      largest = Math.max(largest, Math.abs(samples[frame] - 2 * samples[frame - 1] + samples[frame - 2]));
  }
  return largest;
}

/** Schroeder's backward integral of all channels in an octave, and a line fitted from −5 dB over `range` dB. */
export function decayTime(channels, hertz, range, rate = RATE) {
  const remaining = new Float64Array(channels[0].length);
  for (const samples of channels) {
    const band = octaveBand(samples, hertz, rate);
    for (let frame = band.length - 1, sum = 0; frame >= 0; frame--) {
      sum += band[frame] ** 2;
      remaining[frame] += sum;
    }
  }
  const [times, levels] = [[], []];
  for (let frame = 0; frame < remaining.length; frame += 16) {
    const level = decibels(remaining[frame] / remaining[0]);
    if (level > -5 || level < -5 - range) continue;
    times.push(frame / rate);
    levels.push(level);
  }
  const centred = times.map((time) => time - (times[0] + times.at(-1)) / 2);
  return (-60 * inner(centred, centred)) / inner(centred, levels);
}
