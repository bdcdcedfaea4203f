// Follows one channel from frame to frame: where its blocks lie in the audio, and when its last values hold.
import { SAME_INSTANT } from "../model/time.js";
import { BlockTimeline, FRAME_JITTER } from "./block-timeline.js";
import { type BlockRun, durationOf, startOf } from "./frame-block.js";

/** A frame, as the channels see it. Times are in seconds from the start of the audio. */
export interface FrameSpan {
  readonly position: number;
  readonly duration: number;
  /** What to add to a time of the document. */
  readonly shift: number;
  /** How far the carrier runs behind the frame by the document's times. */
  readonly lag: number;
  readonly isFirst: boolean;
  /** Whether frames were lost before it, or the document's times have jumped. */
  readonly followsBreak: boolean;
  /** Whether it holds all blocks of the programme, so that none is missing after it. */
  readonly isWhole: boolean;
}

export class ChannelHistory {
  readonly timeline: BlockTimeline;
  /** Whether the blocks reached the end of the last frame. */
  #sounds = false;
  /** Whether they count from their object's start, and so say themselves how long they last. */
  #isTotal = false;

  /** `objectStart` is in the document's time. */
  constructor(
    readonly channelId: string,
    readonly objectStart: number,
    audioSeconds: number,
  ) {
    this.timeline = new BlockTimeline(audioSeconds);
  }

  /** For a frame that gives the channel's blocks, or that has none for it. */
  replace(run: BlockRun | undefined, frame: FrameSpan): void {
    const { timeline } = this;
    this.#reach(frame);
    if (!this.#isTotal) timeline.cutAt(frame.position);
    const { initial, timed = [] } = run ?? {};
    const [first] = timed;
    const end = frame.position + frame.duration;
    this.#isTotal = first !== undefined && !first.isLocal;
    this.#sounds = initial !== undefined;
    if (!first) {
      // The object's own times say when it is heard, so the first values serve from the very start.
      const start = timeline.length === 0 ? 0 : frame.position;
      if (initial) timeline.add(initial, start, start);
      if (initial) timeline.add(initial, start, Math.max(end, start + FRAME_JITTER));
      return;
    }
    const origin = this.#isTotal ? this.objectStart + frame.shift : frame.position;
    const start = origin + startOf(first);
    if (frame.isFirst && start > 0 && start <= frame.position - this.#lag(frame) + FRAME_JITTER)
      timeline.add(initial ?? first, 0, start);
    // A block that recurs has begun in an earlier frame, from the values that it had then.
    const recurs = start < frame.position - this.#lag(frame) - FRAME_JITTER && timeline.end > start + SAME_INSTANT;
    if (initial && !recurs) timeline.add(initial, start, start);
    for (const block of timed) {
      const from = origin + startOf(block);
      timeline.add(block, from, Number.isNaN(durationOf(block)) ? Math.max(from, end) : from + durationOf(block));
    }
    this.#sounds = this.#reachesEnd(frame) && !(frame.isWhole && this.#isTotal);
  }

  /** For a frame that leaves the channel as it was. `isExtended` is what its changedIDs say. */
  keep(frame: FrameSpan, isExtended: boolean): void {
    this.#reach(frame);
    if (this.#sounds && (isExtended || !this.#isTotal))
      this.timeline.hold(frame.position + frame.duration - this.#lag(frame));
    this.#sounds &&= this.#reachesEnd(frame);
  }

  /** After the last frame. */
  holdUntil(time: number): void {
    if (this.#sounds) this.timeline.hold(time);
  }

  #lag(frame: FrameSpan): number {
    return this.#isTotal ? frame.lag : 0;
  }

  #reach(frame: FrameSpan): void {
    if (!this.#isTotal || frame.followsBreak) this.holdUntil(frame.position - this.#lag(frame));
  }

  #reachesEnd(frame: FrameSpan): boolean {
    return this.timeline.end >= frame.position + frame.duration - this.#lag(frame) - FRAME_JITTER;
  }
}
