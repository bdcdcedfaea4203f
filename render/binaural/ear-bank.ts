import { at } from "../../findings/expect.js";
import { twiddlesFor } from "../dsp/convolver.js";
import type { Bus } from "../dsp/mixer.js";
import { TILE, TILE_BYTES, type Workspace } from "../kernels/workspace.js";
import type { EarFilters } from "./head.js";

/** Channels that share a transform. */
const GROUP = 8;
const SMALLEST_TRANSFORM = 1024;

/** Filters every channel of a bus to each of two ears, advanced so that the filters' middle taps fall on time. */
export class EarBank {
  /** Tiles for which the output must wait. */
  readonly latency: number;
  /** Frames of earlier input that have any bearing on the output, if only on its rounding. */
  readonly memory: number;
  readonly #channelCount: number;
  readonly #groupCount: number;
  readonly #size: number;
  /** The tiles that each transform yields. */
  readonly #hopTiles: number;
  /** Bytes in a channel's buffer, which holds a transform's samples and the rest of the last tile. */
  readonly #stride: number;
  readonly #signals: number;
  readonly #spectra: number;
  readonly #twiddles: number;
  readonly #ones: number;
  readonly #points: number;
  readonly #sums: number;
  readonly #targets: number;

  constructor(
    private readonly workspace: Workspace,
    filters: EarFilters,
  ) {
    // In half tiles, so that the overlap of two transforms is whole tiles.
    const reach = (Math.ceil((at(filters.left, 0).length - 1) / TILE) * TILE) / 2;
    let size = SMALLEST_TRANSFORM;
    while (size < 4 * reach) size *= 4;
    const leadTiles = Math.ceil(reach / TILE);
    this.#size = size;
    this.#hopTiles = (size - 2 * reach) / TILE;
    this.latency = this.#hopTiles - 1 + leadTiles;
    this.memory = size;
    this.#channelCount = filters.left.length;
    this.#groupCount = Math.ceil(this.#channelCount / GROUP);
    this.#stride = 4 * reach + (this.#hopTiles + leadTiles) * TILE_BYTES;
    this.#signals = workspace.allocate(this.#groupCount * GROUP * this.#stride);
    this.#spectra = workspace.allocate(this.#groupCount * 64 * size);
    this.#twiddles = workspace.storeFloats(twiddlesFor(size));
    this.#ones = workspace.storeFloats(new Float32Array(2 * size).map((_, index) => 1 - (index % 2)));
    this.#points = workspace.allocate(32 * size);
    this.#sums = workspace.allocate(64 * size);
    this.#targets = workspace.allocate(4 * this.#hopTiles);
    for (const [ear, all] of [filters.left, filters.right].entries()) {
      for (let group = 0; group < this.#groupCount; group++) {
        this.#storeSpectra(
          all.slice(group * GROUP, (group + 1) * GROUP),
          reach,
          this.#spectra + group * 64 * size + 32 * ear,
        );
      }
    }
    this.reset();
  }

  reset(): void {
    this.workspace.clear(this.#signals, this.#groupCount * GROUP * this.#stride);
  }

  /** Takes a tile of `input`, which completes the tile `tile − latency` of `ears`. The result is added to them. */
  process(tile: number, input: Bus, ears: Bus): void {
    const { kernels, u8, i32 } = this.workspace;
    const [stride, hopBytes, place] = [this.#stride, this.#hopTiles * TILE_BYTES, tile % this.#hopTiles];
    const newest = this.#signals + stride - hopBytes + place * TILE_BYTES;
    for (let channel = 0, from = input.address(tile); channel < this.#channelCount; channel++, from += input.stride) {
      u8.copyWithin(newest + channel * stride, from, from + TILE_BYTES);
    }
    if (place < this.#hopTiles - 1) return;
    let heard = false;
    for (let group = 0; group < this.#groupCount; group++) {
      const signals = this.#signals + group * GROUP * stride;
      const spectra = this.#spectra + group * 64 * this.#size;
      if (
        kernels.addEightToEars(
          signals,
          stride,
          this.#size,
          this.#twiddles,
          this.#ones,
          this.#points,
          spectra,
          this.#sums,
        )
      )
        heard = true;
    }
    if (!heard) return;
    for (let channel = 0, start = this.#signals; channel < this.#channelCount; channel++, start += stride) {
      u8.copyWithin(start, start + hopBytes, start + stride);
    }
    for (let index = 0; index < this.#hopTiles; index++) {
      i32[(this.#targets >>> 2) + index] = ears.address(tile - this.latency + index);
    }
    kernels.finishEars(
      this.#sums,
      this.#size,
      this.#twiddles,
      this.#points,
      this.#targets,
      this.#hopTiles,
      ears.stride,
    );
  }

  /** The filters of the imaginary part are negated, and all are scaled by the 1/size that the inverse transform needs. */
  #storeSpectra(group: readonly Float32Array[], reach: number, target: number): void {
    const { kernels, f32 } = this.workspace;
    this.workspace.clear(this.#signals, GROUP * this.#stride);
    for (const [channel, taps] of group.entries()) {
      const scale = (channel < GROUP / 2 ? 1 : -1) / this.#size;
      const first = (this.#signals + channel * this.#stride) / 4 + reach - (taps.length - 1) / 2;
      f32.set(
        taps.map((tap) => tap * scale),
        first,
      );
    }
    kernels.transformEight(this.#signals, this.#stride, this.#size, this.#twiddles, this.#ones, this.#points);
    for (let bin = 0, point = this.#points / 4; bin < this.#size; bin++, point += 8) {
      f32.copyWithin(target / 4 + 16 * bin, point, point + 8);
    }
  }
}
