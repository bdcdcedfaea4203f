import { at } from "../../findings/expect.js";
import { TILE, TILE_BYTES, type Workspace } from "../kernels/workspace.js";
import type { Filter } from "./graph.js";
import type { Bus } from "./mixer.js";

export function twiddlesFor(size: number): number[] {
  const twiddles: number[] = [];
  for (let length = size; length > 4; length /= 4) {
    for (let offset = 0; offset < length / 4; offset++) {
      for (const multiple of [1, 2, 3]) {
        const angle = (2 * Math.PI * multiple * offset) / length;
        twiddles.push(Math.cos(angle), -Math.sin(angle));
      }
    }
  }
  return twiddles;
}

/** One FIR filter per channel, by FFT, advanced so that its middle tap falls on time. */
export class Convolver implements Filter {
  readonly channelCount: number;
  readonly stride: number;
  readonly latency: number;
  readonly memory: number;
  readonly #size: number;
  readonly #batchTiles: number;
  readonly #signals: number;
  readonly #spectra: number;
  readonly #twiddles: number;
  readonly #points: number;
  readonly #result: number;
  readonly #targets: number;

  /** Each filter has 513 or 2049 taps; a channel with none is left out. */
  constructor(
    private readonly workspace: Workspace,
    private readonly filters: readonly (Float64Array | undefined)[],
  ) {
    const size = 2 * (Math.max(...filters.map((taps) => taps?.length ?? 0)) - 1);
    this.#size = size;
    this.channelCount = filters.length;
    this.#batchTiles = (4 * size) / TILE;
    this.latency = this.#batchTiles - 1 + size / 4 / TILE;
    this.memory = size / 2;
    this.stride = 4 * (size / 2 + 4 * size);
    this.#signals = workspace.allocate(filters.length * this.stride);
    this.#spectra = workspace.allocate(filters.length * 8 * size);
    this.#twiddles = workspace.storeFloats(twiddlesFor(size));
    this.#points = workspace.allocate(32 * size);
    this.#result = workspace.allocate(16 * size);
    this.#targets = workspace.allocate(4 * this.#batchTiles);
    for (const [channel, taps] of filters.entries()) if (taps) this.#storeSpectrum(channel, taps);
  }

  address(tile: number): number {
    return this.#signals + 2 * this.#size + (tile % this.#batchTiles) * TILE_BYTES;
  }

  reset(): void {
    this.workspace.clear(this.#signals, this.channelCount * this.stride);
  }

  process(tile: number, _fed: boolean, output: Bus): void {
    if ((tile + 1) % this.#batchTiles !== 0) return;
    const { kernels, i32 } = this.workspace;
    for (let index = 0; index < this.#batchTiles; index++) {
      i32[(this.#targets >>> 2) + index] = output.address(tile - this.latency + index);
    }
    for (let channel = 0; channel < this.channelCount; channel++) {
      if (!this.filters[channel]) continue;
      const signal = this.#signals + channel * this.stride;
      const spectrum = this.#spectra + channel * 8 * this.#size;
      // biome-ignore format: one argument a line would bury the call
      kernels.convolveBatch(signal, this.#size, spectrum, this.#twiddles, this.#points, this.#result, this.#targets,
        channel * output.stride);
    }
  }

  #storeSpectrum(channel: number, taps: Float64Array): void {
    const { kernels, f32 } = this.workspace;
    const [points, spectrum] = [this.#points / 4, this.#spectra / 4 + channel * 2 * this.#size];
    this.workspace.clear(this.#points, 32 * this.#size);
    for (let tap = 0; tap < taps.length; tap++) f32[points + 8 * tap] = at(taps, tap);
    // The filter's own spectrum is multiplied by 1/size, which the inverse transform needs.
    for (let bin = 0; bin < this.#size; bin++) f32[spectrum + 2 * bin] = 1 / this.#size;
    kernels.transformAndMultiply(this.#points, this.#size, this.#twiddles, 4 * spectrum);
    for (let bin = 0; bin < this.#size; bin++) {
      f32[spectrum + 2 * bin] = f32[points + 8 * bin] ?? 0;
      f32[spectrum + 2 * bin + 1] = f32[points + 8 * bin + 4] ?? 0;
    }
  }
}
