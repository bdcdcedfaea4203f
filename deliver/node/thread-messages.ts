// What passes between the main thread and the render workers.
import type { OpenFile } from "../../adm/node/file-source.js";
import type { Problem } from "../../findings/finding.js";
import type { RenderPlan, SegmentResult } from "../job/plan.js";

export interface Assignment {
  readonly plan: RenderPlan;
  readonly input: OpenFile;
  readonly outputs: readonly OpenFile[];
  /** In shared memory: the number of the next segment that nobody has taken. */
  readonly nextSegment: Int32Array;
}

export type WorkerReport = { readonly result: SegmentResult } | { readonly problem: Problem };

export const takeSegment = (nextSegment: Int32Array): number => Atomics.add(nextSegment, 0, 1);
