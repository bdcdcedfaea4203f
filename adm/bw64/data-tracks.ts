// Finds the tracks that hold SMPTE ST 337 data, such as Dolby E, which as sound would be full-scale noise.
import { PeriphonError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { readAudio } from "./audio-data.js";
import { frameBytes, isFloat, SAMPLE_BYTES, type SampleFormat } from "./audio-format.js";
import { type ByteSource, viewOf } from "./bytes.js";
import { dataTypeOf, EXTENDED_TYPE, FULL_SCALE, SERIAL_ADM_TYPE, SYNC_WORDS, WORD_READERS } from "./data-words.js";
import type { WaveFile } from "./wave-file.js";

export interface DataTrack {
  /** Counted from 1. */
  readonly track: number;
  /** Such as "Dolby E" or "Serial ADM". */
  readonly content: string;
  /** Of each word: 16, 20 or 24. */
  readonly bits: number;
  /** Whether the words alternate between this track and its neighbour. */
  readonly paired: boolean;
}

export const SERIAL_ADM = "Serial ADM";

/** Seconds that are searched whole for bursts, in a file that may have no other metadata. */
export const BURSTS_WITHIN = 1;

/** The data types of SMPTE ST 338. */
const CONTENTS = new Map([
  [1, "Dolby Digital (AC-3)"],
  [2, "time stamps"],
  ...[4, 5, 6, 8, 9].map((type) => [type, "MPEG audio"] as const),
  ...[7, 10, 11, 19].map((type) => [type, "AAC"] as const),
  [16, "Dolby Digital Plus (E-AC-3)"],
  [17, "DTS"],
  [24, "Dolby AC-4"],
  [25, "MPEG-H audio"],
  [27, "KLV metadata"],
  [28, "Dolby E"],
  [29, "captions"],
]);
/** Null and pause bursts only fill the gaps between others. */
const FILLING_TYPES = [0, 3];
const FILLING = "empty bursts";

/** Seconds. Longer than two frames of Dolby E, so that it holds the start of a burst even if one is lost. */
const WINDOW = 0.1;
/** So many samples are searched, or one in `SEARCHED_SHARE` if that is more: 1 ms, or under 1 % of a render's time. */
const SEARCHED_SAMPLES = 2 ** 20;
const SEARCHED_SHARE = 128;
const [FEWEST_WINDOWS, MOST_WINDOWS] = [4, 256];
const LARGEST_WINDOW_BYTES = 1 << 23;
/** Audio frames around a sync word that tell a burst: two before it, and the preamble. */
const [BEFORE, PREAMBLE] = [2, 5];
/** Sync words with no silence before them count only if so many announce the same thing. */
const UNSPACED_BURSTS = 3;

/** The two highest bytes of a sample that holds this word. */
function topOf(word: number, format: SampleFormat): number {
  if (!isFloat(format)) return word >> 8;
  const view = new DataView(new ArrayBuffer(8));
  view[format === "f32" ? "setFloat32" : "setFloat64"](0, ((word << 8) >> 8) / FULL_SCALE);
  return view.getUint16(0);
}

/** The hot loop: the offset of the next sample whose top is one of three, or the view's length. */
function nextSuspect(view: DataView, from: number, step: number, a: number, b: number, c: number): number {
  const end = view.byteLength;
  for (let offset = from + step - 2; offset < end; offset += step) {
    const top = view.getUint16(offset, true);
    if (top === a || top === b || top === c) return offset - step + 2;
  }
  return end;
}

class BurstSearch {
  readonly found = new Map<number, DataTrack>();
  readonly #unspaced = new Map<string, number>();

  constructor(private readonly file: WaveFile) {}

  search(view: DataView, startsFile: boolean): void {
    const { sampleFormat } = this.file.format;
    const [step, frame] = [SAMPLE_BYTES[sampleFormat], frameBytes(this.file.format)];
    const [a = 0, b = 0, c = 0] = SYNC_WORDS.map(({ first }) => topOf(first, sampleFormat));
    const end = view.byteLength - (PREAMBLE - 1) * frame;
    let offset = nextSuspect(view, startsFile ? 0 : BEFORE * frame, step, a, b, c);
    for (; offset < end; offset = nextSuspect(view, offset + step, step, a, b, c)) this.#examine(view, offset);
  }

  #examine(view: DataView, offset: number): void {
    const { sampleFormat, channelCount } = this.file.format;
    const [step, frame] = [SAMPLE_BYTES[sampleFormat], frameBytes(this.file.format)];
    const word = (distance: number) =>
      offset + distance < 0 ? 0 : WORD_READERS[sampleFormat](view, offset + distance);
    const sync = SYNC_WORDS.find(({ first }) => first === word(0));
    if (!sync) return;
    const track = ((offset / step) % channelCount) + 1;
    const paired = word(frame) !== sync.second;
    if (paired && (track === channelCount || word(step) !== sync.second)) return;
    const [info, extension] = paired ? [word(frame), word(2 * frame)] : [word(2 * frame), word(4 * frame)];
    // Loud noise holds a pair of 16-bit sync words every few hours, but not after silence, as ST 337 has them.
    if (word(-frame) !== 0 || word(-BEFORE * frame) !== 0) {
      const key = `${track} ${info}`;
      const count = (this.#unspaced.get(key) ?? 0) + 1;
      this.#unspaced.set(key, count);
      if (count < UNSPACED_BURSTS) return;
    }
    const content = contentOf(dataTypeOf(info), extension >> (24 - sync.bits));
    for (const each of paired ? [track, track + 1] : [track]) {
      if (content === SERIAL_ADM || (this.found.get(each)?.content ?? FILLING) === FILLING)
        this.found.set(each, { track: each, content, bits: sync.bits, paired });
    }
  }
}

function contentOf(type: number, extendedType: number): string {
  if (type === EXTENDED_TYPE)
    return extendedType === SERIAL_ADM_TYPE ? SERIAL_ADM : `extended data type ${extendedType}`;
  return FILLING_TYPES.includes(type) ? FILLING : (CONTENTS.get(type) ?? `data type ${type}`);
}

/** The first frames of the windows: side by side up to `wholeUntil`, and from there evenly spread to the end. */
function windowStarts({ frameCount, format }: WaveFile, length: number, wholeUntil: number): number[] {
  const samples = Math.max(SEARCHED_SAMPLES, (frameCount * format.channelCount) / SEARCHED_SHARE);
  const affordable = Math.min(MOST_WINDOWS, Math.ceil(samples / format.channelCount / length));
  const advance = length - BEFORE - PREAMBLE;
  const last = Math.max(0, frameCount - length);
  const starts: number[] = [];
  let next = 0;
  for (; next < Math.min(wholeUntil, last); next += advance) starts.push(next);
  const gaps = Math.min(Math.max(FEWEST_WINDOWS, affordable) - 1, Math.ceil((last - next) / advance));
  for (let gap = 0; gap < gaps; gap++) starts.push(next + Math.floor(((last - next) * gap) / gaps));
  return [...starts, last];
}

/** Searches a small file whole. Of a larger one it searches the first `leadingSeconds`, and windows all along it. */
export async function findDataTracks(source: ByteSource, file: WaveFile, leadingSeconds = 0): Promise<DataTrack[]> {
  const { format, frameCount } = file;
  const frame = frameBytes(format);
  const wanted = Math.ceil(WINDOW * Math.max(format.sampleRate, 48_000));
  const length = Math.min(wanted, Math.floor(LARGEST_WINDOW_BYTES / frame));
  const bytes = new Uint8Array(Math.min(length, frameCount) * frame);
  const search = new BurstSearch(file);
  for (const start of frameCount > 0 ? windowStarts(file, length, leadingSeconds * format.sampleRate) : []) {
    await readAudio(source, file, bytes, start * frame);
    search.search(viewOf(bytes), start === 0);
  }
  return [...search.found.values()].sort((a, b) => a.track - b.track);
}

const describeData = ({ content, bits }: DataTrack): string => `${content} (SMPTE ST 337 data, ${bits}-bit)`;

/** One warning for all. */
export function reportDataTracks(tracks: readonly DataTrack[], log: FindingLog): void {
  if (tracks.length === 0) return;
  const clauses = Array.from(new Set(tracks.map(describeData)), (description) => {
    const numbers = tracks.filter((data) => describeData(data) === description).map(({ track }) => track);
    return `${numbers.length > 1 ? `tracks ${numbers.join(", ")} hold` : `track ${numbers[0]} holds`} ${description}`;
  });
  log.warn({
    code: "track-holds-data",
    message: `${clauses.join(" and ")}, which is never played`,
    remedy: tracks.every(({ content }) => content === SERIAL_ADM)
      ? "Check that the metadata in use describes the same mix as these bursts."
      : "If it is coded audio that is to be heard, decode it first.",
  });
}

/** For a track that would otherwise be played or metered. */
export function notAudio(data: DataTrack, element?: string): PeriphonError {
  return new PeriphonError({
    code: "track-coded",
    element,
    message: `track ${data.track} holds ${describeData(data)}, not audio`,
    remedy:
      data.content === SERIAL_ADM
        ? "Leave out --adm and --input-layout to use the bursts as metadata. If they name their own track, their audio is elsewhere."
        : "Decode the track first, or use metadata that leaves it out.",
  });
}
