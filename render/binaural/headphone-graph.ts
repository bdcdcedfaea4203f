// The last stage of a mix for headphones: sums its parts at the two ears.
import type { MixState } from "../dsp/fading-mixer.js";
import type { Graph, MixGraph } from "../dsp/graph.js";
import type { Bus } from "../dsp/mixer.js";
import { TILE, TILE_BYTES, type Workspace } from "../kernels/workspace.js";
import type { EarBank } from "./ear-bank.js";

const EARS = 2;

/** An Ambisonic mix with its filters, or a stereo one that goes to the ears as it is. */
export interface HeadphonePart {
  readonly graph: Graph;
  readonly bank: EarBank | undefined;
}

export class HeadphoneGraph implements MixGraph {
  readonly latency: number;
  readonly memory: number;
  readonly output: Bus;
  /** Earlier tiles of the parts' outputs hold whatever was rendered before. */
  #firstTile: number | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly parts: readonly HeadphonePart[],
  ) {
    this.latency = Math.max(0, ...parts.map(({ graph, bank }) => graph.latency + (bank?.latency ?? 0)));
    this.memory = Math.max(0, ...parts.map(({ graph, bank }) => graph.memory + (bank?.memory ?? 0)));
    const slots = this.latency + 1;
    const ring = workspace.allocate(slots * EARS * TILE_BYTES);
    const address = (tile: number) => ring + (((tile % slots) + slots) % slots) * EARS * TILE_BYTES;
    this.output = { channelCount: EARS, stride: TILE_BYTES, address };
  }

  makeAdjustable(fadeTiles: number, state: MixState) {
    const mixers = this.parts.map(({ graph }) => graph.makeAdjustable(fadeTiles, state));
    return {
      fadeTo(next: MixState) {
        for (const mixer of mixers) mixer.fadeTo(next);
      },
    };
  }

  reset(): void {
    this.#firstTile = undefined;
    for (const { graph, bank } of this.parts) {
      graph.reset();
      bank?.reset();
    }
  }

  process(tile: number): void {
    this.#firstTile ??= tile;
    this.workspace.clear(this.output.address(tile), EARS * TILE_BYTES);
    for (const { graph, bank } of this.parts) {
      graph.process(tile);
      const complete = tile - graph.latency;
      if (complete < this.#firstTile) continue;
      if (bank) bank.process(complete, graph.output, this.output);
      else this.#add(graph.output.address(complete) / 4, this.output.address(complete) / 4);
    }
  }

  #add(from: number, to: number): void {
    const { f32 } = this.workspace;
    for (let word = 0; word < EARS * TILE; word++) f32[to + word] = (f32[to + word] ?? 0) + (f32[from + word] ?? 0);
  }
}
