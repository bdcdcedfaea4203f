// Runs the shell blocks of docs/guides/pipelines.md as they stand, and looks at what they leave.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { blocksOf, folderWithCommand } from "../testkit/doc-examples.js";
import { peak, worstError } from "../testkit/dsp.js";
import { sine } from "../testkit/loudness-signals.js";
import { admXml } from "../testkit/master.js";
import { start, startRedis } from "../testkit/redis.js";
import { contents, feed, masterBytes, readWave } from "../testkit/render.js";

const recipes = blocksOf("docs/guides/pipelines.md", "sh");

/** A second at 96 kHz: 20 kHz on the left, 26 kHz on the right, and 1 kHz at the left side. */
const MASTER_96 = masterBytes(
  admXml(
    contents([["L"], ["R"], ["Lss"]], 'start="10:00:00.00000"'),
    feed(1, "M+030", 30),
    feed(2, "M-030", -30),
    feed(3, "M+090", 90),
  ),
  [20, 26, 1].map((kilohertz) => sine(96000, kilohertz / 96, 0.5)),
  { rate: 96000 },
);

function expectResampled({ fmt, bext, mask, channels }) {
  const header = [fmt.readUInt32LE(4), Number(bext.readBigUInt64LE(338)), mask, channels()[0].length];
  expect(header).toEqual([48000, 36000 * 48000, 0x63f, 48000]);
  const middle = (samples) => samples.subarray(1000, -1000);
  const [left, right, , , , , side] = channels().map(middle);
  const tones = [20, 1].map((kilohertz) => middle(sine(48000, kilohertz / 48, 0.5)));
  expect(worstError([left, side], tones)).toBeLessThan(0.5 * (10 ** (0.01 / 20) - 1));
  expect(peak(right)).toBeLessThan(0.5 * 10 ** (-100 / 20));
}

it("every recipe runs, and writes what the page says", async () => {
  const { folder, path, list } = folderWithCommand({ "master96.wav": MASTER_96 });
  const example = `(await import("./examples/example-master.mjs")).writeExampleMaster(process.argv[1])`;
  execFileSync(process.execPath, ["--input-type=module", "-e", example, path("master.wav")]);
  const { url } = await startRedis();
  const setUp = `cd "$1"; PATH="$1/bin:$PATH"; QUEUE=$2; trap 'jobs -p | xargs -r kill' EXIT`;
  for (const recipe of recipes) {
    const run = start("bash", "--norc", "-euc", `${setUp}\n${recipe}`, "recipe", folder, url);
    expect(await run.ended, `${recipe}\n${run.stderr}`).toBe(0);
  }

  const probe = (name) =>
    execFileSync("ffprobe", ["-v", "error", "-show_entries", "stream=channels", "-of", "csv=p=0", path(name)]);
  const channels = { "mix.7.1.4.wav": 12, "reel.Ls.wav": 1, "stem.me.wav": 6, "mix.eac3": 6, "itu.wav": 10 };
  for (const [name, count] of Object.entries(channels)) expect(Number.parseInt(probe(name), 10), name).toBe(count);
  expect(readFileSync(path("held.txt"), "utf8")).toBe("loud.wav: true-peak-exceeded\n");
  expectResampled(readWave(path("mix48.wav")));
  const stems = ["7.1.4", "stereo"].flatMap((layout) =>
    ["dialogue", "effects", "me", "music"].map((stem) => `${layout}/${stem}.wav`),
  );
  const expected = [...stems, "broadcast.wav", "qc.html", "web.wav"].map((name) => `out/ep2/${name}`);
  expect(list("out/ep2/**")).toEqual(expected.sort());
});
