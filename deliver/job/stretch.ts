// The frames that a render covers, from seconds or timecode.
import type { Master } from "../../adm/master/master.js";
import { FRAME_RATE_OPTION } from "../../adm/master/timecode-summary.js";
import { formatClock } from "../../adm/model/time.js";
import { invalidOption, PeriphonError, UsageError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { readSeconds, tested } from "../../settings/kinds.js";
import { type Options, option } from "../../settings/option.js";
import {
  describeFrameRate,
  type FrameRate,
  formatTimecode,
  parseTimecode,
  timecodeFault,
  timecodeToSeconds,
} from "../../settings/timecode.js";

const LONGEST_SECONDS = 1e6;

/** Timecode stays text until the master is open, since that may give the frame rate. */
function time(least: number) {
  const inRange = (value: unknown) => typeof value === "number" && value >= least && value <= LONGEST_SECONDS;
  const test = (value: unknown) =>
    typeof value === "string"
      ? parseTimecode(value) !== undefined || (value.includes(":") && inRange(readSeconds(value)))
      : inRange(value);
  const takes = `${least > 0 ? "over 0" : "0 or more"} seconds, hh:mm:ss.fff, or timecode as hh:mm:ss:ff`;
  return { ...tested<number | string>(takes, test), read: readSeconds };
}

const group = "Content";

export const STRETCH_OPTIONS = {
  start: option(time(0), { group, flag: "--start <time>", help: "start this far into the file, or at this timecode" }),
  end: option(time(1e-6), {
    group,
    flag: "--end <time>",
    help: "stop this far into the file, or before this timecode",
  }),
  duration: option(time(1e-6), { group, flag: "--duration <time>", help: "render no more than this" }),
  frameRate: FRAME_RATE_OPTION,
};

type StretchOptions = Options<typeof STRETCH_OPTIONS>;

export interface Timeline {
  readonly master: Master;
  /** The timecode of the master's first frame, in samples since midnight. */
  readonly timeReference: number;
  readonly frameRate: FrameRate | undefined;
  /** The end of the audio and its tail. */
  readonly lastFrame: number;
}

const MIDNIGHT = { hours: 24, minutes: 0, seconds: 0, frames: 0, dropFrame: false };

/** Audio frames from the master's first, or for a duration their number. */
function framesOf(name: "start" | "end" | "duration", given: number | string, timeline: Timeline): number {
  const { master, timeReference, frameRate, lastFrame } = timeline;
  const frames = (seconds: number) => Math.round(seconds * master.format.sampleRate);
  const timecode = typeof given === "string" ? parseTimecode(given) : undefined;
  if (!timecode) return frames(Number(readSeconds(given)));
  if (!frameRate) {
    throw new UsageError({
      code: "frame-rate-unknown",
      message: `the ${name} ${given} is timecode, but the master states no frame rate`,
      remedy: "Give one, such as --frame-rate 25.",
    });
  }
  // A length of 00:01:00;00 is a minute, although no frame bears that number.
  const fault = timecodeFault(
    name === "duration" && timecode.minutes < 60 ? { ...timecode, minutes: 0 } : timecode,
    frameRate,
  );
  if (fault) throw invalidOption(`the ${name} cannot be ${given}: ${fault}`);
  const sinceMidnight = frames(timecodeToSeconds(timecode, frameRate));
  if (name === "duration") return sinceMidnight;
  const today = sinceMidnight - timeReference;
  const tomorrow = today + frames(timecodeToSeconds({ ...MIDNIGHT, dropFrame: timecode.dropFrame }, frameRate));
  if (today < 0 && tomorrow <= lastFrame) return tomorrow;
  // The file may begin part of the way through the frame that is named.
  const isFirst =
    formatTimecode(timecodeToSeconds(timecode, frameRate), frameRate) === timecodeAt(0, timeline, frameRate);
  return isFirst ? 0 : today;
}

const timecodeAt = (frame: number, { master, timeReference }: Timeline, frameRate: FrameRate): string =>
  formatTimecode((timeReference + frame) / master.format.sampleRate, frameRate);

function describeSpan(timeline: Timeline): string {
  const { master, frameRate } = timeline;
  const length = `The master is ${formatClock(master.frameCount / master.format.sampleRate)} long`;
  if (!frameRate) return length;
  const [first, last] = [0, master.frameCount].map((frame) => timecodeAt(frame, timeline, frameRate));
  return `${length}, from ${first} to ${last} at ${describeFrameRate(frameRate)}`;
}

export function stretchOf(
  options: StretchOptions,
  timeline: Timeline,
  log: FindingLog,
): { start: number; end: number } {
  const { master, lastFrame } = timeline;
  const noAudio = (message: string, remedy: string) => new PeriphonError({ code: "no-audio", message, remedy });
  if (master.frameCount === 0) throw noAudio("the file holds no audio frames", "Check that the export finished.");
  if (options.end !== undefined && options.duration !== undefined)
    throw invalidOption("an end and a duration cannot both be given");
  const remedy = `${describeSpan(timeline)}. Seconds and hh:mm:ss.fff count from its first sample; only hh:mm:ss:ff is timecode.`;
  const start = framesOf("start", options.start ?? 0, timeline);
  if (start < 0) throw noAudio(`the start ${options.start} lies before the audio`, remedy);
  if (start >= lastFrame) {
    const seconds = (master.frameCount / master.format.sampleRate).toFixed(3);
    throw noAudio(`the start lies past the end of the audio, at ${seconds} s`, remedy);
  }
  if (options.end === undefined) {
    const length = framesOf("duration", options.duration ?? Infinity, timeline);
    if (length === 0 && parseTimecode(String(options.duration))) throw invalidOption("the duration cannot be zero");
    return { start, end: Math.min(lastFrame, start + Math.max(1, length)) };
  }
  const end = framesOf("end", options.end, timeline);
  if (end <= start) throw noAudio(`the end ${options.end} does not lie after the start`, remedy);
  if (end > lastFrame + 1) {
    const missing = ((end - lastFrame) / master.format.sampleRate).toFixed(3);
    log.warn({ code: "end-past-audio", message: `the audio stops ${missing} s before the end that is given`, remedy });
  }
  return { start, end: Math.min(lastFrame, end) };
}
