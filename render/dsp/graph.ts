// The audio path of one mix, from voices through filters to outputs.
import { TILE_BYTES, type Workspace } from "../kernels/workspace.js";
import { FadingMixer, type MixState } from "./fading-mixer.js";
import { type Bus, Mixer, type Voice } from "./mixer.js";

/** A bus whose signal is processed and then added to the output. */
export interface Filter extends Bus {
  /** Tiles for which the output must wait. */
  readonly latency: number;
  /** Frames of earlier input that still matter, down to −130 dB. */
  readonly memory: number;
  reset(): void;
  /** Takes the tile that was mixed to `address(tile)`; `fed` is false if that is silent. */
  process(tile: number, fed: boolean, output: Bus): void;
}

/** What it takes to run a mix, whether it is one graph or several. */
export interface MixGraph extends Pick<Graph, "latency" | "memory" | "output" | "reset" | "process"> {
  makeAdjustable(fadeTiles: number, state: MixState): Pick<FadingMixer, "fadeTo">;
}

/** One mix: voices feed the output directly and through filters. Outputs are numbered through the buses in order. */
export class Graph {
  readonly latency: number;
  readonly memory: number;
  readonly output: Bus;
  #mixer: Mixer | FadingMixer;

  constructor(
    private readonly workspace: Workspace,
    channelCount: number,
    private readonly voices: readonly Voice[],
    private readonly filters: readonly Filter[],
  ) {
    this.latency = Math.max(0, ...filters.map(({ latency }) => latency));
    this.memory = Math.max(0, ...filters.map(({ memory }) => memory));
    const slots = this.latency + 1;
    const slotBytes = channelCount * TILE_BYTES;
    const ring = workspace.allocate(slots * slotBytes);
    this.output = {
      channelCount,
      stride: TILE_BYTES,
      address: (tile) => ring + (((tile % slots) + slots) % slots) * slotBytes,
    };
    this.#mixer = new Mixer(workspace, voices, [this.output, ...filters]);
  }

  /** Lets the voices' gains change while they play. Call it before the first tile. */
  makeAdjustable(fadeTiles: number, state: MixState): FadingMixer {
    const mixer = new FadingMixer(this.workspace, this.voices, [this.output, ...this.filters], fadeTiles, state);
    this.#mixer = mixer;
    return mixer;
  }

  reset(): void {
    this.#mixer.reset();
    for (const filter of this.filters) filter.reset();
  }

  /** Mixes a tile, which completes the output's tile `tile − latency`. */
  process(tile: number): void {
    this.#mixer.mix(tile);
    for (let index = 0; index < this.filters.length; index++) {
      this.filters[index]?.process(tile, this.#mixer.fed[index + 1] === true, this.output);
    }
  }
}
