import { describe, expect, it } from "vitest";
import { edited } from "../../testkit/atmos.js";
import * as kit from "../../testkit/emission.js";
import { block, cartesian, refs, timed, trackUid } from "../../testkit/master.js";
import { bytesSource } from "../bw64/bytes.js";
import { wholeSource } from "../bw64/xml-chunks.js";
import { checkProfile, PROFILE_RULES } from "./check-profile.js";
import { emissionLimits } from "./emission-limits.js";

const { EMISSION_FRAME, EMISSION_XML, content, number, object, ownChannel, ownPack, place, programme, times, uidRef } =
  kit;

const check = (xml, profile = "emission") => checkProfile({ xml: wholeSource(bytesSource(Buffer.from(xml))) }, profile);
const broken = async (...given) => (await check(...given)).map(({ code }) => code);
const before = (end, text) => [end, `${text}$&`];
const added = (text) => before("</audioFormatExtended>", text);
const inBed = (text) => before("</audioObject>", text);

it.each(["emission", "emission:1", "emission:2"])("passes a sound document and its frame at %s", async (profile) => {
  expect(await check(EMISSION_XML, profile)).toEqual([]);
  expect(await check(EMISSION_FRAME, profile)).toEqual([]);
});

const BREACHES = {
  version: ["2076-3", "2076-2"],
  declaration: ['profileLevel="0"', 'profileLevel="3"'],
  "declaration-spelling": ["S-ADM", "SADM"],
  "elements-needed": [/<audioProgramme .*/, ""],
  "elements-barred": added("<tagList/>"),
  names: [">Main<", `>${"é".repeat(65)}<`],
  languages: ['"ger"', '"gre-x"'],
  "label-languages": [/<audioProgrammeLabel.*?Label>/, "$&$&"],
  "programme-needs": [' audioProgrammeLanguage="eng"', ""],
  "programme-fields": before(" audioProgrammeID", ' start="00:00:00.00000"'),
  "content-needs": ["<dialogue>1</dialogue>", ""],
  "content-object": [/ACO_1002/g, "ACO_1003"],
  loudness: before("</loudnessMetadata>", "<loudnessRange>7</loudnessRange>"),
  "object-interact": [' interact="0"', ""],
  "object-fields": inBed("<mute>0</mute>"),
  "object-tracks": inBed(uidRef(0)),
  "nested-object": inBed(refs("audioObjectID", "AO_1002")),
  "object-values": inBed('<positionOffset coordinate="elevation">5</positionOffset>'),
  "values-in-range": [">12<", ">12.5<"],
  "on-off": ['onOffInteract="0"', 'onOffInteract="1"'],
  "range-bounds": [">-6<", ">1<"],
  "range-limits": [">4<", ">11.3<"],
  "uid-references": [`${refs("audioPackFormatID", "AP_00010002")}</audioTrackUID>`, "</audioTrackUID>"],
  "uid-use": inBed(uidRef(3)),
  beds: added(object(5, refs("audioPackFormatID", "AP_00010006"))),
  "own-formats": added(ownPack("AP_00011001", ["AC_00010001"])),
  "channel-use": added(ownChannel("AC_00031002", "")),
  "pack-use": added(ownPack("AP_00031002", [])),
  "matrix-packs": ["<outputPackFormatIDRef>AP_00010001", "<outputPackFormatIDRef>AP_00010002"],
  "matrix-size": [/<audioBlockFormat><outputChannel.*/, "$&$&"],
  "one-system": [
    ...before("</audioPackFormat>", refs("audioChannelFormatID", "AC_00031002")),
    ...added(ownChannel("AC_00031002", block(cartesian(0, 1)))),
  ],
  "frame-header": before("</frameFormat>", "<changedIDs/>"),
  "frame-tracks": ['numIDs="3"', 'numIDs="4"'],
  "frame-filled": ["00960S", "01920S"],
  "matrix-gain": ['gain="0.7"', 'gain="21" gainUnit="dB"'],
  "block-fields": before("<gain>3", "<width>0</width>"),
  "block-gain": ["3.16228", "3.2"],
  coordinates: ['<position coordinate="distance">1</position>', ""],
  cartesian: before("<gain>3", "<cartesian>1</cartesian>"),
  "position-range": ['"distance">1<', '"distance">1.5<'],
  "block-gaps": [timed(0.005, 0.015), timed(0.006, 0.014)],
  "block-length": [timed(0.005, 0.015), timed(0.005, 0.004)],
};

it.each(PROFILE_RULES["emission:0"].map(({ name }) => name))("a changed copy fails the rule %s alone", async (name) => {
  const xml = edited(name.startsWith("frame-") ? EMISSION_FRAME : EMISSION_XML, ...BREACHES[name]);
  expect(await broken(xml)).toEqual([`emission-${name}`]);
});

const ids = (kind, prefix, count, from) => times(count, (index) => refs(kind, `${prefix}_${number(from + index)}`));
const inProgramme = (text) => before("</audioProgramme>", text);
const spareObjects = (count, inner = (_) => "") => times(count, (index) => object(2 + index, inner(index)));
const playedContents = (count, inner) => [
  ...inProgramme(ids("audioContentID", "ACO", count, 2)),
  ...added(times(count, (index) => content(2 + index)) + spareObjects(count, inner)),
];
const spareUids = (count) => added(times(count, (index) => trackUid(4 + index, "AC_00010003", "AP_00010001")));
const LANGUAGES = "eng fre ger ita spa por dut swe fin".split(" ");

/** The edits that make the document hold `n` of a thing, and no more than is allowed of any other. */
const HOLDING = {
  programmes: (n) => added(times(n - 1, (index) => programme(1 + index, ""))),
  contents: (n) => added(times(n - 2, (index) => content(2 + index))),
  objects: (n) => added(spareObjects(n - 2)),
  packs: (n) =>
    added(
      times(n - 1, (index) => ownPack(`AP_0003${number(1 + index)}`, [])) +
        spareObjects(n - 1, (index) => refs("audioPackFormatID", `AP_0003${number(1 + index)}`)),
    ),
  channels: (n) => [
    ...before(
      "</audioPackFormat>",
      times(n - 1, (index) => refs("audioChannelFormatID", `AC_0003${number(1 + index)}`)),
    ),
    ...added(times(n - 1, (index) => ownChannel(`AC_0003${number(1 + index)}`, block(place(0))))),
  ],
  uids: (n) => [...spareUids(n - 3), ...added(spareObjects(n - 3, (index) => uidRef(4 + index)))],
  "programme-contents": (n) => inProgramme(times(n - 2, () => refs("audioContentID", "ACO_1001"))),
  "programme-value-sets": (n) => inProgramme(times(n, () => refs("alternativeValueSetID", "AVS_1002_0001"))),
  children: (n) => [...inBed(ids("audioObjectID", "AO", n, 2)), ...added(spareObjects(n))],
  "object-uids": (n) => [...spareUids(n - 2), ...inBed(times(n - 2, (index) => uidRef(4 + index)))],
  alternatives: (n) => [...inBed(ids("audioComplementaryObjectID", "AO", n, 2)), ...added(spareObjects(n))],
  "value-sets": (n) =>
    inBed(times(n, (index) => `<alternativeValueSet alternativeValueSetID="AVS_1001_${number(index)}"/>`)),
  labels: (n) =>
    before(
      "</audioContent>",
      times(n, (index) => `<audioContentLabel language="${LANGUAGES[index]}">A</audioContentLabel>`),
    ),
  tracks: (n) => [
    ...spareUids(n - 3),
    ...playedContents(3, (part) => times(n - 3, (index) => (index % 3 === part ? uidRef(4 + index) : ""))),
  ],
  groups: (n) => [
    ...playedContents(n, (index) => refs("audioComplementaryObjectID", `AO_${number(99 + index)}`)),
    />ACO_1001</,
    ">ACO_1002<",
  ],
  "independent-groups": (n) => playedContents(n - 2, () => ""),
};
const MOST = [
  [8, 16, 48, 32, 32, 32, 16, 16, 16, 12, 15, 8, 4, 16, 8, 16],
  [16, 28, 84, 56, 56, 56, 28, 28, 28, 24, 27, 16, 8, 28, 14, 16],
];

describe.each([1, 2])("at level %i", (level) => {
  it.each(emissionLimits(level).map(({ name }, index) => [name, MOST[level - 1][index]]))(
    "%s is %i",
    async (name, most) => {
      const holding = (count) =>
        broken(edited(EMISSION_XML, ...HOLDING[name.slice("most-".length)](count)), `emission:${level}`);
      // Each independent group needs a content of its own.
      const implied =
        level === 1 && name === "most-independent-groups" ? ["most-contents", "most-programme-contents"] : [];
      expect(await holding(most)).toEqual([]);
      expect(await holding(most + 1)).toEqual([...implied, name].map((rule) => `emission-${rule}`));
    },
  );
});

it("only warns of going past the declared level, unless that level is asked for", async () => {
  const large = edited(EMISSION_XML, ...HOLDING.programmes(9));
  expect(await check(large)).toEqual([]);
  expect(await check(edited(large, 'profileLevel="0"', 'profileLevel="1"'))).toMatchObject([
    { severity: "warning", code: "emission-most-programmes" },
  ]);
});
