// What an output may replace, and what it never does.
import { appendFileSync, linkSync, readFileSync, renameSync, symlinkSync, utimesSync } from "node:fs";
import { PassThrough } from "node:stream";
import { describe, expect, it } from "vitest";
import { packFile, repairFile } from "../../adm/node/master-files.js";
import { folderWith, jobFile } from "../../testkit/folders.js";
import { buildMaster, chnaChunk, chunk, fmtChunk, join, pcm24, riff, SAMPLE_XML, u64 } from "../../testkit/master.js";
import { readWave } from "../../testkit/render.js";
import { runBatch } from "../batch/run-batch.js";
import { renderFile } from "./render-file.js";

const MASTER = buildMaster();
const OPTIONS = { layout: "stereo", method: "bs2127" };
const PROTECTED = { code: "output-protected", remedy: expect.stringContaining("--force") };
const AUDIO = chunk("data", pcm24(2, 10));
const CHNA = chnaChunk([{ track: 1, uid: "ATU_00000001", formatId: "AT_00010001_01", packId: "AP_00010002" }]);
const wave = (...chunks) => riff([fmtChunk(2), ...chunks, AUDIO]);
const large = (tag) =>
  riff([chunk("ds64", join(u64(0), u64(60), u64(10), "\0\0\0\0")), fmtChunk(2), CHNA, AUDIO], {
    tag,
    size: 2 ** 32 - 1,
  });
const inRenderShape = (xml) =>
  riff([
    chunk("JUNK", Buffer.alloc(28)),
    fmtChunk(2),
    chunk("bext", Buffer.alloc(602)),
    CHNA,
    chunk("axml", xml),
    AUDIO,
  ]);
/** As release 0.1.0 wrote it. */
const RELEASE_XML = `<?xml version="1.0" encoding="UTF-8"?>
<ebuCoreMain xmlns="urn:ebu:metadata-schema:ebuCore_2017"><coreMetadata><format><audioFormatExtended>
<audioProgramme audioProgrammeID="APR_1001" audioProgrammeName="Show"><audioContentIDRef>ACO_1001</audioContentIDRef></audioProgramme>
<audioContent audioContentID="ACO_1001" audioContentName="Show"><audioObjectIDRef>AO_1001</audioObjectIDRef></audioContent>
<audioObject audioObjectID="AO_1001" audioObjectName="0+2+0"><audioPackFormatIDRef>AP_00010002</audioPackFormatIDRef><audioTrackUIDRef>ATU_00000001</audioTrackUIDRef></audioObject>
</audioFormatExtended></format></coreMetadata></ebuCoreMain>`;

function setUp(files = {}) {
  const place = folderWith({ "in.wav": MASTER, ...files });
  const render = (output, options) => renderFile(place.path("in.wav"), place.path(output), { ...OPTIONS, ...options });
  const holds = (name, bytes) => readFileSync(place.path(name)).equals(Buffer.from(bytes));
  return { ...place, render, holds };
}

describe("a render", () => {
  it.runIf(process.platform !== "win32")("refuses two outputs that links lead to one file", async () => {
    const { render, path, list } = setUp();
    symlinkSync("out.wav", path("qc.html"));
    symlinkSync(".", path("5.1"));
    symlinkSync(".", path("stereo"));
    const before = list();
    const collision = { code: "option-invalid", message: expect.stringContaining("two outputs") };
    await expect(render("out.wav", { report: path("qc.html") })).rejects.toMatchObject(collision);
    await expect(render("{layout}/new/out.wav", { layout: ["5.1", "stereo"] })).rejects.toMatchObject(collision);
    expect(list()).toEqual(before);
  });

  it.each([
    ["a master", MASTER],
    ["a master that is cut off", MASTER.subarray(0, 1000)],
    ["chna alone", wave(CHNA)],
    ["axml alone, in UTF-16", wave(chunk("axml", Buffer.from(SAMPLE_XML, "utf16le")))],
    ["bxml", wave(chunk("bxml", "\x01\x00\x1f\x8b"))],
    ["sxml", wave(chunk("sxml", "\x01\x00frames"))],
    ["BW64", large("BW64")],
    ["RF64", large("RF64")],
    ["another tool's bed with a render's chunks", inRenderShape(RELEASE_XML.replaceAll("\n", "\n  "))],
    ["ADM XML", SAMPLE_XML],
  ])("replaces %s only by force", async (_, bytes) => {
    const { render, holds, list, path } = setUp({ "out.wav": bytes });
    await expect(render("out.wav")).rejects.toMatchObject({ ...PROTECTED, element: path("out.wav") });
    expect([holds("out.wav", bytes), list()]).toEqual([true, ["in.wav", "out.wav"]]);
    await render("out.wav", { force: true });
    expect(readWave(path("out.wav")).channels()[1]).toHaveLength(960);
  });

  it.each([
    ["a plain WAVE file", wave()],
    ["a WAVE file with other XML", wave(chunk("axml", "<ebuCoreMain><identifier>ISRC</identifier></ebuCoreMain>"))],
    ["a render by release 0.1.0", inRenderShape(RELEASE_XML)],
    ["an empty file", ""],
  ])("replaces %s", async (_, bytes) => {
    const { render, path } = setUp({ "out.wav": bytes });
    await render("out.wav");
    expect(readWave(path("out.wav")).channels()[1]).toHaveLength(960);
  });

  it.each([
    ["{layout}.wav", { layout: ["3.1.2", "ambix:1"], method: "ambisonic", format: "f32" }],
    ["{stem}.{channel}.wav", { stems: "content", split: true, loudness: true }],
  ])("replaces its own %s", async (template, options) => {
    const { render } = setUp();
    expect(await render(template, options)).toEqual(await render(template, options));
  });

  it("spares a master behind a link or a placeholder, and then writes none of its files", async () => {
    const { render, holds, list, path } = setUp({ "R.wav": MASTER });
    symlinkSync("R.wav", path("soft.wav"));
    linkSync(path("R.wav"), path("hard.wav"));
    const before = list();
    for (const name of ["soft.wav", "hard.wav"]) await expect(render(name)).rejects.toMatchObject(PROTECTED);
    await expect(render("{channel}.wav", { split: true })).rejects.toMatchObject(PROTECTED);
    expect([holds("R.wav", MASTER), list()]).toEqual([true, before]);
  });

  it("spares a master that was packed from a render, and so has its bext", async () => {
    const { render, path } = setUp();
    await render("render.wav");
    await packFile(path("render.wav"), path("packed.wav"), { inputLayout: "stereo" });
    await expect(render("packed.wav")).rejects.toMatchObject(PROTECTED);
  });

  it("spares a master that arrives while it runs, and its input even by force", async () => {
    const { render, holds, write } = setUp();
    await expect(render("out.wav", { onProgress: () => write("out.wav", MASTER) })).rejects.toMatchObject(PROTECTED);
    await expect(render("in.wav", { force: true })).rejects.toMatchObject({ code: "output-is-input" });
    expect([holds("out.wav", MASTER), holds("in.wav", MASTER)]).toEqual([true, true]);
  });
});

describe("a report", () => {
  it.each([
    ["a master", MASTER],
    ["a plain WAVE file", wave()],
    ["FLAC", "fLaC\0\0\0\x22"],
    ["AIFF", "FORM\0\0\0\x04AIFF"],
    ["MP3", "ID3\x04\0"],
  ])("replaces %s only by force, and a page always", async (_, bytes) => {
    const { render, holds, list, path } = setUp({ qc: bytes });
    await expect(render("out.wav", { report: path("qc") })).rejects.toMatchObject(PROTECTED);
    expect([holds("qc", bytes), list()]).toEqual([true, ["in.wav", "qc"]]);
    for (const force of [true, false]) await render("out.wav", { report: path("qc"), force });
    expect(readFileSync(path("qc"), "utf8")).toMatch(/^<!doctype html>/i);
  });
});

describe.each([
  ["repair", (input, output, options) => repairFile(input, output, options)],
  ["pack", (input, output, options) => packFile(input, output, { ...options, inputLayout: "3.0" })],
])("%s", (_, rewrite) => {
  it("replaces a master only of the input's format and length", async () => {
    const others = {
      "longer.wav": buildMaster({ frames: 961 }),
      "wider.wav": buildMaster({ tracks: 4 }),
      "a.xml": SAMPLE_XML,
    };
    const { path, holds } = setUp({ ...others, "copy.wav": MASTER });
    for (const [name, bytes] of Object.entries(others)) {
      await expect(rewrite(path("in.wav"), path(name))).rejects.toMatchObject(PROTECTED);
      expect(holds(name, bytes)).toBe(true);
    }
    await rewrite(path("in.wav"), path("copy.wav"));
    await rewrite(path("in.wav"), path("longer.wav"), { force: true });
    expect([holds("copy.wav", MASTER), holds("longer.wav", readFileSync(path("copy.wav")))]).toEqual([false, true]);
  });

  it("warns of a name that is not WAVE's", async () => {
    const { path } = setUp();
    expect((await rewrite(path("in.wav"), path("out.AIFF"))).at(-1)).toMatchObject({ code: "output-is-wave" });
  });
});

it("a batch spares a master, in a dry run and with its own force too, unless the job says force", async () => {
  const jobs = (more) => jobFile("in.wav", `system: stereo, method: bs2127, output: other.wav${more}`);
  const { path, write, holds, list } = setUp({ "other.wav": MASTER, "jobs.yaml": jobs("") });
  for (const options of [{ dryRun: true }, { force: true }]) {
    const { jobs: reports } = await runBatch(path("jobs.yaml"), options);
    expect(reports).toMatchObject([{ status: "failed", error: { ...PROTECTED, element: "other.wav" } }]);
  }
  // A record would hide the master from later globs.
  expect([holds("other.wav", MASTER), list(".periphon/**")]).toEqual([true, []]);
  write("jobs.yaml", jobs(", force: yes"));
  expect([(await runBatch(path("jobs.yaml"))).summary.done, holds("other.wav", MASTER)]).toEqual([1, false]);
});

describe("an input that changes during a render", () => {
  it.each([
    ["grows", ({ path }) => appendFileSync(path("in.wav"), "more")],
    ["gets a new time", ({ path }) => utimesSync(path("in.wav"), 1, 1)],
    ["is replaced", ({ path }) => renameSync(path("next.wav"), path("in.wav"))],
    ["has its XML rewritten", ({ path }) => appendFileSync(path("adm.xml"), "\n")],
  ])("fails it, with nothing written, if it %s", async (_, change) => {
    const place = setUp({ "out.wav": "earlier", "next.wav": buildMaster({ frames: 961 }), "adm.xml": SAMPLE_XML });
    const options = { adm: place.path("adm.xml"), onProgress: () => change(place) };
    await expect(place.render("out.wav", options)).rejects.toMatchObject({ code: "input-changed" });
    expect([place.holds("out.wav", "earlier"), place.list("*.partial")]).toEqual([true, []]);
  });

  it("fails a stream too", async () => {
    const { path } = setUp();
    const options = { ...OPTIONS, onProgress: () => utimesSync(path("in.wav"), 1, 1) };
    await expect(renderFile(path("in.wav"), new PassThrough().resume(), options)).rejects.toMatchObject({
      code: "input-changed",
    });
  });
});
