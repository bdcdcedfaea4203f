// The default method's properties on a full grid, of which periphon conformance runs a sample.
import { expect, test } from "vitest";
import { diffusionFixtures, SAMPLE_RATES, sourcesOn } from "../conformance/ambisonic/diffusion.js";
import { noStepFixture } from "../conformance/ambisonic/sweeps.js";
import { runFixture } from "../conformance/fixture.js";
import { standardLayouts } from "../conformance/standard-layouts.js";

async function expectToPass(fixtures, label) {
  const results = [];
  for (const fixture of fixtures) results.push(await runFixture(fixture));
  console.log(label, Object.fromEntries(results.map(({ name, worstError }) => [name, worstError])));
  expect(results.filter(({ status }) => status !== "pass")).toEqual([]);
}

test.each(SAMPLE_RATES)("diffusion at %i Hz, on and beside every loudspeaker of every layout", (sampleRate) => {
  const trials = standardLayouts().flatMap((layout, index) =>
    Object.values(sourcesOn(layout)).map((sources) => {
      return { layout, sampleRate, sources, startSeconds: 7 * index + SAMPLE_RATES.indexOf(sampleRate) };
    }),
  );
  return expectToPass(diffusionFixtures(trials), `${sampleRate} Hz`);
});

test("no sweep has a step on any layout", () => expectToPass([noStepFixture(standardLayouts())], "sweeps"));
