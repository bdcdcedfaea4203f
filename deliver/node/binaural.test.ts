import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { validateFile } from "../../node.js";
import { loadSofa } from "../../render/binaural/load-sofa.js";
import { worstError } from "../../testkit/dsp.js";
import { readWave, sceneBytes, scratch, sumOf } from "../../testkit/render.js";
import { madeUpSet, sofaBytes } from "../../testkit/sofa.js";
import { measureLoudness } from "./meter-file.js";
import { renderFile } from "./render-file.js";

vi.mock("../../render/binaural/load-sofa.js", { spy: true });

const SOFA = sofaBytes(madeUpSet());
const { path, write } = scratch({ "short.wav": sceneBytes(1), "long.wav": sceneBytes(20), "head.sofa": SOFA });
const [layout, sofa] = ["binaural", path("head.sofa")];
const audioOf = (name) => readWave(path(name)).channels();
const codes = ({ warnings }) => warnings.map(({ code }) => code);

test("a binaural render goes through a second one unchanged, and may be replaced", async () => {
  await renderFile(path("short.wav"), path("ears.wav"), { layout });
  const again = await renderFile(path("ears.wav"), path("again.wav"), {
    layout,
    rotate: { yaw: 90, pitch: 0, roll: 0 },
  });
  expect([worstError(audioOf("again.wav"), audioOf("ears.wav")), codes(again)]).toEqual([0, []]);
  const beside = await renderFile(path("ears.wav"), path("{layout}.wav"), { layout: [layout, "5.1"] });
  expect(codes(beside)).toEqual(["binaural-on-loudspeakers"]);
  await renderFile(path("short.wav"), path("ears.wav"), { layout, gainDb: -6 });
  expect(worstError(audioOf("again.wav"), audioOf("ears.wav"))).toBeGreaterThan(0.01);
});

test("the meter and the validator take a binaural render for what it is", async () => {
  const { outputs } = await renderFile(path("short.wav"), path("metered.wav"), { layout, loudness: true });
  const metered = await measureLoudness(path("metered.wav"));
  expect(metered).toMatchObject({ layout, channels: ["LeftEar", "RightEar"], method: null });
  expect(metered.loudness.integrated).toBeCloseTo(outputs[0].loudness.integrated, 2);
  expect((await validateFile(path("metered.wav"))).findings).toEqual([]);
});

test("each split file stays at its ear", async () => {
  await renderFile(path("short.wav"), path("ear-{channel}.wav"), { layout, split: true });
  await renderFile(path("ear-R.wav"), path("right.wav"), { layout });
  const [right] = audioOf("ear-R.wav");
  expect(worstError(audioOf("right.wav"), [right.map(() => 0), right])).toBe(0);
});

test("a SOFA head is designed once for all threads, stems and passes", async () => {
  await renderFile(path("long.wav"), path("one.wav"), { layout, sofa, threads: 1 });
  await renderFile(path("long.wav"), path("two.wav"), { layout, sofa, threads: 2 });
  expect(worstError(audioOf("two.wav"), audioOf("one.wav"))).toBe(0);
  const options = { layout, sofa, stems: "content", withMix: true, normalise: -30 };
  const { outputs } = await renderFile(path("short.wav"), path("stem-{stem}.wav"), options);
  const [mix, ...stems] = outputs.map((output) => readWave(output.path).channels());
  expect(worstError(sumOf(stems), mix)).toBeLessThan(1e-6);
  expect(outputs[0].loudness.integrated).toBeCloseTo(-30, 1);
  expect(loadSofa).toHaveBeenCalledTimes(1);
  await renderFile(path("short.wav"), path("kemar.wav"), { layout, normalise: -30 });
  expect(worstError(audioOf("kemar.wav"), mix)).toBeGreaterThan(0.005);
});

test("a master is metered with the head that it would be rendered with", async () => {
  const { outputs } = await renderFile(path("short.wav"), path("own.wav"), { layout, sofa, loudness: true });
  const peakWith = async (options) =>
    (await measureLoudness(path("short.wav"), { layout, ...options })).loudness.truePeak;
  expect(await peakWith({ sofa })).toBeCloseTo(outputs[0].loudness.truePeak, 3);
  expect(await peakWith({})).not.toBeCloseTo(outputs[0].loudness.truePeak, 1);
  expect(codes(await measureLoudness(path("own.wav"), { sofa }))).toEqual(["headphone-option-unused"]);
});

test("no output replaces the SOFA file", async () => {
  await expect(renderFile(path("short.wav"), sofa, { layout, sofa, force: true })).rejects.toThrow(/input/);
  expect(readFileSync(sofa).equals(SOFA)).toBe(true);
});

test("a bad SOFA file is named, and one that is not needed gets a warning", async () => {
  const bad = write("bad.sofa", "nothing");
  await expect(renderFile(path("short.wav"), path("none.wav"), { layout, sofa: bad })).rejects.toMatchObject({
    code: "sofa-invalid",
    element: bad,
  });
  expect(codes(await renderFile(path("short.wav"), path("none.wav"), { layout: "stereo", sofa: bad }))).toEqual([
    "headphone-option-unused",
  ]);
});
