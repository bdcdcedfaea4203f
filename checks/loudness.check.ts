import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { loudnessWeights } from "../deliver/loudness/weights.js";
import { getLayout } from "../layouts/named-layouts.js";
import { meterOf, noise } from "../testkit/loudness-signals.js";

const SECONDS = 40;

/** Noise of a different colour in each channel, which swells and fades far enough to work both gates. */
function programme(channelCount: number, rate: number) {
  return Array.from({ length: channelCount }, (_, channel) => {
    const smoothing = (0.02 * (channel + 1) * 48000) / rate;
    let first = 0;
    let second = 0;
    return noise(SECONDS * rate, 7 + 2 * channel, 1).map((sample, frame) => {
      const time = frame / rate;
      first += smoothing * (sample - first);
      second += 0.3 * (first - second);
      const level = time > 20 && time < 24 ? -90 : -12 + 10 * Math.sin(time / 2) + 4 * Math.sin(5 * time + channel);
      return second * 10 ** (level / 20);
    });
  });
}

function ffmpegLoudness(channels: Float32Array[], rate: number, layout: string) {
  const input = new Float32Array(channels.length * channels[0].length).map(
    (_, index) => channels[index % channels.length][Math.floor(index / channels.length)],
  );
  const source = ["-f", "f32le", "-ar", `${rate}`, "-ch_layout", layout, "-i", "-"];
  const filter = ["-af", "ebur128=peak=true:metadata=1,ametadata=print:file=-"];
  const { error, status, stdout, stderr } = spawnSync(
    "ffmpeg",
    ["-v", "error", ...source, ...filter, "-f", "null", "-"],
    {
      input,
      encoding: "utf8",
    },
  );
  if (error || status !== 0) throw new Error(`ffmpeg failed: ${stderr || error}`);
  const series = (key: string) =>
    [...stdout.matchAll(new RegExp(`r128\\.${key}=(\\S+)`, "g"))].map(([, value]) => Number(value));
  return {
    integrated: series("I").at(-1),
    range: series("LRA").at(-1),
    truePeak: 20 * Math.log10(series("true_peak").at(-1)),
    maxMomentary: Math.max(...series("M")),
    maxShortTerm: Math.max(...series("S")),
  };
}

describe.each([44100, 48000, 96000])("against ffmpeg's ebur128 at %i Hz", (rate) => {
  it.each([
    ["stereo", "0+2+0"],
    ["5.1", "0+5+0"],
  ])("%s agrees within 0.1 LU", (ffmpegLayout, layout) => {
    const weights = loudnessWeights(getLayout(layout));
    const channels = programme(weights.length, rate);
    const ours = meterOf(channels, rate, weights).result();
    for (const [name, theirs] of Object.entries(ffmpegLoudness(channels, rate, ffmpegLayout))) {
      expect.soft(Math.abs(ours[name] - theirs), name).toBeLessThan(0.1);
    }
  });
});
