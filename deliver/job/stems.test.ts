import { mkdirSync } from "node:fs";
import { basename, join, relative } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { noise, peak, worstError } from "../../testkit/dsp.js";
import { admXml, block, polar, sound } from "../../testkit/master.js";
import {
  contents,
  listed,
  masterBytes,
  readWave,
  sceneBytes,
  sceneTracks,
  sceneXml,
  scratch,
  sumOf,
} from "../../testkit/render.js";
import { renderFile } from "../node/render-file.js";
import { distinctNames } from "./file-names.js";

const { path, write, empty } = scratch({ "scene.wav": sceneBytes(1) });

async function stems(options, input = path("scene.wav")) {
  const result = await renderFile(input, join(empty(), "{stem}.wav"), { layout: "0+5+0", withMix: true, ...options });
  const named = result.outputs.map((output) => [basename(output.path, ".wav"), readWave(output.path).channels()]);
  return { result, audio: Object.fromEntries(named) };
}

it.each([{}, { method: "bs2127" }, { room: { size: [5, 4, 3] }, widening: "dispersive" }, { normalise: -20 }])(
  "stems by content sum to the mix with %j",
  async (options) => {
    const { mix, ...parts } = (await stems({ stems: "content", ...options })).audio;
    expect(Object.keys(parts)).toEqual(["Speech", "Score", "Wind", "Crowd"]);
    for (const part of Object.values(parts)) expect(Math.max(...part.map(peak))).toBeGreaterThan(0.01);
    expect(worstError(sumOf(Object.values(parts)), mix)).toBeLessThan(2e-6);
  },
);

it("stems by kind sum to the mix, and the M&E leaves out what may hold dialogue", async () => {
  const { audio, result } = await stems({ stems: "kind" });
  const { mix, me, ...parts } = audio;
  expect(Object.keys(parts)).toEqual(["dialogue", "music", "effects", "mixed"]);
  expect(worstError(sumOf(Object.values(parts)), mix)).toBeLessThan(2e-6);
  expect(worstError(sumOf([parts.music, parts.effects]), me)).toBeLessThan(2e-6);
  expect(parts.dialogue[2]).toEqual(sceneTracks(8000)[0]);
  expect(result.warnings).toMatchObject([{ code: "stem-kind-unclear", element: "ACO_1004" }]);
});

it("counts an object in two contents as often as the mix does", async () => {
  const xml = sceneXml(1).replace("<dialogue >2", "<audioObjectIDRef>AO_1002</audioObjectIDRef>$&");
  const { mix, ...parts } = (await stems({ stems: "content" }, write("twice.wav", masterBytes(xml, sceneTracks(8000)))))
    .audio;
  expect(worstError(sumOf(Object.values(parts)), mix)).toBeLessThan(2e-6);
});

it("dithers each stem with its own noise", async () => {
  const { Speech, Score } = (await stems({ stems: "content", dither: true, format: "s16" })).audio;
  expect([peak(Speech[3]), peak(Score[3]), worstError([Speech[3]], [Score[3]])]).toEqual([
    2 ** -15,
    2 ** -15,
    2 ** -14,
  ]);
});

it.each(["{stem}.wav", "{stem}/{layout}.wav", "{stem}"])(
  "keeps odd content names apart, inside %s",
  async (template) => {
    const names = [
      "../up",
      "/up",
      "..",
      ".",
      "a\\b",
      "A/B",
      "MIX",
      "con",
      "{layout}",
      "$&amp;",
      "𠀀".repeat(300),
      "",
      "-x",
    ];
    const xml = admXml(
      contents(names.map((name) => [name])),
      ...names.map((_, index) => sound(index + 1, block(polar(0)))),
    );
    const input = write(
      "names.wav",
      masterBytes(
        xml,
        names.map((_, seed) => noise(10, seed, 0.01)),
      ),
    );
    const folder = empty();
    const { outputs } = await renderFile(input, join(folder, template), {
      layout: "A",
      stems: "content",
      withMix: true,
    });
    const written = outputs.map((output) => relative(folder, output.path));
    expect(listed(folder)).toEqual(expect.arrayContaining(written));
    expect(new Set(written.map((name) => name.toLowerCase())).size).toBe(names.length + 1);
  },
);

it("makes any names safe and distinct", () => {
  const unit = fc.oneof(
    fc.constantFrom(..."./\\-_ aA2", "nul", "σ", "ς", "Σ", "ß", "ss"),
    fc.string({ unit: "binary", maxLength: 1 }),
  );
  const safe = (names) => {
    const made = distinctNames([...names, ...names.map((name) => name.toUpperCase())]);
    expect(new Set(made.map((name) => name.toUpperCase())).size).toBe(2 * names.length);
    for (const name of made) expect(name).not.toMatch(/^$|^[.-]|\.$|^nul(\.|$)|[/\\:*?"<>|{}\s\p{C}]/iu);
  };
  fc.assert(fc.property(fc.array(fc.string({ unit })), safe));
});

it("splits into the channels of the whole file, dither included", async () => {
  const [folder, options] = [empty(), { layout: "5.1", format: "s24", dither: true, duration: 0.100125 }];
  await renderFile(path("scene.wav"), path("whole.wav"), options);
  await renderFile(path("scene.wav"), join(folder, "x.{channel}.wav"), { ...options, split: true });
  const monos = ["L", "R", "C", "LFE", "Ls", "Rs"].flatMap((name) =>
    readWave(join(folder, `x.${name}.wav`)).channels(),
  );
  expect([listed(folder).length, worstError(monos, readWave(path("whole.wav")).channels())]).toEqual([6, 0]);
});

it.each([
  ["out.wav", { layout: ["A", "B"] }, /needs \{layout\}/],
  ["out.wav", { stems: "kind" }, /needs \{stem\}/],
  ["out.wav", { split: true }, /needs \{channel\}/],
  ["{stem}.wav", {}, /no stems/],
  ["out.{layuot}.wav", {}, /cannot hold \{layuot\}/],
  ["{layout}/{Stem}/out.wav", {}, /cannot hold \{Stem\}/],
  ["out.wav", { report: "missing/{layout}.html" }, /report's name cannot hold \{layout\}/],
  ["{layout}/out.wav", { layout: ["A", "a"] }, /both be written/],
  ["missing/out.wav", {}, /no such file or folder/],
  ["new/{layuot}/{layout}.wav", {}, /cannot hold \{layuot\}/],
])("refuses %s with %j, and leaves nothing", async (template, options, cause) => {
  const folder = empty();
  await expect(renderFile(path("scene.wav"), join(folder, template), { layout: "A", ...options })).rejects.toThrow(
    cause,
  );
  expect(listed(folder)).toEqual([]);
});

it("takes braces as they are in a folder that exists, and round anything but a word", async () => {
  const folder = join(empty(), "{show}");
  mkdirSync(folder);
  await renderFile(path("scene.wav"), join(folder, "{id-7}.{layout}.wav"), { layout: "A" });
  expect(listed(folder)).toEqual(["{id-7}.A.wav"]);
});
