import { describe, expect, it } from "vitest";
import {
  admXml,
  block,
  buildMaster,
  channel,
  object,
  pack,
  polar,
  readBytesAsMaster,
  readElements,
  readParts,
  refs,
  SAMPLE_XML,
  sound,
  timed,
  trackUid,
  uid,
} from "../../testkit/master.js";
import { expectSame, repaired } from "../../testkit/repairs.js";
import { selectItems } from "../select/select-items.js";

const edited = (from, to) => buildMaster({ xml: SAMPLE_XML.replace(from, to) });
const packRef = (id) => refs("audioPackFormatID", id);
const stream = (inner) =>
  `<audioStreamFormat audioStreamFormatID="AS_00031001">${refs("audioChannelFormatID", "AC_00031001")}${inner}</audioStreamFormat>`;
const END = "</audioFormatExtended>";
const [LEFT, RIGHT, CENTRE, STEREO] = ["AC_00010001", "AC_00010002", "AC_00010003", "AP_00010002"];
const stereoTracks = trackUid(1, LEFT, STEREO) + trackUid(2, RIGHT, STEREO);
const played = (master) => selectItems(master).map(({ id, inputs }) => [id, inputs[0]?.track]);

describe("references", () => {
  it.each([
    ["a stream that names a pack too", END, stream(packRef("AP_00031001")) + END, ["stream-names-pack"]],
    [
      "a copy of every element of a track",
      END,
      sound(3, block(`<speakerLabel>M+000</speakerLabel>${polar(0)}`), { type: "DirectSpeakers" }) + END,
      ["element-repeated"],
    ],
    ["IDs in lower case", />A[A-Z]+_\d+</g, (id) => id.toLowerCase(), []],
    [
      "a track that names another pack",
      `${packRef("AP_00031001")}</audioTrackUID>`,
      `${packRef("AP_00031002")}</audioTrackUID>`,
      ["track-pack-wrong"],
    ],
    ["an object that names another pack", packRef("AP_00031001"), packRef("AP_00031002"), ["object-pack-wrong"]],
    ["an object with no pack", packRef("AP_00031001"), "", ["object-pack-wrong"]],
    [
      "a channel in no pack",
      new RegExp(packRef("AP_00031002"), "g"),
      packRef("AP_00031001"),
      ["object-pack-wrong", "track-pack-wrong"],
    ],
  ])("follows %s", (_, from, to, codes) => expectSame(edited(from, to), buildMaster(), codes));

  it("uses the UID's channel where chna names a track format that is not there", () => {
    const chna = [1, 2, 3].map((track) => ({
      track,
      uid: uid(track),
      formatId: `AT_000${track < 3 ? 3 : 1}100${track}_01`,
    }));
    return expectSame(buildMaster({ chna }), buildMaster(), ["chna-format-undefined"]);
  });

  const rowsWith = (first) => [1, 2, 3].map((track) => ({ track, uid: uid(track), ...(track === 1 && first) }));

  it.each([
    [
      "a pack that lacks the channel, where the XML names the right one",
      { packId: "AP_00031002" },
      ["track-pack-wrong"],
    ],
    ["AP_00000000 for no pack", { packId: "AP_00000000" }, []],
    ["a channel with the suffix of a track format", { formatId: "AC_00031001_01" }, []],
  ])("follows chna with %s", (_, first, codes) =>
    expectSame(buildMaster({ chna: rowsWith(first) }), buildMaster(), codes),
  );

  it("ends the last block with an object whose channel only chna gives", () => {
    const xml = SAMPLE_XML.replace(trackUid(1, "AC_00031001", "AP_00031001"), "")
      .replace(packRef("AP_00031001"), "")
      .replace(timed(0.01, 0.01), timed(0.01, 0.02));
    const chna = rowsWith({ formatId: "AC_00031001_00", packId: "AP_00031001" });
    return expectSame(buildMaster({ xml, chna }), buildMaster(), ["object-pack-wrong", "block-past-object"]);
  });

  it("skips spare rows of chna that are not blank, and repair drops them", async () => {
    const spare = [
      { track: 2, uid: uid(1) },
      { track: 4, uid: uid(0), formatId: "AT_00000000_00" },
    ];
    const bytes = buildMaster({ chna: [...rowsWith({}), ...spare] });
    bytes.writeUInt16LE(3, bytes.indexOf("chna") + 10);
    await expectSame(bytes, buildMaster(), []);
    const clean = await repaired(bytes);
    expect(clean.readUInt32LE(clean.indexOf("chna") + 4)).toBe(4 + 3 * 40);
  });

  it("plays a track whose channel its pack forgot to list", async () => {
    const bed = (...listed) =>
      object("AO_1001", ["AP_00011001"], [1, 2]) +
      pack("AP_00011001", listed) +
      trackUid(1, LEFT, "AP_00011001") +
      trackUid(2, RIGHT, "AP_00011001");
    for (const listed of [[LEFT], []]) {
      const bytes = await repaired(buildMaster({ xml: admXml(bed(...listed)), tracks: 2 }));
      expect(played(await readBytesAsMaster(bytes, { strict: true }))).toEqual([
        [LEFT, 0],
        [RIGHT, 1],
      ]);
    }
  });

  it.each([
    ["5.1 that names the stereo pack", ["01", "02", "03", "04", "05", "06"], STEREO, "AP_00010003"],
    ["5.1 with an LFE of 22.2", ["01", "02", "03", "20", "05", "06"], "AP_00010003", "AP_00011001"],
  ])("plays each channel of chna-only %s", async (_, numbers, packId, firstPack) => {
    const chna = numbers.map((number, index) => ({
      track: index + 1,
      uid: uid(index + 1),
      formatId: `AT_000100${number}_01`,
      packId,
    }));
    const bytes = buildMaster({ xml: null, chna, tracks: 6 });
    const masters = [await readBytesAsMaster(bytes), await readBytesAsMaster(await repaired(bytes), { strict: true })];
    for (const master of masters) {
      expect(played(master)).toEqual(numbers.map((number, index) => [`AC_000100${number}`, index]));
      expect(selectItems(master)[0].packId).toBe(firstPack);
    }
  });

  it("keeps a bed's pack when one of its tracks is of another channel", async () => {
    const master = await readElements(
      object("AO_1001", [STEREO], [1, 2]) + trackUid(1, LEFT, STEREO) + trackUid(2, CENTRE, STEREO),
      2,
    );
    expect(played(master)).toEqual([
      [LEFT, 0],
      [RIGHT, undefined],
      [CENTRE, 1],
    ]);
    expect(selectItems(master)[0].packId).toBe(STEREO);
  });

  it("lets objects with different packs share a UID", async () => {
    const objects = object("AO_1001", [STEREO], [1, 2]) + object("AO_1002", ["AP_00011001"], [1]);
    const master = await readElements(objects + pack("AP_00011001", [LEFT]) + stereoTracks, 2);
    expect(played(master)).toEqual([
      [LEFT, 0],
      [RIGHT, 1],
      [LEFT, 0],
    ]);
  });

  it("uses the channel of a chna row that names the wrong pack", async () => {
    const chna = [{ track: 1, uid: uid(1), formatId: "AT_00010003_01", packId: STEREO }];
    const master = await readParts({ xml: null, chna, tracks: 1 });
    expect([played(master), master.findings[0].code]).toEqual([[[CENTRE, 0]], "track-pack-wrong"]);
  });

  it("prefers the file's own common definition, unless that is empty", async () => {
    const bed = object("AO_1001", [STEREO], [1, 2]) + stereoTracks;
    const master = await readElements(bed + channel(LEFT, block(polar(40))) + channel(RIGHT, "") + pack(STEREO, []), 2);
    expect(selectItems(master).map(({ blocks }) => blocks[0].position.azimuth)).toEqual([40, -30]);
    expect(master.findings).toMatchObject([{ code: "common-definition-empty", count: 2 }]);
  });

  it("refuses two different elements of one ID", async () => {
    const xml = admXml(sound(1, block(polar(0))), channel("AC_00031001", block(polar(1))));
    await expect(readParts({ xml })).rejects.toMatchObject({ code: "duplicate-id", element: "AC_00031001" });
  });
});
