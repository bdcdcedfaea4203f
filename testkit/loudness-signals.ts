import { LoudnessMeter } from "../deliver/loudness/loudness-meter.js";
import { LoudnessTotals } from "../deliver/loudness/loudness-totals.js";
import { SegmentMeter } from "../deliver/loudness/segment-meter.js";
import { TILE, TILE_BYTES, Workspace } from "../render/kernels/workspace.js";

export function sine(frames: number, cyclesPerFrame: number, amplitude: number, degrees = 0) {
  const phase = (degrees * Math.PI) / 180;
  return new Float32Array(frames).map((_, frame) => amplitude * Math.sin(2 * Math.PI * cyclesPerFrame * frame + phase));
}

/** Seeded white noise, uniform in ±`amplitude`. */
export function noise(frames: number, seed: number, amplitude = 0.25) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return new Float32Array(frames).map(() => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (amplitude * state) / 2 ** 31;
  });
}

export function faded(samples: Float32Array, frames: number) {
  const gain = (frame: number) => Math.min(1, frame / frames, (samples.length - 1 - frame) / frames);
  return samples.map((sample, frame) => sample * Math.sin((gain(frame) * Math.PI) / 2) ** 2);
}

export function meterOf(channels: Float32Array[], sampleRate: number, weights = channels.map(() => 1)) {
  const meter = new LoudnessMeter(sampleRate, weights);
  meter.process(channels);
  return meter;
}

/** Copies up to a tile of frames from `start`. The rest is NaN, which shows up if it is ever used. */
export function loadTile(workspace: Workspace, address: number, channels: Float32Array[], start: number, count = TILE) {
  workspace.f32.fill(Number.NaN, address / 4, address / 4 + channels.length * TILE);
  channels.forEach((samples, channel) => {
    workspace.f32.set(samples.subarray(start, start + count), address / 4 + channel * TILE);
  });
}

/** Meters frames `start` ≤ i < `end` as a render does: in segments with 0.1 s of warm-up, here last first. */
export function meterInSegments(
  channels: Float32Array[],
  sampleRate: number,
  tiles: number,
  start = 0,
  end = Infinity,
) {
  const length = channels[0].length;
  const workspace = new Workspace();
  const address = workspace.allocate(channels.length * TILE_BYTES);
  const meter = new SegmentMeter(workspace, sampleRate, Array(channels.length).fill(1));
  const size = tiles * TILE;
  const warmUp = Math.ceil(sampleRate / 10 / TILE) * TILE;
  const segments = [];
  for (let first = Math.floor(length / size) * size; first >= 0; first -= size) {
    meter.reset();
    for (let frame = Math.max(0, first - warmUp); frame < first + size; frame += TILE) {
      const within = (limit: number) => (frame < first ? 0 : Math.max(0, Math.min(TILE, limit - frame)));
      loadTile(workspace, address, channels, frame);
      meter.process(address, frame - start, within(start), within(Math.min(end, length)));
    }
    segments.unshift(structuredClone(meter.take()));
  }
  const totals = new LoudnessTotals(sampleRate, channels.length);
  for (const segment of segments) totals.add(segment);
  return totals;
}
