import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { noise, worstError } from "../../testkit/dsp.js";
import { block, object, sound, timed, trackUid } from "../../testkit/master.js";
import {
  bedChannel,
  decibels,
  energyOf,
  hoaPack,
  impulse,
  oneObject,
  render,
  responseAt,
  source,
} from "../../testkit/scene.js";

const NOISE = noise(2400, 1, 0.5);
const ROTATE = { yaw: 70, pitch: 10, roll: -20 };
const LOCKED = "<headLocked>1</headLocked>";
const BYPASS = '<headphoneVirtualise bypass="1"/>';
const hear = (elements, options, tracks = [NOISE]) => render(elements, tracks, { layout: "binaural", ...options });
const codes = ({ findings }) => findings.map(({ code }) => code);
const firstOrder = [1, 2, 3, 4].map((seed) => noise(1000, seed, 0.5));

describe("the scene", () => {
  test("a source on the left is earlier and louder in the left ear, and its mirror image swaps the ears", async () => {
    const [[near, far], mirrored] = await Promise.all(
      [90, -90].map((azimuth) => hear(oneObject(source({ azimuth })), {}, [impulse(600, 300)])),
    );
    const [nearPhase, farPhase] = [near, far]
      .map((ear) => responseAt(ear, 400, 300))
      .map(([re, im]) => Math.atan2(im, re));
    // Long waves are 3a/c later on the far side of a sphere, here of a head's radius.
    expect(Math.abs((nearPhase - farPhase) / (2 * Math.PI * 400) - (3 * 0.0875) / 343)).toBeLessThan(100e-6);
    expect(decibels(energyOf([near]) / energyOf([far]))).toBeGreaterThan(10);
    expect(worstError([far, near], mirrored)).toBeLessThan(1e-6);
  });

  test("a bed channel, a turned object and seventh-order HOA all sound as an object in their direction", async () => {
    const there = oneObject(source({ azimuth: 110 }));
    const expected = await hear(there);
    expect(worstError(await hear(bedChannel("M+110")), expected)).toBeLessThan(2e-6);
    expect(
      worstError(await hear(oneObject(source({ azimuth: 20 })), { rotate: { yaw: 90, pitch: 0, roll: 0 } }), expected),
    ).toBeLessThan(2e-6);
    const encoded = await render(there, [NOISE], { layout: "ambix:7" });
    expect(worstError(await hear(hoaPack(7), {}, encoded), expected)).toBeLessThan(2e-6);
  });

  test("twice the distance is half the amplitude", async () => {
    const [near, far] = await Promise.all(
      [1, 2].map((distance) => hear(oneObject(source({ azimuth: 40, width: 50, distance })))),
    );
    expect(
      worstError(
        near.map((ear) => ear.map((sample) => sample / 2)),
        far,
      ),
    ).toBeLessThan(1e-6);
  });

  test("orders above 7 are cut, with a warning", async () => {
    const ears = await hear(
      hoaPack(8),
      {},
      Array.from({ length: 81 }, (_, acn) => (acn < 64 ? new Float32Array(10) : impulse(10))),
    );
    expect([energyOf(ears), codes(ears)]).toEqual([0, ["hoa-order-dropped"]]);
  });

  test("the block size changes nothing", async () => {
    const elements =
      oneObject(source({ azimuth: 30, diffuse: 0.5 })) + sound(2, block(source({ azimuth: -10 }) + BYPASS));
    const hearIn = (blockSize) => hear(elements, { blockSize }, [NOISE, NOISE]);
    const whole = await hearIn(Infinity);
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: 1500 }), async (size) => worstError(await hearIn(size), whole) === 0),
      { numRuns: 3 },
    );
  });
});

describe("straight to the ears", () => {
  const pair =
    object("AO_1001", ["AP_00050001"], [1, 2]) +
    trackUid(1, "AC_00050002", "AP_00050001") +
    trackUid(2, "AC_00050001", "AP_00050001");

  test("a Binaural pack is neither filtered nor turned, and gets no warning", async () => {
    const tracks = [NOISE, noise(2400, 2)];
    const ears = await hear(pair, { rotate: ROTATE }, tracks);
    expect([worstError(ears, tracks.toReversed()), codes(ears)]).toEqual([0, []]);
  });

  test("the LFE is left out with a warning, unless it is given a gain", async () => {
    const without = await hear(bedChannel("LFE1"));
    expect([energyOf(without), codes(without)]).toEqual([0, ["lfe-dropped"]]);
    const added = await hear(bedChannel("LFE1"), { lfeGainDb: -6, rotate: ROTATE });
    const expected = NOISE.map((sample) => sample * Math.SQRT1_2 * 10 ** (-6 / 20));
    expect(worstError(added, [expected, expected])).toBeLessThan(1e-7);
    expect(codes(added)).toEqual([]);
    expect(codes(await hear(bedChannel("LFE1"), { layout: "5.1", lfeGainDb: 0 }))).toEqual(["headphone-option-unused"]);
  });

  test.each([
    ["an object", oneObject(source({ azimuth: 15, width: 30, diffuse: 0.2 }) + BYPASS), [NOISE]],
    ["a bed channel", bedChannel("M-110", BYPASS), [NOISE]],
    ["HOA", hoaPack(1).replaceAll("</audioBlockFormat>", `${BYPASS}$&`), firstOrder],
  ])("%s with bypass is panned as for stereo", async (_, elements, tracks) => {
    const ears = await hear(elements, {}, tracks);
    expect(energyOf(ears)).toBeGreaterThan(10);
    expect(worstError(ears, await hear(elements, { layout: "0+2+0" }, tracks))).toBe(0);
  });

  test("bypass holds block by block", async () => {
    const blocks = (...inners) =>
      oneObject(
        inners.map((inner, index) => block(source({ azimuth: 20 }) + inner, timed(0.02 * index, 0.02))).join(""),
      );
    const silent = "<gain>0</gain>";
    const [filtered, panned] = [
      await hear(blocks("", silent, "")),
      await hear(blocks(silent, "", silent), { layout: "0+2+0" }),
    ];
    const sum = filtered.map((ear, side) => ear.map((sample, frame) => sample + panned[side][frame]));
    expect(worstError(await hear(blocks("", BYPASS, "")), sum)).toBeLessThan(1e-6);
  });
});

describe("headLocked", () => {
  const left = source({ azimuth: 50 });
  test.each([
    ["a block", oneObject(left + LOCKED), true, [NOISE]],
    ["an object", sound(1, block(left), { inner: LOCKED }), true, [NOISE]],
    [
      "a block against its object",
      sound(1, block(`${left}<headLocked>0</headLocked>`), { inner: LOCKED }),
      false,
      [NOISE],
    ],
    ["a bed channel", bedChannel("M+030", LOCKED), true, [NOISE]],
    ["HOA", hoaPack(1).replace("</audioObject>", `${LOCKED}$&`), true, firstOrder],
    ["no HOA", hoaPack(1), false, firstOrder],
  ])("on %s", async (_, elements, stays, tracks) => {
    const change = worstError(await hear(elements, { rotate: ROTATE }, tracks), await hear(elements, {}, tracks));
    if (stays) expect(change).toBe(0);
    else expect(change).toBeGreaterThan(0.1);
  });
});

test.each([
  ['DRR="20"', ["headphone-setting-ignored"]],
  ['DRR="130"', []],
  ['bypass="perhaps"', ["headphone-setting-ignored"]],
])("headphoneVirtualise with %s changes nothing, and warns only on headphones", async (attribute, expected) => {
  const elements = oneObject(`${source()}<headphoneVirtualise ${attribute}/>`);
  const ears = await hear(elements);
  expect([worstError(ears, await hear(oneObject(source()))), codes(ears)]).toEqual([0, expected]);
  expect(codes(await hear(elements, { layout: "5.1" }))).toEqual([]);
});

test.each([{ panner: "vbap" }, { method: "bs2127" }, { head: { filters: [] } }])("refuses %o", (options) =>
  expect(hear(oneObject(source()), options)).rejects.toMatchObject({ name: "UsageError" }),
);
