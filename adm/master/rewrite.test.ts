import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { FindingLog } from "../../findings/log.js";
import {
  block,
  buildMaster,
  chunk,
  codesOf,
  fmtChunk,
  join,
  memorySink,
  pcm24,
  polar,
  readBytesAsMaster,
  readParts,
  riff,
  SAMPLE_XML,
  sound,
  trackUid,
  u16,
  uid,
} from "../../testkit/master.js";
import { meaningOf, repaired } from "../../testkit/repairs.js";
import { bytesSource } from "../bw64/bytes.js";
import { readWaveFile } from "../bw64/wave-file.js";
import { selectItems } from "../select/select-items.js";
import { packMaster } from "./rewrite.js";

async function bodies(bytes) {
  const { chunks } = await readWaveFile(bytesSource(bytes), new FindingLog());
  return Object.fromEntries(chunks.map(({ id, offset, size }) => [id, bytes.subarray(offset, offset + size)]));
}
async function packed(bytes, options) {
  const sink = memorySink();
  await packMaster(bytesSource(bytes), sink, options);
  return sink.bytes();
}
const xmlSource = (text) => bytesSource(Buffer.from(text));
const plain = (tracks, mask = 0) => riff([fmtChunk(tracks, { mask }), chunk("data", pcm24(tracks, 7))]);
const SOUND_XML = SAMPLE_XML.replace("<audioFormatExtended", '$& version="ITU-R_BS.2076-2"');
const quirkyXml = SAMPLE_XML.replace('"10"', '"10.0"');

describe("repairMaster", () => {
  const damaged = riff(
    [
      chunk("bext", "before"),
      fmtChunk(3, { mask: 7 }),
      chunk("data", pcm24(3, 961), { size: 0, pad: "" }),
      chunk("dbmd", "after"),
      "\0\0",
      chunk("axml", quirkyXml),
    ],
    { size: 0 },
  );

  it("keeps the audio, the format and unknown chunks byte for byte, on their side of the audio", async () => {
    const [before, after] = [await bodies(damaged), await bodies(await repaired(damaged))];
    expect(Object.keys(after)).toEqual(["JUNK", "fmt ", "bext", "chna", "data", "axml", "dbmd"]);
    for (const id of ["fmt ", "bext", "data", "dbmd"]) expect(after[id]).toEqual(before[id]);
  });

  it("changes nothing the second time", async () => {
    const once = await repaired(damaged);
    expect(await repaired(once)).toEqual(once);
  });

  it("copies sound XML as it is, and moves it from bxml to axml", async () => {
    const xml = SOUND_XML.replace("<audioObject ", "<!-- note -->$&");
    const after = await bodies(
      await repaired(buildMaster({ xml: null, chunks: [chunk("bxml", join(u16(1), gzipSync(xml)))] })),
    );
    expect([String(after.axml), after.bxml]).toEqual([xml, undefined]);
  });

  it("keeps each comment of XML that it writes anew, before its element", async () => {
    const long = "<x> ".repeat(40_000);
    const xml = `<!-- rights -- reserved -->${quirkyXml}<!--last-->`
      .replace('<audioObject audioObjectID="AO_1002"', "<!--one-->\n<!--two-->$&")
      .replace("</audioObject>", `<!--${long}--><v:n xmlns:v="v"><![CDATA[<!--text-->]]></v:n>$&`)
      .replace("<audioBlockFormat ", '<!--block-->$&audioBlockFormatID="AB_00031001_0000000A" ');
    const bytes = await repaired(buildMaster({ xml }));
    const after = String((await bodies(bytes)).axml);
    expect(after.match(/<!--/g)).toHaveLength(6);
    for (const part of [
      "?>\n<!-- rights - - reserved -->\n<ebuCoreMain",
      '<!--one-->\n<!--two-->\n<audioObject audioObjectID="AO_1002"',
      `<!--${long}-->\n<audioObject audioObjectID="AO_1001"`,
      '<!--block-->\n<audioBlockFormat audioBlockFormatID="AB_00031001_0000000a"',
      "<!--last-->",
    ])
      expect(after).toContain(part);
    expect(codesOf(await readBytesAsMaster(bytes))).toEqual([]);
  });

  it("keeps a vendor's attribute on a screen's centre", async () => {
    const centre = '<screenCentrePosition azimuth="0" xmlns:v="v" v:seat="4"/>';
    const screen = `<audioProgrammeReferenceScreen>${centre}</audioProgrammeReferenceScreen>`;
    const bytes = buildMaster({ xml: quirkyXml.replace("</audioProgramme>", `${screen}$&`) });
    expect(String((await bodies(await repaired(bytes))).axml)).toContain(screen);
  });

  it("keeps what the file has no track for, if nothing plays it", async () => {
    const withMore = (elements) => SOUND_XML.replace("</audioFormatExtended>", `${elements}$&`);
    for (const parts of [
      { xml: withMore(sound(9, block(polar(0)))) },
      { xml: withMore(trackUid(9, "AC_00010001")), chna: null },
    ]) {
      const bytes = await repaired(buildMaster(parts));
      expect(String((await bodies(bytes)).axml)).toBe(parts.xml);
      expect(meaningOf(await readBytesAsMaster(bytes, { strict: true }))).toEqual(meaningOf(await readParts({})));
    }
  });

  it("keeps XML that is not ADM", async () => {
    const bytes = buildMaster({
      xml: "<isrc>1</isrc>",
      tracks: 1,
      chna: [{ track: 1, uid: uid(1), formatId: "AT_00010003_01", packId: "AP_00010001" }],
    });
    expect(codesOf(await readBytesAsMaster(bytes))).toEqual(["xml-not-adm"]);
    expect(String((await bodies(await repaired(bytes))).axml)).toBe("<isrc>1</isrc>");
  });

  it("writes metadata that it cannot render, but refuses faults that it cannot mend", async () => {
    const coded = SOUND_XML.replace(
      /<audioChannelFormatIDRef>AC_00031001[^>]*>(?=<audioPackFormatIDRef)/,
      "<audioTrackFormatIDRef>AT_1</audioTrackFormatIDRef>",
    ).replace("</audioFormatExtended>", '<audioTrackFormat audioTrackFormatID="AT_1" formatDefinition="AC3"/>$&');
    expect(String((await bodies(await repaired(buildMaster({ xml: coded })))).axml)).toBe(coded);
    await expect(repaired(buildMaster({ xml: SAMPLE_XML.replace(">AO_1003<", ">AO_1fff<") }))).rejects.toMatchObject({
      code: "reference-missing",
    });
  });
});

describe("metadata from outside", () => {
  it("describes a plain file, with a warning that is no fault in strict mode", async () => {
    const master = await readBytesAsMaster(plain(3), { adm: xmlSource(SAMPLE_XML), strict: true });
    expect([codesOf(master), meaningOf(master)]).toEqual([["chna-missing"], meaningOf(await readParts({}))]);
  });

  it("replaces the file's own, whose chna still places the tracks", async () => {
    const chna = [3, 2, 1].map((track, index) => ({ track, uid: uid(index + 1), formatId: "AT_00010001_01" }));
    const master = await readParts({ xml: "<broken", chna }, { adm: xmlSource(SAMPLE_XML) });
    expect(selectItems(master).map(({ inputs }) => inputs[0].track)).toEqual([2, 1, 0]);
  });

  it("cannot be another master, though that holds XML", () =>
    expect(packed(plain(3), { adm: bytesSource(buildMaster()) })).rejects.toThrow(/is a WAVE file/));

  it("overrides the file's own by an input layout only with a warning", async () => {
    expect(codesOf(await readParts({}, { inputLayout: "3.0" }))).toEqual(["metadata-overridden"]);
  });

  it("is missed for a reason in a file that was cut off", () =>
    expect(readBytesAsMaster(plain(3).subarray(0, -9))).rejects.toThrow(/no ADM metadata.*cut short/));

  it("is packed byte for byte, with a chna chunk", async () => {
    const bytes = await packed(plain(3), { adm: xmlSource(quirkyXml) });
    expect(await bodies(bytes)).toMatchObject({ axml: Buffer.from(quirkyXml), data: pcm24(3, 7) });
    const master = await readBytesAsMaster(bytes);
    expect(codesOf(master)).toEqual(["value-misspelt"]);
    expect(master.chna[2]).toEqual({ track: 3, uid: uid(3), formatId: "AC_00011003", packId: "AP_00011003" });
  });

  it.each([
    ["for more tracks than there are", 2, { adm: xmlSource(SAMPLE_XML) }, "track-beyond-file"],
    ["with a repair, in strict mode", 3, { adm: xmlSource(quirkyXml), strict: true }, "value-misspelt"],
    [
      "with IDs too long for chna",
      3,
      { adm: xmlSource(SAMPLE_XML.replaceAll("AP_00031001", "AP_000310011")) },
      "id-invalid",
    ],
    ["that is not there", 3, {}, "metadata-not-given"],
    ["of both kinds", 3, { adm: xmlSource(SAMPLE_XML), inputLayout: "3.0" }, "metadata-given-twice"],
    ["of a layout that does not fit", 3, { inputLayout: "5.1" }, "input-layout-mismatch"],
    ["of AmbiX that does not fit", 3, { inputLayout: "ambix" }, "input-layout-mismatch"],
    ["of an unknown layout", 3, { inputLayout: "5.7" }, "layout-unknown"],
  ])("is refused %s", (_, tracks, options, code) =>
    expect(packed(plain(tracks), options)).rejects.toMatchObject({ code }),
  );

  it.each([
    ["mono", 0, "M+000", []],
    ["5.0", 0, "M+030 M-030 M+000 M+110 M-110", []],
    ["5.1", 0x60f, "M+030 M-030 M+000 LFE M+110 M-110", []],
    ["7.1", 0, "M+030 M-030 M+000 LFE M+090 M-090 M+135 M-135", []],
    ["7.1", 0x63f, "M+030 M-030 M+000 LFE M+135 M-135 M+090 M-090", []],
    ["stereo", 0xc, "M+030 M-030", ["channel-mask-ignored"]],
  ])("takes %s with the mask %i as %s", async (inputLayout, mask, labels, codes) => {
    const bytes = plain(labels.split(" ").length, mask);
    const master = await readBytesAsMaster(bytes, { inputLayout });
    const byTrack = selectItems(master).sort((a, b) => a.inputs[0].track - b.inputs[0].track);
    expect(byTrack.map(({ blocks }) => blocks[0].speakerLabels[0].split(":").at(-1)).join(" ")).toBe(labels);
    expect(codesOf(master)).toEqual(codes);
    expect(meaningOf(await readBytesAsMaster(await packed(bytes, { inputLayout }), { strict: true }))).toEqual(
      meaningOf(master),
    );
  });

  it.each([
    [4, "ambix"],
    [64, "AmbiX:7"],
  ])("takes %i tracks as %s in ACN order", async (tracks, inputLayout) => {
    const [{ normalization, components }] = selectItems(await readBytesAsMaster(plain(tracks), { inputLayout }));
    expect([normalization, components.length]).toEqual(["SN3D", tracks]);
    for (const { order, degree, inputs } of components) expect(inputs[0].track).toBe(order * (order + 1) + degree);
  });
});
