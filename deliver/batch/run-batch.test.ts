import { readFileSync, rmSync, symlinkSync, truncateSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { folderWith, jobFile } from "../../testkit/folders.js";
import { buildMaster, SAMPLE_XML } from "../../testkit/master.js";
import { renderFile } from "../node/render-file.js";
import { runBatch } from "./run-batch.js";

const master = buildMaster();
const STEREO = 'system: 2.0, output: "out/{name}.wav"';
const statuses = async (...args) => (await runBatch(...args)).jobs.map(({ status }) => status);

it("renders masters × deliverables as render does, and goes on past a bad master", async () => {
  const { path, list } = folderWith({
    "in/a.wav": "not audio",
    "in/Ep {stem} 2.wav": master,
    "jobs.yaml": jobFile("in/*.wav", STEREO, 'name: tv, system: [5.1, J], output: "{deliverable}/{layout}/{name}.wav"'),
  });
  const { summary, jobs } = await runBatch(path("jobs.yaml"));
  expect(summary).toMatchObject({ done: 2, failed: 2 });
  expect(jobs[2]).toMatchObject({ master: "in/a.wav", deliverable: "2.0", error: { code: "not-wave" } });
  expect(list("{out,tv}/**")).toEqual(["out", "tv/5.1", "tv/J"].map((folder) => `${folder}/Ep _stem_ 2.wav`));
  await renderFile(path("in/Ep {stem} 2.wav"), path("direct.wav"), { layout: "5.1" });
  expect(readFileSync(path("tv/5.1/Ep _stem_ 2.wav")).equals(readFileSync(path("direct.wav")))).toBe(true);
});

it("takes braces in the job file's own folder as part of its name", async () => {
  const jobs = jobFile("a.wav", 'system: 2.0, output: "{name}.{layout}.wav", report: qc.html');
  const { path, list } = folderWith({ "{layout}/{stem}/a.wav": master, "{layout}/{stem}/jobs.yaml": jobs });
  expect(await statuses(path("{layout}/{stem}/jobs.yaml"))).toEqual(["done"]);
  expect(list("**/*.{wav,html}")).toEqual(["a.2.0.wav", "a.wav", "qc.html"].map((name) => `{layout}/{stem}/${name}`));
});

describe("skipping", () => {
  const keys = `${STEREO}, layout: room.yaml, adm: "{name}.xml", report: "qc/{name}.html"`;
  const speakers = (first, second) => `speakers: [{channel: 0, names: ${first}}, {channel: 1, names: ${second}}]`;
  it.each([
    ["the master", ({ write }) => write("a.wav", buildMaster({ audio: new Uint8Array(9 * 960) }))],
    ["the XML", ({ write }) => write("a.xml", SAMPLE_XML.replace("0.5", "0.25"))],
    ["the layout file", ({ write }) => write("room.yaml", speakers("M-030", "M+030"))],
    ["a setting", ({ write }) => write("jobs.yaml", jobFile("a.wav", `${keys}, format: s16`))],
    ["the output's length", ({ path }) => truncateSync(path("out/a.wav"), 100)],
    ["the report's presence", ({ path }) => rmSync(path("qc/a.html"))],
    ["the record", ({ write, list }) => write(list(".periphon/**")[0], "{")],
  ])("ends with a change in %s", async (_, change) => {
    const files = { "a.wav": master, "a.xml": SAMPLE_XML, "room.yaml": speakers("M+030", "M-030") };
    const place = folderWith({ ...files, "jobs.yaml": jobFile("a.wav", keys) });
    expect(await statuses(place.path("jobs.yaml"))).toEqual(["done"]);
    expect(await statuses(place.path("jobs.yaml"))).toEqual(["skipped"]);
    change(place);
    expect(await statuses(place.path("jobs.yaml"))).toEqual(["done"]);
  });

  it("remembers a missed limit, and yields to force", async () => {
    const { path } = folderWith({ "a.wav": master, "jobs.yaml": jobFile("a.wav", `${STEREO}, max-true-peak: -60`) });
    await runBatch(path("jobs.yaml"));
    expect((await runBatch(path("jobs.yaml"))).summary).toMatchObject({ skipped: 1, limitsMissed: 1 });
    expect(await statuses(path("jobs.yaml"), { force: true })).toEqual(["done"]);
  });

  it("does not take its own outputs for masters", async () => {
    const stems = 'system: 2.0, stems: content, output: "{name}.{stem}.wav"';
    const { path } = folderWith({
      "a.wav": master,
      "jobs.yaml": jobFile('"*.wav"', stems, 'system: 5.1, output: "{name}.mix.wav"'),
    });
    expect(await statuses(path("jobs.yaml"))).toEqual(["done", "done"]);
    expect(await statuses(path("jobs.yaml"))).toEqual(["skipped", "skipped"]);
  });
});

it.each([
  ["outputs-collide", "masters of one name", [STEREO]],
  [
    "outputs-collide",
    "a channel and a mix",
    ['system: A, split: yes, output: "{folder}.{channel}.wav"', "system: B, output: x.l.wav"],
  ],
  ["output-is-master", "another master", ["system: A, output: y/a.wav"]],
  ["output-is-master", "a master behind a link", ['system: A, output: "link/{name}.wav"']],
  ["output-is-master", "the job file", ["system: A, output: jobs.yaml"]],
])("refuses with %s before it writes: %s", async (code, _, deliverables) => {
  const files = { "x/a.wav": master, "y/a.wav": master, "jobs.yaml": jobFile('"[xy]/*.wav"', ...deliverables) };
  const { path, list } = folderWith(files);
  symlinkSync(path("y"), path("link"));
  const before = list();
  await expect(runBatch(path("jobs.yaml"))).rejects.toMatchObject({ code });
  expect(list()).toEqual(before);
});

it("in a dry run names the files and the globs that match nothing, and writes nothing", async () => {
  const jobs = jobFile('["a [1].wav", "m/*", "!m/old*", none/*.wav]', STEREO);
  const { path, list } = folderWith({ "a [1].wav": master, "m/b.wav": master, "m/old.wav": "", "jobs.yaml": jobs });
  const result = await runBatch(path("jobs.yaml"), { dryRun: true });
  expect(result.jobs.flatMap(({ files }) => files)).toEqual(["out/a [1].wav", "out/b.wav"]);
  expect(result.errors).toMatchObject([{ code: "no-masters", message: "no master matches none/*.wav" }]);
  expect(list()).toHaveLength(4);
});

it.each([
  [`${STEREO}, normal: -23`, 'deliverables[0] has the unknown key "normal"'],
  [`${STEREO}, format: s8`, "deliverables[0].format must be s16 or"],
  ["layout: [a.yaml, b.yaml], output: a.wav", "layout must be text"],
  ["system: 5.2, output: a.wav", 'unknown layout "5.2"'],
  ["system: 5.1", "it has no output"],
  ['system: 5.1, output: "{title}.wav"', 'output cannot hold "{title}"'],
  [`${STEREO}, stems: kind`, "needs {stem}"],
  [`${STEREO}, normalise: 23`, "cannot be 23"],
])("gives the line of the mistake in { %s }", async (keys, message) => {
  const { path } = folderWith({ "jobs.yaml": jobFile("a.wav", keys) });
  await expect(runBatch(path("jobs.yaml"))).rejects.toMatchObject({
    code: "job-file-invalid",
    element: `${path("jobs.yaml")}:4`,
    message: expect.stringContaining(message),
  });
});
