// The words and preambles of SMPTE ST 337, by which a PCM track carries data in place of sound.
import type { SampleFormat } from "./audio-format.js";

/** Pa and Pb, at the top of a 24-bit word. */
export const SYNC_WORDS = [
  { bits: 24, first: 0x96f872, second: 0xa54e1f },
  { bits: 20, first: 0x6f8720, second: 0x54e1f0 },
  { bits: 16, first: 0xf87200, second: 0x4e1f00 },
] as const;

export const FULL_SCALE = 2 ** 23;

/** Gives the top 24 bits of the sample at a byte offset, without a sign. */
export type WordReader = (view: DataView, offset: number) => number;

export const WORD_READERS: Record<SampleFormat, WordReader> = {
  s16: (view, offset) => view.getUint16(offset, true) << 8,
  s24: (view, offset) => view.getUint8(offset) | (view.getUint16(offset + 1, true) << 8),
  s32: (view, offset) => view.getUint32(offset, true) >>> 8,
  f32: (view, offset) => (view.getFloat32(offset, true) * FULL_SCALE) & 0xffffff,
  f64: (view, offset) => (view.getFloat64(offset, true) * FULL_SCALE) & 0xffffff,
};

/** From Pc, the third word. */
export const dataTypeOf = (burstInfo: number): number => (burstInfo >> 8) & 31;

/** The type that leaves the real one to the fifth word, and that word's value for Serial ADM (SMPTE ST 2116). */
export const EXTENDED_TYPE = 31;
export const SERIAL_ADM_TYPE = 1;
