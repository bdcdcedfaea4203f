// Flags, job files and options in the words that engineers type, and commands on several files.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { Command } from "@commander-js/extra-typings";
import { expect, it } from "vitest";
import { readJobFile } from "../deliver/batch/job-file.js";
import { measureLoudness } from "../deliver/node/meter-file.js";
import { renderFile } from "../deliver/node/render-file.js";
import { FindingLog } from "../findings/log.js";
import { CLI } from "../testkit/cli.js";
import { folderWith, jobFile } from "../testkit/folders.js";
import { admXml, programme, refs } from "../testkit/master.js";
import { feed, masterBytes, readWave, sceneBytes, scratch } from "../testkit/render.js";
import { sine } from "../testkit/scene.js";
import { define } from "./render.js";
import { respell } from "./respell.js";

const tone = sine(48000, 1000).map((sample) => sample * 10 ** (-23 / 20));
const { root, path, write } = scratch({
  "scene.wav": sceneBytes(1),
  "mono.wav": masterBytes(null, [tone], { rate: 48000 }),
  "stereo.wav": masterBytes(null, [tone, tone], { rate: 48000 }),
});
const periphon = (line) => spawnSync(process.execPath, [CLI, ...line.split(" ")], { cwd: root, encoding: "utf8" });

it.each([
  ["-o out.wav --layout 5.1 in.wav", "--system 5.1 in.wav out.wav"],
  ["out.wav -i in.wav -l=stereo -l room.yaml", "in.wav out.wav --system stereo --layout room.yaml"],
  ["--channel_order film –Normalize -23 —json", "--channel-order film --normalize -23 --json"],
  ["--programme -o in.wav --output=-", "--programme -o in.wav -"],
  ["-i a.wav -i b.wav", "a.wav -i b.wav"],
  ["-s A -o out.wav", "--system A"],
  ["-sJ -- -o --Split", "-sJ -- -o --Split"],
])("render %s is read as %s", (typed, meant) => {
  const command = new Command();
  define(command);
  expect(respell(command, typed.split(" ")).join(" ")).toBe(meant);
});

it("the command line and the library give the same file in any spelling", async () => {
  const exact = { layout: "4+7+0", format: "s24", method: "bs2127", channelOrder: "film", normalise: -23.5 };
  await renderFile(path("scene.wav"), path("exact.wav"), { ...exact, objectGains: { Speech: 3 } });
  const loose = { layout: "7_1_4", format: "pcm_s24le", method: "BS.2127", channelOrder: "Film", normalize: -23.5 };
  const { warnings } = await renderFile(path("scene.wav"), path("loose.wav"), { ...loose, objectGains: { speech: 3 } });
  const { stderr } = periphon(
    "render --layout 7_1_4 --bit-depth 24 --method BS2127 --channel-order Film --normalize -23,5 --object-gain SPEECH=+3dB scene.wav -o typed.wav",
  );
  expect(warnings).toEqual([]);
  expect(stderr).toMatch(/^typed\.wav: 7\.1\.4 \(4\+7\+0\), 1\.000 s, .* -23\.5 LUFS, .* rendered by BS\.2127$/m);
  for (const name of ["loose.wav", "typed.wav"])
    expect(readWave(path(name)).data.equals(readWave(path("exact.wav")).data)).toBe(true);
});

it("a programme and a complementary object are found by name in any case, unless that fits two", async () => {
  const xml = admXml(
    programme(["AO_1001", "AO_1002"]).replace("Programme 1001", "Main Mix"),
    feed(1, "M+030", 30, {
      attributes: 'audioObjectName="English"',
      inner: refs("audioComplementaryObjectID", "AO_1002"),
    }),
    feed(2, "M-030", -30, { attributes: 'audioObjectName="Français"' }),
  );
  const heard = async (text, choice) => {
    const input = write("choices.wav", masterBytes(text, [[0.5], [0.25]]));
    await renderFile(input, path("chosen.wav"), {
      layout: "2.0",
      programme: "main_mix",
      complementaryObjects: [choice],
    });
    return readWave(path("chosen.wav"))
      .channels()
      .map(([sample]) => sample);
  };
  expect(await heard(xml, "FRANÇAIS".normalize("NFD"))).toEqual([0, 0.25]);
  await expect(heard(xml.replace("Français", "ENGLISH"), "english")).rejects.toThrow("not a member");
});

it("a job file takes layouts under layout, unless a file has the name, and keys in any spelling", async () => {
  const jobs = jobFile(
    "a.wav",
    'Layout: [5.1, 7_1_4], normalise: "-23,5", channelOrder: SMPTE, out: "{layout}.wav"',
    "layout: 7.1, output: b.wav",
  );
  const { path } = folderWith({ "jobs.yaml": `${jobs}defaults: { normalize: -16 }`, "5.1/old.wav": "", "7.1": "" });
  const { deliverables } = await readJobFile(path("jobs.yaml"), new FindingLog());
  expect(deliverables.map(({ settings }) => settings)).toEqual([
    { system: ["5.1", "7_1_4"], normalise: -23.5, "channel-order": "bs2051", output: "{layout}.wav" },
    { layout: "7.1", normalise: -16, output: "b.wav" },
  ]);
});

it.each([
  ["mono", "AP_00010001"],
  ["3.0", "AP_0001000a"],
  ["5.0", "AP_0001000c"],
])("a render to %s names its common pack", async (layout, pack) => {
  await renderFile(path("scene.wav"), path(`to-${layout}.wav`), { layout });
  expect(readFileSync(path(`to-${layout}.wav`), "latin1")).toContain(`>${pack}<`);
});

// EBU Tech 3341: this tone on both sides of stereo is −23 LUFS.
it("dual mono is as loud as the same signal in stereo, and leaves stereo alone", async () => {
  const measure = (name, options) => measureLoudness(path(name), options);
  expect((await measure("mono.wav")).loudness.integrated).toBeCloseTo(-26, 1);
  expect((await measure("mono.wav", { dualMono: true })).loudness.integrated).toBeCloseTo(-23, 1);
  const stereo = await measure("stereo.wav", { dualMono: true });
  expect([stereo.loudness.integrated, stereo.warnings[0].code]).toEqual([expect.closeTo(-23, 1), "dual-mono-unused"]);
  const [once, twice] = await Promise.all(
    [false, true].map((dualMono) => measure("scene.wav", { layout: "mono", dualMono })),
  );
  expect(twice.loudness.integrated - once.loudness.integrated).toBeCloseTo(3.01, 2);
});

it("loudness goes on past a file that fails, and names the file in each message", () => {
  const { status, stdout, stderr } = periphon("loudness --target r128 mono.wav none.wav stereo.wav");
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^mono\.wav +mono +-26\.0 LUFS.*\nnone\.wav +not measured\nstereo\.wav +stereo \(0\+2\+0\) +-23\.0 LUFS/m,
  );
  expect(stderr).toMatch(/\[target-missed\] mono\.wav: .*\n.*\] none\.wav: /);
  expect(periphon("loudness --target r128 --json stereo.wav mono.wav").status).toBe(3);
});

it("validate gives each of several files the JSON that it has alone", () => {
  const { status, stdout } = periphon("validate --json scene.wav none.wav");
  const { valid, files } = JSON.parse(stdout);
  expect([status, valid, files[1].input]).toEqual([1, false, "none.wav"]);
  expect(files[0]).toEqual({ ...JSON.parse(periphon("validate --json scene.wav").stdout), valid: true });
});
