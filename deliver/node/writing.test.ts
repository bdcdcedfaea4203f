// How outputs reach the disk.
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { basename } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { partialPath } from "../../adm/node/partial-files.js";
import { folderWith, jobFile } from "../../testkit/folders.js";
import { buildMaster } from "../../testkit/master.js";
import { readWave } from "../../testkit/render.js";
import { runBatch } from "../batch/run-batch.js";
import { renderFile } from "./render-file.js";

const calls = vi.hoisted(() => []);
vi.mock("node:fs", async (original) => {
  const real = await original();
  return {
    ...real,
    fsyncSync(descriptor) {
      calls.push(real.fstatSync(descriptor).isFile() ? "flush" : "flush folder");
      real.fsyncSync(descriptor);
    },
    renameSync(from, to) {
      calls.push(to.endsWith(".json") ? "record" : "rename");
      real.renameSync(from, to);
    },
  };
});

function setUp(files = {}) {
  const place = folderWith({ "in.wav": buildMaster(), ...files });
  const render = (output, options) =>
    renderFile(place.path("in.wav"), output.startsWith("/") ? output : place.path(output), {
      layout: "stereo",
      method: "bs2127",
      ...options,
    });
  calls.length = 0;
  return { ...place, render, frames: (name) => readWave(place.path(name)).channels()[0].length };
}
const batchTo = (output, masters = "in.wav") => jobFile(masters, `system: stereo, method: bs2127, output: "${output}"`);

it("flushes a file before it replaces another, and a new one not at all", async () => {
  const { render } = setUp();
  await render("out.wav");
  expect(calls.splice(0)).toEqual(["rename"]);
  await render("out.wav");
  expect(calls).toEqual(["flush", "rename"]);
});

it("makes the folders of a name with placeholders, and takes them back on failure", async () => {
  const { render, list, path } = setUp();
  await render("new/deep/mix.{layout}.wav", { report: path("new/qc.html") });
  expect(list("new/**")).toEqual(["new/deep/mix.stereo.wav", "new/qc.html"]);
  await expect(render("other/deep/{layout}.wav", { signal: AbortSignal.abort("enough") })).rejects.toBe("enough");
  expect(fs.existsSync(path("other"))).toBe(false);
});

it.each([
  ["a.flac", "| ffmpeg -i - "],
  ["a.MP4", "| ffmpeg -i - "],
  ["a.aiff", "| ffmpeg -i - -c:a pcm_s24be "],
])("writes WAVE to %s, and says how to get the real thing", async (name, pipe) => {
  const { render, path, frames } = setUp();
  const remedy = expect.stringContaining(`-s 0+7+0 --channel-order ffmpeg ${path("in.wav")} - ${pipe}-y ${path(name)}`);
  const { warnings } = await render(name, { layout: "7.1" });
  expect([warnings, frames(name)]).toMatchObject([[{ code: "output-is-wave", remedy }], 960]);
  expect((await render("a.flac.WAV")).warnings).toEqual([]);
});

it.each([
  ["{channel}.flac", { split: true }, /convert each: ffmpeg -i \S+L\.wav -y \S+L\.flac$/],
  ["a.flac", { layout: "7.1.4" }, /at most the 8 channels/],
  ["a.mp3", { layout: "5.1" }, /at most the 2 channels/],
  ["a.mxf", {}, /to an encoder for the format\.$/],
])("says what to do where a pipe cannot make %s with %j", async (name, options, remedy) => {
  expect((await setUp().render(name, options)).warnings).toMatchObject([{ remedy: expect.stringMatching(remedy) }]);
});

it("a batch names the files that its glob misses by their case", async () => {
  const masters = Object.fromEntries(
    ["m/ep1.wav", "m/EP2.WAV", "m/EP3.Wav", "m/old.WAV"].map((name) => [name, buildMaster()]),
  );
  const { path } = setUp({ ...masters, "jobs.yaml": batchTo("out/{name}.wav", '[m/*.wav, m/EP3.Wav, "!m/old.*"]') });
  const { jobs, warnings } = await runBatch(path("jobs.yaml"), { dryRun: true });
  expect(jobs.map(({ master }) => master)).toEqual(["m/ep1.wav", "m/EP3.Wav"]);
  expect(warnings).toMatchObject([
    { code: "master-passed-over", message: expect.stringContaining("over m/EP2.WAV, b") },
  ]);
});

describe.runIf(process.platform !== "win32")("on POSIX", () => {
  it("a batch flushes a job's file and folder before it records the job as done", async () => {
    const { path } = setUp({ "jobs.yaml": batchTo("out.wav") });
    await runBatch(path("jobs.yaml"));
    expect(calls).toEqual(["record", "flush", "rename", "flush folder", "flush", "record"]);
  });

  it.each([0o666, 0o640, 0o775])("keeps the mode %i of a file that it replaces, whatever the umask", async (mode) => {
    const { render, path } = setUp({ "out.wav": "earlier" });
    fs.chmodSync(path("out.wav"), mode);
    await render("out.wav");
    expect(fs.statSync(path("out.wav")).mode & 0o777).toBe(mode);
  });

  it("writes through links to a file that is not there yet", async () => {
    const { render, path, frames } = setUp({ "store/day/x": "", "jobs.yaml": batchTo("job.wav") });
    const links = {
      today: "store/day",
      "out.wav": "today/next.wav",
      "store/day/next.wav": "../a.wav",
      "job.wav": "store/b.wav",
    };
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, path(name));
    await render("out.wav");
    await runBatch(path("jobs.yaml"));
    expect([frames("store/a.wav"), frames("store/b.wav")]).toEqual([960, 960]);
    expect(Object.keys(links).map((name) => fs.readlinkSync(path(name)))).toEqual(Object.values(links));
  });

  it("writes in place to a file that the caller holds open, and empties it on failure", async () => {
    const { render, path } = setUp();
    const descriptor = fs.openSync(path("out.wav"), "w+");
    await render(`/dev/fd/${descriptor}`);
    expect(readWave(fs.readFileSync(descriptor)).channels()[0]).toHaveLength(960);
    await expect(render(`/dev/fd/${descriptor}`, { signal: AbortSignal.abort("enough") })).rejects.toBe("enough");
    expect(fs.fstatSync(descriptor).size).toBe(0);
    fs.closeSync(descriptor);
  });

  it("removes what a dead process left of the same output, and nothing of a live one or of another output", async () => {
    const { render, list, write, path } = setUp();
    const long = "a name that is much longer than forty characters";
    const { pid } = spawnSync("true");
    const partial = (name, owner) => basename(partialPath(name, "")).replace(`-${process.pid}-`, `-${owner}-`);
    const [abroad, abroadLongAgo] = ["aaaa", "bbbb"].map((unique) => `.out.wav.elsewhere-${pid}-${unique}.partial`);
    const dead = [partial("out.wav", pid), partial(`${long} 1.wav`, pid), abroadLongAgo];
    const kept = [partial("out.wav", process.pid), partial("out.wav.2", pid), partial(`${long} 2.wav`, pid), abroad];
    for (const name of [...dead, ...kept]) write(name, "");
    fs.utimesSync(path(abroadLongAgo), 1, 1);
    for (const name of ["out.wav", `${long} 1.wav`]) await render(name);
    expect(list("*.partial")).toEqual(kept.sort());
  });

  it.runIf(process.platform === "linux")("removes what release 0.1.0 left, unless it is still open", async () => {
    const { render, list, path } = setUp({ ".out.wav.k3j2h1g0.partial": "" });
    const descriptor = fs.openSync(path(".out.wav.a1b2c3d4.partial"), "w");
    await render("out.wav");
    fs.closeSync(descriptor);
    expect(list("*.partial")).toEqual([".out.wav.a1b2c3d4.partial"]);
  });
});
