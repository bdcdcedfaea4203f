// One master in the forms that real tools write, through the built command line; and the common definitions.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import wavefile from "wavefile";
import { commonDefinitions } from "../adm/model/common-definitions.js";
import { CLI } from "../testkit/cli.js";

const data = process.env.PERIPHON_TEST_DATA;
if (!data) throw new Error("Set PERIPHON_TEST_DATA to the folder that holds quirks/, real/ and reference/");

let folder = "";
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "periphon-real-"));
});
afterEach(() => rmSync(folder, { recursive: true }));

const periphon = (...args) => spawnSync(process.execPath, [CLI, ...args], { cwd: folder, encoding: "utf8" });
const RENDER = ["render", "-s", "4+7+0", "--format", "f32"];

function rendered(path, ...flags) {
  expect(periphon(...RENDER, ...flags, path, "out.wav")).toMatchObject({ status: 0 });
  return new wavefile.WaveFile(readFileSync(join(folder, "out.wav"))).getSamples(true);
}

function expectClose(actual, expected) {
  expect(actual.length).toBe(expected.length);
  expect(expected.some((sample) => Math.abs(sample) > 1e-4)).toBe(true);
  expect(
    actual.reduce((worst, sample, index) => Math.max(worst, Math.abs(sample - expected[index])), 0),
  ).toBeLessThanOrEqual(2e-6);
}

function expectRepairKeeps(path, expected) {
  expect(periphon("repair", path, "repaired.wav").status).toBe(0);
  expect(periphon("validate", "--strict", "repaired.wav").stdout).toBe("repaired.wav: valid\n");
  expectClose(rendered("repaired.wav", "--strict"), expected);
}

let clean: Float64Array | undefined;
test.each(readdirSync(join(data, "quirks/same")))(
  "%s renders as the clean master does, before and after repair",
  (name) => {
    const path = join(data, "quirks/same", name);
    clean ??= rendered(join(data, "quirks/clean.wav"), "--strict");
    expectClose(rendered(path), clean);
    expectRepairKeeps(path, clean);
  },
);

test.each(["pro-tools.wav", "atmos-conversion-tool.wav"])("%s renders the same after repair", (name) => {
  const path = join(data, "real", name);
  expectRepairKeeps(path, rendered(path));
});

const CAUSES = {
  "empty.wav": /is empty/,
  "entity-expansion.wav": /DOCTYPE/,
  "nesting-too-deep.wav": /nesting .* 256/,
  "no-channels.wav": /no channels/,
  "no-metadata.wav": /no ADM metadata/,
  "not-wave.wav": /not a WAVE file/,
  "object-cycle.wav": /cycle: AO_/,
  "position-not-a-number.wav": /AB_\w+: the position's .* not a number/,
  "reference-to-nothing.wav": /refers to A\w+, which is neither/,
  "track-beyond-file.wav": /on track \d+, but the file has only/,
  "xml-cut-short.wav": /cut short/,
};

test.each(readdirSync(join(data, "quirks/broken")))(
  "%s is refused in one line that names the cause, and nothing is left",
  (name) => {
    const path = join(data, "quirks/broken", name);
    for (const command of [RENDER, ["repair"]]) {
      const { status, stderr } = periphon(...command, path, "out.wav");
      expect([status, readdirSync(folder)]).toEqual([1, []]);
      expect(stderr).toMatch(/^error \[(?!internal-error)[a-z-]+\] .*\n$/);
      if (name in CAUSES) expect(stderr).toMatch(CAUSES[name]);
    }
    expect(periphon("validate", path).status).toBe(1);
  },
);

test("a Serial ADM frame is read, and refused for rendering", () => {
  const path = join(data, "real/serial-adm-frame.xml");
  const { programmes, tracks } = JSON.parse(periphon("info", "--json", path).stdout);
  expect([programmes.length, tracks.map(({ track }) => track)]).toEqual([2, [1, 2, 3, 4, 5, 6, 7, 8]]);
  expect(periphon("validate", "--strict", path).status).toBe(0);
  expect(periphon(...RENDER, path, "out.wav")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Serial ADM"),
  });
});

test("the common definitions are those of the reference", () => {
  const reference = JSON.parse(readFileSync(join(data, "reference/common-definitions.json"), "utf8"));
  const byId = (list) => Object.fromEntries(list.map((entry) => [entry.id, entry]));
  const packs = [...commonDefinitions().packs.values()].map(({ id, name, type, channelIds, packIds }) => ({
    id,
    name,
    type,
    channels: channelIds,
    packs: packIds,
  }));
  const channels = [...commonDefinitions().channels.values()].map(({ id, name, type, lowPass, blocks: [block] }) => {
    const { speakerLabels: labels, position, screenEdgeLock, order, degree, normalization } = block;
    return {
      id,
      name,
      type,
      lowPass,
      labels,
      ...position,
      screenEdgeLock: screenEdgeLock?.horizontal,
      order,
      degree,
      normalization,
    };
  });
  expect(byId(packs)).toEqual(byId(reference.packs));
  expect(byId(channels)).toEqual(byId(reference.channels));
});
