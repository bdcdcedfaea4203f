// Trims by timecode, on a master in which each sample is its own number.
import { join } from "node:path";
import { expect, it } from "vitest";
import { readTyped } from "../../settings/option.js";
import { dbmdChunk } from "../../testkit/dbmd.js";
import { admXml, chunk, u64 } from "../../testkit/master.js";
import { contents, feed, masterBytes, RATE, readWave, scratch } from "../../testkit/render.js";
import { renderFile } from "../node/render-file.js";
import { STRETCH_OPTIONS } from "./stretch.js";

const { write, empty } = scratch();
const RAMP = Float32Array.from({ length: 3 * RATE }, (_, frame) => frame / 2 ** 16);

function master(startSeconds, chunks = []) {
  const bext = Buffer.alloc(602);
  bext.set(u64(Math.round(startSeconds * RATE)), 338);
  const xml = admXml(contents([["All"]]), feed(1, "M+030", 30));
  return write("in.wav", masterBytes(xml, [RAMP], { chunks: [chunk("bext", bext), ...chunks] }));
}

async function trim(input, typed) {
  const options = { layout: "0+2+0", ...readTyped(STRETCH_OPTIONS, typed) };
  const { outputs, warnings } = await renderFile(input, join(empty(), "out.wav"), options);
  const { channels, bext } = readWave(outputs[0].path);
  const [left] = channels();
  const first = left[0] * 2 ** 16;
  return { frames: [first, first + left.length], stamp: Number(bext.readBigUInt64LE(338)), warnings };
}

it.each([
  [36_000, { start: "10:00:01:05", end: "10:00:02:00", "frame-rate": 25 }, [9600, 16_000]],
  [36_000, { start: "1.5", duration: "00:00:00:12", fps: "24" }, [12_000, 16_000]],
  [36_000, { start: "00:00:01.5", end: 2 }, [12_000, 16_000]],
  // 01:00:00:00 is 3603.6 s at 23.976 fps, and a second of its timecode is 1.001 s.
  [3603.6, { start: "01:00:01:00", duration: "00:00:01:00", "frame-rate": "23.98" }, [8008, 16_016]],
  // 00:00:59;00 is frame 1770, and 00:01:00;02 frame 1800.
  [59.059, { end: "00:01:00;02", "frame-rate": "29.97" }, [0, 8008]],
  [86_399, { start: "00:00:01:00", "frame-rate": 25 }, [16_000, 24_000]],
  [36_000.01, { start: "10:00:00:00", "frame-rate": 25 }, [0, 24_000]],
])("a master from %d s, with %j, gives frames %j", async (origin, typed, frames) => {
  const stamp = Math.round(origin * RATE) + frames[0];
  expect(await trim(master(origin), typed)).toEqual({ frames, stamp, warnings: [] });
});

it("takes the frame rate of the Dolby metadata, drop-frame included", async () => {
  const input = master(59.059, [dbmdChunk({ rate: 4 })]);
  expect((await trim(input, { start: "00:01:00:02" })).frames[0]).toBe(8008);
  expect((await trim(input, { start: "00:01:00:00", "frame-rate": 25 })).frames[0]).toBe(7528);
});

it("warns of an end that the audio does not reach", async () => {
  const { frames, warnings } = await trim(master(0), { end: 4 });
  expect([frames, warnings[0].code]).toEqual([[0, 24_000], "end-past-audio"]);
});

it.each([
  [{ start: "10:00:01:00" }, "frame-rate-unknown", /--frame-rate/],
  [{ start: "00:00:01:00", "frame-rate": 25 }, "no-audio", /before.*10:00:00:00 to 10:00:03:00 at 25 fps/],
  [{ start: "10:00:01" }, "no-audio", /only hh:mm:ss:ff is timecode/],
  [{ start: "10:00:01:25", "frame-rate": 25 }, "option-invalid", /0 to 24/],
  [{ start: 2, end: "10:00:02:00", "frame-rate": 25 }, "no-audio", /after the start/],
  [{ end: 2, duration: 1 }, "option-invalid", /both/],
  [{ "frame-rate": 26 }, "option-invalid", /29\.97df/],
])("refuses %j", async (typed, code, words) => {
  const error = await trim(master(36_000), typed).catch((thrown) => thrown);
  expect([error.code, `${error.message} ${error.remedy}`]).toEqual([code, expect.stringMatching(words)]);
});

it("takes hh:mm:ss.fff from a program too", async () => {
  const options = { layout: "0+2+0", start: "00:00:01.500", end: "00:00:02" };
  const { outputs } = await renderFile(master(0), join(empty(), "out.wav"), options);
  const [left] = readWave(outputs[0].path).channels();
  expect([left[0] * 2 ** 16, left.length]).toEqual([12_000, 4000]);
});
