import { describe, expect, it } from "vitest";
import { FindingLog } from "../../findings/log.js";
import {
  admXml,
  block,
  cartesian,
  channel,
  clock,
  object,
  pack,
  polar,
  programme,
  readElements,
  readParts,
  refs,
  sound,
  timed,
  trackUid,
  uid,
} from "../../testkit/master.js";
import { emptyDocument } from "../model/document.js";
import { objectStateAt } from "./object-state.js";
import { selectItemsWithLog } from "./select-items.js";

const point = block(polar(0));
const sounds = (count) => Array.from({ length: count }, (_, index) => sound(index + 1, point)).join("");
const holds = (...ids) => refs("audioObjectID", ...ids);
const group = (id, ...ids) => object(id, [], [], holds(...ids));
const [LEFT, RIGHT, STEREO] = ["AC_00010001", "AC_00010002", "AP_00010002"];
const pair = (first) => trackUid(first, LEFT, STEREO) + trackUid(first + 1, RIGHT, STEREO);

function selected(master, options?) {
  const log = new FindingLog();
  const items = selectItemsWithLog(master, options, log);
  const tracks = items.map(({ inputs }) => (inputs?.[0]?.track ?? -1) + 1);
  return { items, tracks, warnings: Object.fromEntries(log.findings.map(({ code, message }) => [code, message])) };
}
const select = async (elements, tracks = 1, options?) => selected(await readElements(elements, tracks), options);

describe("what plays", () => {
  const two = programme(["AO_1002"], "1002") + programme(["AO_1001"]) + sounds(3);

  it("is the programme with the lowest ID, and the rest is reported", async () => {
    expect(await select(two, 3)).toMatchObject({
      tracks: [1],
      warnings: {
        "objects-unused": "the render leaves out objects AO_1002, AO_1003",
        "tracks-unused": "the render leaves out tracks 2, 3",
      },
    });
  });

  it.each(["apr_1002", "Programme 1002"])("is the programme %s, if asked for", async (name) => {
    expect((await select(two, 3, { programme: name })).tracks).toEqual([2]);
  });

  it("is every root object where there is no programme", async () => {
    const { items, tracks, warnings } = await select(sounds(2) + group("AO_2001", "AO_1001"), 2);
    expect([tracks, warnings]).toEqual([[2, 1], {}]);
    expect(items[1].objects.map(({ id }) => id)).toEqual(["AO_2001", "AO_1001"]);
  });

  it("is one member of a complementary group", async () => {
    const xml =
      sound(1, point, { inner: refs("audioComplementaryObjectID", "AO_1002") }) + sound(2, point) + sound(3, point);
    const choosing = (...complementaryObjects) => select(xml, 3, { complementaryObjects });
    expect([(await choosing()).tracks, (await choosing("AO_1002")).tracks]).toEqual([
      [1, 3],
      [2, 3],
    ]);
    await expect(choosing("AO_1003")).rejects.toMatchObject({ code: "complementary-choice" });
    await expect(choosing("AO_1001", "AO_1002")).rejects.toMatchObject({ code: "complementary-choice" });
  });

  it("is no object that one of its groups passes over, though it leads another", async () => {
    const naming = (track, ...ids) => sound(track, point, { inner: refs("audioComplementaryObjectID", ...ids) });
    const chain = [naming(1, "AO_1002"), naming(2, "AO_1003"), sound(3, point)];
    const mutual = [naming(1, "AO_1002", "AO_1003"), naming(2, "AO_1001", "AO_1003"), naming(3, "AO_1001", "AO_1002")];
    for (const elements of [chain, [...chain].reverse(), mutual])
      expect((await select(elements.join(""), 3)).tracks).toEqual([1]);
    expect((await select(mutual.join(""), 3, { complementaryObjects: ["AO_1003"] })).tracks).toEqual([3]);
  });

  it("is an object twice if it is reached twice, with a warning", async () => {
    expect(await select(programme(["AO_1001", "AO_2001"]) + group("AO_2001", "AO_1001") + sounds(1))).toMatchObject({
      tracks: [1, 1],
      warnings: { "object-repeated": expect.stringContaining("2 times") },
    });
  });

  it("warns of what lasts no time, and refuses a render that has nothing else", async () => {
    for (const empty of [
      sound(1, point, { attributes: `duration="${clock(0)}"` }),
      sound(1, block(polar(0), timed(0, 0))),
    ]) {
      const master = await readParts({ xml: admXml(empty, sound(2, point)), tracks: 2 });
      expect(Object.keys(selected(master).warnings)).toEqual(["duration-zero"]);
      const alone = await readParts({ xml: admXml(empty), tracks: 1 });
      expect(() => selectItemsWithLog(alone)).toThrow(/duration of 0/);
    }
  });

  it("warns of an offset in the other coordinate system", async () => {
    const inner = '<positionOffset coordinate="X">0.5</positionOffset>';
    expect((await select(sound(1, point, { inner }))).warnings).toHaveProperty("offset-ignored");
    expect((await select(sound(1, block(cartesian(0, 1)), { inner }))).warnings).toEqual({});
  });

  it.each([
    ["R", "M-030"],
    ["Bin_R", "M-030"],
    ["rightEar", "M-030"],
    ["Bright left", "M+030"],
  ])("is the ear that the binaural name %s says", async (name, label) => {
    const xml = sound(1, "", { type: "Binaural" }).replace(
      "<audioChannelFormat ",
      `$&audioChannelFormatName="${name}" `,
    );
    expect((await select(xml)).items[0].blocks[0].speakerLabels).toEqual([label]);
  });

  it("is every track of a chna chunk with as many rows as a file may have", () => {
    const chna = Array.from({ length: 4096 }, (_, index) => ({
      track: index + 1,
      uid: uid(index + 1),
      formatId: "AT_00010003_01",
      packId: "AP_00010001",
    }));
    expect(selectItemsWithLog({ document: emptyDocument(), chna, format: { channelCount: 4096 } })).toHaveLength(4096);
  });

  it("takes the values of an alternative set that the programme names", async () => {
    const inner =
      '<gain>0.5</gain><positionOffset coordinate="azimuth">10</positionOffset><alternativeValueSet alternativeValueSetID="AVS_1001_0001"><gain>2</gain></alternativeValueSet>';
    const itemWith = async (reference) =>
      (await select(programme(["AO_1001"], "1001", reference) + sound(1, point, { inner }))).items[0];
    expect((await itemWith("")).gain).toBe(0.5);
    expect(await itemWith(refs("alternativeValueSetID", "AVS_1001_0001"))).toMatchObject({
      gain: 2,
      positionOffset: { azimuth: 10 },
    });
  });

  it("warns of an object past the end of the audio, and refuses a render that has no other", async () => {
    const late = sound(1, point, { attributes: 'start="01:00:00.00000"' });
    expect(selected(await readParts({ xml: admXml(late, sound(2, point)), tracks: 2 })).warnings).toHaveProperty(
      "starts-after-audio",
    );
    const master = await readParts({ xml: admXml(late), tracks: 1 });
    expect(() => selectItemsWithLog(master)).toThrow(/starts at 3600 s, but the audio ends at 0.02 s/);
  });
});

describe("tracks and packs", () => {
  it("matches tracks by channel, fills gaps with silence, and lets beds share a pack", async () => {
    const beds = object("AO_1001", [STEREO], [2, 1]) + object("AO_1002", [STEREO], [0, 4]);
    expect((await select(beds + pair(1) + pair(3), 4)).tracks).toEqual([1, 2, 0, 4]);
  });

  it("reaches a channel through a track format and a stream, linked from either side", async () => {
    for (const [down, up] of [
      [refs("audioTrackFormatID", "AT_00031001_01"), ""],
      ["", refs("audioStreamFormatID", "AS_00031001")],
    ]) {
      const formats = `<audioStreamFormat audioStreamFormatID="AS_00031001">${refs("audioChannelFormatID", "AC_00031001")}${down}</audioStreamFormat><audioTrackFormat audioTrackFormatID="AT_00031001_01">${up}</audioTrackFormat>`;
      const xml = admXml(sound(1, point).replace(/<audioTrackUID .*/, formats));
      const chna = [{ track: 2, uid: uid(1), formatId: "AT_00031001_01" }];
      expect(selected(await readParts({ xml, chna })).tracks).toEqual([2]);
    }
  });

  it("finds the packs of a file with only chna, and says when track order pairs them", async () => {
    const chna = [1, 2, 3, 4].map((track) => ({
      track,
      uid: uid(track),
      formatId: `AT_0001000${2 - (track % 2)}_01`,
      packId: STEREO,
    }));
    expect(selected(await readParts({ xml: null, chna: chna.slice(0, 2), tracks: 2 }))).toMatchObject({
      tracks: [1, 2],
    });
    const { tracks, warnings } = selected(await readParts({ xml: "\0", chna, tracks: 4 }));
    expect([tracks, Object.keys(warnings)]).toEqual([[1, 2, 3, 4], ["packs-in-track-order"]]);
  });

  it("sends binaural audio to the front pair, with a warning", async () => {
    const { items, warnings } = await select(
      object("AO_1001", ["AP_00050001"], [1, 2]) + trackUid(1, "AC_00050002") + trackUid(2, "AC_00050001"),
      2,
    );
    expect(items.map(({ blocks, inputs }) => [blocks[0].speakerLabels[0], inputs[0].track])).toEqual([
      ["M+030", 1],
      ["M-030", 0],
    ]);
    expect(warnings).toHaveProperty("binaural-on-loudspeakers");
  });

  it("refuses a coded track only where it is selected", async () => {
    const coded = `<audioTrackFormat audioTrackFormatID="AT_00011001_01" formatDefinition="DolbyE"/><audioTrackUID UID="${uid(2)}">${refs("audioTrackFormatID", "AT_00011001_01")}</audioTrackUID>`;
    const xml =
      programme(["AO_1001"]) + programme(["AO_1002"], "1002") + sounds(1) + object("AO_1002", [STEREO], [2]) + coded;
    expect((await select(xml, 2)).tracks).toEqual([1]);
    await expect(select(xml, 2, { programme: "APR_1002" })).rejects.toMatchObject({ code: "track-coded" });
  });

  const harmonic = (track, order, degree, more = "") =>
    channel(`AC_0004100${track}`, block(`<order>${order}</order><degree>${degree}</degree>${more}`)) +
    trackUid(track, `AC_0004100${track}`);
  const hoa = (second, inner = "") =>
    object("AO_1001", ["AP_00041001"], [1, 2]) +
    pack("AP_00041001", ["AC_00041001", "AC_00041002"], inner) +
    harmonic(1, 0, 0) +
    second;

  it("makes one item of an HOA pack, with the pack's normalization", async () => {
    expect((await select(hoa(harmonic(2, 15, -3), "<normalization>N3D</normalization>"), 2)).items).toMatchObject([
      { normalization: "N3D", components: [{ order: 0 }, { order: 15, degree: -3, inputs: [{ track: 1 }] }] },
    ]);
  });

  const matrix = (attributes) =>
    object("AO_1001", ["AP_00021001"], [1, 2]) +
    pack(
      "AP_00021001",
      ["AC_00021001"],
      refs("inputPackFormatID", STEREO) + refs("outputPackFormatID", "AP_00010001"),
    ) +
    channel(
      "AC_00021001",
      block(
        `${refs("outputChannelFormatID", "AC_00010003")}<gain>2</gain><matrix><coefficient gain="0.25">${LEFT}</coefficient><coefficient ${attributes}>${RIGHT}</coefficient></matrix>`,
      ),
    ) +
    trackUid(1, LEFT, "AP_00021001") +
    trackUid(2, RIGHT, "AP_00021001");

  it("feeds a matrix's output from its inputs", async () => {
    expect((await select(matrix('gain="-1" delay="5"'), 2)).items).toMatchObject([
      {
        id: "AC_00010003",
        inputs: [
          { track: 0, gain: 0.5, delays: [] },
          { track: 1, gain: -2, delays: [5] },
        ],
      },
    ]);
  });

  const chain = (depth, copies = 1) =>
    Array.from({ length: depth - 1 }, (_, level) =>
      group(`AO_${2000 + level}`, ...new Array(copies).fill(level ? `AO_${1999 + level}` : "AO_1001")),
    ).join("") + sounds(1);
  const nestedPack = (inner) => sounds(1).replace("</audioPackFormat>", `${refs("audioPackFormatID", inner)}$&`);

  it("follows objects 64 deep", async () => expect((await select(chain(64))).tracks).toEqual([1]));

  it.each([
    ["objects 65 deep", chain(65), "limit-exceeded"],
    ["objects that double 30 times", chain(30, 2), "limit-exceeded"],
    ["a reference to nothing", programme(["AO_1fff"]), "reference-missing"],
    [
      "a value set that is not there",
      programme(["AO_1001"], "1001", refs("alternativeValueSetID", "AVS_1")) + sounds(1),
      "reference-missing",
    ],
    ["a cycle of objects", group("AO_1", "AO_2") + group("AO_2", "AO_1"), "object-cycle"],
    [
      "a cycle of packs",
      object("AO_1", ["AP_00031001"], [0]) + pack("AP_00031001", [], refs("audioPackFormatID", "AP_00031001")),
      "pack-cycle",
    ],
    ["a channel reached twice", nestedPack("AP_00031002") + pack("AP_00031002", ["AC_00031001"]), "channel-repeated"],
    ["a pack of mixed types", nestedPack(STEREO), "pack-type-mismatch"],
    ["too few tracks", object("AO_1", [STEREO], [1]) + pair(1), "tracks-do-not-fit"],
    [
      "two ways to share tracks",
      object("AO_1", [STEREO, STEREO], [1, 2, 3, 4]) + pair(1) + pair(3),
      "tracks-ambiguous",
    ],
    ["a UID with no track", sound(9, point), "track-unassigned"],
    ["HOA order 16", hoa(harmonic(2, 16, 0)), "limit-exceeded"],
    ["a repeated harmonic", hoa(harmonic(2, 0, 0)), "hoa-invalid"],
    ["mixed normalizations", hoa(harmonic(2, 1, 0, "<normalization>N3D</normalization>")), "hoa-invalid"],
    ["an HOA equation", hoa(harmonic(2, 1, 0, "<equation>1</equation>")), "hoa-unrenderable"],
    ["a matrix with a phase", matrix('phase="90"'), "matrix-unrenderable"],
    ["a matrix delay of a minute", matrix('delay="60000"'), "limit-exceeded"],
    ["an absurd matrix gain", matrix('gain="1e38"'), "limit-exceeded"],
    [
      "a screen with no width",
      programme(
        [],
        "1001",
        '<audioProgrammeReferenceScreen><screenWidth azimuth="0"/></audioProgrammeReferenceScreen>',
      ),
      "screen-invalid",
    ],
  ])("refuses %s", async (_, elements, code) => {
    await expect(select(elements, 4)).rejects.toMatchObject({ code });
  });

  it.each([
    ["a track beyond the file", [{ track: 4, uid: uid(1) }], "track-beyond-file"],
    ["another channel in chna", [{ track: 1, uid: uid(1), formatId: "AT_00010001_01" }], "chna-disagrees"],
    ["one UID on two tracks", [1, 2].map((track) => ({ track, uid: uid(1) })), "duplicate-id"],
  ])("refuses %s", async (_, chna, code) => {
    await expect(readParts({ xml: admXml(sounds(1)), chna }).then(selectItemsWithLog)).rejects.toMatchObject({
      code,
      element: uid(1),
    });
  });
});

describe("objectStateAt", () => {
  it("moves the short way round, from the object's start, and is silent outside the blocks", async () => {
    const blocks = block(polar(170), timed(0, 1)) + block(`${polar(-170, 20)}<diffuse>1</diffuse>`, timed(1, 1));
    const [item] = (await select(sound(1, blocks, { attributes: `start="${clock(1)}"` }))).items;
    expect(objectStateAt(item, 2.25)).toMatchObject({ polar: { azimuth: 175, elevation: 5 }, diffuse: 0.25 });
    expect([0.5, 3].map((seconds) => objectStateAt(item, seconds))).toEqual([undefined, undefined]);
  });

  it("gives a Cartesian position in both systems", async () => {
    const state = objectStateAt((await select(sound(1, block(cartesian(-1, 1))))).items[0], 9);
    expect(state.cartesian).toEqual({ X: -1, Y: 1, Z: 0 });
    expect(state.polar.azimuth).toBeCloseTo(30, 9);
  });
});
