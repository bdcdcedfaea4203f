import { join } from "node:path";
import { expect, test } from "vitest";
import { getLayout } from "../../layouts/named-layouts.js";
import { noise } from "../../testkit/dsp.js";
import { admXml, block, polar, sound } from "../../testkit/master.js";
import { contents, masterBytes, readWave, scratch } from "../../testkit/render.js";
import { renderFile } from "../node/render-file.js";
import { groupsOf } from "./mix-groups.js";

const { write, empty } = scratch();

test("groups hold every mix once, and an ordinary job is one group", () => {
  const sizes = (count, layout, more = {}) =>
    groupsOf({ settings: {}, mixes: Array(count).fill({ layout: getLayout(layout) }), ...more }).map(
      ({ firstMix, plan }) => [firstMix, plan.mixes.length],
    );
  expect(sizes(32, "9+10+3")).toEqual([[0, 32]]);
  expect(sizes(26, "ambix:7").flat()).toEqual([0, 12, 12, 12, 24, 2]);
  expect(sizes(26, "0+2+0", { settings: { room: {} } }).flat()).toEqual([0, 24, 24, 2]);
  expect(sizes(26, "ambix:7", { limiter: {} })).toEqual([[0, 26]]);
});

test.each([1, 3])("on %i threads, each stem of several groups has its own audio and figures", async (threads) => {
  const numbers = Array.from({ length: 14 }, (_, index) => index + 1);
  const tracks = numbers.map((number) => noise(10_000, number, number / 20));
  tracks[0][5] = Number.NaN;
  const objects = numbers.map((number) => sound(number, block(polar(0))));
  const input = write("many.wav", masterBytes(admXml(contents(numbers.map((n) => [`s${n}`])), ...objects), tracks));
  const shares = [];
  const options = { layout: "ambix:7", stems: "content", threads, onProgress: (share) => shares.push(share) };
  const { outputs, warnings } = await renderFile(input, join(empty(), "{stem}.wav"), options);
  tracks[0][5] = 0;
  for (const [index, { path, peaks }] of outputs.entries()) {
    const { data, frameBytes } = readWave(path);
    const omni = tracks[index].map((_, frame) => data.readFloatLE(frame * frameBytes));
    expect(omni.every((sample, frame) => Math.abs(sample - tracks[index][frame]) < 1e-6)).toBe(true);
    expect(peaks[0]).toBeCloseTo(20 * Math.log10((index + 1) / 20), 1);
  }
  expect([outputs.length, shares.at(-1)]).toEqual([14, 1]);
  expect(warnings).toMatchObject([{ message: expect.stringMatching(/^a sample/) }]);
});
