import fc from "fast-check";
import { expect, it } from "vitest";
import { measureLoudness } from "../../deliver/node/meter-file.js";
import { renderFile } from "../../deliver/node/render-file.js";
import { chunk, codesOf, fmtChunk, join, pcm24, readBytesAsMaster, riff, u32, u64 } from "../../testkit/master.js";
import { readWave, scratch } from "../../testkit/render.js";
import { repaired } from "../../testkit/repairs.js";
import { readAudio } from "./audio-data.js";
import { bytesSource } from "./bytes.js";

const folder = scratch();
const audio = pcm24(6, 1441);
const format = fmtChunk(6, { mask: 0x3f });
const cutAt = (cuts) => [0, ...cuts].map((from, index) => chunk("data", audio.subarray(from, cuts[index])));

it("reads any stretch of audio that is cut into chunks anywhere, within a frame too", () => {
  const place = fc.integer({ min: 1, max: audio.length - 1 });
  const cuts = fc.uniqueArray(place, { minLength: 1, maxLength: 3 });
  return fc.assert(
    fc.asyncProperty(cuts, place, place, async (places, from, length) => {
      const [first, ...later] = cutAt(places.sort((a, b) => a - b));
      const bytes = riff([format, first, chunk("vndr", "odd"), ...later]);
      const master = await readBytesAsMaster(bytes);
      const target = Buffer.alloc(Math.min(length, audio.length - from));
      await readAudio(bytesSource(bytes), master, target, from);
      expect([master.frameCount, codesOf(master)[0]]).toEqual([1441, "data-continued"]);
      expect(target.equals(audio.subarray(from, from + length))).toBe(true);
    }),
    { numRuns: 30 },
  );
});

const ds64 = (size) => chunk("ds64", join(u64(0), u64(size), u64(0), u32(0)));
it.each([
  ["RIFF", []],
  ["RF64", [ds64(12600)]],
  ["BW64", [ds64(audio.length)]],
])("renders and repairs three data chunks of %s as one", async (tag, head) => {
  const bytes = riff([...head, format, ...cutAt([12600, 20001])], { tag });
  await renderFile(folder.write("in.wav", bytes), folder.path("out.wav"), { layout: "5.1" });
  expect(readWave(folder.path("out.wav")).data.equals(audio)).toBe(true);
  const clean = await repaired(bytes);
  expect(readWave(clean).data.equals(audio)).toBe(true);
  expect(codesOf(await readBytesAsMaster(clean, { strict: true }))).toEqual([]);
});

it("plays a chunk that is an exact copy only once", async () => {
  const master = await readBytesAsMaster(riff([format, chunk("data", audio), chunk("data", audio)]));
  expect([master.frameCount, codesOf(master)[0]]).toEqual([1441, "chunk-repeated"]);
});

function withBlockSize(size, byteRate = 144000) {
  const wrong = fmtChunk(1);
  wrong.writeUInt32LE(byteRate, 16);
  wrong.writeUInt16LE(size, 20);
  return riff([
    wrong,
    chunk(
      "data",
      pcm24(1, 19200, (_, frame) => 0.1 * Math.sin((Math.PI * frame) / 24)),
    ),
  ]);
}

it.each([0, 1, 4, 24])("goes by the byte rate where the block size is %i", async (size) => {
  const { loudness, warnings } = await measureLoudness(folder.write("in.wav", withBlockSize(size)));
  expect(loudness.integrated).toBeCloseTo(-23, 1);
  expect(warnings).toMatchObject([{ severity: "repair", code: "block-size-wrong" }]);
  expect(readWave(await repaired(withBlockSize(size))).fmt).toEqual(fmtChunk(1).subarray(8));
});

it("refuses a block size that the byte rate bears out", () =>
  expect(readBytesAsMaster(withBlockSize(4, 192000))).rejects.toMatchObject({ code: "format-invalid" }));
