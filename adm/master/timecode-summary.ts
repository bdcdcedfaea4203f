// Where a file lies on the timeline, and what its `bext` chunk says of it.
import { tested } from "../../settings/kinds.js";
import { option } from "../../settings/option.js";
import { FRAME_RATES, type FrameRate, formatTimecode, readFrameRate } from "../../settings/timecode.js";
import { type BextLoudness, bextLoudnessOf, timeReferenceOf } from "../bw64/bext.js";
import type { DolbySettings } from "../bw64/dbmd.js";
import type { WaveFile } from "../bw64/wave-file.js";
import type { Programme } from "../model/document.js";
import { formatClock } from "../model/time.js";
import { startTimecode } from "./start-timecode.js";

const SECONDS_PER_DAY = 86_400;

export const FRAME_RATE_OPTION = option(
  {
    ...tested<FrameRate | number>(FRAME_RATES.join(", "), (value) => readFrameRate(value) !== undefined),
    read: (typed: unknown) => readFrameRate(typed) ?? typed,
  },
  {
    group: "Content",
    flag: "--frame-rate <fps>",
    aliases: ["fps"],
    help: "the rate of timecode; df is drop-frame",
    default: "the master's",
  },
);

/** The one that is given, or else that of the master's Dolby metadata. */
export const frameRateOf = (
  dolby: DolbySettings | null | undefined,
  given?: FrameRate | number,
): FrameRate | undefined => readFrameRate(given ?? `${dolby?.frameRate}${dolby?.dropFrame ? "df" : ""}`);

/** Seconds since midnight, as timecode, or without a frame rate as a clock's time. */
export const clockText = (seconds: number, frameRate: FrameRate | undefined, decimals = 3): string =>
  frameRate ? formatTimecode(seconds, frameRate) : formatClock(seconds % SECONDS_PER_DAY, decimals);

export interface TimecodeSummary {
  /** Of the first sample and of the end: `hh:mm:ss:ff`, or `hh:mm:ss.fff` without a frame rate. */
  readonly start: string;
  readonly end: string;
  readonly frameRate: FrameRate | null;
}

export interface BextSummary {
  /** In samples since midnight. */
  readonly timeReference: number;
  readonly timecode: string;
  /** `null` if it states none. */
  readonly loudness: BextLoudness | null;
}

export function summariseTimecode(
  { format: { sampleRate }, frameCount }: WaveFile,
  bext: Uint8Array | undefined,
  programme: Programme | undefined,
  frameRate: FrameRate | undefined,
): { timecode: TimecodeSummary; bext: BextSummary | null } {
  const text = (samples: number) => clockText(samples / sampleRate, frameRate);
  const start = startTimecode(bext, programme, sampleRate);
  const timecode = { start: text(start), end: text(start + frameCount), frameRate: frameRate ?? null };
  if (!bext) return { timecode, bext: null };
  const timeReference = timeReferenceOf(bext);
  return { timecode, bext: { timeReference, timecode: text(timeReference), loudness: bextLoudnessOf(bext) } };
}
