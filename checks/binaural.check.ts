// Binaural output against the SOFA files that it is designed from. Needs Debian's libmysofa1.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { measureFront, measureHoaColour, measureSizes, measureSphere } from "../conformance/binaural/measures.js";
import { objectResponses } from "../conformance/binaural/responses.js";
import { loadSofa } from "../render/index.js";
import { compareCues, cuesOf, solidAngles } from "../testkit/ear-errors.js";
import { scratch } from "../testkit/render.js";
import { REWRITINGS, readSofaSet, sofaBytes } from "../testkit/sofa.js";

const KEMAR_BOUNDS = { itd: 12, ild: 1.25, spectrum: 1.1, itd95: 30, spectrum95: 2, colour: 1.8, meanLoudness: 1 };
const OTHER_BOUNDS = { itd: 15, ild: 1.9, spectrum: 2.3, colour: 2.2, meanLoudness: 1 };

function referenceOf(set) {
  const weights = solidAngles(set.rows.map(({ position }) => position));
  const blocks = set.rows.map(({ position: [azimuth, elevation] }) => ({
    azimuth: ((azimuth + 180) % 360) - 180,
    elevation,
  }));
  return { weights, blocks, cues: cuesOf(set, weights) };
}

/** Renders an impulse from each of the file's directions. */
async function expectWithin(bounds, { weights, blocks, cues }, listening) {
  const rows = (await objectResponses(blocks, listening)).map((ears) => ({ ears }));
  const sphere = await measureSphere(listening);
  const figures = {
    ...compareCues(cuesOf({ rate: listening.sampleRate, rows }, weights), cues, weights),
    colour: sphere.colour.error,
    meanLoudness: sphere.meanLoudness.error,
  };
  console.log(
    Object.entries(figures)
      .map(([name, value]) => `${name} ${value.toFixed(2)}`)
      .join(", "),
  );
  for (const [name, bound] of Object.entries(bounds)) expect.soft(figures[name], name).toBeLessThanOrEqual(bound);
  return sphere;
}

describe("KEMAR", () => {
  const set = readSofaSet(readFileSync("/usr/share/libmysofa/MIT_KEMAR_normal_pinna.sofa"));
  const reference = referenceOf(set);
  const { path } = scratch();

  test("the script makes the stored filters again, to the last bit but one", () => {
    execFileSync(process.execPath, ["scripts/make-head.mjs", path("kemar.bin")]);
    const [made, stored] = [path("kemar.bin"), "render/binaural/kemar.bin"].map(
      (file) => new Int16Array(new Uint8Array(readFileSync(file)).buffer),
    );
    expect(made.length).toBe(stored.length);
    expect(made.filter((tap, index) => Math.abs(tap - stored[index]) > 1)).toHaveLength(0);
  });

  test.each([48000, 44100, 96000, 192000])("the built-in head meets every bound at %i Hz", async (sampleRate) => {
    const listening = { sampleRate };
    const { bass, loudness } = await expectWithin(KEMAR_BOUNDS, reference, listening);
    const others = sampleRate === 48000 ? [await measureSizes(listening), await measureHoaColour(listening)] : [];
    for (const outcome of [bass, loudness, ...Object.values(await measureFront(listening)), ...others]) {
      expect.soft(outcome.error, JSON.stringify(outcome)).toBeLessThanOrEqual(outcome.tolerance);
    }
  });

  test.each(Object.keys(REWRITINGS))("the file meets them when it is rewritten: %s", async (name) => {
    const head = await loadSofa(sofaBytes(REWRITINGS[name](set)));
    await expectWithin(KEMAR_BOUNDS, reference, { sampleRate: 48000, head });
  });
});

describe.skipIf(!process.env.PERIPHON_TEST_DATA)("public SOFA files", () => {
  const read = (name) => readFileSync(join(process.env.PERIPHON_TEST_DATA, "sofa", `${name}.sofa`));

  test.each(["LISTEN_1002_IRC_1002_C_HRIR", "CIPIC_subject_003_hrir_final_itdInDelayField", "FHK_HRIR_L2354"])(
    "%s renders as it was measured",
    async (name) => {
      const head = await loadSofa(read(name));
      expect(head.warnings).toEqual([]);
      await expectWithin(OTHER_BOUNDS, referenceOf(readSofaSet(read(name))), { sampleRate: 48000, head });
    },
  );

  test.each([
    ["KEMAR_HRTFs_lfcorr", /360 directions that cover only 2\d% of the sphere, as a ring/],
    ["testfile", /4 dimensions.*GeneralFIR-E/],
  ])("%s is refused", (name, reason) => expect(loadSofa(read(name))).rejects.toThrow(reason));
});
