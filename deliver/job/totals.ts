import { at } from "../../findings/expect.js";
import { ReductionTotals } from "../limiter/reduction.js";
import { LoudnessTotals } from "../loudness/loudness-totals.js";
import { partsOf, type RenderPlan, type SegmentResult } from "./plan.js";

export interface MixTotals {
  readonly peaks: Float32Array;
  readonly clipped: Float64Array;
  readonly loudness: LoudnessTotals | undefined;
  /** Of each split file, by its sink. */
  readonly parts: ReadonlyMap<number, LoudnessTotals>;
  /** Filled only for a whole mix. */
  readonly reduction: ReductionTotals | undefined;
}

/** Joins the results of segments, which may arrive in any order. */
export class Totals {
  readonly mixes: readonly MixTotals[];
  segmentsDone = 0;
  framesDone = 0;
  nonFiniteSamples = 0;
  readonly #early = new Map<number, SegmentResult>();
  #next = 0;

  constructor(plan: RenderPlan) {
    const totalsFor = (outputCount: number) => new LoudnessTotals(plan.input.format.sampleRate, outputCount);
    this.mixes = plan.mixes.map((mix) => ({
      peaks: new Float32Array(mix.routing.outputCount),
      clipped: new Float64Array(mix.routing.outputCount),
      loudness: plan.metered ? totalsFor(mix.routing.outputCount) : undefined,
      parts: new Map(partsOf(mix, plan).map(({ sink, outputCount }) => [sink, totalsFor(outputCount)])),
      reduction: plan.limiter && new ReductionTotals(plan.input.format.sampleRate, plan.start, plan.end),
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
        const { peaks, clipped, loudness, parts, reduction } = at(this.mixes, index);
        peaks.set(peaks.map((peak, output) => Math.max(peak, at(segment.peaks, output))));
        clipped.set(clipped.map((count, output) => count + at(segment.clipped, output)));
        if (segment.meter) loudness?.add(segment.meter);
        if (segment.limiter) reduction?.add(segment.limiter);
        for (const [place, part] of [...parts.values()].entries()) part.add(at(segment.partMeters, place));
      });
    }
  }
}
