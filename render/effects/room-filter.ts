import type { BlockSpans } from "../../adm/select/block-spans.js";
import type { ObjectsItem } from "../../adm/select/item.js";
import type { Filter } from "../dsp/graph.js";
import { type Bus, Mixer } from "../dsp/mixer.js";
import { SignalBank } from "../dsp/signal-bank.js";
import { TILE_BYTES } from "../kernels/workspace.js";
import { createLateReverb, type LateReverb } from "./late-reverb.js";
import { Reflections, type RoomContext } from "./reflections.js";

export interface RoomSetup
  extends Pick<RoomContext, "workspace" | "sampleRate" | "room" | "placer" | "method" | "speakers"> {
  readonly outputCount: number;
  /** Each loudspeaker's amplitude in a diffuse field of unit power. */
  readonly diffuseLevels: Float64Array;
}

/**
 * Everything that the room adds to the direct sound (after Pulkki and Lokki): image sources and late reverberation.
 * Its input has a channel for each object, and inside it is a small mix of its own.
 */
export class RoomFilter implements Filter {
  readonly channelCount: number;
  readonly stride = TILE_BYTES;
  readonly latency = 0;
  readonly memory: number;
  readonly #bank: SignalBank;
  readonly #late: LateReverb;
  readonly #mixer: Mixer;
  #target = 0;

  constructor(
    private readonly setup: RoomSetup,
    objects: readonly { item: ObjectsItem; spans: BlockSpans }[],
  ) {
    const { workspace, sampleRate, room, speakers, outputCount, diffuseLevels } = setup;
    this.channelCount = objects.length;
    this.#bank = new SignalBank(workspace, objects.length);
    this.#late = createLateReverb(workspace, sampleRate, room, speakers, diffuseLevels);
    const context = { ...setup, bank: this.#bank, lateOutput: outputCount };
    const voices = objects.map(({ item, spans }, signal) => new Reflections(context, item, spans, signal));
    this.#bank.allocateLines();
    this.memory = Math.max(this.#bank.longestDelay, this.#late.memory);
    const output = { channelCount: outputCount, stride: TILE_BYTES, accumulates: true, address: () => this.#target };
    this.#mixer = new Mixer(workspace, voices, [output, this.#late]);
  }

  address(): number {
    return this.#bank.tiles;
  }

  reset(): void {
    this.#bank.reset();
    this.#mixer.reset();
    this.#late.reset();
  }

  process(tile: number, _fed: boolean, output: Bus): void {
    const { kernels } = this.setup.workspace;
    for (let signal = 0; signal < this.channelCount; signal++) {
      if (!kernels.isSilent(this.#bank.tiles + signal * TILE_BYTES, TILE_BYTES)) this.#bank.markHeard(signal, tile);
    }
    this.#bank.advance(tile);
    this.#target = output.address(tile);
    this.#mixer.mix(tile);
    this.#late.process(tile, this.#mixer.fed[1] === true, output);
  }
}
