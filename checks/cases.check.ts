// Small inputs, made after public bug reports and files, through the built command line. Each stands for a kind.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { CLI } from "../testkit/cli.js";
import { readWave, scratch } from "../testkit/render.js";

const data = process.env.PERIPHON_TEST_DATA;
if (!data) throw new Error("Set PERIPHON_TEST_DATA to the folder that holds cases/");
const cases = join(data, "cases");
const { path, write } = scratch();

const periphon = (...words) => spawnSync(process.execPath, [CLI, ...words], { encoding: "utf8" });
const loudnessOf = (...words) => JSON.parse(periphon("loudness", "--json", ...words).stdout).loudness;

/** `said` is what went to stderr. */
function run(command, input, ...flags) {
  const { status, stderr } = periphon(command, "--force", ...flags, input, path(`${command}.wav`));
  expect(status, stderr).toBe(0);
  return { ...readWave(path(`${command}.wav`)), said: stderr };
}
const render = (input, layout, ...flags) => run("render", input, "-s", layout, "--format", "f32", ...flags);
const dot = (a, b) => a.reduce((sum, sample, frame) => sum + sample * b[frame], 0);
const gainOf = (output, track) => Number((dot(output, track) / dot(track, track)).toFixed(3)) + 0;

/** For tracks that sound in turn: the outputs, from 1, that each reaches, with the gain if that is not 1. */
function routes(input, rendered, tracks = readWave(input).channels()) {
  const outputs = rendered.channels();
  const reached = (track) =>
    outputs.flatMap((output, index) => {
      const gain = gainOf(output, track);
      return gain === 0 ? [] : [gain === 1 ? index + 1 : `${index + 1}:${gain}`];
    });
  return tracks.map((track) => reached(track).join() || "-").join(" ");
}

function expectRoutes(input, layout, expected, said) {
  const rendered = render(input, layout);
  expect(routes(input, rendered)).toBe(expected);
  if (said) expect(rendered.said).toMatch(said);
  else expect(rendered.said).not.toMatch(/warning|repair/);
}

const CASES = {
  "parent-muted"(input) {
    expectRoutes(input, "5.1", "-", /repair \[values-inherited/);
    run("repair", input);
    expect(routes(input, render(path("repair.wav"), "5.1", "--strict"))).toBe("-");
  },
  fuma(input) {
    const [, front] = readWave(input).channels();
    const { channels, said } = render(input, "ambix:1");
    expect(channels().map((output) => gainOf(output, front))).toEqual([1, 0, 0, 1]);
    expect(said).toContain("B-format");
    expect(render(input, "ambix:1", "--input-layout", "ambix").said).toContain("warning [header-ignored");
  },
  "mask-2.1"(input) {
    expectRoutes(input, "5.1", "1 2 4", /channel mask/);
    expect(render(input, "5.1", "--input-layout", "3.0").said).toContain("warning [channel-mask-ignored");
  },
  "mask-7.1-wide": (input) => expectRoutes(input, "4+9+0", "1 2 3 4 7 8 13 14", /channel mask/),
  "film-order"(input) {
    for (const flags of [[], ["--input-order", "film"]])
      expect(loudnessOf(input, ...flags).integrated).toBeCloseTo(-21.52, 2);
  },
  "ambix-and-stereo"(input) {
    const rendered = render(input, "5.1", "--input-layout", "ambix", "--rotate", "90");
    expect(routes(input, rendered).split(" ").slice(4)).toEqual(["1", "2"]);
  },
  "two-data-chunks"(input) {
    const tracks = run("repair", input).channels();
    const rendered = render(input, "5.1");
    expect([tracks[0].length, rendered.channels()[0].length]).toEqual([1440, 1440]);
    expect([routes(input, rendered, tracks), rendered.said]).toEqual([
      "1 2 3 4 5 6",
      expect.stringContaining("repair ["),
    ]);
  },
  "block-align"(input) {
    expect(loudnessOf(input).integrated).toBeCloseTo(-23.01, 2);
    expect(periphon("loudness", input).stderr).toContain("repair [");
  },
  "timecode-zero": (input) => expect(render(input, "5.1").bext.readBigUInt64LE(338)).toBe(172_800_000n),
  clips(input) {
    const { bext } = run("render", input, "-s", "5.1", "--loudness");
    const { integrated, truePeak } = loudnessOf(path("render.wav"));
    expect([412, 416].map((offset) => bext.readInt16LE(offset))).toEqual(
      [integrated, truePeak].map((value) => Math.round(100 * value)),
    );
  },
  "uid-rate": (input) => expect(render(input, "5.1").said).toMatch(/warning.*44100.*48000/),
  "common-7.1.2": (input) => expectRoutes(input, "7.1.2", "1 2 3 4 5 6 7 8 9 10"),
  "common-cartesian": (input) => expectRoutes(input, "5.1", "1 2 3 4 5 6"),
  "absent-content": (input) => expectRoutes(input, "5.1", "1", /repair \[reference-dropped/),
  "fault-not-played"(input) {
    expect(routes(input, render(input, "5.1"), readWave(input).channels().slice(0, 1))).toBe("1");
    expect(periphon("validate", input)).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/AB_\w+: normalization is "1"/),
    });
  },
  "bound-on-object": (input) => expectRoutes(input, "5.1", "1", /warning.*bound/),
  "open-last-block": (input) => expect(String(run("repair", input).axml)).toContain('duration="00:00:00.05000"'),
  "block-after-object": (input) =>
    expect(String(run("repair", input).axml).match(/<audioBlockFormat /g)).toHaveLength(2),
  "no-version"(input) {
    expect(String(run("repair", input).axml)).toContain('version="ITU-R_BS.2076-2"');
    expect(render(path("repair.wav"), "5.1").data.equals(render(input, "5.1").data)).toBe(true);
  },
  "links-in-chna"(input) {
    const xml = write("adm.xml", periphon("info", "--axml", input).stdout);
    expect(periphon("validate", xml)).toMatchObject({ status: 0, stdout: expect.stringMatching(/warning.*chna/) });
  },
  "folded-typo": (input) =>
    expect(periphon("validate", input).stdout.match(/the attribute "\w+"/g)).toEqual([
      expect.anything(),
      'the attribute "strat"',
    ]),
};

it("knows every case", () => {
  const names = readdirSync(cases).flatMap((name) => /(.*)\.wav$/.exec(name)?.[1] ?? []);
  expect(Object.keys(CASES).sort()).toEqual(names.sort());
});

it.each(Object.keys(CASES))("gets %s right", (name) => CASES[name](join(cases, `${name}.wav`)));
