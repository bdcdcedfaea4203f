import { type BlockSpans, firstSpanEndingAfter } from "../../adm/select/block-spans.js";

/** When each block of gains applies, in frames that need not be whole. Blocks are in order and do not overlap. */
export interface Timeline {
  /** Infinity past the last block. */
  start(block: number): number;
  end(block: number): number;
  /** Until then the gains ramp from those of the block before. */
  rampEnd(block: number): number;
  firstEndingAfter(frame: number): number;
}

export class SpanTimeline implements Timeline {
  constructor(private readonly spans: BlockSpans) {}

  start(block: number): number {
    return this.spans.starts[block] ?? Infinity;
  }

  end(block: number): number {
    return this.spans.ends[block] ?? Infinity;
  }

  rampEnd(block: number): number {
    return this.spans.rampEnds[block] ?? Infinity;
  }

  firstEndingAfter(frame: number): number {
    return firstSpanEndingAfter(this.spans, frame);
  }
}

/** Endless updates at a steady period: block n is reached at frame n·period, by a ramp from block n − 1. */
export class PeriodicTimeline implements Timeline {
  constructor(private readonly period: number) {}

  start(block: number): number {
    return (block - 1) * this.period;
  }

  end(block: number): number {
    return block * this.period;
  }

  rampEnd(block: number): number {
    return block * this.period;
  }

  firstEndingAfter(frame: number): number {
    return Math.floor(frame / this.period) + 1;
  }
}
