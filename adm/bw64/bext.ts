// The `bext` chunk of Broadcast Wave (EBU Tech 3285).
import { VERSION } from "../../findings/version.generated.js";
import { type AudioFormat, SAMPLE_BYTES } from "./audio-format.js";
import { type ByteSource, readAscii, readBytes, viewOf, writeAscii } from "./bytes.js";
import { findChunk, type WaveFile } from "./wave-file.js";

const FIXED_BYTES = 602;
const LONGEST_HISTORY = 1 << 16;
const OFFSET = { originator: 256, date: 320, timeReference: 338, version: 346, loudness: 412 } as const;
/** The first version with loudness fields. */
const LOUDNESS_VERSION = 2;
const UNSET = 0x7fff;

/** In LUFS, LU and dBTP; `null` is written as unset. */
export interface BextLoudness {
  readonly integrated: number | null;
  readonly range: number | null;
  readonly truePeak: number | null;
  readonly maxMomentary: number | null;
  readonly maxShortTerm: number | null;
}

/** The file's own chunk, filled up to the fixed length if it falls short. */
export async function readBext(source: ByteSource, file: WaveFile): Promise<Uint8Array | undefined> {
  const chunk = findChunk(file, "bext");
  if (!chunk) return undefined;
  const body = await readBytes(source, chunk.offset, Math.min(chunk.size, FIXED_BYTES + LONGEST_HISTORY));
  const whole = new Uint8Array(Math.max(body.length, FIXED_BYTES));
  whole.set(body);
  return whole;
}

/** In samples since midnight. */
export const timeReferenceOf = (bext: Uint8Array): number =>
  Number(viewOf(bext).getBigUint64(OFFSET.timeReference, true));

/** `null` if the chunk is too old to hold loudness, or its writer left the fields unset or all at zero. */
export function bextLoudnessOf(bext: Uint8Array): BextLoudness | null {
  const view = viewOf(bext);
  const fields = [0, 1, 2, 3, 4].map((index) => view.getInt16(OFFSET.loudness + 2 * index, true));
  const isStated = fields.some((field) => field !== 0 && field !== UNSET);
  if (view.getUint16(OFFSET.version, true) < LOUDNESS_VERSION || !isStated) return null;
  const [integrated = null, range = null, truePeak = null, maxMomentary = null, maxShortTerm = null] = fields.map(
    (field) => (field === UNSET ? null : field / 100),
  );
  return { integrated, range, truePeak, maxMomentary, maxShortTerm };
}

export interface RenderOrigin {
  readonly format: AudioFormat;
  readonly layoutName: string;
  /** Of the render's first frame, in samples since midnight. */
  readonly timeReference: number;
  readonly date: Date;
}

/** In the form of EBU R 98, whose free text may hold no comma. */
function historyLine({ format, layoutName }: RenderOrigin): string {
  const mode = ["mono", "stereo"][format.channelCount - 1] ?? "multitrack";
  const target = layoutName.slice(0, 64).replace(/[^ -~]|,/g, "_");
  const bits = 8 * SAMPLE_BYTES[format.sampleFormat];
  return `A=PCM,F=${format.sampleRate},W=${bits},M=${mode},T=periphon ${VERSION} render to ${target}\r\n`;
}

/** Whether the coding history that ends with these bytes has a render as its last step. */
export const isMarkedAsRender = (end: Uint8Array): boolean =>
  /,T=periphon \S+ render to [ -~]*\r\n\0*$/.test(readAscii(end, 0, end.length));

function earlierHistory(original: Uint8Array | undefined): string {
  const bytes = original?.subarray(FIXED_BYTES) ?? [];
  const [text = ""] = Array.from(bytes, (byte) => String.fromCharCode(byte))
    .join("")
    .split("\0");
  return text.trim() === "" ? "" : `${text.trimEnd()}\r\n`;
}

/**
 * The master's description, originator and history, if it has a chunk. Its date, UMID and loudness do not describe a
 * render, so they go. The time of day is left at zero, so that a second render gives the same bytes.
 */
export function bextForRender(
  original: Uint8Array | undefined,
  origin: RenderOrigin,
  loudness: BextLoudness | null,
): Uint8Array {
  const history = earlierHistory(original) + historyLine(origin);
  const body = new Uint8Array(FIXED_BYTES + history.length + (history.length % 2));
  if (original) body.set(original.subarray(0, OFFSET.date));
  else writeAscii(body, OFFSET.originator, "periphon");
  const { date, timeReference } = origin;
  const day = [date.getFullYear(), date.getMonth() + 1, date.getDate()].map((part) => `${part}`.padStart(2, "0"));
  writeAscii(body, OFFSET.date, `${day.join("-")}00:00:00`);
  writeAscii(body, FIXED_BYTES, history);
  const view = viewOf(body);
  view.setBigUint64(OFFSET.timeReference, BigInt(timeReference), true);
  view.setUint16(OFFSET.version, LOUDNESS_VERSION, true);
  (["integrated", "range", "truePeak", "maxMomentary", "maxShortTerm"] as const).forEach((name, index) => {
    const figure = loudness?.[name] ?? null;
    const hundredths = figure === null ? UNSET : Math.max(-9999, Math.min(9999, Math.round(100 * figure)));
    view.setInt16(OFFSET.loudness + 2 * index, hundredths, true);
  });
  return body;
}
