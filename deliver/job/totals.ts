import { at } from "../../findings/expect.js";
import { LoudnessTotals } from "../loudness/loudness-totals.js";
import type { RenderPlan, SegmentResult } from "./plan.js";

export interface MixTotals {
  readonly peaks: Float32Array;
  readonly clipped: Float64Array;
  readonly loudness: LoudnessTotals | undefined;
}

/** Joins the results of segments, which may arrive in any order. */
export class Totals {
  readonly mixes: readonly MixTotals[];
  segmentsDone = 0;
  framesDone = 0;
  nonFiniteSamples = 0;
  readonly #early = new Map<number, SegmentResult>();
  #next = 0;

  constructor({ mixes, metered, input }: RenderPlan) {
    this.mixes = mixes.map(({ routing: { outputCount } }) => ({
      peaks: new Float32Array(outputCount),
      clipped: new Float64Array(outputCount),
      loudness: metered ? new LoudnessTotals(input.format.sampleRate, outputCount) : undefined,
    }));
  }

  add(result: SegmentResult): void {
    this.segmentsDone++;
    this.framesDone += result.frames;
    this.nonFiniteSamples += result.nonFiniteSamples;
    this.#early.set(result.index, result);
    for (let due = this.#early.get(this.#next); due; due = this.#early.get(this.#next)) {
      this.#early.delete(this.#next++);
      due.mixes.forEach((segment, index) => {
        const { peaks, clipped, loudness } = at(this.mixes, index);
        peaks.set(peaks.map((peak, output) => Math.max(peak, at(segment.peaks, output))));
        clipped.set(clipped.map((count, output) => count + at(segment.clipped, output)));
        if (segment.meter) loudness?.add(segment.meter);
      });
    }
  }
}
