// Serial ADM from Dolby's and Fraunhofer's equipment, through the built command line. No other renderer reads these
// flows, so the gains were worked out from their XML; the counts are MediaInfo's.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import wavefile from "wavefile";
import { bytesSource } from "../adm/bw64/bytes.js";
import { BURSTS_WITHIN, findDataTracks } from "../adm/bw64/data-tracks.js";
import { readWaveFile } from "../adm/bw64/wave-file.js";
import { burstFrames } from "../adm/serial/bursts.js";
import { unpacked } from "../adm/serial/carrier.js";
import { FindingLog } from "../findings/log.js";
import { CLI } from "../testkit/cli.js";
import { folderWith } from "../testkit/folders.js";

const data = process.env.PERIPHON_TEST_DATA;
if (!data) throw new Error("Set PERIPHON_TEST_DATA to the folder that holds serial/");

const [CAPTURE, TONES, FRAUNHOFER, FRAMES] = [
  "dolby-bursts.wav",
  "bursts-with-tones.wav",
  "fraunhofer.wav",
  "fraunhofer-frames",
].map((name) => join(data, "serial", name));

const periphon = (...args) => spawnSync(process.execPath, [CLI, ...args], { encoding: "utf8" });
const peakOf = (samples) => samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);

function tracksOf(path) {
  const file = new wavefile.WaveFile(readFileSync(path));
  const scale = 2 ** (1 - Number(file.bitDepth));
  return file.getSamples().map((track) => track.map((sample) => sample * scale));
}

function rendered(...args) {
  const output = folderWith({}).path("out.wav");
  expect(periphon("render", "--strict", "--format", "s24", ...args, output)).toMatchObject({ status: 0 });
  return tracksOf(output);
}

/** `gains` has, for each feed, the gain of each track in it. They have four decimals, which sets the tolerance. */
function expectMix(feeds, path, gains) {
  const tracks = tracksOf(path);
  expect(feeds.map(({ length }) => length)).toEqual(gains.map(() => tracks[0].length));
  for (const [index, feed] of feeds.entries()) {
    const parts = Object.entries(gains[index]).map(([number, gain]) => [tracks[number - 1], gain]);
    const residue = feed.map((sample, at) => parts.reduce((rest, [track, gain]) => rest - gain * track[at], sample));
    const tolerance = 5e-5 * parts.reduce((sum, [track]) => sum + peakOf(track), 0);
    expect(peakOf(residue), `feed ${index + 1}`).toBeLessThan(tolerance);
  }
}

const bed = (gain, centre) => [1, 2, 3, 4, 5, 6].map((track) => ({ [track]: gain, ...(track === 3 && centre) }));
const DOLBY_GAINS = {
  APR_1001: bed(1, { 10: 0.9441 }),
  APR_1002: bed(0.9441, { 11: 1 }),
  APR_1003: bed(1, { 10: 0.9441, 12: 1.122 }),
};
const stereo = (centre) => [1, 2].map((track) => ({ [track]: 1, ...centre }));
const FRAUNHOFER_RESULTS = [
  ["APR_1001", stereo({ 3: Math.SQRT1_2 }), -9.3],
  ["APR_1002", stereo({ 3: 1.4109 }), -6.3],
  ["APR_1003", stereo({ 3: Math.SQRT1_2, 5: Math.SQRT1_2 }), -6.3],
  ["APR_1004", stereo({}), -14],
];

test("Dolby's capture has MediaInfo's counts, and is refused for its lack of audio", () => {
  const { programmes, contents, objects, tracks } = JSON.parse(periphon("info", "--json", CAPTURE).stdout);
  expect([programmes, contents, objects, tracks].map(({ length }) => length)).toEqual([3, 4, 4, 9]);
  const { path, list } = folderWith({});
  expect([periphon("render", "-s", "0+5+0", CAPTURE, path("out.wav")).status, list()]).toEqual([1, []]);
});

test("Dolby's capture has a burst of 10,551 bytes at sample 1328, and then every 1920", async () => {
  const [source, log] = [bytesSource(readFileSync(CAPTURE)), new FindingLog()];
  const file = await readWaveFile(source, log);
  const [track] = await findDataTracks(source, file, BURSTS_WITHIN);
  const bursts = [];
  for await (const { position, content } of unpacked(burstFrames(source, file, track, log)))
    bursts.push([Math.round(position * 48000), content.length]);
  expect(bursts).toEqual(Array.from({ length: 25 }, (_, index) => [1328 + 1920 * index, 10_551]));
});

describe.each(["bs2127", "ambisonic"])("by the method %s", (method) => {
  test.each(Object.entries(DOLBY_GAINS))("%s of Dolby's bursts has its gains", (programme, gains) => {
    expectMix(rendered("-s", "0+5+0", "--method", method, "--programme", programme, TONES), TONES, gains);
  });

  test.each(FRAUNHOFER_RESULTS)("%s of Fraunhofer's frames has its gains and peak", (programme, gains, peak) => {
    const feeds = rendered("-s", "0+2+0", "--method", method, "--programme", programme, "--adm", FRAMES, FRAUNHOFER);
    expectMix(feeds, FRAUNHOFER, gains);
    expect(20 * Math.log10(Math.max(...feeds.map(peakOf)))).toBeCloseTo(peak, 1);
  });
});

test("one of Fraunhofer's frames holds throughout", () => {
  const feeds = rendered("-s", "0+2+0", "--adm", join(FRAMES, "07.xml"), FRAUNHOFER);
  expectMix(feeds, FRAUNHOFER, FRAUNHOFER_RESULTS[0][1]);
});

test.each([
  ["repair", [TONES], "0+5+0", DOLBY_GAINS.APR_1002],
  ["pack", ["--adm", FRAMES, FRAUNHOFER], "0+2+0", FRAUNHOFER_RESULTS[1][1]],
])("%s writes an ordinary master with the same gains", (command, input, layout, gains) => {
  const master = folderWith({}).path("master.wav");
  expect(periphon(command, ...input, master).status).toBe(0);
  expect(JSON.parse(periphon("info", "--json", master).stdout).metadata.source).toBe("axml");
  expectMix(rendered("-s", layout, "--programme", "APR_1002", master), input.at(-1), gains);
});

test("Dolby's frames meet the emission profile, and Fraunhofer's, of an earlier ADM, do not", () => {
  const check = (...args) => JSON.parse(periphon("validate", "--json", "--profile", "emission", ...args).stdout);
  const { valid, findings } = check(TONES);
  expect([valid, findings.map(({ code }) => code)]).toEqual([true, ["tracks-unused", "emission-declaration-spelling"]]);
  expect(check(FRAMES).findings).toContainEqual(
    expect.objectContaining({ code: "emission-version", message: expect.stringContaining("10 of 10 frames") }),
  );
});
