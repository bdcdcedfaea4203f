import { describe, expect, it } from "vitest";
import {
  admXml,
  block,
  buildMaster,
  cartesian,
  codesOf,
  polar,
  position,
  readElements,
  SAMPLE_XML,
  sound,
  timed,
} from "../../testkit/master.js";
import { expectSame } from "../../testkit/repairs.js";
import { blockAt } from "../model/block-table.js";

const masterOf = (inner, type = "Objects") =>
  buildMaster({ xml: admXml(sound(1, block(inner), { type })), tracks: 1, frames: 1 });
const front = polar(0);
const zone = (bounds) => `${front}<zoneExclusion><zone ${bounds}/></zoneExclusion>`;
const RANGE = ["value-out-of-range"];

describe("values of Objects blocks", () => {
  it.each([
    ["Z left out", `<cartesian>1</cartesian>${position({ X: 1, Y: 0.5 })}`, cartesian(1, 0.5, 0), []],
    ["a gain in dB", `${front}<gain gainUnit="dB">-20</gain>`, `${front}<gain>0.1</gain>`, []],
    ["silence in dB", `${front}<gain gainUnit="dB">-inf</gain>`, `${front}<gain>0</gain>`, []],
    ["an exponent", position({ azimuth: "+3E1", elevation: ".5" }), polar(30, 0.5), []],
    [
      "a ramp in seconds and samples",
      `${front}<jumpPosition interpolationLength="1.00240S48000">1</jumpPosition>`,
      `${front}<jumpPosition interpolationLength="1.005">1</jumpPosition>`,
      [],
    ],
    [
      "a ramp that is a decimal in disguise",
      `${front}<jumpPosition interpolationLength="00:00:00.50000S48000">1</jumpPosition>`,
      `${front}<jumpPosition interpolationLength="0.5">1</jumpPosition>`,
      ["times-decimal"],
    ],
    ["no Y", `<cartesian>1</cartesian>${position({ X: 1 })}`, cartesian(1, 0), ["coordinate-missing"]],
    ["no elevation", position({ azimuth: 10 }), polar(10), ["coordinate-missing"]],
    ["no flag", position({ X: 1, Y: 1, Z: 0 }), cartesian(1, 1), ["cartesian-flag-missing"]],
    ["a flag of 0 on X and Y", cartesian(1, 1).replace(">1<", ">0<"), cartesian(1, 1), ["cartesian-flag-wrong"]],
    [
      "a flag of 1 on angles",
      `<cartesian>1</cartesian>${front}`,
      `<cartesian>0</cartesian>${front}`,
      ["cartesian-flag-wrong"],
    ],
    [
      "case slips",
      '<position coordinate="Azimuth" screenEdgeLock="Left">5</position><position coordinate="ELEVATION">0</position><screenRef>True</screenRef>',
      `${polar(5).replace(">", ' screenEdgeLock="left">')}<screenRef>1</screenRef>`,
      ["value-misspelt"],
    ],
    [
      "integers as decimals",
      `${front}<importance>7.000</importance><channelLock>1.0</channelLock>`,
      `${front}<importance>7</importance><channelLock>1</channelLock>`,
      ["value-misspelt"],
    ],
    [
      "an empty attribute",
      `${front}<channelLock maxDistance="">1</channelLock>`,
      `${front}<channelLock>1</channelLock>`,
      ["attribute-empty"],
    ],
    ["angles", polar(330, 90.01), polar(-30, 90), RANGE],
    ["several turns", polar(-725), polar(-5), RANGE],
    ["a negative distance", front + position({ distance: -1 }), front + position({ distance: 0 }), RANGE],
    ["an absurd distance", front + position({ distance: "1e300" }), front + position({ distance: 1e6 }), RANGE],
    ["a place outside the cube", cartesian(1.000001, -3, 1), cartesian(1, -1, 1), RANGE],
    [
      "polar sizes",
      `${front}<width>361</width><height>-1</height><depth>2</depth>`,
      `${front}<width>360</width><depth>1</depth>`,
      RANGE,
    ],
    ["Cartesian sizes", `${cartesian(0, 0)}<width>30</width>`, `${cartesian(0, 0)}<width>1</width>`, RANGE],
    ["diffuseness", `${front}<diffuse>1.5</diffuse>`, `${front}<diffuse>1</diffuse>`, RANGE],
    [
      "divergence",
      `${front}<objectDivergence azimuthRange="200">2</objectDivergence>`,
      `${front}<objectDivergence azimuthRange="180">1</objectDivergence>`,
      RANGE,
    ],
    [
      "a negative ramp",
      `${front}<jumpPosition interpolationLength="-1">1</jumpPosition>`,
      `${front}<jumpPosition interpolationLength="0">1</jumpPosition>`,
      RANGE,
    ],
    [
      "a zone of the whole circle",
      zone('minAzimuth="0" maxAzimuth="360" minElevation="1" maxElevation="99"'),
      zone('minAzimuth="-180" maxAzimuth="180" minElevation="1" maxElevation="90"'),
      RANGE,
    ],
    [
      "a zone that wraps",
      zone('minAzimuth="90" maxAzimuth="270" minElevation="0" maxElevation="0"'),
      zone('minAzimuth="90" maxAzimuth="-90" minElevation="0" maxElevation="0"'),
      RANGE,
    ],
    [
      "an open zone",
      zone('maxY="0"'),
      zone('minX="-1" maxX="1" minY="-1" maxY="0" minZ="-1" maxZ="1"'),
      ["zone-incomplete"],
    ],
  ])("reads %s", (_, quirky, clean, codes) => expectSame(masterOf(quirky), masterOf(clean), codes));

  it.each([
    ["a word for a number", position({ azimuth: "left", elevation: 0 }), "value-invalid"],
    ["NaN", polar(Number.NaN), "value-invalid"],
    ["a decimal comma", position({ azimuth: "1,5", elevation: 0 }), "value-invalid"],
    ["an overflow", position({ azimuth: "1e999", elevation: 0 }), "value-invalid"],
    ["no position", "<gain>1</gain>", "value-invalid"],
    ["both systems", front + position({ X: 0, Y: 1 }), "value-invalid"],
    ["two different widths", `${front}<width>1</width><width>2</width>`, "value-invalid"],
    ["a fractional integer", `${front}<importance>7.5</importance>`, "value-invalid"],
    ["a zone of both systems", zone('minX="0" minAzimuth="0"'), "value-invalid"],
    ["an absurd gain", `${front}<gain>-1e30</gain>`, "limit-exceeded"],
    ["an absurd gain in dB", `${front}<gain gainUnit="dB">121</gain>`, "limit-exceeded"],
  ])("refuses %s, and names the element", async (_, inner, code) => {
    await expect(readElements(sound(1, block(inner)))).rejects.toMatchObject({ code, element: "AC_00031001" });
  });

  it("counts every block, those read from a template and before a restart too", async () => {
    const quirky = (index) => block(`${position({ X: 2 + index })}<importance>5.0</importance>`, timed(index, 1));
    const late = block(polar(0), 'rtime="00:00:00.50000S48000" duration="00:00:01.00000"');
    const master = await readElements(
      sound(1, Array.from({ length: 50 }, (_, i) => quirky(i)).join("")) + sound(2, late),
      2,
    );
    expect(Object.fromEntries(master.findings.map(({ code, count }) => [code, count]))).toEqual({
      "value-misspelt": 50,
      "coordinate-missing": 50,
      "times-decimal": 1,
      "cartesian-flag-missing": 50,
      "value-out-of-range": 50,
    });
    expect(blockAt(master.document.channels[0].blocks, 49)).not.toHaveProperty("respelt");
  });

  it("leaves a position outside the cube for an offset to bring back", async () => {
    const master = await readElements(
      sound(1, block(cartesian(1.5, 0)), { inner: '<positionOffset coordinate="X">-1</positionOffset>' }),
    );
    expect([codesOf(master), blockAt(master.document.channels[0].blocks, 0).position.X]).toEqual([[], 1.5]);
  });
});

describe("values of other elements", () => {
  const label = (text) => `<speakerLabel>${text}</speakerLabel>`;
  it.each([
    ["M-110", polar(-110)],
    ["urn:itu:bs:2051:0:speaker:U+045", polar(45, 30)],
    ["M+015", polar(15)],
    ["Ls", polar(110)],
    ["RC_Rrs", cartesian(1, -1)],
    ["RC_Lts", cartesian(-1, 0, 1)],
  ])("places the loudspeaker %s by its label", (name, place) =>
    expectSame(masterOf(label(name), "DirectSpeakers"), masterOf(label(name) + place, "DirectSpeakers"), [
      "position-missing",
    ]),
  );

  it("marks an Atmos bed's LFE", () => {
    const quirky = admXml(sound(1, block(label("RC_LFE") + cartesian(-1, 1, -1)), { type: "DirectSpeakers" }));
    const clean = quirky.replace("</audioChannelFormat>", '<frequency typeDefinition="lowPass">120</frequency>$&');
    return expectSame(buildMaster({ xml: quirky }), buildMaster({ xml: clean }), ["lfe-unmarked"]);
  });

  it.each([
    ["no type", SAMPLE_XML.replace(/ type\w+="\w+"/g, ""), ["type-missing"]],
    ["a label alone", SAMPLE_XML.replace(/ typeDefinition="\w+"/g, ""), []],
    [
      "a type in lower case",
      SAMPLE_XML.replace(/typeLabel="0003" typeDefinition="O/g, 'typeDefinition="o'),
      ["value-misspelt"],
    ],
    ["startTime", SAMPLE_XML.replace(" start=", " startTime="), ["name-outdated"]],
    ["an importance as a decimal", SAMPLE_XML.replace('"10"', '"10.000000"'), ["value-misspelt"]],
    ["an importance with an exponent", SAMPLE_XML.replace('"10"', '"1.0E1"'), ["value-misspelt"]],
    ["an empty reference", SAMPLE_XML.replace("</audioObject>", "<audioObjectIDRef/>$&"), ["reference-empty"]],
    [
      "a channel in the place of a UID's track format",
      SAMPLE_XML.replace(/(UID="\w+">)<\w+>(\w+)<\/\w+>/g, "$1<audioTrackFormatIDRef>$2_00</audioTrackFormatIDRef>"),
      ["value-misspelt"],
    ],
    ["a timecode with frames", SAMPLE_XML.replace('1001">', '1001" start="00:59:58:12">'), ["timecode-ignored"]],
    ["an importance of 11", SAMPLE_XML.replace('"10"', '"11"'), RANGE],
    [
      "a programme that starts at a timecode",
      SAMPLE_XML.replace('1001">', '1001" start="01:00:00:00">'),
      ["value-misspelt"],
    ],
    [
      "a loudness of -inf",
      SAMPLE_XML.replace("</audioProgramme>", "<loudnessMetadata><maxTruePeak>-inf</maxTruePeak></loudnessMetadata>$&"),
      [],
    ],
  ])("reads %s", (_, xml, codes) => expectSame(buildMaster({ xml }), buildMaster(), codes));

  it("reads a screen with an element for each coordinate", () => {
    const withScreen = (inner) =>
      buildMaster({
        xml: SAMPLE_XML.replace(
          "</audioProgramme>",
          `<audioProgrammeReferenceScreen>${inner}</audioProgrammeReferenceScreen>$&`,
        ),
      });
    const centre = polar(5, 10).replaceAll("position", "screenCentrePosition");
    return expectSame(
      withScreen(`${centre}<screenWidth coordinate="azimuth">40</screenWidth>`),
      withScreen('<screenCentrePosition azimuth="5" elevation="10"/><screenWidth azimuth="40"/>'),
      ["value-misspelt"],
    );
  });

  it("reads outputChannelIDRef", async () => {
    const master = await readElements(
      sound(1, block("<outputChannelIDRef>AC_00010001</outputChannelIDRef>"), { type: "Matrix" }),
    );
    expect([codesOf(master), master.document.channels[0].blocks[0].outputChannelId]).toEqual([
      ["name-outdated"],
      "AC_00010001",
    ]);
  });
});
