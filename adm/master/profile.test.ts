import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { PeriphonError } from "../../findings/finding.js";
import { Renderer } from "../../render/renderer.js";
import { ATMOS_BREACHES, ATMOS_FRAMES, ATMOS_XML, atmosMaster, edited } from "../../testkit/atmos.js";
import { noise, peak, worstError } from "../../testkit/dsp.js";
import { EMISSION_XML } from "../../testkit/emission.js";
import { damagedXml } from "../../testkit/fuzz.js";
import { buildMaster, codesOf, memorySink, readBytesAsMaster, timed } from "../../testkit/master.js";
import { readWave } from "../../testkit/render.js";
import { bytesSource } from "../bw64/bytes.js";
import { foldUsualRepairs } from "../profiles/usual-repairs.js";
import { packMaster, repairMaster } from "./rewrite.js";
import { validate } from "./validate.js";

const atmos = { profile: "atmos" };
const tracks = Array.from({ length: 12 }, (_, track) => noise(ATMOS_FRAMES, track, 0.05));

async function rewritten(rewrite, bytes, options) {
  const sink = memorySink();
  const findings = await rewrite(bytesSource(bytes), sink, options);
  return { findings, bytes: sink.bytes() };
}

async function soundOf(bytes) {
  const renderer = new Renderer(await readBytesAsMaster(bytes), { layout: "7.1.4", method: "bs2127" });
  const [first, rest] = [renderer.process(tracks), renderer.flush()];
  return first.map((channel, index) => [...channel, ...rest[index]]);
}

const ofProfile = ({ findings }) => codesOf({ findings }).filter((code) => code.startsWith("atmos-"));

it("validates the file as written, and still lists each repair", async () => {
  const passing = await validate(bytesSource(atmosMaster()), atmos);
  expect(passing.valid).toBe(true);
  expect(codesOf(passing).sort()).toEqual([
    "blocks-gap",
    "blocks-overlap",
    "interpolation-too-long",
    "lfe-unmarked",
    "stream-names-pack",
  ]);
  const failing = await validate(bytesSource(atmosMaster(edited(ATMOS_XML, "<cartesian>1</cartesian>", ""))), atmos);
  expect([failing.valid, ofProfile(failing)]).toEqual([false, ["atmos-cartesian"]]);
  await expect(validate(bytesSource(atmosMaster()), { profile: "dolby" })).rejects.toMatchObject({
    code: "option-invalid",
  });
});

it("finds no fault in elements that a file with no ADM does not have", async () => {
  const options = { ...atmos, inputLayout: "5.1" };
  const { findings } = await validate(bytesSource(buildMaster({ xml: null, chna: null, tracks: 6 })), options);
  expect(findings).toMatchObject([{ code: "atmos-programme", message: "found 0 programmes" }]);
});

it("does not advise a plain repair when strict mode refuses an Atmos master", async () => {
  await expect(readBytesAsMaster(atmosMaster(), { strict: true })).rejects.toMatchObject({
    code: "stream-names-pack",
    remedy: expect.stringContaining("Leave out --strict"),
  });
});

describe("repair for Atmos", () => {
  // These copies differ only in what they state of the audio, or are repaired into a breach of another rule.
  const OF_OTHER_FAULTS = ["audio", "object-tracks", "object-channels"];
  const breaches = Object.entries(ATMOS_BREACHES).filter(([name]) => !OF_OTHER_FAULTS.includes(name));
  const mendable = breaches.filter(([, [canMend]]) => canMend);

  async function expectMended(input, rules) {
    const { bytes, findings } = await rewritten(repairMaster, input, atmos);
    expect(ofProfile({ findings })).toEqual(rules.map((name) => `atmos-${name}`));
    const after = await validate(bytesSource(bytes), atmos);
    expect(codesOf(after).sort()).toEqual(["interpolation-too-long", "lfe-unmarked", "stream-names-pack"]);
    for (const id of ["dbmd", "data"]) expect(readWave(bytes)[id].equals(readWave(input)[id])).toBe(true);
    return bytes;
  }

  it.each(mendable.filter(([name]) => name !== "own-formats"))("mends %s", (name, [, ...edits]) =>
    expectMended(atmosMaster(edited(ATMOS_XML, ...edits)), [name]),
  );

  it("defines a UID that only chna knows", async () => {
    const chna = (await readBytesAsMaster(atmosMaster())).chna.map((row) =>
      row.track === 12 ? { ...row, formatId: "AT_00031002_01" } : row,
    );
    await expectMended(atmosMaster(edited(ATMOS_XML, ...ATMOS_BREACHES["own-formats"].slice(1)), { chna }), [
      "own-formats",
    ]);
  });

  it("leaves the sound as it was, with all of those mended at once", async () => {
    const edits = mendable
      .filter(([name]) => !["own-formats", "format-ids"].includes(name))
      .flatMap(([, [, ...own]]) => own);
    const input = atmosMaster(edited(ATMOS_XML, ...edits, ...ATMOS_BREACHES["format-ids"].slice(1)));
    const { bytes } = await rewritten(repairMaster, input, atmos);
    const expected = await soundOf(input);
    expect(Math.max(...expected.map(peak))).toBeGreaterThan(0.01);
    expect(worstError(await soundOf(bytes), expected)).toBe(0);
    expect((await validate(bytesSource(bytes), atmos)).valid).toBe(true);
  });

  it.each([
    ["ramp", '"0.005208"', '"0.0052"'],
    ["ramp", '"0.000000"', '"0.003"'],
    ["object-times", /(AO_100c".*?) start=".*?" duration=".*?"/, "$1"],
    ["zones", ">ZM3R<", "><"],
    ["object-children", "</audioObject>", "<headLocked>0</headLocked>$&"],
    ["block-fields", "<diffuse>", "<headLocked>0</headLocked><screenRef>0</screenRef>$&"],
    ["bed-block-fields", "<speakerLabel>", "<gain>1</gain><importance>10</importance><headLocked>0</headLocked>$&"],
  ])("mends %s where that cannot be heard", (name, ...edits) =>
    expectMended(atmosMaster(edited(ATMOS_XML, ...edits)), [name]),
  );

  it.each(breaches.filter(([, [canMend]]) => !canMend))("refuses %s", async (name, [, ...edits]) => {
    const refusal = rewritten(repairMaster, atmosMaster(edited(ATMOS_XML, ...edits)), atmos);
    await expect(refusal).rejects.toMatchObject({ code: `atmos-${name}` });
  });

  it("refuses a damaged master, or makes one that passes and sounds the same", async () => {
    let mended = 0;
    const property = fc.asyncProperty(
      damagedXml(ATMOS_XML).map((xml) => atmosMaster(xml)),
      async (input) => {
        const result = await rewritten(repairMaster, input, atmos).catch((error) => error);
        if (result instanceof Error) return void expect(result).toBeInstanceOf(PeriphonError);
        mended++;
        expect((await validate(bytesSource(result.bytes), atmos)).valid).toBe(true);
        expect(worstError(await soundOf(result.bytes), await soundOf(input))).toBe(0);
      },
    );
    await fc.assert(property, { numRuns: 30, seed: 5 });
    expect(mended).toBeGreaterThan(0);
  });

  it("names what it refuses by the ID that it has in the input", async () => {
    const short = edited(ATMOS_XML, 'duration="00:00:00.05000"', 'duration="00:00:00.04000"');
    const input = atmosMaster(short.replaceAll("AO_1001", "AO_2345"));
    await expect(rewritten(repairMaster, input, atmos)).rejects.toMatchObject({
      code: "atmos-object-times",
      element: "AO_2345",
    });
  });

  it("does not lengthen an object that ends early", async () => {
    const input = atmosMaster(edited(ATMOS_XML, 'duration="00:00:00.05000"', 'duration="00:00:00.04000"'));
    await expect(rewritten(repairMaster, input, atmos)).rejects.toMatchObject({ code: "atmos-object-times" });
  });
});

it("warns when a plain repair makes an Atmos master into one that is not", async () => {
  const { bytes, findings } = await rewritten(repairMaster, atmosMaster(), {});
  expect(codesOf({ findings })).toContain("profile-lost");
  expect(ofProfile(await validate(bytesSource(bytes), atmos))).toContain("atmos-stream-references");
  expect(codesOf(await rewritten(repairMaster, bytes, {}))).not.toContain("profile-lost");
});

it("packs and repairs only what meets the profile", async () => {
  const plain = buildMaster({ xml: null, chna: null });
  const adm = bytesSource(Buffer.from(EMISSION_XML));
  const { bytes } = await rewritten(packMaster, plain, { adm, profile: "emission:1" });
  expect(readWave(bytes).axml.toString()).toBe(EMISSION_XML);
  expect((await rewritten(repairMaster, bytes, { profile: "emission" })).bytes.equals(bytes)).toBe(true);
  await expect(rewritten(packMaster, plain, { adm, ...atmos })).rejects.toMatchObject({ code: "atmos-uid-format" });
  await expect(rewritten(repairMaster, atmosMaster(), { profile: "emission" })).rejects.toMatchObject({
    code: "emission-version",
  });
});

it.each([
  ["nothing else", [], []],
  ["a real overlap", ["blocks-overlap"], [timed(0, 0.01067), timed(0, 0.02)]],
  ["a long ramp", ["interpolation-too-long"], ['"0.00521"', '"0.1"']],
])("folds the usual repairs into one that advises nothing, and leaves %s", async (_, others, edits) => {
  const { findings } = await readBytesAsMaster(atmosMaster(edited(ATMOS_XML, ...edits)));
  const [folded, ...rest] = foldUsualRepairs(findings);
  expect([folded.code, folded.remedy]).toEqual(["atmos-master", undefined]);
  expect(rest).toMatchObject(others.map((code) => ({ code, remedy: expect.stringContaining("--profile atmos") })));
});
