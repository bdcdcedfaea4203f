import { TILE, TILE_BYTES } from "../../render/kernels/workspace.js";
import type { SingleMix } from "../../render/single-mix.js";

/** The peak of each track in the latest tiles of input, kept until their output is complete. */
export class TrackPeaks {
  readonly #tracks: readonly number[];
  readonly #ring: number;

  constructor(
    private readonly mix: SingleMix,
    private readonly trackCount: number,
  ) {
    this.#tracks = mix.bank.signalsInUse;
    this.#ring = mix.workspace.allocate(4 * trackCount * (mix.latency + 1));
  }

  /** Call once the bank holds the tile. */
  measure(tile: number): void {
    const { workspace, bank } = this.mix;
    const slot = this.#slotOf(tile);
    workspace.clear(slot, 4 * this.trackCount);
    for (const track of this.#tracks) {
      workspace.kernels.measurePeak(bank.tiles + track * TILE_BYTES, 0, TILE, slot + 4 * track);
    }
  }

  /** Raises each of `peaks` to its track's peak in the tile. */
  raise(peaks: Float32Array, tile: number): void {
    const [{ f32 }, first] = [this.mix.workspace, this.#slotOf(tile) / 4];
    for (const track of this.#tracks) peaks[track] = Math.max(peaks[track] ?? 0, f32[first + track] ?? 0);
  }

  #slotOf(tile: number): number {
    return this.#ring + 4 * this.trackCount * (tile % (this.mix.latency + 1));
  }
}
