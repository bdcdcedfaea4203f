// The ticks of the page's time axis, which fall on round timecodes.
import { range, tickStep } from "d3-array";
import { clockText } from "../../adm/master/timecode-summary.js";
import {
  describeFrameRate,
  type FrameRate,
  framesPerSecond,
  timecodeFault,
  timecodeToSeconds,
} from "../../settings/timecode.js";

const MOST_TICKS = 12;
/** In seconds. */
const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200];
const FRAME_STEPS = [1, 2, 3, 4, 5, 6, 10, 12, 15];

export interface Clock {
  /** The timecode of the master's first frame, in samples since midnight. */
  readonly timeReference: number;
  readonly frameRate: FrameRate | undefined;
}

const multiples = (step: number, from: number, to: number): number[] =>
  range(Math.ceil(from / step - 1e-6), Math.floor(to / step + 1e-6) + 1).map((count) => count * step);

const clockStep = (least: number): number =>
  CLOCK_STEPS.find((seconds) => seconds >= least) ?? 3600 * Math.ceil(least / 3600);

/** When a whole second of timecode starts. In drop-frame, its first frame may not be number 0. */
function startOfSecond(whole: number, rate: FrameRate): number {
  const timecode = { hours: 0, minutes: Math.floor(whole / 60), seconds: whole % 60, dropFrame: false };
  const frames = [0, 2, 4].find(
    (first) => !timecodeFault({ ...timecode, minutes: timecode.minutes % 60, frames: first }, rate),
  );
  return timecodeToSeconds({ ...timecode, frames: frames ?? 0 }, rate);
}

function frameTicks(start: number, end: number, rate: FrameRate): number[] {
  const [least, perSecond] = [(end - start) / MOST_TICKS, framesPerSecond(rate)];
  const step = FRAME_STEPS.find((frames) => frames >= least * perSecond && Math.round(perSecond) % frames === 0);
  if (step) return multiples(step / perSecond, start, end);
  // Timecode runs up to 0.1% slow.
  return multiples(clockStep(least), Math.max(0, start / 1.002 - 1), end + 1)
    .map((whole) => startOfSecond(whole, rate))
    .filter((tick) => tick > start - 1e-4 && tick < end + 1e-4);
}

/** `start`, `end` and the ticks are seconds since midnight. */
export function timeTicks(start: number, end: number, frameRate: FrameRate | undefined) {
  const least = (end - start) / MOST_TICKS;
  const step = least < 0.4 ? tickStep(start, end, 7) : clockStep(least);
  const decimals = Math.max(0, -Math.floor(Math.log10(step)));
  const times = frameRate ? frameTicks(start, end, frameRate) : multiples(step, start, end);
  return {
    ticks: times.map((time) => ({ time, label: clockText(time, frameRate, decimals) })),
    title: `Timecode (${frameRate ? describeFrameRate(frameRate) : "h:min:s, since no frame rate is stated"})`,
  };
}
