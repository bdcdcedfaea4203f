import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { namesOf, near, refusal } from "../testkit/layouts.js";
import { sphereLattice, toPolar } from "./geometry.js";
import { parseLayoutFile } from "./layout-file.js";
import { getLayout } from "./named-layouts.js";
import { DEFAULT_SCREEN } from "./screen.js";

const read = (file, system) =>
  parseLayoutFile(typeof file === "string" ? file : JSON.stringify(file), { system, fileName: "room.yaml" });
const at = (az, el = 0) => ({ position: { az, el } });
/** Every channel of a system, in order, with some changes. */
const whole = (system, changes = {}) => namesOf(getLayout(system)).map((names) => ({ names, ...changes[names] }));
const saying = (text) => expect.stringContaining(text);

describe("with a system", () => {
  test("moves and wires its channels", () => {
    const { layout, findings } = read(
      `speakers:
        - { channel: 0, names: M+030 }
        - { channel: 2, names: M-030 }
        - { channel: 1, names: [U+000, M+000] }
        - { channel: 7, names: LFE1, gain_linear: 0.5 }
        - { channel: 3, names: M+110, position: { az: 118, el: 12, r: 2.1 } }
        - { channel: 4, names: M-110, position: { az: 250°, el: 0 } }
        - { channel: 9, names: T+000 }`,
      "5.1",
    );
    expect(findings).toEqual([]);
    expect(layout).toMatchObject({ name: "0+5+0", kind: "bs2051", screen: DEFAULT_SCREEN });
    const routes = [0, 2, 1, 7, 3, 4].map((output) => ({ output, gain: output === 7 ? 0.5 : 1 }));
    expect(layout.wiring).toEqual({ outputCount: 10, routes });
    const nominal = getLayout("5.1").channels;
    expect(layout.channels.slice(4)).toEqual([{ ...nominal[4], real: { azimuth: 118, elevation: 12 } }, nominal[5]]);
  });

  test("a file that changes nothing gives the system itself", () => {
    expect(read(whole("22.2"), "22.2")).toEqual({ layout: getLayout("22.2"), findings: [] });
  });

  test.each([
    ["M-030", ["m-030", "M−030", "M–30", " M-030 ", "“M-030”", "URN:ITU:BS:2051:0:SPEAKER:M-030"]],
    ["LFE1", ["lfe", "LFEL", "LFE 1", "urn:itu:bs:2051:1:speaker:LFE"]],
    ["M+000", ["M-000", "M+0"]],
  ])("%s may be typed as %j", (label, forms) => {
    for (const names of forms) {
      expect(read(whole("5.1", { [label]: { names } }), "5.1")).toEqual({ layout: getLayout("5.1"), findings: [] });
    }
  });

  test("warns of a typo, and of the channel that it leaves with no speaker", () => {
    const { layout, findings } = read("- names: M+030\n- names: M-O30", "stereo");
    expect(layout.wiring).toEqual({ outputCount: 2, routes: [{ output: 0, gain: 1 }, null] });
    expect(findings).toMatchObject([
      { severity: "warning", code: "layout-label-unknown", element: "room.yaml:2", message: saying("M-O30") },
      { code: "layout-channel-dropped", message: saying("M-030") },
    ]);
  });

  test.each([
    ["layout-output-shared", [{ names: ["M+030", "M-030"] }]],
    ["layout-label-repeated", [...whole("stereo"), { names: "M+030" }]],
    ["layout-position-range", whole("stereo", { "M+030": at(31) })],
    ["layout-position-range", whole("stereo", { "M+030": at(30, -1) })],
  ])("warns with %s", (code, file) => {
    expect(read(file, "stereo").findings).toMatchObject([{ code, message: saying("M+030") }]);
  });

  test("the room position of M±SC follows its azimuth", () => {
    const { layout, findings } = read(whole("G", { "M+SC": at(15), "M-SC": at(-60) }), "G");
    expect(findings).toEqual([]);
    expect(layout.channels[12].room).toEqual(near([-0.5, 1, 0]));
    // 10° short of the middle of the right wall, whose half spans 40°.
    const ratio = Math.tan(Math.PI / 18) / Math.tan((2 * Math.PI) / 9);
    expect(layout.channels[13].room).toEqual(near([1, (4 / Math.PI) * Math.atan(ratio), 0]));
  });

  test.each([4, 26, 34, 61])("M+SC cannot be at %d°", (azimuth) => {
    expect(refusal(() => read(whole("G", { "M+SC": at(azimuth) }), "G")).code).toBe("layout-screen-speaker");
  });

  test("loudspeakers moved onto each other are refused, but an LFE may stand anywhere", () => {
    const error = refusal(() => read(whole("F", { "M+090": at(135) }), "F"));
    expect(error).toMatchObject({ code: "layout-coincident", message: saying("M+090 and M+135") });
    expect(read(whole("5.1", { LFE1: at(0) }), "5.1").findings).toEqual([]);
  });

  test.each([
    ["- { channel: 1024, names: M+030 }", "speakers[0].channel must be below 1024"],
    ["- { channel: -1, names: M+030 }", "must be at least 0"],
    ["- { channel: 0.5, names: M+030 }", "must be a whole number"],
    ["[{ channel: 0, names: M+030 }, { names: M-030 }]", "speakers[1] has no channel"],
    ["- { channel: 0 }", "has no names"],
    ["- { name: M+030, names: M-030 }", "both name and names"],
    ["- { names: M+030, lfe: true }", "but the label M+030"],
    ["- { names: M+030, position: { az: 0, el: 91 } }", "position.el must be at most 90"],
    ["- { names: M+030, position: { az: 0 } }", "position.el is missing"],
    ["- { names: M+030, gain_linear: 1e30 }", "gain_linear must be at most 1000"],
    ["- { names: Left }", "would be silent"],
    ["speakers: []", "speakers is empty"],
    ["version: 2", "version 2"],
    ["screen: { type: round }", "screen.type must be polar or cart"],
    ["screen: 3", "screen must be a mapping"],
  ])("%s is refused: %s", (text, message) => {
    expect(refusal(() => read(text, "stereo")).message).toContain(message);
  });
});

describe("the screen", () => {
  test.each([
    ["null", null],
    [
      "{ type: polar, aspectRatio: 2.39, centrePosition: { az: 0, el: 8 }, widthAzimuth: 40 }",
      { type: "polar", aspectRatio: 2.39, centre: { azimuth: 0, elevation: 8, distance: 1 }, widthAzimuth: 40 },
    ],
    [
      "{ type: Cart, aspectRatio: 2, centrePosition: { X: 0, Y: 1, Z: 0.1 }, widthX: 0.5 }",
      { type: "cartesian", aspectRatio: 2, centre: [0, 1, 0.1], widthX: 0.5 },
    ],
  ])("%s changes nothing else", (text, screen) => {
    for (const system of ["7.1", "ambix:2"]) {
      expect(read(`version: 1\nscreen: ${text}`, system).layout).toEqual({ ...getLayout(system), screen });
    }
  });

  test("is checked, and is all that an Ambisonic system takes", () => {
    const behind = "\nscreen: { type: polar, aspectRatio: 2, centrePosition: { az: 180, el: 0 }, widthAzimuth: 40 }";
    expect(refusal(() => read(behind, "5.1"))).toMatchObject({ code: "screen-invalid", element: "room.yaml:2" });
    expect(refusal(() => read(whole("stereo"), "ambix:1")).message).toContain("ambix:1 has none");
  });
});

describe("with no system", () => {
  const lattice = (count) => sphereLattice(count).map((v) => at(toPolar(v).azimuth, toPolar(v).elevation));

  test("names the speakers, and places labels at their nominal directions", () => {
    const file = [{ names: ["Left", "u+030"] }, at(-70), { name: "S1", ...at(180) }, { lfe: true }, { name: "lfe" }];
    const { layout, findings } = read(file);
    expect([layout.kind, layout.wiring, findings]).toEqual(["free", undefined, []]);
    expect(namesOf(layout)).toEqual(["U+030", "S1_2", "S1", "LFE2", "LFE1"]);
    expect(layout.channels.map(({ lfe }) => lfe)).toEqual([false, false, false, true, true]);
    const direction = { azimuth: 30, elevation: 30 };
    expect(layout.channels[0]).toMatchObject({ nominal: direction, real: direction, room: [-1, 1, 1] });
    expect(layout.channels[1].room).toEqual([1, 0, 0]);
  });

  test("sorts channels by output, and wires only gaps and gains", () => {
    const pair = (channel, gain_linear) =>
      read([
        { channel, name: "M+030", gain_linear },
        { channel: 0, name: "M-030" },
      ]);
    expect(namesOf(pair(1).layout)).toEqual(["M-030", "M+030"]);
    expect(pair(1).layout.wiring).toBeUndefined();
    expect(pair(3).layout.wiring).toMatchObject({ outputCount: 4, routes: [{ output: 0 }, { output: 3 }] });
    expect(pair(1, -1).layout.wiring).toMatchObject({ outputCount: 2, routes: [{ gain: 1 }, { gain: -1 }] });
  });

  test("any distinct directions make a layout with unique names", () => {
    fc.assert(
      fc.property(fc.shuffledSubarray(lattice(128), { minLength: 2 }), (file) => {
        const { layout } = read(file);
        expect(layout.channels.map(({ real }) => at(real.azimuth + 0, real.elevation))).toEqual(
          JSON.parse(JSON.stringify(file)),
        );
        expect(new Set(namesOf(layout)).size).toBe(file.length);
      }),
      { numRuns: 15 },
    );
  });

  test.each([
    ["layout-coincident", "S0 and S2", [at(180), at(0), at(-180)]],
    ["layout-coincident", "T+000 and S1", [{ name: "T+000" }, at(77, 90)]],
    ["layout-too-few", "only M+000", [{ name: "M+000" }, { name: "LFE" }]],
    ["layout-too-few", "none", "screen: null"],
    ["layout-too-many", "129", lattice(129)],
    ["layout-file-invalid", '"Left" is no BS.2051 label', [{ name: "Left" }, at(0)]],
    ["layout-file-invalid", 'repeats the name "A"', [0, 1].map((n) => ({ name: "aA"[n], ...at(n * 30) }))],
  ])("refuses with %s: %s", (code, message, file) => {
    expect(refusal(() => read(file))).toMatchObject({ code, message: saying(message) });
  });
});
