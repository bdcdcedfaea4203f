import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import wavefile from "wavefile";
import { compareFiles } from "../conformance/node/compare-files.js";
import { conformance, scratchFolder } from "../testkit/conformance.js";

const folder = scratchFolder();
/** More than one piece. */
const FRAMES = 40_000;
/** Whole steps of 16 bits, which every format holds exactly. */
const signal = (channel) =>
  Float64Array.from({ length: FRAMES }, (_, frame) => Math.round(16000 * Math.sin(frame / (7 + channel))) / 32768);

function write(name, depth, channels = [signal(0), signal(1)]) {
  const scale = depth === "32f" || depth === "64" ? 1 : 2 ** (Number(depth) - 1);
  const wave = new wavefile.WaveFile();
  wave.fromScratch(
    channels.length,
    48000,
    depth,
    channels.map((samples) => samples.map((sample) => sample * scale)),
  );
  writeFileSync(join(folder, name), wave.toBuffer());
  return join(folder, name);
}

const original = write("a.wav", "16");

test.each(["24", "32", "32f", "64"])("the same audio in 16 bits and in %s nulls exactly", async (depth) => {
  const { mismatches, channels } = await compareFiles(original, write("b.wav", depth));
  expect([mismatches, channels.map(({ worstDifference }) => worstDifference)]).toEqual([[], [0, 0]]);
});

test("a gain of 0.9 leaves a residual 20 dB down, in its channel only", () => {
  const quieter = write("b.wav", "64", [signal(0), signal(1).map((sample) => 0.9 * sample)]);
  const { status, stdout } = conformance(folder, "--compare", original, quieter, "--json");
  const residualDbfs = expect.closeTo(20 * Math.log10((0.1 * 16000) / 32768 / Math.SQRT2), 2);
  const channels = [
    { ok: true, residualDb: null },
    { ok: false, residualDb: expect.closeTo(-20, 6), residualDbfs },
  ];
  expect({ status, ...JSON.parse(stdout) }).toMatchObject({ status: 1, version: 1, ok: false, channels });
  expect(conformance(folder, "--compare", original, quieter, "--tolerance", "0.05").status).toBe(0);
});

test.each([Number.NaN, Infinity])("a sample of %d is a miss at its frame, even against itself", async (value) => {
  const path = write("b.wav", "32f", [signal(0), signal(1).with(36_000, value)]);
  expect((await compareFiles(path, path)).channels[1]).toMatchObject({ worstDifference: Infinity, seconds: 0.75 });
});

test("files that agree until one ends do not null", () => {
  const shorter = write("b.wav", "16", [signal(0).slice(0, -1), signal(1).slice(0, -1)]);
  expect(conformance(folder, "--compare", original, shorter)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("the lengths differ: 40000 and 39999 frames"),
  });
});

test("one file is wrong usage", () => expect(conformance(folder, "--compare", original).status).toBe(2));
