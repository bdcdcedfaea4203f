// SMPTE ST 12-1 timecode. Times are real seconds since midnight, so at 23.976 and 29.97 fps 01:00:00:00 is 3603.6 s.

/** `df` is drop-frame. */
export const FRAME_RATES = [
  "23.976",
  "24",
  "25",
  "29.97",
  "29.97df",
  "30",
  "47.952",
  "48",
  "50",
  "59.94",
  "59.94df",
  "60",
] as const;
export type FrameRate = (typeof FRAME_RATES)[number];

export interface Timecode {
  readonly hours: number;
  readonly minutes: number;
  readonly seconds: number;
  readonly frames: number;
  /** It was written with a semicolon. */
  readonly dropFrame: boolean;
}

const HOURS_PER_DAY = 24;

/** The frames that a second of timecode counts. */
const countOf = (rate: FrameRate): number => Math.round(Number.parseFloat(rate));

/** The frame numbers that are left out at the start of each minute but every tenth. */
const droppedOf = (rate: FrameRate): number => (rate.endsWith("df") ? countOf(rate) / 15 : 0);

export const framesPerSecond = (rate: FrameRate): number =>
  rate.includes(".") ? (countOf(rate) * 1000) / 1001 : countOf(rate);

export const describeFrameRate = (rate: FrameRate): string =>
  `${Number.parseFloat(rate)} fps${droppedOf(rate) > 0 ? " drop-frame" : ""}`;

/** Reads a rate as people write it: 25, `23.98`, `29,97 DF`, `29.97 fps non-drop`, `30000/1001`. */
export function readFrameRate(typed: unknown): FrameRate | undefined {
  const plain = String(typed)
    .toLowerCase()
    .replace(",", ".")
    .replace(/fps|frame|[\s_()-]/g, "");
  const [, top, bottom = 1, drop] = /^(\d+(?:\.\d+)?)(?:\/(\d+))?p?(?:(df|drop|d)|ndf|nd|nondrop)?$/.exec(plain) ?? [];
  const perSecond = Number(top) / Number(bottom);
  return FRAME_RATES.find(
    (rate) => Math.abs(framesPerSecond(rate) - perSecond) < 0.01 && rate.endsWith("df") === (drop !== undefined),
  );
}

/** Reads `hh:mm:ss:ff`, or `hh:mm:ss;ff` for drop-frame. */
export function parseTimecode(text: string): Timecode | undefined {
  const [, hours, minutes, seconds, frames] = /^(\d\d?)[:;](\d\d)[:;](\d\d)[:;](\d\d)$/.exec(text.trim()) ?? [];
  if (frames === undefined) return undefined;
  return {
    hours: Number(hours),
    minutes: Number(minutes),
    seconds: Number(seconds),
    frames: Number(frames),
    dropFrame: text.includes(";"),
  };
}

/** A semicolon makes 29.97 and 59.94 drop-frame. Other rates have no such count. */
const countedAt = ({ dropFrame }: Timecode, rate: FrameRate): FrameRate | undefined =>
  dropFrame ? FRAME_RATES.find((name) => name === `${Number.parseFloat(rate)}df`) : rate;

/** Why no frame bears this timecode, if none does. */
export function timecodeFault(timecode: Timecode, rate: FrameRate): string | undefined {
  const { hours, minutes, seconds, frames } = timecode;
  const counted = countedAt(timecode, rate);
  if (!counted) return `a semicolon means drop-frame, which ${describeFrameRate(rate)} does not have`;
  if (hours >= HOURS_PER_DAY || minutes >= 60 || seconds >= 60) return "a timecode runs to 23:59:59";
  if (frames >= countOf(rate)) return `frames count from 0 to ${countOf(rate) - 1} at ${describeFrameRate(rate)}`;
  if (seconds === 0 && minutes % 10 !== 0 && frames < droppedOf(counted))
    return `drop-frame timecode starts this minute at frame ${droppedOf(counted)}`;
  return undefined;
}

/** The start of the frame. */
export function timecodeToSeconds(timecode: Timecode, rate: FrameRate): number {
  const minutes = timecode.hours * 60 + timecode.minutes;
  const dropped = droppedOf(countedAt(timecode, rate) ?? rate) * (minutes - Math.floor(minutes / 10));
  return ((minutes * 60 + timecode.seconds) * countOf(rate) + timecode.frames - dropped) / framesPerSecond(rate);
}

/** Rounding to a sample, at 8 kHz or more, can put a frame's start this many seconds early. */
const SAMPLE_ROUNDING = 1 / 16_000;

/** The timecode of the frame in which `seconds` falls. It wraps at midnight. */
export function formatTimecode(seconds: number, rate: FrameRate): string {
  const [count, dropped] = [countOf(rate), droppedOf(rate)];
  const perMinute = 60 * count - dropped;
  const perTenMinutes = 10 * perMinute + dropped;
  const perDay = 6 * HOURS_PER_DAY * perTenMinutes;
  const frame = ((Math.floor((seconds + SAMPLE_ROUNDING) * framesPerSecond(rate)) % perDay) + perDay) % perDay;
  const shortMinutes =
    9 * Math.floor(frame / perTenMinutes) + Math.max(0, Math.floor(((frame % perTenMinutes) - dropped) / perMinute));
  const label = frame + dropped * shortMinutes;
  const whole = Math.floor(label / count);
  const pad = (field: number) => String(field).padStart(2, "0");
  const clock = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60].map(pad).join(":");
  return `${clock}${dropped > 0 ? ";" : ":"}${pad(label % count)}`;
}
