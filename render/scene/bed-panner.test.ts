import { expect, test } from "vitest";
import { parseLayoutFile } from "../../layouts/layout-file.js";
import { sn3d } from "../../testkit/harmonics.js";
import { cartesian, object, polar, position, trackUid } from "../../testkit/master.js";
import { bedChannel, HALF_POWER, inner, largestGap, sounding, steadyGains } from "../../testkit/scene.js";

const heard = async (elements, layout) => sounding(await steadyGains(elements, { layout }));
const atmos = (label, X, Y, Z = 0) => bedChannel(label, position({ X, Y, Z }));

const SEVEN_ONE = parseLayoutFile(
  JSON.stringify({
    speakers: [
      ...Object.entries({ L: 30, R: -30, C: 0, Lss: 90, Rss: -90, Lrs: 135, Rrs: -135 }).map(([name, az], channel) => ({
        channel,
        names: name,
        position: { az, el: 0 },
      })),
      { channel: 7, names: "LFE1" },
    ],
  }),
).layout;

/** One channel of the common 5.1.4 pack, in the order of its labels. */
async function fromFiveOneFour(label, layout) {
  const labels = ["M+030", "M-030", "M+000", "LFE1", "M+110", "M-110", "U+030", "U-030", "U+110", "U-110"];
  const numbers = ["01", "02", "03", "04", "05", "06", "0d", "0f", "10", "12"];
  const tracks = numbers.map((_, index) => index + 1);
  const uids = numbers.map((number, index) => trackUid(index + 1, `AC_000100${number}`, "AP_00010005"));
  const values = labels.map((other) => (other === label ? 1 : 0));
  return sounding(await steadyGains(object("AO_1001", ["AP_00010005"], tracks) + uids.join(""), { layout }, values));
}

test.each([
  ["M+110", "7.1.2", { "M+135": 1 }],
  ["U+030", "7.1.2", { "U+090": 1 }],
  ["U-110", "7.1.2", { "U-090": 1 }],
  ["U+030", "9.1.6", { "U+045": 1 }],
  ["U-110", "9.1.6", { "U-135": 1 }],
  ["M-110", "3.1.2", { "M-030": HALF_POWER }],
  ["U+110", "3.1.2", { "U+045": 1 }],
  ["LFE1", "3.1.2", { LFE1: 1 }],
  ["U+110", "0+5+0", { "M+110": 1 }],
  ["LFE1", "0+2+0", {}],
])("%s of a 5.1.4 bed on %s", async (label, layout, expected) => {
  expect(await fromFiveOneFour(label, layout)).toEqual(expected);
});

const ATMOS_BED = [
  [["RC_L", -1, 1], "M+030", "M+030", "L"],
  [["RC_C", 0, 1], "M+000", "M+000", "C"],
  [["RC_LFE", -1, 1, -1], "LFE1", "LFE1", "LFE1"],
  [["RC_Lss", -1, 0], "M+090", "M+030", "Lss"],
  [["RC_Rrs", 1, -1], "M-135", "M-030", "Rrs"],
];

test.each(ATMOS_BED)("the Atmos bed channel %j finds its loudspeaker", async (channel, cinema, frontal, free) => {
  for (const layout of ["7.1.2", "9.1.6"]) expect(await heard(atmos(...channel), layout)).toEqual({ [cinema]: 1 });
  expect(await heard(atmos(...channel), "3.1.2")).toEqual({ [frontal]: 1 });
  expect(await heard(atmos(...channel), SEVEN_ONE)).toEqual({ [free]: 1 });
});

test("an Atmos top channel stays overhead", async () => {
  const top = atmos("RC_Lts", -1, 0, 1);
  for (const layout of ["7.1.2", "9.1.6"]) expect(await heard(top, layout)).toEqual({ "U+090": 1 });
  expect(await heard(top, "3.1.2")).toEqual({ "U+045": 1 });
  expect(await heard(top, "4+7+0")).toEqual({ "U+045": HALF_POWER, "U+135": HALF_POWER });
});

test("on a free layout a bed goes by position, or is panned", async () => {
  expect(await heard(bedChannel("Side", polar(-90)), SEVEN_ONE)).toEqual({ Rss: 1 });
  expect(await heard(bedChannel("M+060", polar(60)), SEVEN_ONE)).toEqual({ L: HALF_POWER, Lss: HALF_POWER });
  expect(await heard(bedChannel("LFE2", polar(-45, -30)), SEVEN_ONE)).toEqual({ LFE1: 1 });
  const panned = await steadyGains(bedChannel("", cartesian(0.3, -0.2, 0.5)), { layout: SEVEN_ONE });
  expect([inner(panned, panned), panned[7]]).toEqual([expect.closeTo(1, 6), 0]);
});

test("Ambisonic output encodes a bed at its position, and says that it drops the LFE", async () => {
  const gains = await steadyGains(bedChannel("U+045", polar(45, 30)), { layout: "ambix:3" });
  expect(largestGap(gains, sn3d(3, { azimuth: 45, elevation: 30 }))).toBeLessThan(1e-6);
  const lfe = await steadyGains(bedChannel("LFE1", polar(45, -30)), { layout: "ambix:1" });
  expect([sounding(lfe), lfe.findings.map(({ code }) => code)]).toEqual([{}, ["lfe-dropped"]]);
});

test("RC_LFE is LFE1 whatever its position and its frequencies", async () => {
  const lfe = atmos("RC_LFE", 1, 1, -1);
  const wide = lfe.replace("</audioChannelFormat>", '<frequency typeDefinition="lowPass">250</frequency>$&');
  for (const elements of [lfe, wide]) expect(await heard(elements, "9+10+3")).toEqual({ LFE1: 1 });
});
