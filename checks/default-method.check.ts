// The default method's properties on a full grid, of which periphon conformance runs a sample.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import wavefile from "wavefile";
import { diffusionFixtures, SAMPLE_RATES, sourcesOn } from "../conformance/ambisonic/diffusion.js";
import { directionFixtures } from "../conformance/ambisonic/direction.js";
import { mirrorFixtures, symmetricPanners } from "../conformance/ambisonic/mirror.js";
import { noStepFixture } from "../conformance/ambisonic/sweeps.js";
import { runFixture } from "../conformance/fixture.js";
import { standardLayouts } from "../conformance/standard-layouts.js";
import { getLayout, listLayouts } from "../layouts/named-layouts.js";
import { decoderNames } from "../render/panners/create-panner.js";
import { CLI } from "../testkit/cli.js";
import { decibels, inner } from "../testkit/scene.js";

const LAYOUTS = listLayouts()
  .map(({ name }) => getLayout(name))
  .filter(({ kind }) => kind !== "ambisonic" && kind !== "binaural")
  // It is a sum of stereo, with no direction and a level of its own.
  .filter(({ name }) => name !== "mono");

async function expectToPass(fixtures, label) {
  const results = [];
  for (const fixture of fixtures) results.push(await runFixture(fixture));
  console.log(label, Object.fromEntries(results.map(({ name, worstError }) => [name, worstError])));
  expect(results.filter(({ status }) => status !== "pass")).toEqual([]);
}

test.each(SAMPLE_RATES)("diffusion at %i Hz, on and beside every loudspeaker of every layout", (sampleRate) => {
  const trials = LAYOUTS.map((layout, index) => {
    const sources = Object.values(sourcesOn(layout)).flat();
    return { layout, sampleRate, sources, startSeconds: index + SAMPLE_RATES.indexOf(sampleRate) };
  });
  return expectToPass(diffusionFixtures(trials), `${sampleRate} Hz`);
});

test("no sweep has a step on any layout", () => expectToPass([noStepFixture(standardLayouts())], "sweeps"));

test("size and diffuseness move no source on any layout", () => expectToPass(directionFixtures(LAYOUTS), "size"));

test("every parameter, panner, decoder and effect is symmetric on every layout", () => {
  const decoders = () => [undefined, ...decoderNames()];
  const layouts = [...LAYOUTS, getLayout("ambix:3")];
  return expectToPass(mirrorFixtures({ layouts, panners: symmetricPanners, decoders }), "mirror");
});

test("the centred diffuse object of a Pro Tools master stays centred in stereo", () => {
  const data = process.env.PERIPHON_TEST_DATA;
  if (!data) throw new Error("Set PERIPHON_TEST_DATA to the folder that holds real/");
  const folder = mkdtempSync(join(tmpdir(), "periphon-diffuse-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const muted = ["AO_1001", "AO_100b", "AO_100c", "AO_100d"].flatMap((id) => ["--object-gain", `${id}=-inf`]);
  const [master, output] = [join(data, "real/pro-tools.wav"), join(folder, "out.wav")];
  expect(spawnSync(process.execPath, [CLI, "render", "-s", "stereo", ...muted, master, output]).status).toBe(0);
  const [left, right] = new wavefile.WaveFile(readFileSync(output)).getSamples();
  const lean = decibels(inner(left, left) / inner(right, right));
  console.log("left over right, in dB", lean);
  expect(Math.abs(lean)).toBeLessThan(1.5);
});
