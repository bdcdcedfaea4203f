import { describe, expect, it } from "vitest";
import { renderFile } from "../../deliver/node/render-file.js";
import { dbmdChunk } from "../../testkit/dbmd.js";
import { noise, peak, worstError } from "../../testkit/dsp.js";
import { admXml, block, cartesian, codesOf, polar, programme, readBytesAsMaster, sound } from "../../testkit/master.js";
import { feed, masterBytes, RATE, readWave, sceneBytes, sceneTracks, scratch } from "../../testkit/render.js";
import { Renderer } from "../renderer.js";

const SECONDS = 0.3;
const [a, b, c] = [0.87096, 0.48978, 0.70795];
const scene = await readBytesAsMaster(sceneBytes(SECONDS));

function render(master, options, tracks = sceneTracks(SECONDS * RATE)) {
  const renderer = new Renderer(master, options);
  const [first, rest] = [renderer.process(tracks), renderer.flush()];
  return first.map((channel, index) => Float32Array.from([...channel, ...rest[index]]));
}

/** From pairs of a weight and a signal. */
const mix = (...terms) => terms[0][1].map((_, frame) => terms.reduce((sum, [gain, x]) => sum + gain * x[frame], 0));

function expectSame(actual, expected) {
  expect(Math.max(...expected.map((channel) => peak(channel)))).toBeGreaterThan(0.01);
  expect(worstError(actual, expected)).toBeLessThan(5e-6);
}

const loro = ([L, R, C, LFE, Lss, Rss, Lrs, Rrs, ...tops]) => [
  L,
  R,
  C,
  LFE,
  mix([1, Lss], [1, Lrs]),
  mix([1, Rss], [1, Rrs]),
  ...tops,
];
const proLogic = ([L, R, C, LFE, Lss, Rss, Lrs, Rrs, ...tops]) => [
  ...[L, R, C, LFE],
  mix([1, Lss], [a, Lrs], [b, Rrs]),
  mix([1, Rss], [b, Lrs], [a, Rrs]),
  ...tops,
];
const stereo =
  (own, other) =>
  ([L, R, C, , Ls, Rs]) => [
    mix([1, L], [c, C], [own[0], Ls], [other[0], Rs]),
    mix([1, R], [c, C], [other[1], Ls], [own[1], Rs]),
  ];

describe("a downmix is its matrix on the larger render, with moving, wide and diffuse objects", () => {
  it.each([
    ["5.1", "7.1", { method: "bs2127" }],
    ["5.1", "7.1", { room: { size: [5, 4, 3], reverbTime: 0.2 }, widening: "dispersive" }],
    ["5.1.2", "7.1.2", {}],
    ["5.1.4", "7.1.4", { method: "bs2127" }],
  ])("%s from %s with %j", (layout, larger, options) => {
    const seven = render(scene, { layout: larger, ...options });
    expectSame(render(scene, { layout, downmix: "loro", ...options }), loro(seven));
    expectSame(render(scene, { layout, downmix: "pro-logic-iix", ...options }), proLogic(seven));
  });

  it.each([
    ["pro-logic-iix", undefined, stereo([c, c], [0, 0])],
    ["room-balance", "ltrt", stereo([-a, a], [-b, b])],
    [undefined, "ltrt-pro-logic", stereo([-c, c], [-c, c])],
  ])("stereo from %s by %s", (downmix, stereoDownmix, matrix) => {
    const five = render(scene, { layout: "5.1", downmix });
    expectSame(render(scene, { layout: "stereo", downmix, stereoDownmix }), matrix(five));
  });
});

it.each([
  ["5.1", { downmix: "direct" }],
  ["5.1", { downmix: "master" }],
  ["stereo", { downmix: "master" }],
  ["stereo", { downmix: "room-balance", stereoDownmix: "direct" }],
  ["7.1", { downmix: "room-balance" }],
])("leaves %s as it is with %j", (layout, options) => {
  expectSame(render(scene, { layout, ...options }), render(scene, { layout }));
});

const single = (element, dbmd) =>
  readBytesAsMaster(
    masterBytes(admXml(programme(["AO_1001"]), element), [noise(8, 1)], { chunks: dbmd ? [dbmdChunk(dbmd)] : [] }),
  );
const objectAt = (...position) => sound(1, block(cartesian(...position)));
const gainsOf = (master, options) => render(master, options, [Float32Array.of(1)]).map(([gain]) => gain);
const near = (gains) => gains.map((gain) => expect.closeTo(gain, 3));

describe.each(["ambisonic", "bs2127"])("with the method %s", (method) => {
  it.each([
    [[-1, 0.2258, 0], 3, [0.3473, 0, 0, 0, 0.9378, 0]],
    [[-1, 0.2258, 0], 1, [0.3473, 0, 0, 0, 0.9378, 0]],
    [[-1, 0.2258, 0], 0, [0.8208, 0, 0, 0, 0.5713, 0]],
    [[1, -0.2258, 1], 3, [0, 0, 0, 0, 0, 1.2851]],
    [[1, -0.2258, 1], 1, [0, 0, 0, 0, 0, 1]],
    [[1, -0.2258, 1], 4, [0, 0.5713, 0, 0, 0, 0.8208]],
  ])("an object at %j in a master with mode %i has its worked gains", async (position, downmix, gains) => {
    const master = await single(objectAt(...position), { downmix });
    expect(gainsOf(master, { layout: "5.1", method, downmix: "master" })).toEqual(near(gains));
  });

  it("keeps the height in 5.1.2", async () => {
    const gains = gainsOf(await single(objectAt(-1, 0, 1)), { layout: "5.1.2", method, downmix: "loro" });
    expect(gains).toEqual(near([0, 0, 0, 0, 0, 0, 1, 0]));
  });
});

it("keeps a bed's side surround out of the front with room balance, and its LFE out of stereo", async () => {
  const side = sound(1, block(`<speakerLabel>RC_Lss</speakerLabel>${cartesian(-1, 0)}`), { type: "DirectSpeakers" });
  expect(gainsOf(await single(side), { layout: "5.1", downmix: "room-balance" })).toEqual(near([0, 0, 0, 0, 1, 0]));
  const lfe = await single(feed(1, "LFE1", 45));
  expect(gainsOf(lfe, { layout: "5.1", downmix: "loro" })).toEqual([0, 0, 0, 1, 0, 0]);
  expect(gainsOf(lfe, { layout: "stereo", downmix: "loro" })).toEqual([0, 0]);
});

it.each([
  [{ downmix: 3 }, { layout: "5.1" }, ["downmix-not-applied"]],
  [{ downmix: 0 }, { layout: "5.1.4" }, []],
  [{ downmix: 0 }, { layout: "stereo" }, ["downmix-not-applied"]],
  [{ downmix: 3, stereo: 4 }, { layout: "stereo" }, []],
  [{ downmix: 3 }, { layout: "7.1" }, []],
  [{}, { layout: "stereo" }, []],
  [{ downmix: 3 }, { layout: "5.1", downmix: "master" }, ["trims-not-applied"]],
  [{ trims: { 1: [] } }, { layout: "stereo", downmix: "loro" }, []],
  [{ trims: { 1: [] } }, { layout: "stereo", downmix: "loro", stereoDownmix: "direct" }, ["trims-not-applied"]],
  [{ trims: { 1: [], 4: [3] } }, { layout: "5.1.2", downmix: "loro" }, ["trims-not-applied"]],
  [{ bypass: [1, 1, 1] }, { layout: "5.1", downmix: "loro" }, []],
  [{ trims: { 1: [] }, stereo: 3, shift: 1 }, { layout: "stereo", downmix: "master" }, ["phase-shift-not-applied"]],
  [{ trims: { 1: [] }, stereo: 3, shift: 1 }, { layout: "5.1", downmix: "master" }, []],
  [undefined, { layout: "5.1", downmix: "master" }, ["downmix-unstated"]],
  [{}, { layout: "7.1", downmix: "loro" }, ["downmix-unused"]],
])("for a master with %j and the options %j, says %j", async (dbmd, options, codes) => {
  expect(codesOf(new Renderer(await single(objectAt(0, 1), dbmd), options))).toEqual(codes);
});

it("says that room balance does not move a polar object, unless it is converted", async () => {
  const master = await single(sound(1, block(polar(70))));
  const options = { layout: "5.1", downmix: "room-balance" };
  expect(codesOf(new Renderer(master, options))).toEqual(["room-balance-polar"]);
  expect(gainsOf(master, { ...options, conversion: "to_cartesian" })).toEqual(near([0, 0, 0, 0, 1, 0]));
});

const { path } = scratch({ "in.wav": sceneBytes(SECONDS, { chunks: [dbmdChunk({ downmix: 3, stereo: 3 })] }) });

it("takes both modes from the file, and leaves other layouts of the pass alone", async () => {
  const options = { layout: ["7.1", "5.1", "2.0"], downmix: "master", format: "f32" };
  const { outputs } = await renderFile(path("in.wav"), path("{layout}.wav"), options);
  const [seven, five, two] = outputs.map((output) => readWave(output.path).channels());
  expectSame(seven, render(scene, { layout: "7.1" }));
  expectSame(five, loro(seven));
  expectSame(two, stereo([-a, a], [-b, b])(five));
});
