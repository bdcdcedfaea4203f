// The `fmt ` chunk.
import { PeriphonError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { LIMITS, limitExceeded } from "../model/limits.js";
import { viewOf } from "./bytes.js";

export type SampleFormat = "s16" | "s24" | "s32" | "f32" | "f64";

export interface AudioFormat {
  readonly sampleFormat: SampleFormat;
  readonly sampleRate: number;
  readonly channelCount: number;
  /** The WAVE channel mask; absent or 0 promises nothing. */
  readonly channelMask?: number | undefined;
  /** Set if the GUID marks the channels as FuMa B-format, as in an .amb file. */
  readonly bFormat?: true;
}

export const SAMPLE_BYTES = { s16: 2, s24: 3, s32: 4, f32: 4, f64: 8 } as const;

export const SAMPLE_NAMES = { s16: "16-bit", s24: "24-bit", s32: "32-bit", f32: "32-bit float", f64: "64-bit float" };

export const frameBytes = (format: AudioFormat): number => SAMPLE_BYTES[format.sampleFormat] * format.channelCount;
export const isFloat = (format: SampleFormat): boolean => format === "f32" || format === "f64";

const INTEGER = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
/** What follows the real tag in an extensible format's GUID. */
const GUID_TAIL = [0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71];
const B_FORMAT_GUID_TAIL = [0, 0, 0x21, 0x07, 0xd3, 0x11, 0x86, 0x44, 0xc8, 0xc1, 0xca, 0, 0, 0];
const SAMPLE_FORMATS: readonly SampleFormat[] = ["s16", "s24", "s32", "f32", "f64"];
const HIGHEST_RATE = 3_072_000;

function invalid(message: string): PeriphonError {
  return new PeriphonError({
    code: "format-invalid",
    element: "fmt",
    message,
    remedy: "Export the master again as 16, 24 or 32-bit integer or as float PCM.",
  });
}

/** The bytes of a frame: as stated, unless the channels, the bits and the byte rate all agree on another number. */
export function blockSizeOf(body: Uint8Array): number {
  const view = viewOf(body);
  const implied = view.getUint16(2, true) * Math.ceil(view.getUint16(14, true) / 8);
  return view.getUint32(8, true) === implied * view.getUint32(4, true) ? implied : view.getUint16(12, true);
}

export function decodeFormat(body: Uint8Array, log: FindingLog): AudioFormat {
  if (body.length < 16) throw invalid("the fmt chunk is cut short");
  const view = viewOf(body);
  const extensible = view.getUint16(0, true) === EXTENSIBLE && body.length >= 26;
  const tag = view.getUint16(extensible ? 24 : 0, true);
  const [channelCount, sampleRate, bits] = [view.getUint16(2, true), view.getUint32(4, true), view.getUint16(14, true)];
  if (channelCount === 0) throw invalid("the file has no channels");
  if (channelCount > LIMITS.tracks) throw limitExceeded(`the number of tracks, ${channelCount},`, LIMITS.tracks, "fmt");
  if (sampleRate === 0 || sampleRate > HIGHEST_RATE) throw invalid(`the sample rate is ${sampleRate} Hz`);
  if (tag !== INTEGER && tag !== FLOAT) throw invalid(`the audio is coded (format tag 0x${tag.toString(16)}), not PCM`);
  const sampleFormat = SAMPLE_FORMATS.find(
    (format) => SAMPLE_BYTES[format] === Math.ceil(bits / 8) && isFloat(format) === (tag === FLOAT),
  );
  if (!sampleFormat) throw invalid(`${bits}-bit ${tag === FLOAT ? "float" : "integer"} samples are not supported`);
  const format = { sampleFormat, sampleRate, channelCount, channelMask: extensible ? view.getUint32(20, true) : 0 };
  const statedFrameBytes = view.getUint16(12, true);
  if (statedFrameBytes !== frameBytes(format)) {
    const message = `a frame is given as ${statedFrameBytes} bytes, which does not fit ${channelCount} channels of ${bits} bits`;
    if (blockSizeOf(body) !== frameBytes(format)) throw invalid(message);
    log.repair({
      code: "block-size-wrong",
      element: "fmt",
      message: `${message}; it is taken as ${frameBytes(format)}, as the byte rate has it`,
      remedy: "Run periphon repair to write a clean file.",
    });
  }
  const isBFormat = extensible && B_FORMAT_GUID_TAIL.every((byte, index) => body[26 + index] === byte);
  return isBFormat ? { ...format, bFormat: true } : format;
}

/** The extensible form is used only where there is a mask to state, since some ADM readers refuse it. */
export function encodeFormat(format: AudioFormat): Uint8Array {
  const tag = isFloat(format.sampleFormat) ? FLOAT : INTEGER;
  const bits = SAMPLE_BYTES[format.sampleFormat] * 8;
  const body = new Uint8Array(format.channelMask ? 40 : 16);
  const view = viewOf(body);
  view.setUint16(0, format.channelMask ? EXTENSIBLE : tag, true);
  view.setUint16(2, format.channelCount, true);
  view.setUint32(4, format.sampleRate, true);
  view.setUint32(8, format.sampleRate * frameBytes(format), true);
  view.setUint16(12, frameBytes(format), true);
  view.setUint16(14, bits, true);
  if (format.channelMask) {
    view.setUint16(16, 22, true);
    view.setUint16(18, bits, true);
    view.setUint32(20, format.channelMask, true);
    view.setUint16(24, tag, true);
    body.set(GUID_TAIL, 26);
  }
  return body;
}
