import { at } from "../findings/expect.js";
import { type Finding, invalidOption } from "../findings/finding.js";
import type { Layout } from "../layouts/layout.js";
import { isBlock } from "../settings/arguments.js";
import { between } from "../settings/kinds.js";
import { checkValue } from "../settings/option.js";
import { TILE, TILE_BYTES } from "./kernels/workspace.js";
import { type RendererInput, type RendererOptions, SingleMix } from "./single-mix.js";

export type { RendererInput, RendererOptions };

/** Renders block by block, for hosts with their own input and output. The result does not depend on the block size. */
export class Renderer {
  readonly layout: Layout;
  readonly outputCount: number;
  /** The most frames by which the output can trail the input. */
  readonly latency: number;
  /** Warnings from choosing the content. */
  readonly findings: readonly Finding[];
  readonly #mix: SingleMix;
  readonly #trackCount: number;
  readonly #tracks: readonly number[];
  #framesIn = 0;
  #framesOut = 0;
  #flushed = false;

  constructor(master: RendererInput, options: RendererOptions) {
    this.#mix = new SingleMix(master, options);
    this.layout = this.#mix.layout;
    this.outputCount = this.#mix.outputCount;
    this.findings = this.#mix.findings;
    this.latency = (this.#mix.latency + 1) * TILE - 1;
    this.#trackCount = master.format.channelCount;
    this.#tracks = this.#mix.bank.signalsInUse;
  }

  /**
   * Takes the next frames of every track, and returns the output frames that are now complete: perhaps none, and
   * always those that follow the last ones returned. They are not clipped.
   */
  process(tracks: readonly Float32Array[]): Float32Array[] {
    if (!isBlock(tracks, this.#trackCount)) {
      throw invalidOption(
        `the renderer needs ${this.#trackCount} tracks of equal length in each block, as Float32Arrays`,
      );
    }
    const frames = tracks[0]?.length ?? 0;
    const complete = Math.max(0, Math.floor((this.#framesIn + frames) / TILE) - this.#mix.latency) * TILE;
    return this.#run(frames, complete - this.#framesOut, tracks);
  }

  /** Ends the render, and returns the frames that make the output as long as the input, plus `tailFrames`. */
  flush(tailFrames = 0): Float32Array[] {
    checkValue(between(0, 2 ** 31, true).schema, tailFrames, "the number of tail frames");
    const end = this.#framesIn + tailFrames;
    const silence = (Math.ceil(end / TILE) + this.#mix.latency) * TILE - this.#framesIn;
    const output = this.#run(silence, end - this.#framesOut);
    this.#flushed = true;
    return output;
  }

  /** Feeds `frames` of the tracks, or of silence, and collects `wanted` frames of output. */
  #run(frames: number, wanted: number, tracks?: readonly Float32Array[]): Float32Array[] {
    if (this.#flushed) throw invalidOption("the renderer has been flushed", "Create a new one for each render.");
    const output = Array.from({ length: this.outputCount }, () => new Float32Array(wanted));
    const { workspace, bank } = this.#mix;
    const firstOut = this.#framesOut;
    for (let done = 0; done < frames; ) {
      const offset = this.#framesIn % TILE;
      const count = Math.min(TILE - offset, frames - done);
      for (const track of this.#tracks) {
        const word = (bank.tiles + track * TILE_BYTES) / 4 + offset;
        if (tracks) workspace.f32.set(at(tracks, track).subarray(done, done + count), word);
        else workspace.f32.fill(0, word, word + count);
      }
      done += count;
      this.#framesIn += count;
      if (offset + count === TILE) this.#renderTile(this.#framesIn / TILE - 1, output, firstOut);
    }
    this.#framesOut += wanted;
    return output;
  }

  #renderTile(newest: number, output: readonly Float32Array[], firstOut: number): void {
    const { workspace, bank } = this.#mix;
    const { kernels } = workspace;
    for (const track of this.#tracks) {
      const address = bank.tiles + track * TILE_BYTES;
      kernels.cleanFloats(address, TILE);
      if (!kernels.isSilent(address, TILE_BYTES)) bank.markHeard(track, newest);
    }
    const address = this.#mix.advance(newest);
    if (address === undefined) return;
    const offset = (newest - this.#mix.latency) * TILE - firstOut;
    output.forEach((channel, index) => {
      const word = (address + index * TILE_BYTES) / 4;
      channel.set(workspace.f32.subarray(word, word + Math.min(TILE, channel.length - offset)), offset);
    });
  }
}
