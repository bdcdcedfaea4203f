import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { angleBetween, unitVector } from "../../layouts/geometry.js";
import { loudspeakersOf } from "../../layouts/layout.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { DEFAULT_SCREEN } from "../../layouts/screen.js";
import { directions } from "../../testkit/layouts.js";
import { block as blockOf, cartesian, sound } from "../../testkit/master.js";
import { HALF_POWER, inner, largestGap, oneObject, sounding, source, steadyGains } from "../../testkit/scene.js";

const zone = (bounds) => `<zoneExclusion><zone ${bounds}/></zoneExclusion>`;
const polarZone = (from, to, low = -90, high = 90) =>
  zone(`minAzimuth="${from}" maxAzimuth="${to}" minElevation="${low}" maxElevation="${high}"`);
const divergence = (value, range = 'azimuthRange="30"') => `<objectDivergence ${range}>${value}</objectDivergence>`;

describe.each(["ambisonic", "bs2127"])("%s", (method) => {
  const gains = (block, layout = "4+7+0") => steadyGains(oneObject(block), { layout, method });
  const heard = async (block, layout) => sounding(await gains(block, layout));

  test("an offset takes a source through the listener to the other side", async () => {
    const inner = '<positionOffset coordinate="distance">-1.5</positionOffset>';
    const elements = sound(1, blockOf(source({ azimuth: -135, elevation: -30, distance: 0.5 })), { inner });
    expect(sounding(await steadyGains(elements, { layout: "4+7+0", method }))).toEqual(
      await heard(source({ azimuth: 45, elevation: 30 })),
    );
  });

  test("divergence shares power as v : 1 − v : v, from nothing on", async () => {
    for (const value of [0, 1e-6, 0.2, 0.5, 1 - 1e-6, 1]) {
      const expected = [value, value, 1 - value].map((share) => Math.sqrt(share / (1 + value)));
      for (const block of [source() + divergence(value), cartesian(0, 1) + divergence(value, 'positionRange="1"')])
        expect(largestGap(expected, await gains(block))).toBeLessThan(1e-6);
    }
  });

  test("excluded loudspeakers are silent, and the power stays", async () => {
    const speakers = getLayout("4+7+0").channels;
    const blocks = fc.oneof(
      fc.tuple(directions, fc.nat(360)).map(([at, width]) => source({ ...at, width }) + divergence(0.3)),
      fc
        .tuple(fc.nat(10), fc.nat(10))
        .map(([x, size]) => `${cartesian(x / 5 - 1, 0.3, 0.5)}<width>${size / 10}</width>`),
    );
    await fc.assert(
      fc.asyncProperty(blocks, fc.integer({ min: -180, max: 60 }), async (block, from) => {
        const output = await gains(block + polarZone(from, from + 120));
        const inZone = ({ nominal }) => nominal.azimuth >= from && nominal.azimuth <= from + 120;
        expect(output.filter((gain, index) => gain !== 0 && inZone(speakers[index]))).toEqual([]);
        expect(inner(output, output)).toBeCloseTo(1, 5);
      }),
      { numRuns: 20 },
    );
  });

  test("excluded power goes to the nearest in the layer, or a layer down", async () => {
    expect(await heard(source() + polarZone(0, 0))).toEqual({ "M+030": HALF_POWER, "M-030": HALF_POWER });
    expect(await heard(source({ azimuth: 135, elevation: 30 }) + polarZone(-180, 180, 20))).toEqual({ "M+135": 1 });
    expect(await heard(source() + polarZone(-180, 180))).toEqual({ "M+000": 1 });
  });

  test("in the room, an excluded side loudspeaker takes its row along", async () => {
    expect(await heard(cartesian(1, 0) + polarZone(90, 90))).toEqual({ "M-030": HALF_POWER, "M-135": HALF_POWER });
  });

  test("channel lock picks the nearest loudspeaker, if it is near enough", async () => {
    const speakers = loudspeakersOf(getLayout("4+7+0"));
    await fc.assert(
      fc.asyncProperty(directions, async (at) => {
        const angleTo = ({ real }) => angleBetween(unitVector(real), unitVector(at));
        const [[name, gain], ...others] = Object.entries(await heard(source({ ...at, channelLock: 1 })));
        expect([gain, others]).toEqual([1, []]);
        expect(angleTo(speakers.find((speaker) => speaker.name === name))).toBeCloseTo(
          Math.min(...speakers.map(angleTo)),
          2,
        );
      }),
      { numRuns: 20 },
    );
    const within = (limit) => heard(`${source({ azimuth: 10 })}<channelLock maxDistance="${limit}">1</channelLock>`);
    expect(await within(0.18)).toEqual({ "M+000": 1 });
    expect(await within(0.17)).toEqual(await heard(source({ azimuth: 10 })));
  });

  test("screen-related objects follow the layout's screen, unless it has none", async () => {
    const wide = { ...getLayout("4+7+0"), screen: { ...DEFAULT_SCREEN, widthAzimuth: 116 } };
    const locked = source().replace('"azimuth"', '"azimuth" screenEdgeLock="right"');
    expect(await heard(source({ azimuth: 15, screenRef: 1 }), wide)).toEqual({ "M+030": 1 });
    expect(await heard(source({ azimuth: 30 }), wide)).toEqual({ "M+030": 1 });
    expect(await heard(locked, wide)).toEqual(await heard(source({ azimuth: -58 })));
    expect(await heard(locked, { ...wide, screen: null })).toEqual({ "M+000": 1 });
  });
});
