// Where the document's own times, those of objects and of blocks in total time, lie in the audio. A frame's start
// counts from the programme's start, or from midnight; and a capture may begin anywhere in the programme.
import { SAME_INSTANT, toSeconds } from "../model/time.js";
import { FRAME_JITTER } from "./block-timeline.js";
import type { FlowState } from "./flow-state.js";
import { durationOf, startOf } from "./frame-block.js";
import type { PlacedFrame } from "./placed-frames.js";

/** Seconds. A burst starts a little after its frame: 32 samples, in Dolby's equipment. */
export const BURST_DELAY = 0.002;

/** In the document's time. */
type Range = readonly [start: number, end: number];

function* totalTimes({ parts }: PlacedFrame, { uses }: FlowState): Generator<Range> {
  for (const { channelId, objectStart } of uses.values()) {
    for (const block of parts.findLast(({ runs }) => runs.has(channelId))?.runs.get(channelId)?.timed ?? []) {
      if (block.isLocal) break;
      const start = objectStart + startOf(block);
      yield [start, Number.isNaN(durationOf(block)) ? Infinity : start + durationOf(block)];
    }
  }
}

function* objectTimes({ objects }: FlowState): Generator<Range> {
  for (const { start, duration } of objects.values()) {
    const from = start ? toSeconds(start) : 0;
    if (duration || from > 0) yield [from, duration ? from + toSeconds(duration) : Infinity];
  }
}

function some(ranges: Iterable<Range>, test: (range: Range) => boolean): boolean {
  for (const range of ranges) if (test(range)) return true;
  return false;
}

export class DocumentClock {
  /** Seconds to add to a time of the document. */
  shift = 0;
  /** How far the carrier runs behind the document. */
  lag = 0;
  /** The frame by which the shift was found: its start, and its position less that. */
  #anchor: { start: number; offset: number } | undefined;
  #isConfirmed = false;

  /** Returns whether the shift has changed. */
  follow(frame: PlacedFrame, state: FlowState): boolean {
    const { position, duration } = frame;
    const { start = position } = frame.parts[0].format;
    const offset = position - start;
    const before = this.#anchor;
    const jumped = before !== undefined && Math.abs(offset - before.offset) > Math.max(duration / 2, BURST_DELAY);
    if (this.#isConfirmed && !jumped) return false;
    const anchor = before && !jumped ? before : { start, offset };
    const programmeStarts = [...state.programmes.values()].flatMap((each) => (each.start ? toSeconds(each.start) : []));
    const origins = [...programmeStarts.filter((time) => time <= start + SAME_INSTANT), 0, anchor.start];
    const shifts = [...(before ? [this.shift + this.lag] : []), ...origins.map((origin) => offset + origin)];
    const lies = (ranges: () => Iterable<Range>, until: number) => (shift: number) =>
      some(ranges(), ([from, to]) => to + shift > position + FRAME_JITTER && from + shift < until - FRAME_JITTER);
    const blocks = () => totalTimes(frame, state);
    const objects = () => (this.#isConfirmed || jumped ? [] : objectTimes(state));
    const end = position + Math.max(duration, BURST_DELAY);
    const hasBlocks = some(blocks(), () => true);
    const fitting = shifts.find(lies(hasBlocks ? blocks : objects, end));
    const shift =
      fitting ?? (jumped ? undefined : shifts.find(lies(hasBlocks ? blocks : objects, Infinity))) ?? shifts[0] ?? 0;
    this.#isConfirmed ||= fitting !== undefined && hasBlocks;
    if (before && shift === shifts[0]) return false;
    this.#anchor = anchor;
    this.lag = shift > 0 && shift <= BURST_DELAY ? shift : 0;
    this.shift = shift - this.lag;
    return before !== undefined;
  }
}
