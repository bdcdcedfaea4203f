// The `bext` chunk of Broadcast Wave (EBU Tech 3285).
import { type ByteSource, readBytes, viewOf, writeAscii } from "./bytes.js";
import { findChunk, type WaveFile } from "./wave-file.js";

const FIXED_BYTES = 602;
const LONGEST_HISTORY = 1 << 16;
const OFFSET = { originator: 256, timeReference: 338, version: 346, loudness: 412 } as const;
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

/** `timeReference` is in samples since midnight. */
export function newBext(timeReference: number): Uint8Array {
  const body = new Uint8Array(FIXED_BYTES);
  writeAscii(body, OFFSET.originator, "periphon");
  viewOf(body).setBigUint64(OFFSET.timeReference, BigInt(timeReference), true);
  return body;
}

/** In samples since midnight. */
export const timeReferenceOf = (bext: Uint8Array): number =>
  Number(viewOf(bext).getBigUint64(OFFSET.timeReference, true));

/** A copy for a render that starts `skippedFrames` in. The master's loudness does not describe a render, so it goes. */
export function bextForRender(original: Uint8Array, skippedFrames: number, loudness: BextLoudness | null): Uint8Array {
  const body = original.slice();
  const view = viewOf(body);
  view.setBigUint64(OFFSET.timeReference, view.getBigUint64(OFFSET.timeReference, true) + BigInt(skippedFrames), true);
  view.setUint16(OFFSET.version, Math.max(view.getUint16(OFFSET.version, true), LOUDNESS_VERSION), true);
  (["integrated", "range", "truePeak", "maxMomentary", "maxShortTerm"] as const).forEach((name, index) => {
    const figure = loudness?.[name] ?? null;
    const hundredths = figure === null ? UNSET : Math.max(-9999, Math.min(9999, Math.round(100 * figure)));
    view.setInt16(OFFSET.loudness + 2 * index, hundredths, true);
  });
  return body;
}
