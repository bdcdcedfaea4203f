// Conformed and limited files, as ffmpeg's meter reads them.
import { execFileSync, spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { CLI } from "../testkit/cli.js";
import { faded, meterOf, noise } from "../testkit/loudness-signals.js";
import { peaky } from "../testkit/peaky.js";
import { masterBytes, scratch } from "../testkit/render.js";

const { path, write } = scratch();

function readByFfmpeg(file: string) {
  const filter = ["-af", "ebur128=peak=true:metadata=1,ametadata=print:file=-"];
  const text = execFileSync("ffmpeg", ["-v", "error", "-i", file, ...filter, "-f", "null", "-"], { encoding: "utf8" });
  const last = (key: string) => Number([...text.matchAll(new RegExp(`r128\\.${key}=(\\S+)`, "g"))].at(-1)[1]);
  return { integrated: last("I"), truePeak: 20 * Math.log10(last("true_peak")) };
}

function render(tracks: Float32Array[], rate: number, layout: string, ...flags: string[]) {
  const [input, output] = [write("in.wav", masterBytes(null, tracks, { rate })), path("out.wav")];
  const args = ["render", "--json", "--input-layout", layout, "-s", layout, "--format", "s24", ...flags, input, output];
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], { encoding: "utf8" });
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout).outputs[0], ...readByFfmpeg(output) };
}

describe.each([44100, 48000, 96000])("at %i Hz", (rate) => {
  it.each([
    ["stereo", 2],
    ["5.1", 6],
  ])("%s with peaks 30 dB over its level conforms to EBU R 128", (layout, count) => {
    const sparse = { rms: 0.003, overDb: 42, every: 2.3, length: 0.0001 };
    const tracks = Array.from({ length: count }, (_, track) => peaky(12, rate, track, sparse));
    const before = meterOf(tracks, rate).result();
    expect(before.truePeak - before.integrated).toBeGreaterThan(30);
    const { integrated, truePeak, limiter } = render(tracks, rate, layout, "--target", "ebu-r128", "--conform");
    expect(limiter.maxReductionDb).toBeGreaterThan(7);
    expect(Math.abs(integrated + 23)).toBeLessThan(0.2);
    expect(truePeak).toBeLessThan(-0.98);
  });

  it("white noise that is driven 20 dB into the limiter stays under its ceiling", () => {
    const tracks = [1, 2].map((seed) => faded(noise(6 * rate, seed, 5), 100));
    const { truePeak } = render(tracks, rate, "stereo", "--limit", "-1");
    expect(truePeak).toBeLessThan(-0.98);
    expect(truePeak).toBeGreaterThan(-1.1);
  });
});
