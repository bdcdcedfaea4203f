import { symlinkSync } from "node:fs";
import { expect, it } from "vitest";
import { VERSION } from "../../findings/version.generated.js";
import { folderWith } from "../../testkit/folders.js";
import { buildMaster, SAMPLE_XML } from "../../testkit/master.js";
import { runQueuedJob } from "./queued-job.js";

const id = "0123456789abcdef";

function storage() {
  const place = folderWith({
    "root/a.wav": buildMaster(),
    "root/show/a.wav": buildMaster(),
    "root-2/a.wav": buildMaster(),
    "root-2/a.xml": SAMPLE_XML,
  });
  const links = {
    away: "root-2",
    "L.wav": "root-2/a.wav",
    ACO_1001: "root-2",
    broken: "root-2/new",
    near: "root/show",
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(place.path(target), place.path(`root/${name}`));
  async function run({ master = "a.wav", folder = "", release = VERSION, ...settings }) {
    const job = { id, master, deliverable: "d", settings: { system: ["2.0"], output: "out.wav", ...settings } };
    return (await runQueuedJob({ release, folder, job }, { root: place.path("root") })).outcome;
  }
  return { ...place, run };
}

it.each([
  { master: "../root-2/a.wav" },
  { master: "away/a.wav" },
  { folder: "../root-2" },
  { folder: "away" },
  { output: "../out.wav" },
  { output: "new/../../out.wav" },
  { output: "away/new/out.wav" },
  { output: "L.wav" },
  { output: "{channel}.wav", split: true },
  { output: "{stem}/out.wav", stems: "content" },
  { report: "away/qc.html" },
  { adm: "away/a.xml" },
  { layout: "../root-2/a.xml" },
])("stays inside its root: %j", async (job) => {
  const { run, list } = storage();
  const before = list();
  expect((await run(job)).error?.code).toBe("outside-root");
  expect(list()).toEqual(before);
});

it("refuses an absolute path outside, and a broken link", async () => {
  const { run, list, path } = storage();
  expect((await run({ output: path("root-2/out.wav") })).error?.code).toBe("outside-root");
  expect((await run({ output: "broken" })).error?.code).toBe("read-failed");
  expect(list("root-2/**")).toEqual(["root-2/a.wav", "root-2/a.xml"]);
});

it.each([{ protect: [] }, { output: 7 }, { output: "a\0" }, { release: "0.0.0" }])(
  "refuses the job %j",
  async (job) => {
    expect((await storage().run(job)).error?.code).toBe("job-invalid");
  },
);

it("finds the job's folder under the root, at the sender's own path, or as the root", async () => {
  const { run, list, path } = storage();
  await run({ folder: "near", output: "1.wav" });
  await run({ folder: path("root/show"), output: "2.wav" });
  await run({ folder: path("root-2"), output: "3.wav" });
  expect(list("**/[123].wav")).toEqual(["root/3.wav", "root/show/1.wav", "root/show/2.wav"]);
});

it("removes what a killed attempt left, and no other job's files", async () => {
  const { run, list, write } = storage();
  const other = "root/.out.wav.k3.fedcba9876543210.partial";
  for (const name of [other, `root/.out.wav.k3.${id}.partial`]) write(name, "");
  expect((await run({})).outputs).toMatchObject([{ path: "out.wav" }]);
  expect(list("**/*.partial")).toEqual([other]);
});
