import type { Selectable } from "../adm/select/select-items.js";
import { at } from "../findings/expect.js";
import type { Finding } from "../findings/finding.js";
import { invalidOption } from "../findings/finding.js";
import { FindingLog } from "../findings/log.js";
import type { Layout } from "../layouts/layout.js";
import { getLayout } from "../layouts/named-layouts.js";
import { between } from "../settings/kinds.js";
import { checkOptions, checkValue, type Options, required } from "../settings/option.js";
import type { Graph } from "./dsp/graph.js";
import { SignalBank } from "./dsp/signal-bank.js";
import { TILE, TILE_BYTES, Workspace } from "./kernels/workspace.js";
import { buildGraph } from "./scene/build-graph.js";
import { CONTENT_OPTIONS, chooseItems, fromDecibels, warnOfLosses } from "./scene/content.js";
import { OutputStage, routingOf } from "./scene/output-stage.js";
import { checkSceneSettings, layoutOrName, SCENE_OPTIONS } from "./scene/settings.js";
import { Target } from "./scene/target.js";

export const RENDERER_OPTIONS = {
  layout: required(layoutOrName, { group: "Target", help: "a layout, or its name" }),
  ...SCENE_OPTIONS,
  ...CONTENT_OPTIONS,
};

export interface RendererOptions extends Options<typeof RENDERER_OPTIONS> {}

/** What a renderer needs of a master; a host may build it without any file. */
export interface RendererInput extends Selectable {
  readonly format: { readonly channelCount: number; readonly sampleRate: number };
}

/** Renders block by block, for hosts with their own input and output. The result does not depend on the block size. */
export class Renderer {
  readonly layout: Layout;
  readonly outputCount: number;
  /** The most frames by which the output can trail the input. */
  readonly latency: number;
  /** Warnings from choosing the content. */
  readonly findings: readonly Finding[];
  readonly #workspace = new Workspace();
  readonly #trackCount: number;
  readonly #tracks: readonly number[];
  readonly #bank: SignalBank;
  readonly #graph: Graph;
  readonly #stage: OutputStage;
  #framesIn = 0;
  #framesOut = 0;
  #flushed = false;

  constructor(master: RendererInput, given: RendererOptions) {
    const log = new FindingLog();
    const options = checkOptions(RENDERER_OPTIONS, given, log);
    const layout = typeof options.layout === "string" ? getLayout(options.layout) : options.layout;
    checkSceneSettings(options, layout);
    checkValue(between(1, 3_072_000, true).schema, master?.format?.sampleRate, "the master's sample rate");
    const items = chooseItems(master, options, log);
    warnOfLosses(items, [layout], options, log);
    const routing = routingOf(layout);
    this.layout = layout;
    this.outputCount = routing.outputCount;
    this.findings = log.findings;
    this.#trackCount = master.format.channelCount;
    this.#bank = new SignalBank(this.#workspace, this.#trackCount);
    const target = new Target(layout, options, master.format.sampleRate);
    this.#graph = buildGraph(this.#workspace, this.#bank, target, items, options.importance);
    this.#bank.allocateLines();
    this.#tracks = this.#bank.signalsInUse;
    this.#stage = new OutputStage(this.#workspace, routing, fromDecibels(options.gainDb ?? 0));
    this.latency = (this.#bank.lookahead + this.#graph.latency + 1) * TILE - 1;
  }

  /**
   * Takes the next frames of every track, and returns the output frames that are now complete: perhaps none, and
   * always those that follow the last ones returned. They are not clipped.
   */
  process(tracks: readonly Float32Array[]): Float32Array[] {
    const frames = tracks[0]?.length ?? 0;
    if (tracks.length !== this.#trackCount || tracks.some(({ length }) => length !== frames)) {
      throw invalidOption(`the renderer needs ${this.#trackCount} tracks of equal length in each block`);
    }
    const wait = this.#bank.lookahead + this.#graph.latency;
    const complete = Math.max(0, Math.floor((this.#framesIn + frames) / TILE) - wait) * TILE;
    return this.#run(frames, complete - this.#framesOut, tracks);
  }

  /** Ends the render, and returns the frames that make the output as long as the input, plus `tailFrames`. */
  flush(tailFrames = 0): Float32Array[] {
    checkValue(between(0, 2 ** 31, true).schema, tailFrames, "the number of tail frames");
    const end = this.#framesIn + tailFrames;
    const silence = (Math.ceil(end / TILE) + this.#bank.lookahead + this.#graph.latency) * TILE - this.#framesIn;
    const output = this.#run(silence, end - this.#framesOut);
    this.#flushed = true;
    return output;
  }

  /** Feeds `frames` of the tracks, or of silence, and collects `wanted` frames of output. */
  #run(frames: number, wanted: number, tracks?: readonly Float32Array[]): Float32Array[] {
    if (this.#flushed) throw invalidOption("the renderer has been flushed", "Create a new one for each render.");
    const output = Array.from({ length: this.outputCount }, () => new Float32Array(wanted));
    const firstOut = this.#framesOut;
    for (let done = 0; done < frames; ) {
      const offset = this.#framesIn % TILE;
      const count = Math.min(TILE - offset, frames - done);
      for (const track of this.#tracks) {
        const word = (this.#bank.tiles + track * TILE_BYTES) / 4 + offset;
        if (tracks) this.#workspace.f32.set(at(tracks, track).subarray(done, done + count), word);
        else this.#workspace.f32.fill(0, word, word + count);
      }
      done += count;
      this.#framesIn += count;
      if (offset + count === TILE) this.#renderTile(this.#framesIn / TILE - 1, output, firstOut);
    }
    this.#framesOut += wanted;
    return output;
  }

  #renderTile(newest: number, output: readonly Float32Array[], firstOut: number): void {
    const { kernels } = this.#workspace;
    for (const track of this.#tracks) {
      const address = this.#bank.tiles + track * TILE_BYTES;
      kernels.cleanFloats(address, TILE);
      if (!kernels.isSilent(address, TILE_BYTES)) this.#bank.markHeard(track, newest);
    }
    this.#bank.advance(newest);
    const mixed = newest - this.#bank.lookahead;
    if (mixed >= 0) this.#graph.process(mixed);
    const complete = mixed - this.#graph.latency;
    if (complete < 0) return;
    const address = this.#stage.apply(this.#graph.output.address(complete));
    const offset = complete * TILE - firstOut;
    output.forEach((channel, index) => {
      const word = (address + index * TILE_BYTES) / 4;
      channel.set(this.#workspace.f32.subarray(word, word + Math.min(TILE, channel.length - offset)), offset);
    });
  }
}
