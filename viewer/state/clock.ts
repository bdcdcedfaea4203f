// From frames of the master to its timecode, and back.
import { formatClock } from "../../adm/model/time.js";
import { readSeconds } from "../../settings/kinds.js";
import {
  type FrameRate,
  formatTimecode,
  framesPerSecond,
  parseTimecode,
  timecodeFault,
  timecodeToSeconds,
} from "../../settings/timecode.js";

export class Clock {
  /** `timeReference` is in samples since midnight. Without a frame rate, times are shown to the millisecond. */
  constructor(
    readonly sampleRate: number,
    readonly timeReference: number,
    readonly frameRate: FrameRate | undefined,
  ) {}

  /** Frames of audio in one of picture, or in 40 ms. */
  get step(): number {
    return this.sampleRate / framesPerSecond(this.frameRate ?? "25");
  }

  format(frame: number): string {
    const seconds = (this.timeReference + frame) / this.sampleRate;
    return this.frameRate ? formatTimecode(seconds, this.frameRate) : formatClock(seconds);
  }

  /** The frame of a typed timecode or time. One before the master's start counts from that start. */
  parse(text: string): number | undefined {
    const timecode = parseTimecode(text.trim());
    const rate = this.frameRate;
    const seconds =
      timecode && rate && !timecodeFault(timecode, rate) ? timecodeToSeconds(timecode, rate) : readSeconds(text);
    if (typeof seconds !== "number" || !Number.isFinite(seconds)) return undefined;
    const frame = Math.ceil(seconds * this.sampleRate - 1e-4);
    return frame + this.step > this.timeReference ? frame - this.timeReference : frame;
  }
}
