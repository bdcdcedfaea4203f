// The `fmt ` chunk.
import { PeriphonError } from "../../findings/finding.js";
import { LIMITS, limitExceeded } from "../model/limits.js";
import { viewOf } from "./bytes.js";

export type SampleFormat = "s16" | "s24" | "s32" | "f32" | "f64";

export interface AudioFormat {
  readonly sampleFormat: SampleFormat;
  readonly sampleRate: number;
  readonly channelCount: number;
  /** The WAVE channel mask; absent or 0 promises nothing. */
  readonly channelMask?: number | undefined;
}

export const SAMPLE_BYTES = { s16: 2, s24: 3, s32: 4, f32: 4, f64: 8 } as const;

export const frameBytes = (format: AudioFormat): number => SAMPLE_BYTES[format.sampleFormat] * format.channelCount;
export const isFloat = (format: SampleFormat): boolean => format === "f32" || format === "f64";

const INTEGER = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
/** What follows the real tag in an extensible format's GUID. */
const GUID_TAIL = [0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71];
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

export function decodeFormat(body: Uint8Array): AudioFormat {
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
    throw invalid(
      `a frame is given as ${statedFrameBytes} bytes, which does not fit ${channelCount} channels of ${bits} bits`,
    );
  }
  return format;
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
