// Seeded signals, and a way to run a filter over whole signals as the mixer would.

import { Graph } from "../render/dsp/graph.js";
import { SignalBank } from "../render/dsp/signal-bank.js";
import { SpanTimeline } from "../render/dsp/timeline.js";
import { TILE, TILE_BYTES } from "../render/kernels/workspace.js";

/** Uniform in 0…1 (the Lehmer generator with multiplier 48271). */
export function seeded(seed) {
  let state = 1 + ((Math.abs(seed) * 7919 + 104729) % 2147483646);
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

export function noise(frames, seed, level = 1) {
  const random = seeded(seed);
  return new Float32Array(frames).map(() => level * (2 * random() - 1));
}

/** Infinite if the shapes differ, and NaN if a sample is. */
export function worstError(actual, expected) {
  let worst = actual.length === expected.length ? 0 : Infinity;
  for (const [index, channel] of actual.entries()) {
    const other = expected[index];
    if (channel.length !== other?.length) return Infinity;
    for (let frame = 0; frame < channel.length; frame++)
      worst = Math.max(worst, Math.abs(channel[frame] - other[frame]));
  }
  return worst;
}

export const peak = (channel) => channel.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
export const tileAt = (workspace, address) => workspace.f32.subarray(address / 4, address / 4 + TILE);

export function timelineOf(blocks) {
  const column = (name) => Float64Array.from(blocks, (block) => block[name]);
  return new SpanTimeline({ starts: column("start"), ends: column("end"), rampEnds: column("rampEnd") });
}

/** Plays signals of whole tiles, which start at `firstTile`, through a graph. */
export function play(workspace, bank, graph, signals, firstTile = 0) {
  const frames = signals[0].length;
  const output = Array.from({ length: graph.output.channelCount }, () => new Float32Array(frames));
  bank.reset();
  graph.reset();
  for (let step = 0; step < frames / TILE + bank.lookahead + graph.latency; step++) {
    for (const [index, signal] of signals.entries()) {
      const samples = signal.subarray(step * TILE, (step + 1) * TILE);
      tileAt(workspace, bank.tiles + index * TILE_BYTES)
        .fill(0)
        .set(samples);
      if (peak(samples) > 0) bank.markHeard(index, firstTile + step);
    }
    bank.advance(firstTile + step);
    if (step >= bank.lookahead) graph.process(firstTile + step - bank.lookahead);
    const complete = step - bank.lookahead - graph.latency;
    if (complete < 0) continue;
    const address = graph.output.address(firstTile + complete);
    for (const [index, channel] of output.entries())
      channel.set(tileAt(workspace, address + index * TILE_BYTES), complete * TILE);
  }
  return output;
}

/** A function from the signals on a filter's inputs to those on as many outputs. */
export function filterPlayer(workspace, filter) {
  const count = filter.channelCount;
  const bank = new SignalBank(workspace, count);
  const voices = Array.from({ length: count }, (_, signal) => ({
    taps: bank.taps([{ signal, delay: 0 }]),
    timeline: timelineOf([{ start: 0, end: Infinity, rampEnd: 0 }]),
    gains(_block, list) {
      list.clear();
      list.add(0, count + signal, 1);
    },
  }));
  const graph = new Graph(workspace, count, voices, [filter]);
  bank.allocateLines();
  return (signals, firstTile = 0) => play(workspace, bank, graph, signals, firstTile);
}
