import { describe, expect, it } from "vitest";
import {
  admXml,
  block,
  buildMaster,
  codesOf,
  object,
  pack,
  polar,
  programme,
  readBytesAsMaster,
  refs,
  SAMPLE_XML,
  sound,
  timed,
  trackUid,
  uid,
} from "../../testkit/master.js";
import { bytesSource } from "../bw64/bytes.js";
import { summarise } from "./summary.js";
import { validate } from "./validate.js";

const source = (content) => bytesSource(Buffer.from(content));
const lines = async (content, options?) =>
  (await validate(source(content), options)).findings.map(({ severity, code, element = "" }) =>
    `${severity} ${code} ${element}`.trim(),
  );
const point = block(polar(0));
const holds = (id) => refs("audioObjectID", id);

describe("validate", () => {
  it("finds nothing in a clean master, or in its XML", async () => {
    for (const content of [buildMaster(), SAMPLE_XML])
      expect(await validate(source(content), { strict: true })).toEqual({ valid: true, findings: [] });
  });

  it("lists each fault of every programme once, and nothing that only follows from one", async () => {
    const xml = admXml(
      programme(["AO_1001", "AO_1002"]),
      programme(["AO_1003", "AO_1004", "AO_1005", "AO_1ffe", "AO_1fff", "AO_2001", "AO_2002"], "1002"),
      sound(1, block(polar(200), timed(0, 1)) + block(polar(0), timed(0.5, 1))),
      sound(2, block(polar(Number.NaN))),
      sound(3, point, { attributes: 'start="noon"' }),
      sound(4, point).replace('typeDefinition="Objects"', 'typeDefinition="HOA"'),
      sound(5, point),
      object("AO_2001", [], [], holds("AO_2002")),
      object("AO_2002", [], [], holds("AO_2001")),
      object("AO_3001", ["AP_00010002"], [6]) + trackUid(6, "AC_00010001"),
      pack("AP_00032001", [], refs("audioPackFormatID", "AP_00032002")),
      pack("AP_00032002", [], refs("audioPackFormatID", "AP_00032001")),
      pack("AP_00032003", ["AC_00010001"]),
    );
    const chna = [1, 2, 3, 4, 5, 6].map((number) => ({ track: number === 5 ? 9 : number, uid: uid(number) }));
    expect(await lines(buildMaster({ xml, chna, tracks: 6 }))).toEqual([
      "error value-invalid AC_00031002",
      "error value-invalid AO_1003",
      "error value-invalid AP_00031004",
      "error reference-missing ACO_1002",
      "error reference-missing ACO_1002",
      "error object-cycle AO_2001",
      "error pack-cycle AP_00032001",
      "error pack-type-mismatch AP_00032003",
      "error track-beyond-file ATU_00000005",
      "error tracks-do-not-fit AO_3001",
      "repair value-out-of-range AC_00031001",
      "repair blocks-overlap AC_00031001",
    ]);
  });

  it("makes errors of repairs in strict mode, but not of warnings", async () => {
    const bytes = buildMaster({ xml: SAMPLE_XML.replace('"10"', '"10.0" colour="red"') });
    expect(await lines(bytes)).toEqual(["repair value-misspelt AO_1001", "warning attribute-unknown AO_1001"]);
    expect(await lines(bytes, { strict: true })).toEqual([
      "error value-misspelt AO_1001",
      "warning attribute-unknown AO_1001",
    ]);
  });

  it("reports only what no programme plays as unused", async () => {
    const xml = admXml(
      programme(["AO_1001"]),
      programme(["AO_1002"], "1002"),
      sound(1, point),
      sound(2, point),
      sound(3, point),
    );
    const { findings } = await validate(source(buildMaster({ xml, tracks: 4 })));
    expect(findings.map(({ message }) => message)).toEqual([
      "every programme leaves out object AO_1003",
      "the metadata leaves out track 4",
    ]);
  });

  it("counts what cannot be rendered as an error only in the first programme", async () => {
    const equation = sound(2, block("<equation>1</equation>"), { type: "HOA" });
    const master = (first, second) =>
      buildMaster({
        xml: admXml(programme([first]), programme([second], "1002"), sound(1, point), equation),
        tracks: 2,
      });
    expect(await lines(master("AO_1001", "AO_1002"))).toEqual(["warning hoa-unrenderable AC_00041002"]);
    expect(await lines(master("AO_1002", "AO_1001"))).toEqual(["error hoa-unrenderable AC_00041002"]);
  });

  it.each([
    ["rubbish", "\x01\x02\x03", "error not-wave"],
    ["a master with no frames", buildMaster({ frames: 0 }), "error no-audio"],
    [
      "a loudspeaker with no place",
      admXml(sound(1, block("<speakerLabel>Foyer</speakerLabel>"), { type: "DirectSpeakers" })),
      "error bed-without-position AC_00011001",
    ],
    ["a plain WAVE file", buildMaster({ xml: null, chna: null }), "error adm-missing"],
    ["XML that is cut short", SAMPLE_XML.slice(0, 50), "error xml-malformed XML line 2"],
    [
      "a programme with no sound",
      buildMaster({ xml: admXml(programme([])), chna: [], tracks: 1 }),
      "error nothing-to-render",
    ],
    [
      "a repeated block ID",
      SAMPLE_XML.replace(/ rtime/g, ' audioBlockFormatID="AB_1"$&'),
      "warning block-id-repeated AB_1",
    ],
    [
      "a repeated block ID of the usual form",
      SAMPLE_XML.replace(/ rtime/g, ' audioBlockFormatID="AB_00031001_00000001"$&'),
      "warning block-id-repeated AB_00031001_00000001",
    ],
  ])("reports %s", async (_, content, line) => expect((await lines(content))[0]).toBe(line));
});

describe("Serial ADM", () => {
  const frame = (type, elements) => `<frame><frameHeader><frameFormat frameFormatID="FF_00000001" type="${type}"/>
    <transportTrackFormat><audioTrack trackID="7">${refs("audioTrackUID", uid(1))}</audioTrack></transportTrackFormat>
    </frameHeader><audioFormatExtended>${elements}</audioFormatExtended></frame>`;
  const full = frame(
    "full",
    sound(1, block(polar(0), 'initializeBlock="1"') + block(polar(9), 'lstart="0S48000" lduration="9S48000"')),
  );

  it("reads a frame, with the tracks of its header", async () => {
    const summary = await summarise(source(full));
    expect(summary).toMatchObject({
      format: null,
      metadata: { serialFrame: { id: "FF_00000001", type: "full" } },
      tracks: [{ track: 7, channel: { blockCount: 2 } }],
    });
    expect(codesOf(summary)).toEqual([]);
  });

  it("checks the references of a full frame only, and of all frames in a row", async () => {
    expect(await lines(frame("full", programme(["AO_1"])))).toContain("error reference-missing ACO_1001");
    expect(await lines(frame("intermediate", programme(["AO_1"])))).toEqual(["warning frame-partial FF_00000001"]);
    const inRow = (second) => (full + second).replaceAll('type="full"', '$& duration="00:00:00.04000"');
    expect(await lines(inRow(full))).toEqual([]);
    expect(await lines(inRow(frame("full", programme(["AO_1"]))))).toContain("error reference-missing ACO_1001");
  });

  it("is refused for rendering with no audio", () =>
    expect(readBytesAsMaster(Buffer.from(full))).rejects.toMatchObject({ code: "serial-adm" }));

  it("is told from other XML with no audio", () =>
    expect(readBytesAsMaster(Buffer.from(SAMPLE_XML))).rejects.toThrow(/XML with no audio/));
});
