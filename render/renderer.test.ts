import { describe, expect, it } from "vitest";
import { renderFile } from "../deliver/node/render-file.js";
import { noise, peak, seeded, worstError } from "../testkit/dsp.js";
import { admXml, programme, readBytesAsMaster } from "../testkit/master.js";
import { feed, masterBytes, RATE, readWave, sceneBytes, sceneTracks, scratch } from "../testkit/render.js";
import { Renderer } from "./renderer.js";

const SECONDS = 1.3;
const FRAMES = SECONDS * RATE;
const { path, write } = scratch({ "scene.wav": sceneBytes(SECONDS) });
const master = await readBytesAsMaster(sceneBytes(SECONDS));

function inBlocks(options, nextSize, { tracks = sceneTracks(FRAMES), tail = 0 } = {}) {
  const renderer = new Renderer(master, options);
  const output = Array.from({ length: renderer.outputCount }, () => new Float32Array(tracks[0].length + tail));
  let [given, taken, trailed] = [0, 0, 0];
  const take = (block) => {
    for (const [channel, samples] of block.entries()) output[channel].set(samples, taken);
    taken += block[0].length;
  };
  while (given < tracks[0].length) {
    const end = Math.min(given + nextSize(), tracks[0].length);
    take(renderer.process(tracks.map((track) => track.subarray(given, end))));
    given = end;
    trailed = Math.max(trailed, given - taken);
  }
  take(renderer.flush(tail));
  expect(taken).toBe(given + tail);
  expect(trailed).toBeLessThanOrEqual(renderer.latency);
  return output;
}

describe.each([
  { layout: "4+5+0" },
  { layout: "4+5+0", method: "bs2127", gainDb: -3 },
  { layout: "0+5+0", panner: "gerzon" },
  { layout: "0+5+0", widening: "dispersive" },
  { layout: "0+2+0", room: { size: [5, 4, 3], reverbTime: 0.3 } },
  { layout: "ambix:2", rotate: { yaw: 30, pitch: 10, roll: 0 } },
])("%j", (options) => {
  it("gives the file render's samples for any block size, tail included", async () => {
    await renderFile(path("scene.wav"), path("out.wav"), { ...options, tail: 0.1 });
    const expected = readWave(path("out.wav")).channels();
    expect(Math.max(...expected.map((channel) => peak(channel.subarray(FRAMES))))).toBeGreaterThan(1e-4);
    const random = seeded(1);
    for (const size of [() => FRAMES, () => 7, () => 256, () => Math.floor(700 * random() ** 3)])
      expect(worstError(inBlocks(options, size, { tail: 0.1 * RATE }), expected)).toBe(0);
  });
});

it.each([0, 1, 255, 256, 257])("gives exactly the input's length for %i frames", (frames) => {
  const output = inBlocks({ layout: "0+5+0", method: "bs2127" }, () => 1, { tracks: sceneTracks(frames) });
  expect(output.map(({ length }) => length)).toEqual(Array(6).fill(frames));
});

it("takes NaN as silence, and leaves the caller's samples alone", () => {
  const [clean, faulty] = [sceneTracks(2000), sceneTracks(2000)];
  [clean[3][5], faulty[3][5]] = [0, Number.NaN];
  const [expected, actual] = [clean, faulty].map((tracks) => inBlocks({ layout: "0+5+0" }, () => 500, { tracks }));
  expect([worstError(actual, expected), faulty[3][5]]).toEqual([0, Number.NaN]);
});

it("refuses blocks of the wrong shape, and any after the end", () => {
  const renderer = new Renderer(master, { layout: "0+2+0" });
  expect(() => renderer.process(sceneTracks(10).slice(1))).toThrow(/needs 4 tracks/);
  expect(() => renderer.process([new Float32Array(9), ...sceneTracks(10).slice(1)])).toThrow(/equal length/);
  renderer.flush();
  expect(() => renderer.process(sceneTracks(10))).toThrow(/flushed/);
});

it("refuses a master with fewer tracks than its metadata uses", () => {
  const narrow = { ...master, format: { channelCount: 2, sampleRate: RATE } };
  expect(() => new Renderer(narrow, { layout: "0+2+0" })).toThrow(/track/);
});

it.each([16, 24, 32])("passes a bed at gain 1 bit for bit, at %i bits", async (bits) => {
  const tracks = [noise(1001, 1), noise(1001, 2)];
  tracks[0].set([-1, 1 - 2 ** -24, 2 ** -23, 0]);
  const xml = admXml(programme(["AO_1001", "AO_1002"]), feed(1, "M+030", 30), feed(2, "M-030", -30));
  const input = write("bed.wav", masterBytes(xml, tracks, { bits }));
  for (const method of ["ambisonic", "bs2127"]) {
    await renderFile(input, path("out.wav"), { layout: "0+2+0", method });
    expect(readWave(path("out.wav")).data.equals(readWave(input).data)).toBe(true);
  }
});
