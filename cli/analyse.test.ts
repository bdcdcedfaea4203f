import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { CLI } from "../testkit/cli.js";

let folder = "";
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "periphon-analyse-"));
});
afterEach(() => rmSync(folder, { recursive: true }));

const analyse = (line) =>
  spawnSync(process.execPath, [CLI, "analyse", ...line.split(" ")], {
    cwd: folder,
    encoding: "utf8",
  });

test("prints a table and writes a page", () => {
  const { status, stdout } = analyse("-s stereo --panner vbp --panner dbap -o report.html");
  expect(status).toBe(0);
  expect(stdout).toMatch(/^vbp \(low band\) .* 0 \/ \d+ \/ 60 /m);
  expect(readFileSync(join(folder, "report.html"), "utf8")).toContain("<title>Panners on 0+2+0</title>");
});

test("takes a free layout, and gives JSON and one figure", () => {
  const speakers = [45, 135, -135, -45].map((az, channel) => ({
    channel,
    names: `S${channel}`,
    position: { az, el: 0 },
  }));
  writeFileSync(join(folder, "square.json"), JSON.stringify({ speakers }));
  const { stdout } = analyse("-l square.json --panner vbip --json -o map.svg --measure re-error");
  expect(JSON.parse(stdout)).toMatchObject({ flat: true, panners: [{ reError: { max: 0 }, spread: { max: 90 } }] });
  expect(readFileSync(join(folder, "map.svg"), "utf8")).toMatch(/^<svg .*Direction error of rE/);
});

test.each([
  ["-s 5.1 -o map.png", /\.html or \.svg/],
  ["-s 5.1 --measure energy -o report.html", /--measure/],
  ["-s 5.1 --panner vbap --measure deviation -o map.svg", /two or more/],
  ["-s 5.1 --panner vbab -o report.html", /panner-unknown/],
  ["-s 5.1 -s 7.1", /one layout/],
])("%s is wrong usage, and writes nothing", (line, message) => {
  expect(analyse(line)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  expect(readdirSync(folder)).toEqual([]);
});
