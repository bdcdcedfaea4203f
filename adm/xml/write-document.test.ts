import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { FindingLog } from "../../findings/log.js";
import { blocksOf } from "../model/block-table.js";
import { createDocument } from "../model/validate-shape.js";
import { parseDocument } from "./parse-document.js";
import { writeDocument } from "./write-document.js";

const { record, array, constant, constantFrom, boolean, oneof } = fc;
const some = (required, optional) =>
  record({ ...required, ...optional }, { requiredKeys: Object.keys(required), noNullPrototype: true });
const few = (item) => array(item, { maxLength: 3 });
const number = oneof(
  fc.integer({ min: -9, max: 9 }),
  fc.double({ min: -1e22, max: 1e22, noNaN: true }).map((value) => value + 0),
);
const integer = fc.nat(10);
const text = fc.string({ unit: constantFrom(..."a<>&\"' \t\n\r]é😀"), maxLength: 6 }).map((inner) => `x${inner}x`);
const id = (prefix) => fc.nat(0xffff).map((value) => `${prefix}_${value.toString(16)}`);
const time = oneof(
  fc.nat(1e8).map((count) => count / 1e4),
  record({ numerator: fc.nat(), denominator: constant(48_000) }),
);
const position = oneof(
  some({ azimuth: number, elevation: number }, { distance: number }),
  some({ X: number, Y: number }, { Z: number }),
);
const block = (required, optional) =>
  some(required, {
    id: constantFrom("AB_00031001_0000000a", "odd"),
    rtime: time,
    duration: time,
    gain: number,
    importance: integer,
    ...optional,
  });
const lock = constantFrom({ horizontal: "left" }, { horizontal: "right", vertical: "top" });
const hoa = { normalization: constantFrom("SN3D", "N3D", "FuMa"), nfcRefDist: number, screenRef: boolean() };
const BLOCKS = {
  Objects: block(
    { position },
    {
      ...{ width: number, height: number, depth: number, diffuse: number, screenRef: boolean(), screenEdgeLock: lock },
      channelLock: some({ value: boolean() }, { maxDistance: number }),
      objectDivergence: some({ value: number }, { azimuthRange: number, positionRange: number }),
      jumpPosition: some({ value: boolean() }, { interpolationLength: number }),
      zoneExclusion: some({}, { zones: few(some({}, { label: text, minX: number, maxAzimuth: number })) }),
    },
  ),
  DirectSpeakers: block(
    { position },
    {
      speakerLabels: few(text),
      minimum: record({ azimuth: number }),
      maximum: record({ X: number }),
      screenEdgeLock: lock,
    },
  ),
  HOA: block({}, { order: integer, degree: integer, equation: text, ...hoa }),
  Matrix: block(
    {},
    {
      outputChannelId: id("AC"),
      matrix: record({
        coefficients: few(
          some({ inputChannelId: id("AC") }, { gain: number, delay: number, phase: number, gainVar: text }),
        ),
      }),
    },
  ),
  Binaural: block({}, {}),
};
const element = (prefix, optional, required = {}) =>
  few(some({ id: id(prefix), ...required }, { name: text, ...optional }));
const loudness = few(some({}, { loudnessMethod: text, integratedLoudness: number, maxTruePeak: number }));
const values = { gain: number, mute: boolean(), positionOffset: record({ X: number, azimuth: number }) };
const documents = record({
  version: constantFrom(undefined, "ITU-R_BS.2076-2"),
  programmes: element("APR", {
    language: text,
    start: time,
    end: time,
    contentIds: few(id("ACO")),
    loudness,
    alternativeValueSetIds: few(id("AVS")),
    referenceScreen: some({}, { aspectRatio: number, centre: position, width: record({ X: number }) }),
  }),
  contents: element("ACO", {
    objectIds: few(id("AO")),
    loudness,
    dialogue: some({ value: integer }, { mixedContentKind: integer }),
  }),
  objects: element("AO", {
    ...values,
    start: time,
    duration: time,
    dialogue: integer,
    packIds: few(id("AP")),
    objectIds: few(id("AO")),
    complementaryIds: few(id("AO")),
    trackUids: few(id("ATU")),
    alternativeValueSets: few(some({ id: id("AVS") }, values)),
  }),
  packs: element(
    "AP",
    {
      ...hoa,
      channelIds: few(id("AC")),
      packIds: few(id("AP")),
      absoluteDistance: number,
      inputPackId: id("AP"),
      decodePackIds: few(id("AP")),
    },
    { type: constantFrom(...Object.keys(BLOCKS)) },
  ),
  channels: few(
    oneof(
      ...Object.entries(BLOCKS).map(([type, each]) =>
        some({ id: id("AC"), type: constant(type), blocks: few(each) }, { lowPass: number, highPass: number }),
      ),
    ),
  ),
  streams: element("AS", { formatLabel: text, channelId: id("AC"), packId: id("AP"), trackFormatIds: few(id("AT")) }),
  trackFormats: element("AT", { formatDefinition: text, streamId: id("AS") }),
  trackUids: few(
    some({ id: id("ATU") }, { sampleRate: integer, trackFormatId: id("AT"), channelId: id("AC"), packId: id("AP") }),
  ),
});

async function read(pieces) {
  const bytes = async function* () {
    yield* pieces;
  };
  return (await parseDocument(bytes, new FindingLog())).document;
}
const unpacked = ({ envelope: _, channels, ...rest }) => ({
  ...rest,
  channels: channels.map((channel) => ({
    ...channel,
    blocks: channel.type === "Objects" ? [...blocksOf(channel.blocks)] : channel.blocks,
  })),
});

describe("writeDocument", () => {
  it("writes what reads back as the same model", () =>
    fc.assert(
      fc.asyncProperty(documents, async (input) => {
        const document = createDocument(input);
        expect(unpacked(await read([...writeDocument(document)]))).toEqual(unpacked(document));
      }),
      { numRuns: 100 },
    ));

  it("keeps what the model does not interpret, wherever it is", async () => {
    const kept = [
      '<e:main xmlns:e="urn:x" xmlns:v="urn:v" xml:lang="en"><e:title>A &amp; B</e:title><e:format>',
      '<e:audioFormatExtended v:a="1" version="9">',
      '<e:audioObject audioObjectID="AO_1" interact="1" v:b="2">',
      '<e:audioPackFormatIDRef>AP_1</e:audioPackFormatIDRef><e:audioPackFormatIDRef v:c="3">AP_2</e:audioPackFormatIDRef>',
      '<e:audioObjectLabel language="de">Bär</e:audioObjectLabel></e:audioObject>',
      '<e:audioChannelFormat audioChannelFormatID="AC_1" typeLabel="0003" typeDefinition="Objects">',
      '<e:audioBlockFormat mine="4"><e:position coordinate="azimuth" v:d="5">1</e:position>',
      '<e:position coordinate="elevation">2<v:why>up</v:why></e:position><e:position coordinate="distance">1</e:position><e:width v:e="6">0</e:width><e:gain note="7">1</e:gain>',
      '<e:headLocked>1</e:headLocked><v:width unit="m">9</v:width></e:audioBlockFormat>',
      '<e:frequency typeDefinition="lowPass" v:f="8">80</e:frequency><v:tail/></e:audioChannelFormat>',
      "<e:tagList><e:tag>t</e:tag></e:tagList></e:audioFormatExtended><v:after>z</v:after></e:format></e:main>",
    ].join("");
    const written = Buffer.concat([...writeDocument(await read([Buffer.from(kept)]))]);
    expect(String(written).replace(/<\?xml.*|\n/g, "")).toBe(kept);
  });

  it("names the field of a document that is built wrongly", () => {
    expect(() => createDocument({ packs: [{ id: "AP_1", type: "Beds" }] })).toThrow(/packs\.0\.type.*DirectSpeakers/);
  });
});
