import { at } from "../../findings/expect.js";
import { PeriphonError } from "../../findings/finding.js";
import { GatedBlocks, toLufs } from "./gated-blocks.js";
import { HOPS_PER_SECOND, hopOf, hopStart } from "./hops.js";
import { LoudnessHistory, type LoudnessPoint } from "./loudness-history.js";
import type { MeterSegment } from "./segment-meter.js";

// Windows and gates of ITU-R BS.1770-5 and EBU Tech 3341 and 3342.
const MOMENTARY_HOPS = 40;
const SHORT_TERM_HOPS = 300;
const BLOCK_STEP_HOPS = 10;
const INTEGRATED_GATE_LU = -10;
const RANGE_GATE_LU = -20;

const CLOSE_ENOUGH_LU = 0.001;

/** A figure is `null` where it is undefined: the programme is silent, under the gate or shorter than the window. */
export interface Loudness {
  /** LUFS. */
  readonly integrated: number | null;
  /** LU. */
  readonly range: number | null;
  /** dBTP, over all channels. */
  readonly truePeak: number | null;
  /** LUFS, over 400 ms. */
  readonly maxMomentary: number | null;
  /** LUFS, over 3 s. */
  readonly maxShortTerm: number | null;
}

const toDecibels = (peak: number): number | null => (peak > 0 ? 20 * Math.log10(peak) : null);

/** Joins a programme's segments into its figures, in bounded memory. The figures may be read at any time. */
export class LoudnessTotals {
  readonly #sampleRate: number;
  readonly #peaks: Float32Array;
  #endPeaks: Float32Array;
  #frames = 0;
  /** The energy so far of the hop that is not yet whole. */
  #openEnergy = 0;
  /** A ring of the latest hops' energies, stored twice so that any window is one run. */
  readonly #recent = new Float64Array(2 * SHORT_TERM_HOPS);
  readonly #momentaryBlocks = new GatedBlocks();
  readonly #shortTermBlocks = new GatedBlocks();
  readonly #history = new LoudnessHistory();

  constructor(sampleRate: number, channelCount: number) {
    this.#sampleRate = sampleRate;
    this.#peaks = new Float32Array(channelCount);
    this.#endPeaks = new Float32Array(channelCount);
  }

  /** Segments must come in programme order, from frame 0, with no gap. */
  add(segment: MeterSegment): void {
    if (segment.frames === 0) return;
    this.#check(segment);
    this.#frames += segment.frames;
    this.#peaks.set(segment.peaks.map((peak, channel) => Math.max(peak, at(this.#peaks, channel))));
    this.#endPeaks = segment.endPeaks;
    let hops = hopOf(segment.start, this.#sampleRate);
    for (const energy of segment.energies) {
      this.#openEnergy += energy;
      if (hopStart(++hops, this.#sampleRate) <= this.#frames) this.#closeHop(hops);
    }
  }

  result(): Loudness {
    const low = this.#shortTermBlocks.percentile(RANGE_GATE_LU, 0.1);
    const high = this.#shortTermBlocks.percentile(RANGE_GATE_LU, 0.95);
    return {
      integrated: this.#momentaryBlocks.loudness(INTEGRATED_GATE_LU),
      range: low === null || high === null ? null : high - low,
      truePeak: toDecibels(Math.max(0, ...this.#peaks, ...this.#endPeaks)),
      ...this.#history.maxima(),
    };
  }

  /** LUFS over the last 400 ms and the last 3 s. */
  latest(): { momentary: number | null; shortTerm: number | null } {
    const hops = hopOf(this.#frames, this.#sampleRate);
    return {
      momentary: toLufs(this.#meanSquare(hops, MOMENTARY_HOPS)),
      shortTerm: toLufs(this.#meanSquare(hops, SHORT_TERM_HOPS)),
    };
  }

  /**
   * The gain in dB that gives this integrated loudness; `null` if there is none to change. A gain carries quiet blocks
   * across the absolute gate, which moves the relative one, so it is corrected until it holds. Every correction has the
   * sign of the first, so they come to an end.
   */
  gainToReach(lufs: number): number | null {
    let gainDb: number | null = null;
    for (;;) {
      const integrated: number | null = this.#momentaryBlocks.loudness(INTEGRATED_GATE_LU, gainDb ?? 0);
      if (integrated === null) return gainDb;
      gainDb = (gainDb ?? 0) + lufs - integrated;
      if (Math.abs(lufs - integrated) < CLOSE_ENOUGH_LU) return gainDb;
    }
  }

  /** dBTP per channel; `null` for a silent one. */
  truePeaks(): (number | null)[] {
    return Array.from(this.#peaks, (peak, channel) => toDecibels(Math.max(peak, at(this.#endPeaks, channel))));
  }

  /** At most 2000 points, 100 ms apart or a power of two times that. */
  history(): LoudnessPoint[] {
    return this.#history.points();
  }

  #check({ start, peaks, energies }: MeterSegment): void {
    if (start !== this.#frames) throw new RangeError(`The totals expected frame ${this.#frames}, not ${start}`);
    if (peaks.length !== this.#peaks.length) {
      throw new RangeError(`The totals expected ${this.#peaks.length} channels, not ${peaks.length}`);
    }
    const channel = peaks.findIndex((peak) => !Number.isFinite(peak));
    const hop = energies.findIndex((energy) => !Number.isFinite(energy));
    if (channel < 0 && hop < 0) return;
    const seconds = ((hopOf(start, this.#sampleRate) + Math.max(hop, 0)) / HOPS_PER_SECOND).toFixed(2);
    throw new PeriphonError({
      code: "loudness-not-finite",
      element: channel < 0 ? undefined : `channel ${channel + 1}`,
      message: `a sample at or after ${seconds} s is not a number, or too large to meter`,
      remedy: "Repair the audio, or export it again.",
    });
  }

  /** `hops` is the number of whole hops, this one included. */
  #closeHop(hops: number): void {
    const slot = hops % SHORT_TERM_HOPS;
    this.#recent[slot] = this.#openEnergy;
    this.#recent[slot + SHORT_TERM_HOPS] = this.#openEnergy;
    this.#openEnergy = 0;
    const momentary = this.#meanSquare(hops, MOMENTARY_HOPS);
    const shortTerm = this.#meanSquare(hops, SHORT_TERM_HOPS);
    this.#history.add(momentary, shortTerm);
    if (hops % BLOCK_STEP_HOPS === 0) {
      this.#momentaryBlocks.add(momentary);
      this.#shortTermBlocks.add(shortTerm);
    }
  }

  /** Summed afresh, since a running sum would leave a loud passage's rounding in the quiet after it. */
  #meanSquare(hops: number, length: number): number {
    if (hops < length) return 0;
    const recent = this.#recent;
    const newest = (hops % SHORT_TERM_HOPS) + SHORT_TERM_HOPS;
    let sum = 0;
    for (let slot = newest - length + 1; slot <= newest; slot++) sum += recent[slot] ?? 0;
    return sum / (hopStart(hops, this.#sampleRate) - hopStart(hops - length, this.#sampleRate));
  }
}
