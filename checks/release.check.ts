// What worked with the last release still works: its exports, flags, JSON fields, stored files and audio.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { globSync } from "tinyglobby";
import ts from "typescript";
import { afterAll, beforeAll, expect, test } from "vitest";
import { installRelease } from "../scripts/release.mjs";
import { admXml, block, buildMaster, cartesian, polar, position, programme, sound } from "../testkit/master.js";

const folder = mkdtempSync(join(tmpdir(), "periphon-release-"));
const homes = { old: "", new: resolve(".") };

const JOBS = `version: 1
masters: [plain.wav]
defaults: { format: f32, object-gain: [AO_1001=-3dB], start: "0:00.01" }
deliverables:
  - { system: [5.1, J], output: "batch/{name}.{layout}.wav", rotate: "30,5", normalise: -23 LUFS, rf64: no }
  - { name: moved, system: 2.0, layout: room.yaml, output: "batch/{deliverable}.wav", tail: 0.1, dither: yes }
  - { name: mono, system: 5.1, split: true, channel-order: film, output: "batch/{channel}.wav", method: bs2127 }
`;
const ROOM =
  "speakers: [{ channel: 1, names: M+030, position: { az: 28, el: 0, r: 1 } }, { channel: 0, names: M-030 }]";

/** Masters of one object each, for the results that have been corrected. */
const SINGLES = {
  diffuse: `${polar(0)}<diffuse>1</diffuse>`,
  sized: `${cartesian(-1, -1)}<width>0.25</width><height>0.25</height><depth>0.25</depth>`,
  wide: `${polar(135)}<width>40</width>`,
  side: cartesian(-1, 0.5),
  above: polar(180, 15),
  behind: polar(180),
};

function periphon(which, args) {
  const command = [join(homes[which], "dist/periphon.cjs"), ...args.split(" ")];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, {
    cwd: join(folder, which),
    encoding: "utf8",
  });
  expect(status, `${which}: ${args}\n${stderr}`).toBe(0);
  return stdout;
}

/** Runs a command with both, and returns what the old one and the new one print. */
const both = (args) => [periphon("old", args), periphon("new", args)];

function samplesOf(which, name) {
  const file = readFileSync(join(folder, which, name));
  let offset = 12;
  while (file.toString("latin1", offset, offset + 4) !== "data")
    offset += 8 + 2 * Math.ceil(file.readUInt32LE(offset + 4) / 2);
  return file.subarray(offset, offset + 8 + file.readUInt32LE(offset + 4));
}

function expectSameAudio(pattern) {
  const [before, now] = ["old", "new"].map((which) => globSync(pattern, { cwd: join(folder, which) }).sort());
  expect(before).not.toEqual([]);
  expect(now).toEqual(before);
  expect(before.filter((name) => !samplesOf("old", name).equals(samplesOf("new", name)))).toEqual([]);
}

beforeAll(async () => {
  homes.old = installRelease(folder);
  const { writeWorkload } = await import(join(homes.old, "bench/workloads.mjs"));
  const path = (name) => join(folder, "old", name);
  mkdirSync(path(""));
  for (const name of ["broadcast", "cinema"]) await writeWorkload(name, path(`${name}.wav`), 1);
  // Nothing in this master has been corrected.
  const shapes = [
    polar(50, 20),
    `${polar(-100, 10)}<width>90</width><height>30</height>`,
    position({ azimuth: 10, elevation: 0, distance: 0.5 }),
  ];
  const sounds = shapes.map((shape, index) => sound(index + 1, block(shape)));
  const xml = admXml(programme(["AO_1001", "AO_1002", "AO_1003"]), ...sounds);
  writeFileSync(path("plain.wav"), buildMaster({ xml, tracks: 3, frames: 48000 }));
  for (const [name, shape] of Object.entries(SINGLES)) {
    const single = admXml(programme(["AO_1001"]), sound(1, block(shape)));
    writeFileSync(path(`${name}.wav`), buildMaster({ xml: single, tracks: 1, frames: 4800 }));
  }
  const harmonics = [1, 2, 3, 4].map((track) => ({
    track,
    uid: `ATU_0000000${track}`,
    formatId: `AT_0004000${track}_01`,
    packId: "AP_00040001",
  }));
  writeFileSync(path("hoa.wav"), buildMaster({ xml: null, chna: harmonics, tracks: 4 }));
  writeFileSync(path("jobs.yaml"), JOBS);
  writeFileSync(path("room.yaml"), ROOM);
  cpSync(path(""), join(folder, "new"), { recursive: true });
});

afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** Each export, and the members of its type, such as Renderer.process and RenderFileOptions.normalise. */
function exportsOf(home, entry) {
  const path = join(home, JSON.parse(readFileSync(join(home, "package.json"), "utf8")).exports[entry].types);
  const program = ts.createProgram([path], { module: ts.ModuleKind.NodeNext, strict: true });
  const checker = program.getTypeChecker();
  return checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path))).flatMap((symbol) => {
    const members = checker.getDeclaredTypeOfSymbol(symbol).getProperties();
    return [symbol.name, ...members.flatMap(({ name }) => (/^(#|__)/.test(name) ? [] : `${symbol.name}.${name}`))];
  });
}

const lost = (before, now) => before.filter((name) => !now.includes(name));

test.each([
  [".", "index.js", "Renderer.process"],
  ["./node", "node.js", "RenderFileOptions.normalise"],
])("every export of %s is still there", async (entry, file, sample) => {
  const types = Object.values(homes).map((home) => exportsOf(home, entry));
  expect(types[0]).toContain(sample);
  expect(lost(...types)).toEqual([]);
  const modules = await Promise.all(Object.values(homes).map((home) => import(join(home, "dist", file))));
  expect(lost(...modules.map(Object.keys))).toEqual([]);
});

test("every command and flag is still there", () => {
  const commands = Array.from(periphon("old", "--help").matchAll(/^ {2}(?!help)([a-z]+) /gm), ([, name]) => name);
  expect(commands).toHaveLength(11);
  for (const command of commands) {
    const flags = both(`${command} --help`).map((help) => help.match(/(?<=^ {2}|^ {2}-\w, )--?[\w-]+/gm));
    expect(lost(...flags), command).toEqual([]);
  }
});

function fieldsOf(value, path = "") {
  if (value === null) return [path];
  if (typeof value !== "object") return [path, `${path}: ${typeof value}`];
  return [
    path,
    ...Object.entries(value).flatMap(([key, inner]) => fieldsOf(inner, `${path}.${Array.isArray(value) ? "*" : key}`)),
  ];
}

test.each([
  "render -s 5.1 --loudness cinema.wav json.wav",
  "render --list broadcast.wav",
  "loudness -s 5.1 plain.wav",
  "info broadcast.wav",
  "info --chna broadcast.wav",
  "validate plain.wav",
  "repair plain.wav repaired.wav",
  "layouts",
  "analyse -s 5.1 --panner vbap --panner dbap",
  "batch --dry-run jobs.yaml",
  "conformance --compare plain.wav plain.wav",
])("%s --json still has every field", (args) => {
  expect(lost(...both(`${args} --json`).map((text) => fieldsOf(JSON.parse(text))))).toEqual([]);
});

test.each(
  [
    "-s 0+2+0 -s 4+7+0 -s 9+10+3 --method bs2127 broadcast.wav",
    "-s 0+5+0 -s 4+9+0 --method bs2127 --channel-order wave cinema.wav",
    "-s 5.1 -s 7.1.2 -s 22.2 -s ambix:3 plain.wav",
    "-s 5.1 --panner vbp --widening dispersive --format s16 --dither plain.wav",
    "-s 5.1.4 --panner vbap --widening dispersive-causal plain.wav",
    "-s 7.1.4 --room 8x6x3 --reverb-time 0.5 --tail --rotate 30,10,5 plain.wav",
    "-s stereo -l room.yaml --output-gain-db -6 --start 0.1 --duration 0.5 plain.wav",
    // The nearest neighbours of the corrected results below.
    "-s 5.1 -s 7.1.4 --method bs2127 diffuse.wav",
    "-s 7.1.4 --method bs2127 sized.wav",
    "-s 7.1.4 -s ambix:3 --apply-conversion to_polar sized.wav",
    "-s ambix:3 sized.wav",
    "-s 5.1.4 --panner vbip:triangulation=hull above.wav",
    "-s 5.1.4 --hoa-decoder vbap-derived:triangulation=hull hoa.wav",
    "-s 5.1 --hoa-decoder mpd hoa.wav",
    "-s stereo --panner vbap behind.wav",
  ].map((args, index) => [args, index]),
)("render %s gives the same samples", (args, index) => {
  both(`render ${args} render-${index}.{layout}.wav`);
  expectSameAudio(`render-${index}.*.wav`);
});

/** What the release got wrong, and a render that shows it. */
const CORRECTED = [
  ["diffuseness moved a source between loudspeakers", "-s stereo diffuse.wav"],
  ["Ambisonic output had the same diffuser", "-s ambix:3 diffuse.wav"],
  ["a Cartesian source slid as it grew", "-s 7.1.4 sized.wav"],
  ["so did a polar one that was converted", "-s 7.1.4 --apply-conversion to_cartesian wide.wav"],
  ["vbip leant to one side in a face of four corners", "-s 5.1.4 --panner vbip above.wav"],
  ["so did vbp", "-s 5.1.4 --panner vbp above.wav"],
  ["so did vbap-derived", "-s 5.1.4 --panner vbap-derived above.wav"],
  ["so did the decoder vbap-derived", "-s 5.1.4 --hoa-decoder vbap-derived hoa.wav"],
  ["the decoder mpd leant slightly on a layout with height", "-s 4+9+0 --hoa-decoder mpd hoa.wav"],
  ["so did the decoder pmpd", "-s 4+9+0 --hoa-decoder pmpd hoa.wav"],
  ["l1 put a source straight behind a frontal layout on one side", "-s stereo --panner l1 behind.wav"],
  ["so did vbip", "-s stereo --panner vbip behind.wav"],
  ["so did vbp", "-s 3.1.2 --panner vbp behind.wav"],
  ["the wide loudspeakers of 9.1.6 stood too far back in the room", "-s 9.1.6 side.wav"],
];

test.each(CORRECTED.map((row, index) => [...row, index]))("corrected: %s (%s)", (_, args, index) => {
  const name = `corrected-${index}.wav`;
  both(`render ${args} ${name}`);
  const [before, now] = ["old", "new"].map((which) => samplesOf(which, name));
  expect(now.length).toBe(before.length);
  expect(now.equals(before)).toBe(false);
});

test("a job file gives the same samples, and its records are read", () => {
  both("batch jobs.yaml");
  expectSameAudio("batch/*.wav");
  // The records tell the batch's own outputs from masters.
  writeFileSync(join(folder, "old/jobs.yaml"), JOBS.replace("[plain.wav]", '[plain.wav, "batch/*.wav"]'));
  const args = [resolve("dist/periphon.cjs"), "batch", "--dry-run", "--json", join(folder, "old/jobs.yaml")];
  const { jobs } = JSON.parse(spawnSync(process.execPath, args, { encoding: "utf8" }).stdout);
  expect(jobs.map(({ master }) => master)).toEqual(["plain.wav", "plain.wav", "plain.wav"]);
});

test.each([
  "-s 22.2 -s 9.1.6 -s ambix:3 --format f32 plain.wav again/{layout}.wav",
  "-s 3.1.2 -s ambix:1 --stems content --split plain.wav again/{layout}.{stem}.{channel}.wav",
  "-s stereo -l room.yaml --loudness broadcast.wav again/wired.wav",
])("its renders count as renders, and so are replaced: %s", (args) => {
  mkdirSync(join(folder, "old/again"), { recursive: true });
  periphon("old", `render ${args}`);
  const command = [resolve("dist/periphon.cjs"), "render", ...args.split(" ")];
  expect(spawnSync(process.execPath, command, { cwd: join(folder, "old"), encoding: "utf8" })).toMatchObject({
    status: 0,
  });
});

test("the fixtures that it shipped still pass", () => {
  expect(JSON.parse(periphon("new", `conformance --json ${join(homes.old, "conformance/fixtures")}`)).ok).toBe(true);
});
