import fc from "fast-check";
import { expect, it } from "vitest";
import { dbmdChunk, dbmdOfSegments, dbmdSegment, settingsPayload, supplementPayload } from "../../testkit/dbmd.js";
import { buildMaster, chunk, codesOf, readParts } from "../../testkit/master.js";
import { bytesSource } from "../bw64/bytes.js";
import { dolbyRows } from "./dolby-rows.js";
import { summarise } from "./summary.js";

const read = (dbmd) => readParts({ chunks: [dbmd] }, { strict: true });

it("shows every setting", async () => {
  const { dolby, findings } = await read(
    dbmdChunk({
      rate: 4,
      action: [1, 2, 3.5],
      downmix: 1,
      stereo: 3,
      shift: 1,
      trims: { 1: [], 4: [3, -1.5, -0.1, 0xff, 0x7f] },
      binaural: [0, 2, 2, 2, 1, 3, 4, 2],
      bypass: [0, 1, 2],
    }),
  );
  expect(findings).toEqual([]);
  expect(dolby.firstFrameOfAction).toBe(3723.5);
  expect(Object.fromEntries(dolbyRows(dolby))).toEqual({
    "Dolby tool": "Test Desk 1.2.3",
    "Frame rate": "29.97 fps, drop-frame",
    "First frame of action": expect.stringMatching(/^01:02:03\.50*$/),
    "5.1 downmix": "direct render with room balance",
    "Stereo downmix": "Lt/Rt (Pro Logic II), with the 90° shift",
    "Trims for 5.1": "manual: all 0",
    "Trims for 5.1.2":
      "manual: centre +3 dB, surround -1.5 dB, height -0.1 dB, overhead balance +1, listener-plane balance -1",
    "Other trims": "automatic",
    "Trims bypassed": "on track 2",
    "Binaural modes":
      "off on track 1; near on track 5; mid on track 6; far on tracks 2-4, 8; not stated (mid) on track 7",
  });
});

it("summarises the downmix by the flag's names, and a file without the chunk as null", async () => {
  const dolbyOf = async (...chunks) => (await summarise(bytesSource(buildMaster({ chunks })))).dolby;
  const modes = await Promise.all([0, 1, 2, 3, 4].map((downmix) => dolbyOf(dbmdChunk({ downmix }))));
  expect(modes.map(({ downmix }) => downmix)).toEqual(["direct", "room-balance", "pro-logic-iix", "loro", null]);
  expect(await dolbyOf()).toBeNull();
});

it("reads a segment of more than 255 bytes", async () => {
  expect((await read(dbmdChunk({ binaural: Array(128).fill(1) }))).dolby.tracks).toHaveLength(128);
});

const settings = dbmdSegment(9, settingsPayload({ downmix: 3 }));
const supplement = dbmdSegment(10, supplementPayload());
const flipped = (segment) => segment.map((byte, index) => (index === 20 ? byte ^ 1 : byte));

it.each([
  ["a wrong checksum in the settings", [flipped(settings), supplement], null, 9],
  ["a wrong checksum in the trims", [settings, flipped(supplement)], "loro", 0],
  ["short settings", [dbmdSegment(9, Buffer.alloc(100)), supplement], null, 9],
  ["a segment that is cut off", [settings, supplement.subarray(0, 50)], "loro", 0],
  ["more tracks than bytes", [settings, dbmdSegment(10, supplementPayload().subarray(0, 144))], "loro", 0],
  ["a trim that is no number", [settings, dbmdSegment(10, supplementPayload({ trims: { 0: [NaN] } }))], "loro", 0],
])("warns of %s, and keeps the other segment", async (_, segments, downmix, trimRows) => {
  const master = await read(dbmdOfSegments(...segments));
  expect(master.findings).toMatchObject([{ severity: "warning", code: "dbmd-damaged" }]);
  expect([master.dolby.downmix, master.dolby.trims.length]).toEqual([downmix, trimRows]);
});

it("reads the master whatever the chunk holds", async () => {
  const sealed = fc
    .tuple(fc.constantFrom(9, 10), fc.uint8Array({ minLength: 240, maxLength: 260 }), fc.boolean())
    .map(([id, noise, hasStart]) => {
      if (hasStart) noise.set(supplementPayload().subarray(0, 6));
      return dbmdOfSegments(dbmdSegment(id, noise));
    });
  const raw = fc.uint8Array().map((body) => chunk("dbmd", body));
  const property = fc.asyncProperty(fc.oneof(sealed, raw), async (dbmd) => {
    const master = await read(dbmd);
    expect(codesOf(master).filter((code) => code !== "dbmd-damaged")).toEqual([]);
    expect(dolbyRows(master.dolby).join()).not.toMatch(/undefined|NaN/);
  });
  await fc.assert(property, { numRuns: 40 });
});
