import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { parseLayoutFile } from "../../layouts/layout-file.js";
import { CLI } from "../../testkit/cli.js";
import * as kit from "../../testkit/master.js";
import { contents, dialogue, feed } from "../../testkit/render.js";
import * as serial from "../../testkit/serial.js";
import { measureLoudness } from "./meter-file.js";
import { renderFile } from "./render-file.js";

const folder = mkdtempSync(join(tmpdir(), "periphon-meter-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** A 1 kHz sine at a peak level in dBFS for each track. */
function toneFile(levels, { mask = 0, frames = 24000 } = {}) {
  const path = join(folder, "tone.wav");
  const tone = (track, frame) => 10 ** (levels[track] / 20) * Math.sin((2 * Math.PI * frame) / 48);
  const data = kit.chunk("data", kit.pcm24(levels.length, frames, tone));
  writeFileSync(path, kit.riff([kit.fmtChunk(levels.length, { mask }), data]));
  return path;
}

const master = join(folder, "master.wav");
const objects = [30, 100, -140].map((azimuth, index) => kit.sound(index + 1, kit.block(kit.polar(azimuth, 10))));
const xml = kit.admXml(kit.programme(["AO_1001", "AO_1002", "AO_1003"]), ...objects);
writeFileSync(master, kit.buildMaster({ xml, frames: 270_001 }));
const OFF = -Infinity;

it.each([
  ["0+2+0", [-23, -23], []],
  ["5.0", [-28, -28, -24, -30, -30], ["layout-assumed"]],
  ["0+5+0", [-28, -28, -24, -6, -30, -30], []],
])("reads the EBU's tone as -23 LUFS in a bare %s file", async (layout, levels, codes) => {
  const result = await measureLoudness(toneFile(levels));
  expect(result).toMatchObject({ layout, layoutFrom: "count", method: null });
  expect(result.loudness.integrated).toBeCloseTo(-23, 1);
  expect(result.warnings.map(({ code }) => code)).toEqual(codes);
  for (const [track, level] of levels.entries()) expect(result.truePeaks[track]).toBeCloseTo(level, 0);
});

// A lone sine at -20 dBFS reads -23.0 LUFS, and 1.5 LU more from the side.
it.each([
  ["the rear of 7.1, by its mask", [OFF, OFF, OFF, OFF, -20, OFF, OFF, OFF], 0x63f, {}, -23],
  ["the side of 7.1, by name", [OFF, OFF, OFF, OFF, -20, OFF, OFF, OFF], 0, { layout: "7.1" }, -21.5],
  ["the surround of quad", [OFF, OFF, -20, OFF], 0x33, {}, -21.5],
  ["2.1 without its LFE", [-20, OFF, -6], 0xb, {}, -23],
  ["W alone of AmbiX", [-20, -20, -20, -20], 0, { inputLayout: "ambix" }, -23],
])("weights %s", async (_, levels, mask, options, expected) => {
  const { loudness } = await measureLoudness(toneFile(levels, { mask }), options);
  expect(loudness.integrated).toBeCloseTo(expected, 1);
});

const wiring = ["M+030", "M-030", "M+000", "LFE1", "M+110", "M-110"].map((names, n) => ({ names, channel: 7 - n }));
it.each([
  ["film order", { layout: "7.1.4", channelOrder: "film" }, "4+7+0"],
  ["floats", { layout: "22.2", format: "f32" }, "9+10+3"],
  ["a room layout", { layout: "9.1.6" }, "9.1.6"],
  ["Ambisonics", { layout: "ambix:2" }, "ambix:2"],
  ["wiring with gaps", parseLayoutFile(JSON.stringify({ speakers: wiring }), { system: "5.1" }), "0+5+0"],
])("agrees with the render's own meter: %s", async (_, options, layout) => {
  const path = join(folder, "render.wav");
  const [written] = (await renderFile(master, path, { ...options, loudness: true })).outputs;
  const results = [await measureLoudness(path), await measureLoudness(path, { layout })];
  expect(results[0]).toMatchObject({ layout, layoutFrom: "adm", channels: written.channels, warnings: [] });
  expect(results[1].channels).toEqual(written.channels);
  results.push(await measureLoudness(master, { layout }));
  expect(results[2]).toMatchObject({ layout, method: "ambisonic" });
  for (const { loudness } of results)
    for (const [figure, value] of Object.entries(written.loudness)) expect(loudness[figure]).toBeCloseTo(value, 2);
});

it("knows the channel of a split file", async () => {
  await renderFile(master, join(folder, "split.{channel}.wav"), { layout: "5.1", split: true });
  expect((await measureLoudness(join(folder, "split.Ls.wav"))).channels).toEqual(["M+110"]);
  expect((await measureLoudness(join(folder, "split.Ls.wav"), { layout: "mono" })).channels).toEqual(["M+000"]);
});

it("refuses objects with no layout, and a layout that the file cannot have", async () => {
  await expect(measureLoudness(master)).rejects.toMatchObject({ code: "loudness-needs-layout" });
  await expect(measureLoudness(toneFile([-9, -9, -9]), { layout: "5.1" })).rejects.toMatchObject({
    code: "input-layout-mismatch",
  });
});

it("has no figures for a file with no frames", async () => {
  const { loudness } = await measureLoudness(toneFile([-9], { frames: 0 }));
  expect(Object.values(loudness)).toEqual([null, null, null, null, null]);
});

it("prints the figures, and exits with 3 above the true-peak limit", () => {
  const args = [CLI, "loudness", toneFile([-23, -23]), "--max-true-peak"];
  const run = (limit) => spawnSync(process.execPath, [...args, limit], { encoding: "utf8" });
  expect(run("-22")).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Integrated +-23.0 LUFS$/m) });
  expect(run("-24")).toMatchObject({ status: 3, stderr: expect.stringContaining("[true-peak-exceeded]") });
});

describe("a track of ST 337 data", () => {
  const { FRAME } = serial;
  const tone = Float32Array.from({ length: 12 * FRAME }, (_, index) => 0.1 * Math.sin((2 * Math.PI * index) / 48));
  const dolbyE = serial.dataTrack(Array(12).fill(serial.burst(28 << 8, [0x7fffff, 0x800000])), tone.length);
  const mono =
    kit.programme(["AO_1001"]) +
    kit.object("AO_1001", ["AP_00010001"], [1]) +
    kit.trackUid(1, "AC_00010003", "AP_00010001");
  const frames = Array.from({ length: 12 }, (_, index) => serial.frame(index, mono));
  function meter(bytes) {
    writeFileSync(join(folder, "data.wav"), bytes);
    return measureLoudness(join(folder, "data.wav"));
  }

  it.each([
    ["the bursts that describe a bed", serial.CARRIERS.bursts(frames, [tone], FRAME).bytes, []],
    ["Dolby E that the channel mask leaves out", serial.wave([tone, dolbyE], { mask: 4 }), ["track-holds-data"]],
  ])("counts for neither loudness nor peak: %s", async (_, bytes, codes) => {
    const { loudness, truePeaks, warnings } = await meter(bytes);
    expect(loudness.integrated).toBeCloseTo(-23, 1);
    expect(loudness.truePeak).toBeCloseTo(-20, 1);
    expect([truePeaks[1], warnings.map(({ code }) => code)]).toEqual([null, codes]);
  });

  it.each([3, 0])("is refused by name where the mask %i would have it metered", (mask) =>
    expect(meter(serial.wave([tone, dolbyE], { mask }))).rejects.toMatchObject({
      code: "track-coded",
      message: expect.stringContaining("Dolby E"),
    }),
  );
});

it.each([{}, { layout: "stereo" }])("estimates the marked dialogue of a plain bed, with %j", async (options) => {
  const path = join(folder, "spoken.wav");
  const marks = contents([
    ["Speech", dialogue(1)],
    ["Music", dialogue(0)],
  ]);
  const audio = kit.pcm24(2, 24000, (track, frame) => [0.1, 0.5][track] * Math.sin((2 * Math.PI * frame) / 48));
  writeFileSync(
    path,
    kit.buildMaster({ xml: kit.admXml(marks, feed(1, "M+030", 30), feed(2, "M-030", -30)), tracks: 2, audio }),
  );
  const { method, target } = await measureLoudness(path, { ...options, target: "atsc-a85", form: "long" });
  expect(method).toBe(null);
  expect(target.clauses[1]).toMatchObject({ clause: "dialogue", measured: expect.closeTo(-23, 1), verdict: "none" });
});

it("says that a downmix does nothing to a file that is metered as it is", async () => {
  const { warnings } = await measureLoudness(toneFile([-23, -23]), { downmix: "loro" });
  expect(warnings.map(({ code }) => code)).toEqual(["downmix-unused"]);
});
