// Other tools must read our headers as we mean them.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import wavefile from "wavefile";
import { renderFile } from "../deliver/node/render-file.js";
import { CLI } from "../testkit/cli.js";
import { peak, worstError } from "../testkit/dsp.js";
import { sine } from "../testkit/loudness-signals.js";
import { admXml, chunk } from "../testkit/master.js";
import { contents, feed, masterBytes, readWave, sceneBytes, scratch } from "../testkit/render.js";

const RATE = 48000;
const TONE = sine(4 * RATE, 1 / 48, 10 ** (-23 / 20));
const bext = Buffer.concat([Buffer.alloc(602), Buffer.from("A=PCM,F=48000,W=24\r\n")]);
bext.write("Reel 1", 0);
bext.write("Dub stage", 256);
bext.write("2026-01-0203:04:05", 320);
bext.writeBigUInt64LE(BigInt(23 * 3600 * RATE), 338);
const pair = (left, right, azimuth) =>
  admXml(contents([["L"], ["R"]], 'start="01:00:00.00000"'), feed(1, left, azimuth), feed(2, right, -azimuth));
const { path } = scratch({
  "scene.wav": sceneBytes(0.5, { rate: RATE, bits: 24 }),
  "tone.wav": masterBytes(pair("M+030", "M-030", 30), [TONE, TONE], {
    rate: RATE,
    bits: 24,
    chunks: [chunk("bext", bext)],
  }),
  "sides.wav": masterBytes(pair("M+090", "M-090", 90), [TONE, TONE.map(() => 0)], { rate: RATE, bits: 24 }),
});
const output = path("out.wav");

const run = (tool, words, input) => execFileSync(tool, words, { input, maxBuffer: 1 << 28 });
const ffprobe = () =>
  JSON.parse(run("ffprobe", ["-v", "error", "-show_streams", "-show_format", "-of", "json", output]));
const mediaInfo = (type) =>
  JSON.parse(run("mediainfo", ["--Output=JSON", output])).media.track.find((track) => track["@type"] === type);

/** Interleaved floats. */
function ffmpeg(file, { filter = "anull", input = undefined } = {}) {
  const bytes = run("ffmpeg", ["-v", "error", "-xerror", "-i", file, "-af", filter, "-f", "f32le", "-"], input);
  return new Float32Array(new Uint8Array(bytes).buffer);
}
const interleaved = (channels) =>
  new Float32Array(channels.length * channels[0].length).map(
    (_, index) => channels[index % channels.length][Math.floor(index / channels.length)],
  );

it.each([
  ["s16", "pcm_s16le", 16, 2 ** 15],
  ["s24", "pcm_s24le", 24, 2 ** 23],
  ["s32", "pcm_s32le", 32, 2 ** 31],
  ["f32", "pcm_f32le", 32, 1],
])("%s reads with its format, length and samples", async (format, codec, bits, scale) => {
  await renderFile(path("scene.wav"), output, { layout: "0+5+0", format });
  const expected = interleaved(readWave(output).channels());
  expect(ffprobe().streams).toMatchObject([
    { codec_name: codec, channels: 6, sample_rate: "48000", duration_ts: 24000 },
  ]);
  expect(mediaInfo("Audio")).toMatchObject({
    Format: "PCM",
    Channels: "6",
    BitDepth: `${bits}`,
    SamplingCount: "24000",
  });
  expect([peak(expected) > 0.05, worstError([ffmpeg(output)], [expected])]).toEqual([true, 0]);
  const wave = new wavefile.WaveFile(readFileSync(output));
  expect(wave.fmt).toMatchObject({ numChannels: 6, sampleRate: RATE, bitsPerSample: bits });
  // wavefile ignores the sub-format of an extensible header, and so takes floats for integers.
  if (format === "f32") expect(wave.fmt.subformat[0]).toBe(3);
  else expect(worstError([wave.getSamples(true).map((sample) => sample / scale)], [expected])).toBe(0);
});

describe("channel masks", () => {
  it.each([
    ["0+5+0", "bs2051", 0x3f, "5.1", "L R C LFE Lb Rb"],
    [
      "4+5+0",
      "bs2051",
      0x2d03f,
      /^5\.1\.4|FL\+FR\+FC\+LFE\+BL\+BR\+TFL\+TFR\+TBL\+TBR/,
      "L R C LFE Lb Rb Tfl Tfr Tbl Tbr",
    ],
    ["0+7+0", "wave", 0x63f, "7.1", "L R C LFE Lb Rb Ls Rs"],
    ["4+7+0", "wave", 0x2d63f, /^7\.1\.4|BL\+BR\+SL\+SR\+TFL\+TFR\+TBL\+TBR/, "L R C LFE Lb Rb Ls Rs Tfl Tfr Tbl Tbr"],
  ])("name the channels of %s in %s order", async (layout, channelOrder, mask, inFfmpeg, inMediaInfo) => {
    await renderFile(path("scene.wav"), output, { layout, channelOrder });
    expect(ffprobe().streams[0].channel_layout).toMatch(inFfmpeg);
    expect(mediaInfo("Audio").ChannelLayout).toBe(inMediaInfo);
    expect(new wavefile.WaveFile(readFileSync(output)).fmt.dwChannelMask).toBe(mask);
  });

  it.each([
    ["0+7+0", "bs2051"],
    ["0+5+0", "film"],
    ["9+10+3", "bs2051"],
    ["ambix:1", "bs2051"],
  ])("promise nothing of %s in %s order", async (layout, channelOrder) => {
    await renderFile(path("scene.wav"), output, { layout, channelOrder });
    expect(ffprobe().streams[0].channel_layout ?? "unknown").toBe("unknown");
    expect(new wavefile.WaveFile(readFileSync(output)).fmt.dwChannelMask).toBe(0);
  });

  it("lead ffmpeg to the left side, and not the rear", async () => {
    await renderFile(path("sides.wav"), output, { layout: "4+7+0", channelOrder: "wave" });
    const level = (name) => peak(ffmpeg(output, { filter: `pan=mono|c0=${name}` }));
    expect(["SL", "BL", "SR"].map(level)).toEqual([expect.closeTo(peak(TONE), 5), 0, 0]);
  });
});

describe("bext", () => {
  it("keeps the master's text and timecode, and holds the loudness", async () => {
    await renderFile(path("tone.wav"), output, { layout: "0+2+0", start: 0.5, loudness: true });
    const time = (23 * 3600 + 0.5) * RATE;
    expect(ffprobe().format.tags).toMatchObject({
      comment: "Reel 1",
      encoded_by: "Dub stage",
      date: expect.not.stringMatching("2026-01-02"),
      time_reference: `${time}`,
      coding_history: expect.stringContaining("A=PCM,F=48000,W=24"),
    });
    const { Delay, extra } = mediaInfo("Audio");
    const figures = [
      extra.LoudnessValue,
      extra.LoudnessRange,
      extra.MaxTruePeakLevel,
      extra.MaxMomentaryLoudness,
      extra.MaxShortTermLoudness,
    ];
    expect(Number(Delay)).toBe(time / RATE);
    expect(worstError([figures.map(Number)], [[-23, 0, -23, -23, -23]])).toBeLessThan(0.1);
    const read = new wavefile.WaveFile(readFileSync(output)).bext;
    expect(read).toMatchObject({ version: 2, timeReference: [time, 0] });
    expect((read.loudnessValue << 16) >> 16).toBe(Math.round(100 * extra.LoudnessValue));
  });

  it("starts at the programme's start, and claims no loudness unless metered", async () => {
    await renderFile(path("sides.wav"), output, { layout: "0+2+0" });
    expect(ffprobe().format.tags.time_reference).toBe(`${3600 * RATE}`);
    expect(mediaInfo("Audio").extra).not.toHaveProperty("LoudnessValue");
  });
});

it("MediaInfo finds the ADM that describes the render", async () => {
  await renderFile(path("scene.wav"), output, { layout: "4+7+0" });
  expect(mediaInfo("Audio").extra).toMatchObject({
    NumberOfProgrammes: "1",
    NumberOfObjects: "1",
    NumberOfTrackUIDs: "12",
  });
});

it("ffmpeg reads the piped file", async () => {
  await renderFile(path("scene.wav"), output, { layout: "9+10+3" });
  const input = run(process.execPath, [CLI, "render", "-q", "-s", "22.2", path("scene.wav"), "-"]);
  expect(worstError([ffmpeg("-", { input })], [interleaved(readWave(output).channels())])).toBe(0);
});
