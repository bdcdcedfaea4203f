import fc from "fast-check";
import { expect, it } from "vitest";
import { steadyRender } from "../../testkit/input.js";
import {
  admXml,
  block,
  buildMaster,
  clock,
  object,
  polar,
  programme,
  refs,
  sound,
  timed,
} from "../../testkit/master.js";
import { repaired } from "../../testkit/repairs.js";

/** A millisecond is 48 frames. */
const FRAMES = 480;
const masterOf = (tracks, ...elements) => buildMaster({ xml: admXml(...elements), tracks, frames: FRAMES });
const group = (id, held, inner = "", attributes = "") =>
  object(id, [], [], refs("audioObjectID", ...held) + inner, attributes);
const offset = (degrees) => `<positionOffset coordinate="azimuth">${degrees}</positionOffset>`;
const span = (start, duration) =>
  `start="${clock(start / 1000)}"${duration ? ` duration="${clock(duration / 1000)}"` : ""}`;
const set = (id, inner) => `<alternativeValueSet alternativeValueSetID="${id}">${inner}</alternativeValueSet>`;

/** Also holds that `repair` writes a file that passes strict mode and sounds the same. */
async function heard(bytes, options = {}) {
  const { channels, codes } = await steadyRender(bytes, options);
  expect((await steadyRender(await repaired(bytes), { ...options, strict: true })).channels).toEqual(channels);
  return { channels, codes };
}

const level = fc.record({
  gain: fc.constantFrom(1, 0.5, 2),
  mute: fc.constantFrom(false, false, false, false, false, true),
  turn: fc.constantFrom(0, 10, -25),
  start: fc.nat(3),
  duration: fc.option(fc.integer({ min: 2, max: 9 }), { freq: 2 }),
});

it("multiplies gains, adds offsets, and holds mute and time spans, at any depth", () =>
  fc.assert(
    fc.asyncProperty(fc.array(level, { minLength: 2, maxLength: 5 }), fc.boolean(), async (levels, isTimed) => {
      const values = ({ gain, mute, turn }) => `<gain>${gain}</gain><mute>${Number(mute)}</mute>${offset(turn)}`;
      const [leaf, ...parents] = levels;
      const place = polar(30 - levels.reduce((sum, { turn }) => sum + turn, 0));
      const blocks = isTimed
        ? [0, 1].map((n) => block(place, timed(n / 1000, n ? 0.01 : 0.001))).join("")
        : block(place);
      const bytes = masterOf(
        1,
        sound(1, blocks, { inner: values(leaf), attributes: span(leaf.start, leaf.duration) }),
        ...parents.map((each, depth) =>
          group(
            `AO_200${depth}`,
            [depth ? `AO_200${depth - 1}` : "AO_1001"],
            values(each),
            span(each.start, each.duration),
          ),
        ),
      );
      const gain = levels.reduce((product, each) => product * (each.mute ? 0 : each.gain), 1);
      const plays = (frame) =>
        levels.every(({ start, duration }) => frame >= 48 * start && frame < 48 * (start + (duration ?? 99)));
      const [left, ...others] = (await heard(bytes)).channels;
      expect(Math.max(...left.map((sample, frame) => Math.abs(sample - (plays(frame) ? gain : 0))))).toBeLessThan(1e-5);
      expect(Math.max(...others.flat().map(Math.abs))).toBeLessThan(1e-5);
    }),
    { numRuns: 25 },
  ));

it("is a repair only where it changes something", async () => {
  const under = (...parts) => masterOf(1, sound(1, block(polar(30))), group("AO_2001", ["AO_1001"], ...parts));
  expect((await steadyRender(under("<mute>1</mute>"))).findings).toMatchObject([
    { severity: "repair", element: "AO_2001" },
  ]);
  expect((await steadyRender(under("", span(0, 9)))).codes).toEqual(["values-inherited"]);
  expect((await steadyRender(under("<gain>1</gain>", span(0, 10)))).codes).toEqual([]);
});

it("keeps the blocks where they are in the programme when a parent starts late", async () => {
  const path = sound(1, [30, -30, 110].map((azimuth, n) => block(polar(azimuth), timed(n * 0.003, 0.003))).join(""));
  const whole = (await steadyRender(masterOf(1, path))).channels;
  const { channels } = await heard(masterOf(1, path, group("AO_2001", ["AO_1001"], "", span(3))));
  expect(channels).toEqual(whole.map((samples) => samples.fill(0, 0, 144)));
});

it("gives an object that two programmes reach the values of each way to it", async () => {
  const bytes = masterOf(
    2,
    programme(["AO_1002"]),
    programme(["AO_2001"], "1002", refs("alternativeValueSetID", "AVS_2001_0001")),
    programme(["AO_2001"], "1003"),
    sound(1, block(polar(30))),
    sound(2, block(polar(-30)), { inner: `${refs("audioObjectID", "AO_1001")}<gain>0.5</gain>` }),
    group("AO_2001", ["AO_1001"], `<mute>1</mute>${set("AVS_2001_0001", "<gain>0.25</gain><mute>0</mute>")}`),
  );
  for (const [id, expected] of Object.entries({ APR_1001: [0.5, 0.25], APR_1002: [0.25, 0], APR_1003: [0, 0] })) {
    const [left, right] = (await heard(bytes, { programme: id })).channels;
    expect([left[0], right[0]]).toEqual(expected.map((gain) => expect.closeTo(gain, 5)));
  }
});

it("renders, and does not rewrite, what has no form with values on the leaves alone", async () => {
  const bytes = masterOf(
    1,
    programme(["AO_2001"], "1001", refs("alternativeValueSetID", "AVS_2001_0001", "AVS_1001_0001")),
    sound(1, block(polar(30)), { inner: set("AVS_1001_0001", "<gain>0.5</gain>") }),
    group("AO_2001", ["AO_1001"], set("AVS_2001_0001", "<gain>0.5</gain>")),
  );
  expect((await steadyRender(bytes)).channels[0][0]).toBeCloseTo(0.25, 5);
  await expect(repaired(bytes)).rejects.toMatchObject({ code: "repair-impossible" });
});
