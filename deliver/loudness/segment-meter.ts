import { invalidOption, PeriphonError } from "../../findings/finding.js";
import { TILE, type Workspace } from "../../render/kernels/workspace.js";
import { hopOf, hopStart } from "./hops.js";
import { TruePeakDetector } from "./true-peak.js";
import { WeightedEnergy } from "./weighted-energy.js";

/** Under this, the shelf of K-weighting does not fit below half the rate. */
const LOWEST_RATE = 8000;

/** What a stretch of the programme adds to the totals. Plain data: it can be sent from a worker. */
export interface MeterSegment {
  /** The first programme frame that was counted. */
  readonly start: number;
  readonly frames: number;
  /** Σ weight · sample² for each 10 ms hop, from the one that holds `start`. The first and last may be partial. */
  readonly energies: Float64Array;
  /** Linear true peak per channel. The last few frames are still in the filter, and fall to the next segment. */
  readonly peaks: Float32Array;
  /** The peaks of those last frames, which count only if the programme ends here. */
  readonly endPeaks: Float32Array;
}

/** Meters consecutive tiles from any part of a programme. `LoudnessTotals` joins the parts. */
export class SegmentMeter {
  readonly #sampleRate: number;
  readonly #energy: WeightedEnergy;
  readonly #truePeak: TruePeakDetector;
  /** The filters have had all that they will get of the programme frames before this one. */
  #filtered = 0;
  #start = 0;
  #frames = 0;
  #energies: number[] = [];
  /** Set once the filters have run on past the last counted frame. */
  #endPeaks: Float32Array | undefined;

  /** `weights` is BS.1770's G for each channel of the tiles. */
  constructor(workspace: Workspace, sampleRate: number, weights: readonly number[]) {
    if (!(Number.isInteger(sampleRate) && sampleRate >= LOWEST_RATE)) {
      throw new PeriphonError({
        code: "loudness-sample-rate",
        message: `loudness cannot be measured at a sample rate of ${sampleRate} Hz`,
        remedy: `Resample to a whole rate of at least ${LOWEST_RATE} Hz.`,
      });
    }
    if (!weights.every((weight) => Number.isFinite(weight) && weight >= 0)) {
      throw invalidOption(`loudness weights must be finite and not negative, but are ${weights.join(", ")}`);
    }
    this.#sampleRate = sampleRate;
    this.#energy = new WeightedEnergy(workspace, sampleRate, weights);
    this.#truePeak = new TruePeakDetector(workspace, sampleRate, weights.length);
  }

  /** Forgets everything. Call it before any tile that does not follow the last one. */
  reset(): void {
    this.#energy.reset();
    this.#truePeak.reset();
    this.#filtered = 0;
    this.#clearCounts();
  }

  /**
   * Takes the tile whose frame 0 is programme frame `position`, and counts its frames `from` ≤ i < `to`. With
   * `from` = `to` the whole tile only warms the filters up. Frames before the programme's start and after `to` have
   * no effect, so a trimmed stretch reads as its own file would. A tile that stopped at `to` may be given again, with
   * `from` there.
   */
  process(address: number, position: number, from: number, to: number): void {
    const fresh = Math.max(0, this.#filtered - position);
    const first = from < to ? Math.max(from, fresh) : TILE;
    const end = from < to ? to : TILE;
    if (fresh < first) this.#warmUp(address + fresh * 4, first - fresh);
    if (first < end) this.#count(address + first * 4, position + first, end - first);
    this.#filtered = Math.max(this.#filtered, position + end);
  }

  /** What was counted since the last call. The filters keep their state, so metering may go on. */
  take(): MeterSegment {
    const segment = {
      start: this.#start,
      frames: this.#frames,
      energies: Float64Array.from(this.#energies),
      peaks: this.#truePeak.take(),
      endPeaks: this.#endPeaks ?? this.#truePeak.ringOut(),
    };
    this.#clearCounts();
    return segment;
  }

  #clearCounts(): void {
    this.#start = 0;
    this.#frames = 0;
    this.#energies = [];
    this.#endPeaks = undefined;
  }

  #warmUp(address: number, count: number): void {
    if (this.#frames > 0) this.#endPeaks ??= this.#truePeak.ringOut();
    this.#energy.measure(address, count);
    this.#truePeak.warmUp(address, count);
  }

  #count(address: number, start: number, count: number): void {
    if (this.#frames === 0) this.#start = start;
    if (start !== this.#start + this.#frames) {
      throw new RangeError(`The meter expected frame ${this.#start + this.#frames}, not ${start}`);
    }
    const firstHop = hopOf(this.#start, this.#sampleRate);
    for (let done = 0, hop = hopOf(start, this.#sampleRate); done < count; hop++) {
      const end = Math.min(count, hopStart(hop + 1, this.#sampleRate) - start);
      const energy = this.#energy.measure(address + done * 4, end - done);
      this.#energies[hop - firstHop] = (this.#energies[hop - firstHop] ?? 0) + energy;
      done = end;
    }
    this.#truePeak.measure(address, count);
    this.#frames += count;
  }
}
