// Runs the shell blocks of docs/guides/pipelines.md as they stand, and looks at what they leave.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { blocksOf, folderWithCommand } from "../testkit/doc-examples.js";
import { start, startRedis } from "../testkit/redis.js";

const recipes = blocksOf("docs/guides/pipelines.md", "sh");

it("every recipe runs, and writes what the page says", async () => {
  const { folder, path, list } = folderWithCommand();
  const example = `(await import("./examples/example-master.mjs")).writeExampleMaster(process.argv[1])`;
  execFileSync(process.execPath, ["--input-type=module", "-e", example, path("master.wav")]);
  const { url } = await startRedis();
  const setUp = `cd "$1"; PATH="$1/bin:$PATH"; QUEUE=$2; trap 'jobs -p | xargs -r kill' EXIT`;
  for (const recipe of recipes) {
    const run = start("bash", "-euc", `${setUp}\n${recipe}`, "recipe", folder, url);
    expect(await run.ended, `${recipe}\n${run.stderr}`).toBe(0);
  }

  const probe = (name) =>
    execFileSync("ffprobe", ["-v", "error", "-show_entries", "stream=channels", "-of", "csv=p=0", path(name)]);
  const channels = { "mix.7.1.4.wav": 12, "reel.Ls.wav": 1, "stem.me.wav": 6, "mix.eac3": 6, "itu.wav": 10 };
  for (const [name, count] of Object.entries(channels)) expect(Number.parseInt(probe(name), 10), name).toBe(count);
  expect(readFileSync(path("held.txt"), "utf8")).toBe("loud.wav: true-peak-exceeded\n");
  const stems = ["7.1.4", "stereo"].flatMap((layout) =>
    ["dialogue", "effects", "me", "music"].map((stem) => `${layout}/${stem}.wav`),
  );
  const expected = [...stems, "broadcast.wav", "qc.html", "web.wav"].map((name) => `out/ep2/${name}`);
  expect(list("out/ep2/**")).toEqual(expected.sort());
});
