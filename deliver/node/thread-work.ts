// What passes between the main thread and the render workers, and the share of the work that each takes.
import type { ByteSink, ByteSource } from "../../adm/bw64/bytes.js";
import type { OpenFile } from "../../adm/node/file-source.js";
import type { Problem } from "../../findings/finding.js";
import type { MixGroup } from "../job/mix-groups.js";
import type { SegmentResult } from "../job/plan.js";
import { SegmentRenderer } from "../job/segment-renderer.js";

export interface Assignment {
  readonly groups: readonly MixGroup[];
  readonly input: OpenFile;
  readonly outputs: readonly OpenFile[];
  /** In shared memory, for each group: the number of the next segment that nobody has taken. */
  readonly nextSegments: Int32Array;
}

export interface Rendered {
  readonly firstMix: number;
  readonly result: SegmentResult;
}

export type WorkerReport = Rendered | { readonly problem: Problem };

/** Renders segments until none is left to take. Returns how many there are for all threads together. */
export async function renderShare(
  { groups, nextSegments }: Pick<Assignment, "groups" | "nextSegments">,
  source: Pick<ByteSource, "read">,
  sinks: readonly ByteSink[],
  onRendered: (rendered: Rendered) => void | Promise<void>,
): Promise<number> {
  let count = 0;
  for (const [group, { firstMix, plan }] of groups.entries()) {
    const renderer = new SegmentRenderer(plan, source, sinks);
    const take = () => Atomics.add(nextSegments, group, 1);
    for (let index = take(); index < renderer.segmentCount; index = take())
      await onRendered({ firstMix, result: await renderer.render(index) });
    count += renderer.segmentCount;
  }
  return count;
}
