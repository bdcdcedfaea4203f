// A render is cut into segments on a grid that is fixed from the file's first frame. Each starts from silence, early
// enough for the filters to have forgotten that. So a segment's samples do not depend on which thread renders it, on
// what that thread rendered before, or on where the render starts.
import type { ByteSink, ByteSource } from "../../adm/bw64/bytes.js";
import type { Layout } from "../../layouts/layout.js";
import type { MixGraph } from "../../render/dsp/graph.js";
import { PcmDecoder } from "../../render/dsp/pcm-decoder.js";
import { SignalBank } from "../../render/dsp/signal-bank.js";
import { TILE, Workspace } from "../../render/kernels/workspace.js";
import { createRenderTarget, type RenderTarget } from "../../render/scene/render-target.js";
import { Limiter } from "../limiter/limiter.js";
import { MixWriter } from "./mix-writer.js";
import type { RenderPlan, SegmentResult } from "./plan.js";
import { TileReader } from "./tile-reader.js";

const SHORTEST_SEGMENT = 2 ** 17;
/** A segment is at least this many times as long as its run-up. */
const LENGTH_OVER_RUN_UP = 12;
const METER_WARM_UP_SECONDS = 0.1;

export class SegmentRenderer {
  readonly segmentCount: number;
  readonly #segmentFrames: number;
  readonly #runUpTiles: number;
  readonly #bank: SignalBank;
  readonly #reader: TileReader;
  readonly #decoder: PcmDecoder;
  readonly #mixes: readonly { graph: MixGraph; writer: MixWriter; delay: number }[];

  constructor(
    private readonly plan: RenderPlan,
    source: Pick<ByteSource, "read">,
    sinks: readonly ByteSink[],
  ) {
    const { format } = plan.input;
    const workspace = new Workspace();
    const targets = new Map<Layout, RenderTarget>();
    const leaders = new Map<Layout, Limiter>();
    this.#bank = new SignalBank(workspace, format.channelCount);
    this.#reader = new TileReader(workspace, source, plan.input);
    this.#mixes = plan.mixes.map((mix) => {
      const target = targets.get(mix.layout) ?? createRenderTarget(mix.layout, plan.settings, format.sampleRate);
      targets.set(mix.layout, target);
      const graph = target.buildGraph(workspace, this.#bank, mix.items, plan.importance);
      const leader = leaders.get(mix.layout);
      const limiter =
        plan.limiter &&
        new Limiter(workspace, plan.limiter, format.sampleRate, mix.routing.outputCount, graph.latency, leader);
      if (limiter && !leader) leaders.set(mix.layout, limiter);
      const writer = new MixWriter(workspace, plan, mix, sinks, this.#reader.tilesPerRead, limiter);
      return { graph, writer, delay: limiter?.delay ?? 0 };
    });
    this.#bank.allocateLines();
    this.#decoder = new PcmDecoder(workspace, format, this.#bank);
    const memory = this.#bank.longestDelay + Math.max(...this.#mixes.map(({ graph }) => graph.memory));
    this.#segmentFrames = Math.max(SHORTEST_SEGMENT, 2 ** Math.ceil(Math.log2(LENGTH_OVER_RUN_UP * memory)));
    const runUp = memory + Math.max(0, ...[...leaders.values()].map((limiter) => limiter.memory));
    this.#runUpTiles = Math.ceil(Math.max(runUp, plan.metered ? METER_WARM_UP_SECONDS * format.sampleRate : 0) / TILE);
    const first = Math.floor(plan.start / this.#segmentFrames);
    this.segmentCount = plan.end > plan.start ? Math.ceil(plan.end / this.#segmentFrames) - first : 0;
  }

  async render(index: number): Promise<SegmentResult> {
    const gridStart = (Math.floor(this.plan.start / this.#segmentFrames) + index) * this.#segmentFrames;
    const start = Math.max(gridStart, this.plan.start);
    const end = Math.min(gridStart + this.#segmentFrames, this.plan.end);
    const firstTile = Math.max(0, gridStart / TILE - this.#runUpTiles);
    const endTile = Math.ceil(end / TILE);
    const endOfInput =
      endTile + this.#bank.lookahead + Math.max(...this.#mixes.map(({ graph, delay }) => graph.latency + delay));
    this.#bank.reset();
    for (const { graph, writer } of this.#mixes) {
      graph.reset();
      writer.begin(start, end);
    }
    let nonFiniteSamples = 0;
    for (let tile = firstTile; tile < endOfInput; ) {
      const count = Math.min(this.#reader.tilesPerRead, endOfInput - tile);
      await this.#reader.read(tile, count);
      for (let nth = 0; nth < count; nth++, tile++) {
        const faults = this.#decoder.decode(this.#reader.addressOf(nth), tile);
        if ((tile + 1) * TILE > start && tile < endTile) nonFiniteSamples += faults;
        this.#advance(tile, firstTile, endTile);
      }
      for (const { writer } of this.#mixes) if (writer.ready) await writer.flush();
    }
    return { index, frames: end - start, nonFiniteSamples, mixes: this.#mixes.map(({ writer }) => writer.finish()) };
  }

  #advance(newest: number, firstTile: number, endTile: number): void {
    this.#bank.advance(newest);
    const mixed = newest - this.#bank.lookahead;
    if (mixed < firstTile) return;
    for (const { graph, writer, delay } of this.#mixes) {
      const complete = mixed - graph.latency;
      if (complete >= endTile + delay) continue;
      graph.process(mixed);
      if (complete >= firstTile) writer.take(complete, graph.output.address(complete));
    }
  }
}
