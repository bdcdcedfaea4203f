import { expect, it } from "vitest";
import { ATMOS_BREACHES, ATMOS_FRAMES, ATMOS_XML, edited } from "../../testkit/atmos.js";
import { cartesian, polar, refs } from "../../testkit/master.js";
import { bytesSource } from "../bw64/bytes.js";
import { wholeSource } from "../bw64/xml-chunks.js";
import { checkProfile, PROFILE_RULES } from "./check-profile.js";

const FORMAT = { sampleFormat: "s24", sampleRate: 48000, channelCount: 12 };
const check = (xml, audio = undefined) =>
  checkProfile({ xml: wholeSource(bytesSource(Buffer.from(xml))), audio }, "atmos");
const broken = async (...given) => (await check(...given)).map(({ code }) => code);

it("passes a master as Dolby's tools write it, with its audio or without", async () => {
  expect(await check(ATMOS_XML)).toEqual([]);
  expect(await check(ATMOS_XML, { format: FORMAT, frameCount: ATMOS_FRAMES })).toEqual([]);
});

it.each(PROFILE_RULES.atmos.map(({ name }) => name))("a changed copy fails the rule %s alone", async (name) => {
  const [, ...edits] = ATMOS_BREACHES[name];
  expect(await broken(edited(ATMOS_XML, ...edits))).toEqual([`atmos-${name}`]);
});

it.each([
  [{ sampleFormat: "f32" }, ATMOS_FRAMES, ["atmos-audio", "atmos-uid-format"]],
  [{ sampleRate: 96000 }, 2 * ATMOS_FRAMES, ["atmos-uid-format"]],
  [{ channelCount: 128 }, ATMOS_FRAMES + 4, []],
  [{ channelCount: 129 }, ATMOS_FRAMES, ["atmos-counts"]],
  [{}, ATMOS_FRAMES + 6, ["atmos-programme-length"]],
])("holds the XML against audio with %j and %i frames", async (format, frameCount, codes) => {
  expect(await broken(ATMOS_XML, { format: { ...FORMAT, ...format }, frameCount })).toEqual(codes);
});

const channelRefs = (...numbers) => refs("audioChannelFormatID", ...numbers.map((number) => `AC_0001100${number}`));
const uidRefs = (...numbers) =>
  numbers.map((number) => `<audioTrackUIDRef>ATU_0000000${number}</audioTrackUIDRef>`).join("");
const bedOf = (...numbers) => [channelRefs, uidRefs].flatMap((list) => [list(..."123456789a"), list(...numbers)]);

it.each([
  ["a stereo bed", [], ...bedOf(1, 2)],
  ["a 7.0 bed", [], ...bedOf(1, 2, 3, 5, 6, 7, 8)],
  ["a 3.1 bed", ["atmos-bed-order"], ...bedOf(1, 2, 3, 4)],
  ["a 5.1 bed", [], ...bedOf(1, 2, 3, 4, 7, 8), /RC_(.)rs/g, "RC_$1s", /RearSurround/g, "Surround"],
  ["IDs in upper case", [], /AO_100b/g, "AO_100B"],
  ["a prefix on every element", [], /<(\/?)(?=\w)/g, "<$1adm:", "xmlns=", "xmlns:adm="],
  ["a vendor's ADM before the real one", [], "<coreMetadata>", "<vendor><audioFormatExtended/></vendor>$&"],
  ["the usual flags", [], 'audioObjectName="Bed"', '$& interact="0" disableDucking="1"'],
  ["a size of 0 on one axis only", ["atmos-size"], "<diffuse>1", "<width>0</width>$&"],
  ["a polar object", ["atmos-cartesian"], cartesian(-0.5, 0.5), polar(30)],
  ["a ramp in the first block", ["atmos-ramp"], '"0.000000"', '"0.005208"'],
  ["a second bed among the first one's IDs", ["atmos-object-ids"], /AO_1001/g, "AO_1002"],
  [
    "a stream of a pack that is not there",
    ["atmos-own-formats"],
    /(<audioStreamFormat .*?)AP_00031002/,
    "$1AP_00031009",
  ],
  ["a UID in another's pack", ["atmos-pack-named"], /(<audioTrackUID .*?)AP_00031002/, "$1AP_00031001"],
  ["a zone under another's name", ["atmos-zones"], "ZM3R", "ZM3L"],
])("judges %s", async (_, codes, ...edits) => {
  expect(await broken(edited(ATMOS_XML, ...edits))).toEqual(codes);
});

it("gives the first element, what was found, what is wanted, and how often", async () => {
  expect(await check(edited(ATMOS_XML, /"0.005208"/g, '"0.002"'))).toEqual([
    {
      severity: "error",
      code: "atmos-ramp",
      element: "AB_00031001_00000002",
      message: 'found interpolationLength "0.002"',
      remedy: "The profile wants an interpolationLength of 0 in the first block, and 0.005208 after.",
      count: 2,
    },
  ]);
});
