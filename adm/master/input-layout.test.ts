import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { measureLoudness } from "../../deliver/node/meter-file.js";
import { Renderer } from "../../render/renderer.js";
import { bFormatChunk, ixmlText, ixmlTrack, plainFile, routesOf } from "../../testkit/input.js";
import { buildMaster, codesOf, memorySink, pcm24, readBytesAsMaster } from "../../testkit/master.js";
import { scratch } from "../../testkit/render.js";
import { bytesSource } from "../bw64/bytes.js";
import { selectItems } from "../select/select-items.js";
import { packMaster } from "./rewrite.js";
import { summarise } from "./summary.js";
import { validate } from "./validate.js";

const folder = scratch();
const SAID = ["channels-from-header"];
const FILM = "M+030 M+000 M-030 M+110 M-110 LFE1";
const FILM_NAMES = ["L", "C", "R", "Ls", "Rs", "LFE"];
const countOf = (routes) => routes.split(" ").length;

/** A 1 kHz sine at -20 dBFS on one track: -23.0 LUFS from the front, and -21.5 from the side. */
const toneOn = (tracks, track) =>
  pcm24(tracks, 19200, (each, frame) => (each === track ? 0.1 * Math.sin((2 * Math.PI * frame) / 48) : 0));
const meter = (bytes, options = {}) => measureLoudness(folder.write("tone.wav", bytes), options);

describe("the channel mask", () => {
  it.each([
    [0xb, "5.1", "M+030 M-030 LFE1"],
    [0x4, "stereo", "M+030:0.707,M-030:0.707"],
    [0x33, "5.1", "M+030 M-030 M+110 M-110"],
    [0x603, "5.1", "M+030 M-030 M+110 M-110"],
    [0x607, "5.1", "M+030 M-030 M+000 M+110 M-110"],
    [0x107, "22.2", "M+030 M-030 M+000 M+180"],
    [0x70f, "22.2", "M+030 M-030 M+000 LFE1 M+180 M+090 M-090"],
    [0x70f, "5.1", "M+030 M-030 M+000 LFE1 M+110:0.707,M-110:0.707 M+110 M-110"],
    [0x63f, "7.1", "M+030 M-030 M+000 LFE1 M+135 M-135 M+090 M-090"],
    [0xff, "4+9+0", "M+030 M-030 M+000 LFE1 M+135 M-135 M+SC M-SC"],
    [0x2d637, "7.1.4", "M+030 M-030 M+000 M+135 M-135 M+090 M-090 U+045 U-045 U+135 U-135"],
  ])("%i reaches %s as %s", async (mask, layout, routes) => {
    expect(await routesOf(plainFile(countOf(routes), { mask }), { layout })).toMatchObject({ routes, codes: SAID });
  });

  it("names the tracks that it leaves out, and says nothing with all bits set", async () => {
    const { routes, codes } = await routesOf(plainFile(4, { mask: 0x3 }), { layout: "5.1" });
    expect([routes, codes]).toEqual(["M+030 M-030 - -", [...SAID, "tracks-unused"]]);
    await expect(readBytesAsMaster(plainFile(4, { mask: 0xffffffff }))).rejects.toMatchObject({ code: "adm-missing" });
  });

  it("plays each track once, and the LFE as an LFE, whatever its bits", () =>
    fc.assert(
      fc.asyncProperty(fc.noBias(fc.integer({ min: 1, max: 2 ** 18 - 1 })), async (mask) => {
        const bits = [...new Array(18).keys()].filter((bit) => mask & (1 << bit));
        const items = selectItems(await readBytesAsMaster(plainFile(bits.length, { mask })));
        expect(items.map(({ inputs }) => inputs[0].track).sort((a, b) => a - b)).toEqual([...bits.keys()]);
        for (const { inputs, lowFrequencyOnly } of items) expect(lowFrequencyOnly).toBe(bits[inputs[0].track] === 3);
      }),
      { numRuns: 40 },
    ));
});

describe("B-format", () => {
  // The ACN of each letter, with Furse and Malham's weight undone.
  const [W, X, Y, Z] = ["ACN0:1.414", "ACN3", "ACN1", "ACN2"];
  const [RST, UV] = ["ACN6 ACN7:0.866 ACN5:0.866", "ACN8:0.866 ACN4:0.866"];
  const [KLMNO, PQ] = ["ACN12 ACN13:0.843 ACN11:0.843 ACN14:0.745 ACN10:0.745", "ACN15:0.791 ACN9:0.791"];
  it.each([
    [[W, X, Y]],
    [[W, X, Y, Z]],
    [[W, X, Y, UV]],
    [[W, X, Y, Z, UV]],
    [[W, X, Y, UV, PQ]],
    [[W, X, Y, Z, UV, PQ]],
    [[W, X, Y, Z, RST, UV]],
    [[W, X, Y, Z, RST, UV, PQ]],
    [[W, X, Y, Z, RST, UV, KLMNO, PQ]],
  ])("becomes AmbiX by its GUID or by name: %j", async (parts) => {
    const routes = parts.join(" ");
    const [count, layout] = [countOf(routes), "ambix:3"];
    const floats = plainFile(count, {
      format: bFormatChunk(count, { bits: 32, tag: 3 }),
      audio: Buffer.alloc(4 * count),
    });
    expect(await routesOf(floats, { layout })).toMatchObject({ routes, codes: SAID });
    expect(await routesOf(plainFile(count), { layout, inputLayout: "FuMa" })).toMatchObject({ routes, codes: [] });
  });

  it("is metered by W, at its level in AmbiX", async () => {
    const result = await meter(plainFile(4, { format: bFormatChunk(4), audio: toneOn(4, 0) }));
    expect(result).toMatchObject({ layout: "fuma", layoutFrom: "b-format", channels: [..."WXYZ"] });
    expect(result.loudness.integrated).toBeCloseTo(-20, 1);
  });

  it("has no form of ten channels", () =>
    expect(readBytesAsMaster(plainFile(10, { format: bFormatChunk(10) }))).rejects.toThrow(/B-format.*not 10/));
});

describe("AmbiX with a head-locked pair", () => {
  it.each([
    [6, "ambix"],
    [11, "ambix:2"],
    [18, "ambix"],
  ])("keeps the last two of %i tracks on L and R, however the scene turns", async (count, inputLayout) => {
    const options = { inputLayout, layout: "5.1" };
    const still = (await routesOf(plainFile(count), options)).routes.split(" ");
    const turned = (
      await routesOf(plainFile(count), { ...options, rotate: { yaw: 90, pitch: 0, roll: 0 } })
    ).routes.split(" ");
    for (const routes of [still, turned]) expect(routes.slice(-2)).toEqual(["M+030", "M-030"]);
    expect(turned[1]).not.toBe(still[1]);
  });

  it("sends the pair straight to the ears", async () => {
    const master = await readBytesAsMaster(plainFile(6), { inputLayout: "ambix" });
    const renderer = new Renderer(master, { layout: "binaural", rotate: { yaw: 90, pitch: 0, roll: 0 } });
    const pair = [Float32Array.of(0.5, 0, 0), Float32Array.of(0, 0.25, 0)];
    renderer.process([...Array(4).fill(new Float32Array(3)), ...pair]);
    expect(renderer.flush()).toEqual(pair);
  });

  it("is metered with the pair", async () => {
    const { loudness } = await meter(plainFile(6, { audio: toneOn(6, 5) }), { inputLayout: "ambix" });
    expect(loudness.integrated).toBeCloseTo(-23, 1);
  });
});

describe("iXML", () => {
  it.each([
    ["L,C,R,Ls,Rs,LFE", "5.1", FILM],
    ["Left,Center,Right,Left Surround,right_surround,Sub", "5.1", FILM],
    ["FL,FC,FR,SL,SR,LFE", "5.1", FILM],
    ["m+030,M+000,M-030,M+110,M-110,LFE1", "5.1", FILM],
    ["R,L", "stereo", "M-030 M+030"],
    ["L,C,R,Lss,Rss,Lsr,Rsr,LFE", "7.1", "M+030 M+000 M-030 M+090 M-090 M+135 M-135 LFE1"],
    ["L,R,C,LFE,Lrs,Rrs,Ls,Rs", "7.1", "M+030 M-030 M+000 LFE1 M+135 M-135 M+090 M-090"],
    ["Ls,Rs,Lss,Rss,Lts,Rts", "7.1.2", "M+135 M-135 M+090 M-090 U+090 U-090"],
  ])("gives the channels of %s", async (names, layout, routes) => {
    const bytes = plainFile(countOf(routes), { names: names.split(",") });
    expect(await routesOf(bytes, { layout })).toMatchObject({ routes, codes: SAID });
  });

  const text = ixmlText(FILM_NAMES);
  it.each([
    ["padded, with a BOM and a declaration", `\ufeff<?xml version="1.0"?>\r\n${text.replaceAll(">", ">\n ")} \0\0\0`],
    ["in UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["listed backwards", `<BWFXML><TRACK_LIST>${FILM_NAMES.map(ixmlTrack).reverse().join("")}</TRACK_LIST></BWFXML>`],
    ["in lower case", text.toLowerCase()],
  ])("is read %s", async (_, ixml) => {
    expect((await routesOf(plainFile(6, { ixml }), { layout: "5.1" })).routes).toBe(FILM);
  });

  it.each([
    ["a name is no loudspeaker's", text.replace(">C<", ">Boom<")],
    ["a name comes twice", text.replace(">C<", ">L<")],
    ["an index comes twice", text.replace(">2<", ">1<")],
    ["a track has no name", ixmlText(FILM_NAMES.slice(1))],
    ["it is cut short", text.slice(0, -12)],
  ])("is ignored if %s", (_, ixml) =>
    expect(readBytesAsMaster(plainFile(6, { ixml }))).rejects.toMatchObject({ code: "adm-missing" }),
  );
});

describe("every command", () => {
  it.each([
    ["iXML", { names: FILM_NAMES }, {}, "ixml"],
    ["iXML and a layout", { names: FILM_NAMES }, { inputLayout: "5.1" }, "option"],
    ["an order and a layout", {}, { inputLayout: "5.1", inputOrder: "film" }, "option"],
    ["an order alone", {}, { inputOrder: "film" }, "option"],
    ["an order against the mask", { mask: 0x3f }, { inputOrder: "film" }, "option"],
  ])("takes film order from %s", async (_, parts, options, layoutFrom) => {
    const bytes = plainFile(6, { ...parts, audio: toneOn(6, 3) });
    expect((await routesOf(bytes, { layout: "5.1", ...options })).routes).toBe(FILM);
    const result = await meter(bytes, options);
    expect(result).toMatchObject({ layout: "0+5+0", layoutFrom, channels: FILM.split(" ") });
    expect(result.loudness.integrated).toBeCloseTo(-21.5, 1);
    const { tracks } = await summarise(bytesSource(bytes), options);
    expect(tracks[3].channel.name).toBe("SurroundLeft");
    const sink = memorySink();
    await packMaster(bytesSource(bytes), sink, options);
    expect(await routesOf(sink.bytes(), { layout: "5.1", strict: true })).toMatchObject({ routes: FILM, codes: [] });
  });

  it.each([
    [3, { mask: 0xb }, { inputLayout: "3.0" }, ["channel-mask-ignored"]],
    [4, { mask: 0x33 }, { inputLayout: "ambix" }, ["channel-mask-ignored"]],
    [6, { mask: 0x3 }, { inputLayout: "5.1" }, ["channel-mask-ignored"]],
    [8, { mask: 0x63f }, { inputLayout: "7.1", inputOrder: "bs2051" }, ["channel-mask-ignored"]],
    [8, { mask: 0x63f }, { inputLayout: "7.1", inputOrder: "wave" }, []],
    [16, { mask: 0x2d63f }, { inputLayout: "9.1.6" }, []],
    [4, { format: bFormatChunk(4) }, { inputLayout: "ambix" }, ["header-ignored"]],
    [4, { format: bFormatChunk(4) }, { inputLayout: "fuma" }, []],
    [4, { format: bFormatChunk(4, { mask: 0x33 }) }, {}, ["channel-mask-ignored", ...SAID]],
    [6, { names: FILM_NAMES }, { inputLayout: "5.1", inputOrder: "wave" }, ["header-ignored"]],
    [6, { names: FILM_NAMES, mask: 0x3f }, {}, ["header-ignored", ...SAID]],
  ])("warns of what it overrules: %i tracks, case %#", async (count, parts, options, codes) => {
    const bytes = plainFile(count, parts);
    expect(codesOf(await readBytesAsMaster(bytes, options))).toEqual(codes);
    const { warnings } = await meter(bytes, { layout: options.inputLayout, inputOrder: options.inputOrder });
    expect(warnings.map(({ code }) => code)).toEqual(codes.filter((code) => !SAID.includes(code)));
  });

  it("goes by ADM before an order alone", async () => {
    expect(codesOf(await readBytesAsMaster(buildMaster(), { inputOrder: "film" }))).toEqual(["input-order-ignored"]);
  });

  it("but validate takes a header in place of ADM", async () => {
    const source = bytesSource(plainFile(3, { mask: 0xb }));
    expect(await summarise(source)).toMatchObject({
      metadata: { source: "mask" },
      findings: [{ severity: "warning" }],
    });
    expect(await validate(source)).toMatchObject({ valid: false, findings: [{ code: "adm-missing" }] });
  });
});
