import { describe, expect, it } from "vitest";
import wavefile from "wavefile";
import { FindingLog } from "../../findings/log.js";
import { chnaChunk, memorySink, pcm24 } from "../../testkit/master.js";
import { bytesSource } from "./bytes.js";
import { decodeChna, encodeChna } from "./chna.js";
import { readWaveFile } from "./wave-file.js";
import { waveHeader } from "./wave-header.js";
import { WaveWriter } from "./wave-writer.js";

const format = { sampleFormat: "s24", sampleRate: 44100, channelCount: 3 };

describe("WaveWriter", () => {
  it.each([0, 0x7])("writes what another reader reads, with the mask %i", async (channelMask) => {
    const sink = memorySink();
    const writer = new WaveWriter(sink, {
      format: { ...format, channelMask },
      chunks: [{ id: "vndr", body: new Uint8Array(3) }],
    });
    const audio = pcm24(3, 5, (track, frame) => (track - frame) / 8);
    await writer.writeAudio(audio.subarray(0, 18));
    await writer.writeAudio(audio.subarray(18));
    await writer.writeChunk("axml", [Buffer.from("<a"), Buffer.from("b/>")]);
    await writer.finish();
    const other = new wavefile.WaveFile(sink.bytes());
    expect(other.fmt).toMatchObject({
      numChannels: 3,
      sampleRate: 44100,
      bitsPerSample: 24,
      dwChannelMask: channelMask,
    });
    expect([...other.getSamples(false)[2]]).toEqual([2, 1, 0, -1, -2].map((eighths) => eighths * 2 ** 20));
    const log = new FindingLog();
    const { chunks } = await readWaveFile(bytesSource(sink.bytes()), log);
    expect(chunks.map(({ id, size }) => `${id} ${size}`).slice(2)).toEqual(["vndr 3", "data 45", "axml 5"]);
    expect(log.findings).toEqual([]);
  });

  it("switches to ds64 past 4 GiB, in a header of the same length", () => {
    const bytes = 9 * 2 ** 30;
    const header = Buffer.from(waveHeader({ format }, bytes, 10));
    expect(header.length).toBe(waveHeader({ format }, 0).length);
    expect(header.toString("latin1", 0, 16)).toBe("BW64\xff\xff\xff\xffWAVEds64");
    const sizes = [20, 28, 36].map((offset) => Number(header.readBigUInt64LE(offset)));
    expect(sizes).toEqual([header.length - 8 + bytes + 10, bytes, 2 ** 30]);
  });
});

describe("the fmt chunk", () => {
  it.each([
    ["16", "s16"],
    ["24", "s24"],
    ["32", "s32"],
    ["32f", "f32"],
    ["64", "f64"],
  ])("reads another writer's %s bits as %s", async (depth, sampleFormat) => {
    for (const channelCount of [2, 6]) {
      if (channelCount > 2 && sampleFormat.startsWith("f")) continue; // wavefile marks these as integers.
      const other = new wavefile.WaveFile();
      other.fromScratch(channelCount, 96000, depth, new Array(channelCount * 4).fill(0));
      const file = await readWaveFile(bytesSource(other.toBuffer()), new FindingLog());
      expect(file).toMatchObject({ frameCount: 4, format: { sampleFormat, channelCount, sampleRate: 96000 } });
    }
  });
});

describe("the chna chunk", () => {
  const rows = [
    { track: 1, uid: "ATU_0000000a", formatId: "AT_0003100b_01", packId: "AP_0003100c" },
    { track: 2, uid: "ATU_0000000b", formatId: "AC_00010001", packId: undefined },
  ];
  const written = [rows[0], { ...rows[1], formatId: "AC_00010001_00" }];

  it("is written as BS.2088 lays it out", () => {
    expect(Buffer.from(encodeChna(rows))).toEqual(chnaChunk(written).subarray(8));
  });

  it("is read whatever its case and its spare rows", () => {
    const spare = { track: 0, uid: "" };
    const body = chnaChunk([{ ...written[0], uid: "ATU_0000000A" }, spare, written[1], spare]).subarray(8);
    expect(decodeChna(body)).toEqual(rows);
  });
});
