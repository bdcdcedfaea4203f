// Gives each frame its place in the audio, joins the parts of divided ones, and counts those that are lost.
import { PeriphonError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { formatClock, SAME_INSTANT } from "../model/time.js";
import { type CarriedFrame, frameDamaged, unpacked } from "./carrier.js";
import type { Frame, FrameReader } from "./frame-reader.js";

/** Times are in seconds from the start of the audio. */
export interface PlacedFrame {
  /** One, unless the frame is divided. */
  readonly parts: [Frame, ...Frame[]];
  readonly position: number;
  /** By its header; 0 if nothing says. */
  readonly duration: number;
  /** Where the next frame is due. */
  end: number;
  /** The frames before it that could not be read. */
  readonly damaged: Damage;
}

export interface Damage {
  count: number;
  first?: PeriphonError;
}

/** Places frames that have no carrier: by their starts if those advance, and by adding up durations if not. */
class LooseClock {
  #last: { start: number | undefined; position: number; duration: number } | undefined;
  /** The start that stands for the start of the audio. */
  #origin = 0;
  #advances = false;

  constructor(private readonly log: FindingLog) {}

  place({ format: { id, start, duration = 0 } }: Frame, skipped: number): number {
    const last = this.#last;
    let position = last ? last.position + last.duration * (1 + skipped) : duration * skipped;
    const step = (start ?? Number.NaN) - (last?.start ?? Number.NaN);
    this.#advances ||= step > 0;
    if (start !== undefined && this.#advances && step >= 0) position = start - this.#origin;
    else if (last?.duration === 0) throw frameDamaged("no start or duration says when the frame applies", id);
    else if (start !== undefined) this.#origin = start - position;
    if (step < 0) {
      this.log.warn({
        code: "frames-out-of-order",
        element: id,
        message: `the frame starts before the one that it follows, and is placed after that, at ${formatClock(position)}`,
        remedy: "Check that the frames belong to one flow, and that their names sort in its order.",
      });
    }
    this.#last = { start, position, duration };
    return position;
  }
}

function continues({ parts }: PlacedFrame, { format }: Frame): boolean {
  const { id, part = Infinity, start } = (parts.at(-1) ?? parts[0]).format;
  return format.id === id && format.start === start && (format.part ?? 0) > part;
}

/** `trailing` learns of the damaged frames after the last one that could be read. */
export async function* placedFrames(
  carried: AsyncIterable<CarriedFrame>,
  reader: FrameReader,
  trailing: Damage,
  log: FindingLog,
): AsyncGenerator<PlacedFrame> {
  const loose = new LooseClock(log);
  let open: PlacedFrame | undefined;
  /** Seconds that the carrier has counted more than once, by giving each part of a frame the whole span. */
  let recounted = 0;
  for await (const { content, place, position, span } of unpacked(carried)) {
    const frame = content instanceof PeriphonError ? content : await reader.read(content).catch(asDamage);
    if (frame instanceof PeriphonError) {
      trailing.count++;
      const element = frame.element && frame.element !== place ? `${place}, ${frame.element}` : place;
      trailing.first ??= new PeriphonError({ code: frame.code, element, message: frame.message, remedy: frame.remedy });
    } else if (open && continues(open, frame)) {
      open.parts.push(frame);
      if (open.duration > 0 && open.end - open.position > open.duration - SAME_INSTANT) recounted += span ?? 0;
      else open.end += span ?? 0;
    } else {
      if (open) yield open;
      // A damaged part of a divided frame takes no time of its own.
      const skipped = frame.format.type === "divided" ? 0 : trailing.count;
      const start = position === undefined ? loose.place(frame, skipped) : position - recounted;
      const duration = frame.format.duration ?? span ?? 0;
      open = { parts: [frame], position: start, duration, end: start + (span ?? duration), damaged: { ...trailing } };
      Object.assign(trailing, { count: 0, first: undefined });
    }
  }
  if (open) yield open;
}

function asDamage(error: unknown): PeriphonError {
  if (error instanceof PeriphonError && error.code !== "limit-exceeded") return error;
  throw error;
}

/** Counts the frames over which a state had to be held. */
export class LostFrames {
  count = 0;
  #firstTime = 0;
  #cause: PeriphonError | undefined;

  /** From `time`, so many frames' worth of audio has no frame. */
  add(time: number, frames: number, { count, first }: Damage): void {
    if (this.count === 0) this.#firstTime = time;
    this.count += Math.max(Number.isFinite(frames) ? frames : 0, count);
    this.#cause ??= first;
  }

  report(log: FindingLog): void {
    if (this.count === 0) return;
    const [count, cause] = [this.count, this.#cause];
    const frames = count === 1 ? "1 frame of Serial ADM is" : `${count} frames of Serial ADM are`;
    const held = this.#firstTime === 0 ? "the first whole state holds from the start" : "the last state holds";
    const example = cause ? ` (${cause.element}: ${cause.message})` : "";
    const message = `${frames} lost or damaged, the first at ${formatClock(this.#firstTime)}, so ${held}${example}`;
    log.warn({ code: "frames-lost", message, remedy: "Listen there, or capture the flow again." }, count);
  }
}
