import { expect, it } from "vitest";
import { measureLoudness } from "../../deliver/node/meter-file.js";
import { parseLayoutFile } from "../../layouts/layout-file.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { routesOf } from "../../testkit/input.js";
import { admXml, buildMaster, object, pack, pcm24, refs, trackUid, uid } from "../../testkit/master.js";
import { scratch } from "../../testkit/render.js";
import { commonChannel, laterDefinitions } from "./later-definitions.js";

const folder = scratch();
const idsOf = (channels) => channels.split(" ").map((number) => `AC_00010${number}`);

/** `named` is the pack that the object names, if that is another. */
function bed(packId, channels, { named = packId, more = "", ...parts } = {}) {
  const uids = idsOf(channels).map((id, index) => trackUid(index + 1, id, packId));
  const tracks = uids.map((_, index) => index + 1);
  const xml = admXml(object("AO_1001", [named], tracks), ...uids, more);
  return buildMaster({ xml, tracks: tracks.length, frames: 30, ...parts });
}

const SEVEN_ONE = "M+030 M-030 M+000 LFE1 M+090 M-090 M+135 M-135";
const DOLBY_712 = "001 002 003 004 00a 00b 01c 01d 013 014";
const DOLBY_220 = "018 019 003 01c 01d 001 002 009 00a 00b 022 023 00e 00c 01e 01f 013 014 011 015 016 017";
const CARTESIAN_71 = "801 802 803 804 80a 80b 805 806";
const namesOf = (layout) => getLayout(layout).channels.map(({ name }) => name);

it.each([
  ["AP_00010016", DOLBY_712, "7.1.2", `${SEVEN_ONE} U+090 U-090`],
  [
    "AP_00010016",
    "001 002 003 004 00b 00c 01c 01d 013 014",
    "22.2",
    "M+030 M-030 M+000 LFE1 M-090 T+000 M+135 M-135 U+090 U-090",
  ],
  ["AP_00010010", "001 002 003 004 005 006 00d 00f 010 012 015", "4+5+1", namesOf("4+5+1").join(" ")],
  [
    "AP_00010010",
    DOLBY_220,
    "22.2",
    namesOf("22.2")
      .filter((name) => !name.startsWith("LFE"))
      .join(" "),
  ],
  [
    "AP_00010019",
    "001 002 003 004 00a 00b 01c 01d 018 019 022 023 013 014 01e 01f",
    "9.1.6",
    namesOf("9.1.6").join(" "),
  ],
  ["AP_00010803", "801 802 803 804 805 806", "5.1", namesOf("5.1").join(" ")],
  ["AP_00010819", `${CARTESIAN_71} 818 819 80d 80f 813 814 810 812`, "9.1.6", namesOf("9.1.6").join(" ")],
])("plays each track of %s (%s) on its own loudspeaker of %s", async (packId, channels, layout, routes) => {
  const chna = idsOf(channels).map((id, index) => {
    return { track: index + 1, uid: uid(index + 1), formatId: `AT${id.slice(2)}_01`, packId };
  });
  const nested = { named: "AP_00011001", more: pack("AP_00011001", [], refs("audioPackFormatID", packId)) };
  for (const parts of [{}, nested, { xml: null, chna }])
    expect(await routesOf(bed(packId, channels, parts), { layout })).toMatchObject({ routes, codes: [] });
});

it("gives each pack as many loudspeakers in each layer as its name says", () => {
  for (const { name, channelIds } of laterDefinitions().packs.values()) {
    const speakers = channelIds.map(commonChannel).filter(({ lowPass }) => !lowPass);
    const heights = speakers.map(({ blocks: [{ position }] }) => Math.sign(position.Z ?? position.elevation));
    expect(name).toContain(`(${[1, 0, -1].map((layer) => heights.filter((each) => each === layer).length).join("+")})`);
  }
});

it("folds 22.0 down as 22.2", async () => {
  const full = DOLBY_220.replace("01c", "020 01c").replace("00a", "021 00a");
  const { routes } = await routesOf(bed("AP_00010009", full), { layout: "7.1" });
  const expected = routes.split(" ").filter((route) => !route.startsWith("LFE"));
  expect((await routesOf(bed("AP_00010010", DOLBY_220), { layout: "7.1" })).routes).toBe(expected.join(" "));
});

it("takes an empty copy of a pack of two forms for either", async () => {
  const bytes = bed("AP_00010016", DOLBY_712, { more: pack("AP_00010016", []) });
  expect((await routesOf(bytes, { layout: "7.1.2" })).codes).toEqual(["common-definition-empty"]);
});

it("sends a Cartesian bed to its own directions where there is no room, and meters it so", async () => {
  const speakers = [30, -30, 0, 90, -90, 135, -135].map((az) => ({ name: `at${az}`, position: { az, el: 0 } }));
  const { layout } = parseLayoutFile(JSON.stringify({ speakers }));
  const { routes } = await routesOf(bed("AP_0001080f", CARTESIAN_71), { layout });
  expect(routes).toBe("at30 at-30 at0 - at90 at-90 at135 at-135");
  const audio = pcm24(8, 19200, (track, frame) => (track === 6 ? 0.1 * Math.sin((Math.PI * frame) / 24) : 0));
  const { loudness } = await measureLoudness(folder.write("rear.wav", bed("AP_0001080f", CARTESIAN_71, { audio })));
  expect(loudness.integrated).toBeCloseTo(-23, 1);
});
