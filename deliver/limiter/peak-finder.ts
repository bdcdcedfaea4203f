import { TILE, TILE_BYTES, type Workspace } from "../../render/kernels/workspace.js";
import { designOversampler, interpolator, worstGain } from "../loudness/oversampler.js";

// Sizes that render/kernels/assembly/limiter.ts relies on.
export const BLOCK = 32;
export const BLOCKS_PER_TILE = TILE / BLOCK;
const HISTORY_BYTES = 2 * BLOCK * 4;
const SCRATCH_BYTES = 10 * TILE_BYTES;

export const longInterpolator = (fraction: number): number[] => interpolator(32, fraction, 9);

/**
 * Meters disagree about the top of the band, so the limiter reads each peak in two ways, and takes the higher: through
 * our meter's half-band, and through one of twice its length, which is the size and shape of ffmpeg's. Between the
 * doubled points it looks twice as closely as the meter does.
 */
export function designPeakFilters(sampleRate: number) {
  const { halfBand, finePhases } = designOversampler(sampleRate);
  const steps = 2 * (finePhases.length + 1);
  return {
    halfBands: [longInterpolator(0.5), halfBand],
    finePhases: Array.from({ length: steps - 1 }, (_, index) => interpolator(6, (index + 1) / steps, 5)),
  };
}

/** Finds the true peak of each block, over all channels. */
export class PeakFinder {
  /** The address of the last tile's peaks. The first is that of the block before the tile. */
  readonly peaks: number;
  readonly #filter: number;
  readonly #halfBands: number;
  readonly #phases: number;
  readonly #histories: number;
  readonly #scratch: number;

  constructor(
    private readonly workspace: Workspace,
    sampleRate: number,
    private readonly channelCount: number,
  ) {
    const { halfBands, finePhases } = designPeakFilters(sampleRate);
    const fineGain = Math.max(...finePhases.map(worstGain));
    const totalGain = fineGain * Math.max(...halfBands.map(worstGain));
    this.#filter = workspace.storeFloats([...new Float32Array(8), totalGain, fineGain, ...finePhases.flat()]);
    this.#halfBands = workspace.storeFloats(
      halfBands.flatMap((taps) => taps.slice(taps.length / 2)).flatMap((tap) => [tap, tap, tap, tap]),
    );
    this.#phases = finePhases.length;
    this.#histories = workspace.allocate(channelCount * HISTORY_BYTES);
    this.#scratch = workspace.allocate(SCRATCH_BYTES);
    this.peaks = workspace.allocate(4 * BLOCKS_PER_TILE);
  }

  reset(): void {
    this.workspace.clear(this.#histories, this.channelCount * HISTORY_BYTES);
  }

  /** Takes the next tile of each channel, and tells whether any peak is above `floor`. Lower ones read as `floor`. */
  find(tiles: number, floor: number): boolean {
    const found = this.workspace.kernels.findBlockPeaks(
      tiles,
      this.channelCount,
      this.#histories,
      floor,
      this.peaks,
      this.#filter,
      this.#halfBands,
      this.#phases,
      this.#scratch,
    );
    return found !== 0;
  }
}
