import { gzipSync } from "node:zlib";
import mediaInfoFactory from "mediainfo.js";
import { describe, expect, it } from "vitest";
import {
  buildMaster,
  chunk,
  codesOf,
  join,
  memorySink,
  polar,
  programme,
  readBytesAsMaster,
  sound,
  u16,
} from "../../testkit/master.js";
import {
  burst,
  dataTrack,
  FRAME,
  frame,
  gainsOf,
  initial,
  local,
  readFrames,
  serialBurst,
  sxmlChunk,
  wave,
} from "../../testkit/serial.js";
import { bytesSource } from "../bw64/bytes.js";
import { kindOfFile } from "../master/file-kind.js";
import { repairMaster } from "../master/rewrite.js";
import { summarise } from "../master/summary.js";
import { framesSource } from "./loose-frames.js";

const state = (azimuth) => programme(["AO_1001"]) + sound(1, initial(polar(azimuth)) + local(polar(azimuth)));
const FRAMES = [30, -30, 0].map((azimuth, index) => frame(index, state(azimuth)));
const silence = new Float32Array(3 * FRAME);
const withBursts = (bursts, options, placeOf) => wave([silence, dataTrack(bursts, silence.length, placeOf)], options);
const withSxml = (body) => wave([silence], { chunks: [body] });
const BURSTS = FRAMES.map((xml) => serialBurst(xml));

/** The loudspeaker that sounds in the middle of each frame. */
function speakers(master) {
  const feeds = gainsOf(master);
  return Array.from({ length: master.frameCount / FRAME }, (_, index) =>
    feeds.findIndex((feed) => feed[(index + 0.5) * FRAME] > 0.99),
  );
}

describe.each([
  ["gzipped bursts", withBursts(BURSTS)],
  ["bursts of plain text", withBursts(FRAMES.map((xml) => serialBurst(xml, { gzip: false })))],
  ["bursts in 32-bit samples", withBursts(BURSTS, { bits: 32 })],
  ["bursts in float samples", withBursts(BURSTS, { bits: 32, float: true })],
  ["bursts beside a channel mask", withBursts(BURSTS, { mask: 3 })],
  [
    "bursts with the assembly word first",
    withBursts(FRAMES.map((xml) => serialBurst(xml, { flags: 3 << 17, extras: [0, 0x100] }))),
  ],
  [
    "bursts with the assembly word second",
    withBursts(FRAMES.map((xml) => serialBurst(xml, { flags: 3 << 17, extras: [0x100, 0] }))),
  ],
  ["sxml", withSxml(sxmlChunk(FRAMES))],
  ["sxml whose sizes count the sample field", withSxml(sxmlChunk(FRAMES, { gzip: true, surplus: 4 }))],
  ["frames in a row in axml", withSxml(chunk("axml", FRAMES.join("")))],
])("%s", (_, bytes) => {
  it("are found without a flag, count as a master, and are repaired into an ordinary one", async () => {
    const master = await readBytesAsMaster(bytes, { strict: true });
    expect([speakers(master), master.findings]).toEqual([[0, 1, 2], []]);
    expect(await kindOfFile(bytesSource(bytes))).toBe("master");
    const sink = memorySink();
    await repairMaster(bytesSource(bytes), sink);
    const { format, metadata } = await summarise(bytesSource(sink.bytes()));
    expect([format.chunks.includes("sxml"), metadata.source, metadata.serialFlow]).toEqual([false, "axml", null]);
    expect(speakers(await readBytesAsMaster(sink.bytes(), { strict: true }))).toEqual([0, 1, 2]);
  });
});

describe("bursts", () => {
  it("are read by MediaInfo as they are written here", async () => {
    const bytes = wave([
      new Float32Array(12 * FRAME),
      dataTrack(Array(12).fill(BURSTS[0]), 12 * FRAME, (index) => 32 + index * FRAME),
    ]);
    const mediaInfo = await mediaInfoFactory({ format: "object" });
    const { media } = await mediaInfo.analyzeData(bytes.length, (size, offset) =>
      bytes.subarray(offset, offset + size),
    );
    mediaInfo.close();
    const audio = media.track.find((track) => track["@type"] === "Audio");
    expect(audio.extra.Metadata_MuxingMode).toContain("SMPTE ST 2116");
    expect(audio.extra).toMatchObject({ NumberOfProgrammes: "1", NumberOfObjects: "1", NumberOfTrackUIDs: "1" });
  });

  it("apply from their first word, and the first from the start", async () => {
    const [left, right] = gainsOf(await readBytesAsMaster(withBursts(BURSTS, {}, (index) => 32 + index * FRAME)));
    expect([left[0], left[FRAME + 31], left[FRAME + 32], right[FRAME + 32]].map(Math.round)).toEqual([1, 1, 0, 1]);
  });

  it.each([
    ["missing", undefined],
    ["corrupt", BURSTS[1].with(40, 12345)],
    ["flagged as faulty", serialBurst(FRAMES[1], { flags: (1 << 18) | (1 << 15) })],
    ["of a wrong length", BURSTS[1].with(3, 0xffffff)],
    ["of another type", burst(28 << 8, [1, 2, 3])],
  ])("hold the last state over one that is %s", async (_, words) => {
    const master = await readBytesAsMaster(withBursts(BURSTS.with(1, words)));
    expect(speakers(master)).toEqual([0, 0, 2]);
    expect(master.findings).toMatchObject([
      { code: "frames-lost", count: 1, message: expect.stringContaining("00:00:00.040") },
    ]);
  });

  const pair = [0, 1].map((side) =>
    dataTrack(
      BURSTS.map((words) => words.filter((_, index) => index % 2 === side)),
      silence.length,
    ),
  );
  const assembled = (word) => withBursts([serialBurst(FRAMES[0], { flags: 3 << 17, extras: [word, 0x100] })]);
  it.each([
    ["20-bit words", withBursts([serialBurst(FRAMES[0], { bits: 20 })])],
    ["16-bit words", withBursts([serialBurst(FRAMES[0], { bits: 16 })], { bits: 16 })],
    ["a pair of tracks", wave([silence, silence, ...pair])],
    ["several bursts", assembled(0x300)],
    ["several tracks", assembled(1 << 10)],
  ])("are refused in %s", (name, bytes) =>
    expect(readBytesAsMaster(bytes)).rejects.toMatchObject({
      code: "serial-unsupported",
      message: expect.stringContaining(name),
    }),
  );

  it("are never played, even where their own frames say so", async () => {
    const master = await readBytesAsMaster(wave([dataTrack(BURSTS, silence.length)]));
    expect(() => gainsOf(master)).toThrow(/track 1 holds Serial ADM/);
  });
});

describe("sxml", () => {
  it("that is cut short holds its last whole frame", async () => {
    const master = await readBytesAsMaster(withSxml(chunk("sxml", sxmlChunk(FRAMES).subarray(8, -100))));
    expect([speakers(master), codesOf(master)]).toEqual([[0, 1, 1], ["frames-lost"]]);
  });

  it("is refused in an unknown format", () =>
    expect(
      readBytesAsMaster(withSxml(chunk("sxml", join(u16(2), sxmlChunk(FRAMES).subarray(10))))),
    ).rejects.toMatchObject({ code: "sxml-invalid" }));

  it("yields to a whole document, with a warning", async () => {
    const master = await readBytesAsMaster(buildMaster({ chunks: [sxmlChunk(FRAMES)] }));
    expect([master.document.objects.length, codesOf(master)]).toEqual([3, ["documents-ignored"]]);
  });
});

describe("files", () => {
  it("sort by their numbers, so that frame2 comes before frame10", async () => {
    const frames = Array.from({ length: 11 }, (_, index) => frame(0, state(index === 1 ? 0 : index === 9 ? -30 : 30)));
    expect(speakers(await readFrames(frames))).toEqual([0, 2, 0, 0, 0, 0, 0, 0, 0, 1, 0]);
  });

  it("may be named by their IDs, which count in hexadecimal", async () => {
    const files = ["09", "0A", "10"].map((id, index) => ({
      name: `FF_000000${id}.xml`,
      source: bytesSource(Buffer.from(FRAMES[index])),
    }));
    expect(speakers(await readFrames(FRAMES, { adm: framesSource(files.toReversed()) }))).toEqual([0, 1, 2]);
  });

  it("warn where rtime counts from each frame's start, which leaves silence", async () => {
    const frames = FRAMES.map((xml) => xml.replace("lstart", "rtime").replace("lduration", "duration"));
    expect(codesOf(await readFrames(frames))).toEqual(["blocks-before-frame"]);
  });

  it("may be in UTF-16, or gzipped", async () => {
    const frames = [Buffer.from(`\ufeff${FRAMES[0]}`, "utf16le"), gzipSync(FRAMES[1]), FRAMES[2]];
    expect(speakers(await readFrames(frames))).toEqual([0, 1, 2]);
  });

  it.each([
    ["is too large", Buffer.alloc(2 ** 24 + 1)],
    ["unpacks to too much", gzipSync(Buffer.alloc(5e6))],
  ])("are refused where one %s", (_, bytes) =>
    expect(readFrames([FRAMES[0], bytes])).rejects.toMatchObject({ code: "limit-exceeded", element: "frame2.xml" }),
  );

  it("warn where they go on after the audio, or go back in time", async () => {
    expect(codesOf(await readFrames(FRAMES, { length: FRAME }))).toEqual(["frames-past-audio"]);
    expect(codesOf(await readFrames([FRAMES[0], FRAMES[1], FRAMES[0]]))).toEqual(["frames-out-of-order"]);
  });
});
