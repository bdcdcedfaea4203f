// What is measured of each mix, summed over a job's segments.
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
  nonFiniteSamples = 0;
  /** By the first mix of each group: the segment that is due, and those that came early. */
  readonly #queues = new Map<number, { next: number; early: Map<number, SegmentResult> }>();
  #mixFramesDone = 0;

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

  /** The mean over the mixes. */
  get framesDone(): number {
    return this.#mixFramesDone / this.mixes.length;
  }

  /** `firstMix` is that of the result's group. */
  add(result: SegmentResult, firstMix = 0): void {
    this.segmentsDone++;
    this.#mixFramesDone += result.frames * result.mixes.length;
    if (firstMix === 0) this.nonFiniteSamples += result.nonFiniteSamples;
    const queue = this.#queues.get(firstMix) ?? { next: 0, early: new Map<number, SegmentResult>() };
    this.#queues.set(firstMix, queue);
    queue.early.set(result.index, result);
    for (let due = queue.early.get(queue.next); due; due = queue.early.get(queue.next)) {
      queue.early.delete(queue.next++);
      due.mixes.forEach((segment, index) => {
        const { peaks, clipped, loudness, parts, reduction } = at(this.mixes, firstMix + index);
        peaks.set(peaks.map((peak, output) => Math.max(peak, at(segment.peaks, output))));
        clipped.set(clipped.map((count, output) => count + at(segment.clipped, output)));
        if (segment.meter) loudness?.add(segment.meter);
        if (segment.limiter) reduction?.add(segment.limiter);
        for (const [place, part] of [...parts.values()].entries()) part.add(at(segment.partMeters, place));
      });
    }
  }
}
