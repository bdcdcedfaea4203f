import { expect, it } from "vitest";
import { readTyped } from "../../settings/option.js";
import { peak, worstError } from "../../testkit/dsp.js";
import { admXml } from "../../testkit/master.js";
import { contents, dialogue, feed, listed, masterBytes, readWave, sceneTracks, scratch } from "../../testkit/render.js";
import { renderFile } from "../node/render-file.js";
import { DELIVERY_OPTIONS } from "./options.js";

const tracks = sceneTracks(400);
const named = (name) => ({ attributes: `audioObjectName="${name}"` });
const xml = admXml(
  contents(["Dialog", "Music (final)", "FX", "FX"].map((name) => [name, dialogue(2)])),
  feed(1, "M+000", 0, named("Anna")),
  feed(2, "M+030", 30, named("Strings")),
  feed(3, "M-030", -30, named("Door 1")),
  feed(4, "M+110", 110, named("Door 12")),
);
const CHANNELS = [2, 0, 1, 4];
const { path, empty } = scratch({ "in.wav": masterBytes(xml, tracks) });
const render = (options, folder = empty()) =>
  renderFile(path("in.wav"), `${folder}/{stem}.wav`, { layout: "5.1", ...options });

/** Each track has a loudspeaker of its own, where it is either whole or absent. */
function tracksIn(output) {
  const channels = readWave(output.path).channels();
  const heard = [0, 1, 2, 3].filter((track) => peak(channels[CHANNELS[track]]) > 0);
  for (const track of heard) expect(worstError([channels[CHANNELS[track]]], [tracks[track]])).toBe(0);
  return heard.map((track) => track + 1);
}

it("groups by the names of contents and objects, with wildcards and in any case", async () => {
  const stemGroups = { me: ["music (FINAL)", "fx", "Door*"], one: ["door ?"], a: ["A*"], id: ["ao_1002"] };
  const { outputs, warnings } = await render({ stemGroups, withMix: true });
  expect(Object.fromEntries(outputs.map((output) => [output.stem, tracksIn(output)]))).toEqual({
    mix: [1, 2, 3, 4],
    me: [2, 3, 4],
    one: [3],
    a: [1],
    id: [2],
  });
  expect(warnings).toEqual([]);
});

it("says what no stem holds", async () => {
  const { warnings } = await render({ stemGroups: { me: ["Music*", "FX"] } });
  expect(warnings).toMatchObject([{ code: "stems-incomplete", message: 'no stem holds "Anna"' }]);
});

it("refuses a pattern that matches nothing, and writes no file", async () => {
  const folder = empty();
  await expect(render({ stemGroups: { me: ["FX", "Music"] } }, folder)).rejects.toMatchObject({
    code: "stem-pattern-unmatched",
    message: expect.stringMatching(/^"Music" .*"Music \(final\)"/),
  });
  expect(listed(folder)).toEqual([]);
});

it("points elsewhere when every content is mixed", async () => {
  const { outputs, warnings } = await render({ stems: "kind" });
  expect(outputs.map(({ stem }) => stem)).toEqual(["mixed"]);
  expect(warnings).toMatchObject([{ code: "stem-kind-unclear", remedy: expect.stringContaining("--stems content") }]);
});

it("reads the flag and the job file's forms alike", () => {
  const read = (stem) => readTyped({ stemGroups: DELIVERY_OPTIONS.stemGroups }, { stem }).stemGroups;
  const expected = { me: ["Music", "a=b", "7"] };
  for (const typed of [
    "me=Music, a=b,7,",
    ["me=Music", "me=a=b,7"],
    { me: ["Music", "a=b", 7] },
    { me: "Music,a=b,7" },
  ])
    expect(read(typed)).toEqual(expected);
  for (const typed of ["me", "me=", "=Music", { me: [] }]) expect(() => read(typed)).toThrow(/NAME=pattern/);
});
