import { describe, expect, it } from "vitest";
import { FindingLog } from "../../findings/log.js";
import { chnaChunk, chunk, fmtChunk, join, pcm24, riff, SAMPLE_XML, u32, u64, uid } from "../../testkit/master.js";
import { bytesSource } from "./bytes.js";
import { readWaveFile } from "./wave-file.js";

const audio = pcm24(3, 101);
const fmt = fmtChunk(3);
const data = chunk("data", audio);
const axml = chunk("axml", SAMPLE_XML);
const chna = chnaChunk([{ track: 1, uid: uid(1) }]);
const vendor = chunk("vndr", "odd");
const xmlBytes = Buffer.byteLength(SAMPLE_XML);
const ds64 = (file, audioBytes, ...table) =>
  chunk("ds64", join(u64(file), u64(audioBytes), u64(0), u32(table.length), ...table));

async function walk(source) {
  const log = new FindingLog();
  const file = await readWaveFile(source instanceof Uint8Array ? bytesSource(source) : source, log);
  const sizes = Object.fromEntries(file.chunks.map(({ id, size }) => [id, size]));
  return { ...file, sizes, codes: log.findings.map(({ code }) => code) };
}

function large(tag, dataSize, statedInDs64 = audio.length) {
  const rest = join(fmt, chunk("data", audio, { size: dataSize }), vendor, axml, chna);
  return riff([ds64(40 + rest.length, statedInDs64), rest], { tag, size: 0xffffffff });
}

/** Zeros, but for the parts at their offsets. */
function sparse(size, parts) {
  const read = (target, offset) => {
    target.fill(0);
    for (const [start, bytes] of parts) {
      if (start >= offset + target.length || start + bytes.length <= offset) continue;
      const from = Math.max(0, offset - start);
      target.set(bytes.subarray(from, offset + target.length - start), Math.max(0, start - offset));
    }
  };
  return { size, read };
}

describe("the walk over chunks", () => {
  const withData = (options) => riff([fmt, chunk("data", audio, options), vendor, axml, chna]);
  it.each([
    ["any order", riff([chna, vendor, data, axml, fmt]), []],
    ["RF64 on a small file", large("RF64", 0xffffffff), []],
    ["BW64 with the size in both places", large("BW64", audio.length), []],
    ["an RF64 data size that is not the marker", large("RF64", 0xffffff), ["data-size-unmarked"]],
    ["a ds64 that was never filled in", large("RF64", 0xffffffff, 0), ["chunk-size-unset"]],
    [
      "a missing pad before a known chunk",
      riff([fmt, chunk("data", audio, { pad: "" }), axml, vendor, chna]),
      ["chunk-pad"],
    ],
    ["a missing pad before an unknown chunk", withData({ pad: "" }), ["chunk-pad"]],
    ["a missing pad at the end", riff([fmt, vendor, axml, chna, chunk("data", audio, { pad: "" })]), ["chunk-pad"]],
    ["a pad that is a letter", withData({ pad: "x" }), ["chunk-pad"]],
    ["a pad that is a space", withData({ pad: " " }), ["chunk-pad"]],
    [
      "zeros between chunks",
      riff(["\0\0", fmt, "\0".repeat(8), data, "\0\0\0", vendor, axml, chna]),
      ["bytes-between-chunks"],
    ],
    [
      "rubbish between chunks",
      riff([fmt, data, "\x01\x02 rubbish, and text", vendor, axml, chna]),
      ["bytes-between-chunks"],
    ],
    ["rubbish before the audio", riff([fmt, "\x01metadata here", data, vendor, axml, chna]), ["bytes-between-chunks"]],
    ["text after the last chunk", riff([fmt, data, vendor, axml, chna, "TAGSome title"]), ["bytes-between-chunks"]],
    ["a RIFF size that is too small", riff([fmt, data, vendor, axml, chna], { size: 36 }), ["riff-size-wrong"]],
    ["a RIFF size that is too large", riff([fmt, data, vendor, axml, chna], { size: 1e9 }), ["riff-size-wrong"]],
    ["a data size of 0", withData({ size: 0 }), ["chunk-size-unset"]],
    ["a data size of 0xFFFFFFFF", withData({ size: 0xffffffff }), ["chunk-size-unset"]],
    ["a data size that is a placeholder", withData({ size: 0x7fffffff }), ["chunk-size-wrong"]],
    ["a data size that reaches into the XML", withData({ size: audio.length + 61 }), ["chunk-size-wrong"]],
    [
      "an unset size on the last chunk",
      riff([fmt, vendor, axml, chna, chunk("data", audio, { size: 0 })], { size: 0 }),
      ["chunk-size-unset"],
    ],
    [
      "XML counted in characters",
      riff([fmt, vendor, chunk("axml", SAMPLE_XML, { size: SAMPLE_XML.length - 1 }), chna, data]),
      ["chunk-size-wrong"],
    ],
    [
      "a pad that is not zero, with zeros after it",
      riff([fmt, data, chunk("vndr", "odd", { pad: "x" }), "\0".repeat(600), axml, chna]),
      ["chunk-pad", "bytes-between-chunks"],
    ],
    [
      "an unset size before an empty chunk",
      riff([fmt, chunk("data", audio, { size: 0 }), vendor, chunk("JUNK", ""), axml, chna]),
      ["chunk-size-unset"],
    ],
    ["a copy of the format", riff([fmt, fmt, data, vendor, axml, chna]), ["chunk-repeated"]],
    [
      "an empty data chunk before the real one",
      riff([fmt, chunk("data", ""), data, vendor, axml, chna]),
      ["chunk-repeated"],
    ],
  ])("finds every chunk despite %s", async (_, bytes, codes) => {
    const file = await walk(bytes);
    expect(file.codes).toEqual(codes);
    expect(file.frameCount).toBe(101);
    expect(bytes.subarray(file.dataOffset, file.dataOffset + audio.length)).toEqual(audio);
    expect(file.sizes).toMatchObject({ vndr: 3, chna: 44 });
    expect([0, 1]).toContain(file.sizes.axml - xmlBytes);
  });

  it("keeps the whole frames of a cut-off file, in one finding", async () => {
    const file = await walk(riff([fmt, axml, data]).subarray(0, -14));
    expect([file.frameCount, file.codes]).toEqual([99, ["chunk-cut-short"]]);
  });

  it("drops part of a frame, and says so", async () => {
    const file = await walk(riff([fmt, chunk("data", audio.subarray(0, 22))]));
    expect([file.frameCount, file.codes]).toEqual([2, ["frame-incomplete"]]);
  });

  it("takes no chunk for audio in a file with no frames", async () => {
    const file = await walk(riff([fmt, chunk("data", ""), vendor, axml]));
    expect([file.frameCount, file.codes]).toEqual([0, []]);
  });

  it("takes digital silence after an unset size for audio", async () => {
    expect((await walk(riff([fmt, chunk("data", Buffer.alloc(900), { size: 0 }), axml]))).frameCount).toBe(100);
  });

  it.each(["<!-- a note -->", "Metadata follows:\n", " ".repeat(80)])(
    "finds XML that begins with %j after an unset size",
    async (start) => {
      const file = await walk(riff([fmt, chunk("data", audio, { size: 0 }), chunk("axml", start + SAMPLE_XML)]));
      expect([file.frameCount, file.sizes.axml]).toEqual([101, start.length + xmlBytes]);
    },
  );

  it("reads on where the data size is too small, but takes no tag or rubbish for audio", async () => {
    const short = chunk("data", pcm24(3, 1001), { size: 900 });
    for (const bytes of [riff([fmt, short, vendor, axml]), riff([fmt, axml, short])])
      expect(await walk(bytes)).toMatchObject({ frameCount: 1001, codes: ["chunk-size-wrong"] });
    for (const stray of [join("ID3", Buffer.alloc(1797, 1)), join(Buffer.alloc(1804, 1), axml)])
      expect(await walk(riff([fmt, data, stray]))).toMatchObject({ frameCount: 101, codes: ["bytes-between-chunks"] });
  });

  it("reads sizes past 4 GiB from ds64, and from a RIFF size that wrapped", async () => {
    const bytes = 9 * 600_000_000;
    const marked = riff([ds64(72 + bytes + axml.length, bytes), fmt, "data", u32(0xffffffff)], {
      tag: "BW64",
      size: 0xffffffff,
    });
    const wrapped = riff([fmt, "data", u32(bytes % 2 ** 32)]);
    for (const [head, codes] of [
      [marked, []],
      [wrapped, ["chunk-size-wrong", "riff-size-wrong"]],
    ]) {
      const file = await walk(
        sparse(head.length + bytes + axml.length, [
          [0, head],
          [head.length + bytes, axml],
        ]),
      );
      expect([file.frameCount, file.sizes.axml, file.codes]).toEqual([600_000_000, xmlBytes, codes]);
    }
  });

  it("crosses many zeros and many tiny chunks in few reads", async () => {
    const head = riff([fmt, Buffer.concat(new Array(20_000).fill(chunk("tiny", ""))), data]);
    const source = sparse(head.length + 2 ** 24 + axml.length, [
      [0, head],
      [head.length + 2 ** 24, axml],
    ]);
    let reads = 0;
    const file = await walk({ size: source.size, read: (...range) => ++reads && source.read(...range) });
    expect([file.chunks.length, file.sizes.axml]).toEqual([20_003, xmlBytes]);
    expect(reads).toBeLessThan(100);
  });

  it.each([
    ["an empty file", Buffer.alloc(0), "not-wave"],
    ["another RIFF type", join("RIFF", u32(4), "AVI "), "not-wave"],
    ["no format", riff([data]), "chunk-missing"],
    ["no audio", riff([fmt, axml]), "chunk-missing"],
    ["two different formats", riff([fmt, fmtChunk(2), data]), "chunks-conflict"],
    ["no channels", riff([fmtChunk(0), data]), "format-invalid"],
    ["no rate", riff([fmtChunk(3, { rate: 0 }), data]), "format-invalid"],
    ["8-bit audio", riff([fmtChunk(3, { bits: 8 }), data]), "format-invalid"],
    ["coded audio", riff([fmtChunk(3, { tag: 0x55 }), data]), "format-invalid"],
    ["4,097 tracks", riff([fmtChunk(4097), data]), "limit-exceeded"],
  ])("refuses %s", async (_, bytes, code) => {
    await expect(walk(bytes)).rejects.toMatchObject({ code });
  });
});
