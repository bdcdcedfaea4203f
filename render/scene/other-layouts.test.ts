// The named layouts beyond BS.2051's, on rendered audio.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { getLayout } from "../../layouts/named-layouts.js";
import { sn3d } from "../../testkit/harmonics.js";
import { object, position, trackUid } from "../../testkit/master.js";
import { HALF_POWER, hoaPack, inner, oneObject, sounding, source, steadyGains, tags } from "../../testkit/scene.js";

const H = HALF_POWER;
const inRoom = (X, Y, Z) => oneObject(position({ X, Y, Z }) + tags({ cartesian: 1 }));
const towards = (azimuth, elevation = 0, others = {}) => oneObject(source({ azimuth, elevation, ...others }));
const FIVE_ONE = ["M+030", "M-030", "M+000", "LFE1", "M+110", "M-110"];
const fiveOneBed =
  object("AO_1001", ["AP_00010003"], [1, 2, 3, 4, 5, 6]) +
  FIVE_ONE.map((_, index) => trackUid(index + 1, `AC_0001000${index + 1}`, "AP_00010003")).join("");
const anyObject = fc.oneof(
  fc
    .tuple(fc.integer({ min: -180, max: 180 }), fc.integer({ min: -90, max: 90 }), fc.constantFrom(0, 40))
    .map(([azimuth, elevation, width]) => towards(azimuth, elevation, { width })),
  fc
    .array(fc.integer({ min: -10, max: 10 }), { minLength: 3, maxLength: 3 })
    .map((tenths) => inRoom(...tenths.map((t) => t / 10))),
);

describe.each(["ambisonic", "bs2127"])("by the method %s", (method) => {
  const gains = (elements, layout) => steadyGains(elements, { layout, method });

  test.each(["3.0", "quad", "5.0", "7.0", "7.1.6", "9.1.4", "3.1.2", "7.1.2", "9.1.6"])(
    "an object at a loudspeaker of %s plays there alone",
    async (layout) => {
      for (const { name, nominal, room } of getLayout(layout).channels.filter(({ lfe }) => !lfe)) {
        expect(sounding(await gains(towards(nominal.azimuth, nominal.elevation), layout))).toEqual({ [name]: 1 });
        expect(sounding(await gains(inRoom(...room), layout))).toEqual({ [name]: 1 });
      }
    },
  );

  test.each([
    ["quad", "the centre", towards(0), { "M+030": H, "M-030": H }],
    ["quad", "the room's middle", inRoom(0, 0, 0), { "M+030": 0.5, "M-030": 0.5, "M+110": 0.5, "M-110": 0.5 }],
    ["3.0", "the left surround", towards(110), { "M+030": H }],
    ["3.0", "the back", towards(180), { "M+030": 0.5, "M-030": 0.5 }],
    ["3.0", "the right back corner", inRoom(1, -1, 0), { "M-030": 1 }],
    ["7.1.6", "the ceiling's middle", inRoom(0, 0, 1), { "U+090": H, "U-090": H }],
    ["9.1.4", "the left top side", inRoom(-1, 0, 1), { "U+045": H, "U+135": H }],
    ["mono", "the centre", towards(0), { "M+000": 1 }],
    ["mono", "the left", towards(30), { "M+000": H }],
    ["mono", "the left surround", towards(110), { "M+000": 0.5 }],
  ])("%s plays %s", async (layout, _, elements, expected) => {
    expect(sounding(await gains(elements, layout))).toEqual(expected);
  });

  test("5.0 and 7.0 are 5.1 and 7.1 with no LFE, and mono is stereo summed at −3 dB", async () => {
    const property = fc.asyncProperty(anyObject, async (elements) => {
      expect(sounding(await gains(elements, "5.0"))).toEqual(sounding(await gains(elements, "5.1")));
      expect(sounding(await gains(elements, "7.0"))).toEqual(sounding(await gains(elements, "7.1")));
      const [[left, right], [mono]] = [await gains(elements, "stereo"), await gains(elements, "mono")];
      expect(mono).toBeCloseTo((left + right) * Math.SQRT1_2, 6);
    });
    await fc.assert(property, { numRuns: 12 });
  });

  test("an object keeps its power anywhere, and loses at most 3 dB behind 3.0", async () => {
    const layouts = fc.constantFrom("3.0", "quad", "7.1.6", "9.1.4");
    const property = fc.asyncProperty(anyObject, layouts, async (elements, layout) => {
      const heard = await gains(elements, layout);
      expect(inner(heard, heard)).toBeGreaterThan(layout === "3.0" ? 0.4999 : 0.9999);
      expect(inner(heard, heard)).toBeLessThan(1.0001);
    });
    await fc.assert(property, { numRuns: 30 });
  });
});

/** The downmixes 1/0, 3/0 and 2/2 of ITU-R BS.775: a row for each output, over L R C LFE Ls Rs. */
test.each([
  ["mono", [[H, H, 1, 0, 0.5, 0.5]]],
  [
    "3.0",
    [
      [1, 0, 0, 0, H, 0],
      [0, 1, 0, 0, 0, H],
      [0, 0, 1, 0, 0, 0],
    ],
  ],
  [
    "quad",
    [
      [1, 0, H, 0, 0, 0],
      [0, 1, H, 0, 0, 0],
      [0, 0, 0, 0, 1, 0],
      [0, 0, 0, 0, 0, 1],
    ],
  ],
])("a 5.1 bed folds to %s as BS.775 says, and the LFE is reported lost", async (layout, rows) => {
  for (const input of FIVE_ONE.keys()) {
    const heard = await steadyGains(
      fiveOneBed,
      { layout },
      FIVE_ONE.map((_, track) => Number(track === input)),
    );
    expect(Array.from(heard, (gain) => Number(gain.toFixed(5)))).toEqual(rows.map((row) => row[input]));
    expect(heard.findings.map(({ code }) => code)).toEqual(["lfe-dropped"]);
  }
});

test.each(["7.1.6", "9.1.4"])("%s keeps the LFE of a 5.1 bed, and gives its surrounds to the rears", async (layout) => {
  const heard = await steadyGains(fiveOneBed, { layout }, [0, 0, 0, 0.5, 0.25, 0]);
  expect([sounding(heard), heard.findings]).toEqual([{ LFE1: 0.5, "M+135": 0.25 }, []]);
});

test("a downmix reaches 5.0 as it does 5.1, and mono never cancels the surrounds", async () => {
  expect(sounding(await steadyGains(inRoom(-1, 0, 0), { layout: "5.0", downmix: "loro" }))).toEqual({ "M+110": 1 });
  const [mono] = await steadyGains(inRoom(-1, -1, 0), { layout: "mono", stereoDownmix: "ltrt-pro-logic" });
  expect(mono).toBeCloseTo(10 ** (-3 / 20) * Math.SQRT1_2, 6);
});

test.each(["3.0", "quad", "5.0", "7.0", "7.1.6", "9.1.4"])(
  "HOA from a loudspeaker of %s is loudest there",
  async (layout) => {
    for (const { name, nominal } of getLayout(layout).channels.filter(({ lfe }) => !lfe)) {
      const heard = await steadyGains(hoaPack(5), { layout }, sn3d(5, nominal));
      expect(heard.names[heard.indexOf(Math.max(...heard))]).toBe(name);
    }
  },
);
