import { describe, expect, it } from "vitest";
import { routesOf, steadyRender } from "../../testkit/input.js";
import * as kit from "../../testkit/master.js";
import { expectSame } from "../../testkit/repairs.js";
import { bytesSource } from "../bw64/bytes.js";
import { validate } from "./validate.js";

const { admXml, block, buildMaster, polar, programme, refs, sound } = kit;
const layout = "5.1";
const findingsOf = async (content) => (await validate(bytesSource(Buffer.from(content)))).findings;
const left = sound(1, block(polar(30)));

describe("a fault in one programme", () => {
  const hoa = "<order>0</order><degree>0</degree><normalization>1</normalization>";
  const badBlock = sound(2, block(hoa, 'audioBlockFormatID="AB_00041002_00000001"'), { type: "HOA" });
  const right = sound(2, block(polar(-30)));
  const two = (other, [first, second] = ["1001", "1002"]) =>
    buildMaster({ xml: admXml(programme(["AO_1001"], first), programme(["AO_1002"], second), left, other), tracks: 2 });

  it.each([
    ["a block", badBlock],
    ["one of several blocks", sound(2, block(polar(0), kit.timed(0, 0.01)) + block(polar("x"), kit.timed(0.01, 0.01)))],
    ["blocks with no times", sound(2, block(polar(0), 'audioBlockFormatID="AB_1"') + block(polar(9)))],
    ["a zone", sound(2, block(`${polar(0)}<zoneExclusion><zone/></zoneExclusion>`, 'audioBlockFormatID="AB_1"'))],
    ["an object", sound(2, block(polar(0)), { inner: "<gain>loud</gain>" })],
    ["a gain past the limit", sound(2, block(`${polar(0)}<gain>1e30</gain>`))],
    ["a pack", right.replace("</audioPackFormat>", "<absoluteDistance>far</absoluteDistance>$&")],
    ["a UID", right.replace("UID=", 'sampleRate="high" $&')],
    ["a channel that is defined twice", right + kit.channel("AC_00031002", block(polar(9)))],
  ])("stops only that one: %s", async (_, other) => {
    const { routes, codes } = await routesOf(two(other), { layout });
    expect([routes, codes[0]]).toEqual(["M+030 -", "fault-not-played"]);
    const { code } = (await findingsOf(two(other)))[0];
    await expect(routesOf(two(other), { layout, programme: "APR_1002" })).rejects.toMatchObject({ code });
    await expect(routesOf(two(other, ["1002", "1001"]), { layout })).rejects.toMatchObject({ code });
    await expect(routesOf(two(other), { layout, strict: true })).rejects.toMatchObject({ code });
  });

  it("does not make another programme the default", async () => {
    const bytes = Buffer.from(
      two(right).toString("latin1").replace('audioProgrammeName="Programme 1001"', 'start="soon"'.padEnd(35)),
      "latin1",
    );
    await expect(routesOf(bytes, { layout })).rejects.toMatchObject({ code: "value-invalid", element: "APR_1001" });
    expect((await routesOf(bytes, { layout, programme: "APR_1002" })).routes).toBe("- M-030");
  });

  it("is named by its block and its value", async () => {
    expect(await findingsOf(two(badBlock))).toMatchObject([
      { element: "AB_00041002_00000001", message: 'normalization is "1"; it may be SN3D, N3D, FuMa' },
    ]);
  });
});

describe("a reference to an element that was dropped", () => {
  const whole = admXml(programme(["AO_1001"]), left);
  const masterOf = (xml, tracks = 1) => buildMaster({ xml, tracks });

  it.each([
    ["</audioProgramme>", refs("audioContentID", "ACO_2001")],
    ["</audioContent>", refs("audioObjectID", "AO_2001")],
    ["</audioObject>", refs("audioObjectID", "AO_2001")],
  ])("is a repair before %s, but only while every track is played", async (end, reference) => {
    const xml = whole.replace(end, `${reference}$&`);
    await expectSame(masterOf(xml), masterOf(whole), ["reference-dropped"]);
    await expect(routesOf(masterOf(xml, 2), { layout })).rejects.toMatchObject({ code: "reference-missing" });
  });
});

describe("validation", () => {
  const bed = kit.object("AO_1001", ["AP_00010002"], [1, 2]);

  it.each([
    ["empty", `${bed}<audioTrackUID UID="${kit.uid(1)}"/><audioTrackUID UID="${kit.uid(2)}"/>`],
    ["absent", bed],
    ["half given", bed + kit.trackUid(2, "AC_00010002")],
  ])("leaves UIDs that are %s in XML on its own to chna", async (_, elements) => {
    const message = expect.stringContaining("chna");
    expect(await findingsOf(admXml(elements))).toMatchObject([{ severity: "warning", code: "links-in-chna", message }]);
  });

  it("does not take a UID's number for a track where there is no audio", async () => {
    expect(await findingsOf(admXml(left.replaceAll(kit.uid(1), kit.uid(0x10001))))).toEqual([]);
  });

  it("names both sample rates where a UID's is not the audio's", async () => {
    const rated = (rate) => buildMaster({ xml: admXml(left.replace("UID=", `sampleRate="${rate}" $&`)), tracks: 1 });
    const { findings } = await kit.readBytesAsMaster(rated(44100));
    expect(findings).toMatchObject([{ severity: "warning", message: expect.stringMatching(/44100.*48000/) }]);
    expect(await findingsOf(rated(48000))).toEqual([]);
  });

  it("shows each unknown name, and folds only its repeats", async () => {
    const first = sound(1, block(polar(0)), { attributes: 'colour="red"', inner: "<gian/>" });
    const second = sound(2, block(polar(0)), { attributes: 'colour="red" strat="1"', inner: "<mtue/>" });
    const shown = (await findingsOf(admXml(first, second))).map(
      ({ message, count }) => `${/".*"/.exec(message)} ${count}`,
    );
    expect(shown).toEqual(['"colour" 2', '"gian" 1', '"strat" 1', '"mtue" 1']);
  });
});

it.each([
  ["bound", (value) => `<position coordinate="distance" bound="max">${value}</position>`],
  ["screenEdgeLock", () => '<position coordinate="distance" screenEdgeLock="left">1</position>'],
])("plays an object where it is, with a warning, in spite of a misplaced %s", async (name, extra) => {
  const blocks = [1, 1, 9, 9].map((value, index) => block(polar(30) + extra(value), kit.timed(index / 1000, 0.001)));
  const { channels, findings } = await steadyRender(
    buildMaster({ xml: admXml(sound(1, blocks.join(""))), tracks: 1, frames: 192 }),
  );
  expect(channels[0]).toEqual(Array(192).fill(expect.closeTo(1, 5)));
  expect(findings).toMatchObject([{ code: "parameter-ignored", message: expect.stringContaining(name) }]);
});
