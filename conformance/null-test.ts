// Subtracts one WAVE file from another, piece by piece and in double precision.
import { readAudio } from "../adm/bw64/audio-data.js";
import { frameBytes, SAMPLE_BYTES, type SampleFormat } from "../adm/bw64/audio-format.js";
import { type ByteSource, viewOf } from "../adm/bw64/bytes.js";
import type { WaveFile } from "../adm/bw64/wave-file.js";
import { at } from "../findings/expect.js";

export interface OpenWave extends WaveFile {
  readonly source: ByteSource;
}

export interface ChannelDifference {
  /** Counted from 1. */
  readonly channel: number;
  /** Full scale is 1. Infinite if a sample of either file is not a finite number. */
  readonly worstDifference: number;
  /** Where the worst difference first occurs. */
  readonly frame: number;
  readonly seconds: number;
  /** The RMS of the difference: in dB of full scale, and in dB of the first file's RMS. */
  readonly residualDbfs: number;
  readonly residualDb: number;
}

export interface NullTest {
  /** How the files differ in rate, channel count or length. */
  readonly mismatches: readonly string[];
  /** Over the frames that both have; empty if the rate or the channel count differs. */
  readonly channels: readonly ChannelDifference[];
}

const SAMPLES_PER_PIECE = 1 << 16;

const DECODERS: Record<SampleFormat, (view: DataView, offset: number) => number> = {
  s16: (view, offset) => view.getInt16(offset, true) / 2 ** 15,
  s24: (view, offset) => ((view.getInt8(offset + 2) << 16) | view.getUint16(offset, true)) / 2 ** 23,
  s32: (view, offset) => view.getInt32(offset, true) / 2 ** 31,
  f32: (view, offset) => view.getFloat32(offset, true),
  f64: (view, offset) => view.getFloat64(offset, true),
};

/** Reads interleaved samples into one buffer, which each call overwrites. */
function sampleReader(file: OpenWave, pieceFrames: number) {
  const { source, format } = file;
  const bytes = new Uint8Array(pieceFrames * frameBytes(format));
  const samples = new Float64Array(pieceFrames * format.channelCount);
  const [view, decode, width] = [viewOf(bytes), DECODERS[format.sampleFormat], SAMPLE_BYTES[format.sampleFormat]];
  return async (firstFrame: number, frames: number): Promise<Float64Array> => {
    await readAudio(source, file, bytes.subarray(0, frames * frameBytes(format)), firstFrame * frameBytes(format));
    const count = frames * format.channelCount;
    for (let index = 0; index < count; index++) samples[index] = decode(view, index * width);
    return samples.subarray(0, count);
  };
}

class Tally {
  worst = 0;
  frame = 0;
  residual = 0;
  signal = 0;

  add(first: Float64Array, second: Float64Array, channel: number, stride: number, firstFrame: number): void {
    let { residual, signal } = this;
    for (let index = channel; index < first.length; index += stride) {
      const sample = first[index] ?? 0;
      const difference = Math.abs(sample - (second[index] ?? 0));
      residual += difference * difference;
      signal += sample * sample;
      if (difference <= this.worst || this.worst === Infinity) continue;
      this.worst = Number.isNaN(difference) ? Infinity : difference;
      this.frame = firstFrame + (index - channel) / stride;
    }
    this.residual = residual;
    this.signal = signal;
  }
}

export async function nullTest(first: OpenWave, second: OpenWave): Promise<NullTest> {
  const { channelCount, sampleRate } = first.format;
  const differing = (what: string, one: number, other: number, unit = "") =>
    one === other ? [] : [`the ${what} differ: ${one} and ${other}${unit}`];
  const formats = [
    ...differing("sample rates", sampleRate, second.format.sampleRate, " Hz"),
    ...differing("channel counts", channelCount, second.format.channelCount),
  ];
  const mismatches = [...formats, ...differing("lengths", first.frameCount, second.frameCount, " frames")];
  const frames = Math.min(first.frameCount, second.frameCount);
  if (frames === 0) mismatches.push("there is no audio to compare");
  if (formats.length > 0 || frames === 0) return { mismatches, channels: [] };

  const pieceFrames = Math.ceil(SAMPLES_PER_PIECE / channelCount);
  const [readFirst, readSecond] = [sampleReader(first, pieceFrames), sampleReader(second, pieceFrames)];
  const tallies = Array.from({ length: channelCount }, () => new Tally());
  for (let done = 0; done < frames; done += pieceFrames) {
    const count = Math.min(pieceFrames, frames - done);
    const [one, other] = [await readFirst(done, count), await readSecond(done, count)];
    for (let channel = 0; channel < channelCount; channel++)
      at(tallies, channel).add(one, other, channel, channelCount, done);
  }
  const channels = tallies.map(({ worst, frame, residual, signal }, index) => ({
    channel: index + 1,
    worstDifference: worst,
    frame,
    seconds: frame / sampleRate,
    residualDbfs: 10 * Math.log10(residual / frames),
    residualDb: residual === 0 ? -Infinity : 10 * Math.log10(residual / signal),
  }));
  return { mismatches, channels };
}
