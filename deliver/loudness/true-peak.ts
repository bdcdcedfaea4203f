import { TILE_BYTES, type Workspace } from "../../render/kernels/workspace.js";
import { designOversampler, worstGain } from "./oversampler.js";

// Sizes that ../kernels/assembly/true-peak.ts relies on.
const HISTORY_FRAMES = 20;
const SCRATCH_BYTES = 6 * TILE_BYTES;

/** Follows the peak of each channel's oversampled signal, as a linear magnitude. */
export class TruePeakDetector {
  readonly #workspace: Workspace;
  readonly #channelCount: number;
  readonly #filter: number;
  readonly #phases: number;
  readonly #scratch: number;
  readonly #historyBytes: number;
  readonly #histories: number;
  readonly #spareHistories: number;
  readonly #peaks: number;
  readonly #sparePeaks: number;
  readonly #silence: number;

  constructor(workspace: Workspace, sampleRate: number, channelCount: number) {
    const { halfBand, finePhases } = designOversampler(sampleRate);
    const fineGain = Math.max(...finePhases.map(worstGain));
    this.#workspace = workspace;
    this.#channelCount = channelCount;
    this.#filter = workspace.storeFloats([
      ...halfBand.slice(0, halfBand.length / 2),
      worstGain(halfBand) * fineGain,
      fineGain,
      ...finePhases.flat(),
    ]);
    this.#phases = finePhases.length;
    this.#scratch = workspace.allocate(SCRATCH_BYTES);
    this.#historyBytes = channelCount * HISTORY_FRAMES * 4;
    this.#histories = workspace.allocate(this.#historyBytes);
    this.#spareHistories = workspace.allocate(this.#historyBytes);
    this.#peaks = workspace.allocate(channelCount * 4);
    this.#sparePeaks = workspace.allocate(channelCount * 4);
    this.#silence = workspace.allocate(channelCount * TILE_BYTES);
  }

  reset(): void {
    this.#workspace.clear(this.#histories, this.#historyBytes);
    this.#view(this.#peaks).fill(0);
  }

  /** Takes the next `count` frames, the first of which is at `address` in channel 0's tile. */
  measure(address: number, count: number): void {
    this.#run(address, count, this.#histories, this.#peaks);
  }

  /** Takes frames only as the past of those that follow. */
  warmUp(address: number, count: number): void {
    // Nothing beats an infinite peak, so the kernel skips all filtering.
    this.#view(this.#sparePeaks).fill(Number.POSITIVE_INFINITY);
    this.#run(address, count, this.#histories, this.#sparePeaks);
  }

  /** The peaks since the last call. They lag the input by the filter's delay. */
  take(): Float32Array {
    const peaks = this.#view(this.#peaks).slice();
    this.#view(this.#peaks).fill(0);
    return peaks;
  }

  /** The peaks that are still in the filter, were silence to follow. Changes nothing. */
  ringOut(): Float32Array {
    this.#workspace.u8.copyWithin(this.#spareHistories, this.#histories, this.#histories + this.#historyBytes);
    this.#view(this.#sparePeaks).fill(0);
    this.#run(this.#silence, HISTORY_FRAMES, this.#spareHistories, this.#sparePeaks);
    return this.#view(this.#sparePeaks).slice();
  }

  #view(peaks: number): Float32Array {
    return this.#workspace.f32.subarray(peaks / 4, peaks / 4 + this.#channelCount);
  }

  #run(address: number, count: number, histories: number, peaks: number): void {
    const { kernels } = this.#workspace;
    const channels = this.#channelCount;
    kernels.raiseTruePeaks(address, count, channels, histories, peaks, this.#filter, this.#phases, this.#scratch);
  }
}
