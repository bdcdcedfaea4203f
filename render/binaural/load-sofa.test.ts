import { describe, expect, test } from "vitest";
import { buildMaster } from "../../testkit/master.js";
import { decibels, impulse, oneObject, render, responseAt, source } from "../../testkit/scene.js";
import { hdf5Bytes, MADE_UP, madeUpSet, REWRITINGS, sofaBytes } from "../../testkit/sofa.js";
import { loadSofa } from "./load-sofa.js";
import { readSofaVariables } from "./sofa-file.js";
import { measurementsOf } from "./sofa-measurements.js";

const SET = madeUpSet({ rate: 44100 });
const COUNT = SET.rows.length;
const measure = async (set, warnings = []) =>
  measurementsOf(await readSofaVariables(sofaBytes(set)), warnings).measured;

test("a head gives the ears the delay and the level difference of its file", async () => {
  const head = structuredClone(await loadSofa(sofaBytes(SET).slice().buffer));
  for (const azimuth of [0, 40, -100]) {
    const ears = await render(oneObject(source({ azimuth })), [impulse(512, 256)], { layout: "binaural", head });
    const polar = (hertz) =>
      ears.map((ear) => responseAt(ear, hertz, 256)).map(([re, im]) => [re * re + im * im, Math.atan2(im, re)]);
    const [[[, leftPhase], [, rightPhase]], [[left], [right]]] = [polar(600), polar(4000)];
    const leftness = Math.sin((azimuth * Math.PI) / 180);
    expect(Math.abs((leftPhase - rightPhase) / (2 * Math.PI * 600) - leftness * MADE_UP.seconds)).toBeLessThan(10e-6);
    expect(Math.abs(decibels(left / right) - leftness * MADE_UP.decibels)).toBeLessThan(0.5);
  }
});

test.each(["Cartesian", "ear-swapped", "with two radii"])("a set reads the same when it is %s", async (name) => {
  const rounded = (measured) =>
    JSON.stringify(measured, (_, value) => (typeof value === "number" ? Math.round(value * 1e6) : value));
  expect(rounded(await measure(REWRITINGS[name](SET)))).toBe(rounded(await measure(SET)));
});

test("of long responses the direct sound is kept, and a room gets a warning", async () => {
  const late = (echo) => (ear) => Object.assign(new Float64Array(3000), { 1500: ear[2], 2900: echo * ear[2] });
  for (const [echo, codes] of [
    [0, []],
    [0.5, ["sofa-room-dropped"]],
  ]) {
    const warnings = [];
    const rows = SET.rows.slice(0, 3).map((row) => ({ ...row, ears: row.ears.map(late(echo)) }));
    const [{ responses }] = await measure({ ...SET, rows }, warnings);
    expect([...responses[0].filter((tap) => tap !== 0)]).toEqual([1]);
    expect(warnings.map(({ code }) => code)).toEqual(codes);
  }
});

describe("refuses in one line", () => {
  const changed = (changes) => () => sofaBytes(SET, changes);
  const responses = (shape, value = 1) => ({
    "Data.IR": { data: Array(shape.reduce((a, b) => a * b)).fill(value), shape },
  });
  // Nothing is written to these, so the file is small.
  const declared = (growTo) => ({
    "Data.IR": { data: [0, 0], shape: [1, 2, 1], maxshape: [null, 2, null], chunks: [1, 2, 1], growTo },
  });
  test.each([
    ["an empty file", () => new Uint8Array(), "sofa-invalid", /empty/],
    ["a WAV file", buildMaster, "sofa-invalid", /a WAV file/],
    ["text", () => Buffer.from("<html>Not found</html>"), "sofa-invalid", /not in the HDF5 format/],
    ["a cut-off file", () => sofaBytes(SET).subarray(0, 9000), "sofa-invalid", /cut off after 9000 bytes/],
    ["a damaged file", () => sofaBytes(SET).fill(7, 20, 2000), "sofa-invalid", /damaged/],
    ["other HDF5", () => hdf5Bytes({ weights: { data: [1], shape: [1] } }), "sofa-invalid", /other kind of HDF5/],
    ["no positions", changed({ SourcePosition: undefined }), "sofa-invalid", /no SourcePosition/],
    ["a rate of 0", changed({ "Data.SamplingRate": { data: [0], shape: [1] } }), "sofa-invalid", /rate of 0 Hz/],
    ["NaN", changed(responses([COUNT, 2, 4], Number.NaN)), "sofa-invalid", /missing or infinite values in Data.IR/],
    ["silence", changed(responses([COUNT, 2, 4], 0)), "sofa-invalid", /silence/],
    [
      "transfer functions",
      changed({ "Data.IR": undefined, "Data.Real": { data: [1], shape: [1] } }),
      "sofa-unusable",
      /transfer functions/,
    ],
    ["four dimensions", changed(responses([3, 2, 2, 4])), "sofa-unusable", /4 dimensions, \[3, 2, 2, 4\]/],
    ["a microphone array", changed(responses([COUNT, 4, 2])), "sofa-unusable", /2 ears/],
    [
      "one position for all",
      changed({ SourcePosition: { data: [0, 0, 1], shape: [1, 3] } }),
      "sofa-unusable",
      /shape \[1, 3\]/,
    ],
    ["a ring", () => sofaBytes(madeUpSet({ elevations: [0] })), "sofa-unusable", /18 directions that cover only 2\d%/],
    [
      "too many directions",
      changed(declared([40_000, 2, 1])),
      "sofa-too-large",
      /40000 directions, and the limit is 32768/,
    ],
    ["too many samples", changed(declared([1000, 2, 1e6])), "sofa-too-large", /2000000000 samples/],
    ["too many bytes", () => new Uint8Array(2 ** 27 + 1), "sofa-too-large", /bytes/],
    ["a path", () => "head.sofa", "option-invalid", /as its bytes/],
  ])("%s", async (_, make, code, message) => {
    const error = await loadSofa(make()).catch((thrown) => thrown);
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
    expect(error.message).not.toContain("\n");
  });
});
