import { describe, expect, it } from "vitest";
import { EMISSION_FRAME } from "../../testkit/emission.js";
import { codesOf, memorySink } from "../../testkit/master.js";
import { CARRIERS, folderOf } from "../../testkit/serial.js";
import { bytesSource } from "../bw64/bytes.js";
import { packMaster } from "./rewrite.js";
import { validate } from "./validate.js";

const LENGTH = 960;
const profile = "emission";
const FRAMES = [1, 2, 3, 4].map((number) => EMISSION_FRAME.replace("FF_00000001", `FF_0000000${number}`));
const edit = (frames, index, from, to) => frames.with(index, frames[index].replace(from, to));
/** One document can hold this only as copies of the object, with times that the profile bars. */
const FADING = edit(FRAMES, 2, "<audioPackFormatIDRef>AP_00010002", "<gain>0.5</gain>$&");

describe.each(Object.keys(CARRIERS))("frames in %s", (name) => {
  function carried(frames) {
    const tracks = Array(3).fill(new Float32Array(frames.length * LENGTH));
    const { bytes, files } = CARRIERS[name](frames, tracks, LENGTH);
    return [bytesSource(bytes), { adm: files && folderOf(files), profile }];
  }

  it("pass as they are written, though the master that is made of them would not", async () => {
    const [source, options] = carried(FADING);
    expect(await validate(source, options)).toEqual({ valid: true, findings: [] });
    await expect(packMaster(source, memorySink(), options)).rejects.toMatchObject({
      findings: expect.arrayContaining([expect.objectContaining({ code: "emission-object-fields" })]),
    });
  });

  it("fail where later ones break a rule, which is said once", async () => {
    const frames = [2, 3].reduce((all, index) => edit(all, index, 'numIDs="3"', 'numIDs="4"'), FRAMES);
    const place = { "a folder": "frame3.xml", bursts: "track 4, sample 1920" }[name] ?? "byte";
    expect(await validate(...carried(frames))).toMatchObject({
      valid: false,
      findings: [
        {
          code: "emission-frame-tracks",
          element: expect.stringContaining(place),
          message: expect.stringContaining("2 of 4 frames"),
        },
      ],
    });
  });

  it("are still checked after one that is damaged", async () => {
    const frames = edit(FRAMES.with(1, FRAMES[1].slice(0, 900)), 3, "</frameFormat>", "<changedIDs/>$&");
    expect(codesOf(await validate(...carried(frames)))).toEqual(["emission-frame-header", "frames-lost"]);
  });
});

it.each([
  ["a folder", folderOf],
  ["one file", (frames) => bytesSource(Buffer.from(frames.join("\n")))],
])("checks all frames of %s that has no audio", async (_, sourceOf) => {
  expect(await validate(sourceOf(FRAMES), { profile })).toEqual({ valid: true, findings: [] });
  const frames = edit(FRAMES, 3, 'type="full"', 'type="all"');
  expect(codesOf(await validate(sourceOf(frames), { profile }))).toEqual(["emission-frame-header"]);
});
