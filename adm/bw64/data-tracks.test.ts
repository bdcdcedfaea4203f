import { describe, expect, it } from "vitest";
import { FindingLog } from "../../findings/log.js";
import { noise } from "../../testkit/dsp.js";
import {
  admXml,
  block,
  chnaChunk,
  chunk,
  codesOf,
  polar,
  programme,
  readBytesAsMaster,
  sound,
  uid,
} from "../../testkit/master.js";
import { burst, dataTrack, FRAME, gainsOf, wave } from "../../testkit/serial.js";
import { bytesSource } from "./bytes.js";
import { findDataTracks } from "./data-tracks.js";
import { readWaveFile } from "./wave-file.js";

const LENGTH = 4 * FRAME;
const DOLBY_E = 28 << 8;
const payload = Array.from({ length: 900 }, (_, index) => (index * 40503) % 65536);
const loud = (seed, length = LENGTH) => noise(length, seed, 0.5).map((value) => Math.max(-1, Math.min(0.9999, value)));
const alone = (bits, info = DOLBY_E) => [dataTrack(Array(4).fill(burst(info, payload, { bits })), LENGTH)];
const paired = (bits, info = DOLBY_E) =>
  [0, 1].map((side) =>
    dataTrack(Array(4).fill(burst(info, payload, { bits }).filter((_, index) => index % 2 === side)), LENGTH),
  );

async function found(source) {
  return findDataTracks(source, await readWaveFile(source, new FindingLog()));
}

describe.each([16, 20, 24])("%i-bit words", (bits) => {
  const formats = [
    { bits: 24 },
    { bits: 32 },
    { bits: 32, float: true },
    { bits: 64, float: true },
    ...(bits === 16 ? [{ bits }] : []),
  ];
  it.each(formats)("are found on one track and over a pair, in %o", async (format) => {
    const tracks = [loud(1), ...paired(bits), ...alone(bits, 1 << 8)];
    expect(await found(bytesSource(wave(tracks, format)))).toEqual([
      { track: 2, content: "Dolby E", bits, paired: true },
      { track: 3, content: "Dolby E", bits, paired: true },
      { track: 4, content: "Dolby Digital (AC-3)", bits, paired: false },
    ]);
  });
});

it("does not take loud noise for data, even where it holds the sync words", async () => {
  const track = loud(2);
  track.set(alone(16)[0].subarray(0, 6), 1000);
  expect(await found(bytesSource(wave([track, loud(3)], { bits: 16 })))).toEqual([]);
});

it("finds data that starts late in a long file, and reads little of it", async () => {
  const [tracks, seconds] = [16, 600];
  const frameBytes = 3 * tracks;
  const period = wave([...Array(tracks - 1).fill(new Float32Array(FRAME)), alone(20)[0].subarray(0, FRAME)]).subarray(
    44,
  );
  const file = {
    format: { sampleFormat: "s24", sampleRate: 48000, channelCount: tracks },
    frameCount: seconds * 48000,
    dataOffset: 0,
  };
  let bytesRead = 0;
  function read(target, offset) {
    bytesRead += target.length;
    target.fill(0);
    const second = offset / frameBytes / 48000;
    for (let done = 0; second > 400 && second < 410 && done < target.length; ) {
      const piece = period.subarray((offset + done) % period.length).subarray(0, target.length - done);
      target.set(piece, done);
      done += piece.length;
    }
  }
  const size = file.frameCount * frameBytes;
  expect(await findDataTracks({ size, read }, file)).toMatchObject([{ track: 16, content: "Dolby E" }]);
  expect(bytesRead).toBeLessThan(size / 100);
});

describe("Dolby E", () => {
  const adm = (track) => [
    chnaChunk([{ track, uid: uid(1) }]),
    chunk("axml", admXml(programme(["AO_1001"]), sound(1, block(polar(0))))),
  ];

  it.each([
    ["ADM", wave(paired(20), { chunks: adm(2) }), {}],
    ["a channel mask", wave(paired(20), { mask: 3 }), {}],
    ["an input layout", wave(paired(20)), { inputLayout: "stereo" }],
    ["nothing", wave(paired(20)), {}],
  ])("is refused by name where %s says that it is audio", (_, bytes, options) =>
    expect(readBytesAsMaster(bytes, options).then(gainsOf)).rejects.toMatchObject({
      code: "track-coded",
      message: expect.stringMatching(/track \d holds Dolby E/),
    }),
  );

  it("is named in a warning where it is not played", async () => {
    const master = await readBytesAsMaster(wave([loud(1), ...paired(20)], { chunks: adm(1) }));
    expect(codesOf(master)).toEqual(["track-holds-data"]);
    expect(master.findings[0].message).toMatch(/tracks 2, 3 hold Dolby E/);
    expect(gainsOf(master)[2][0]).toBeCloseTo(1);
  });
});
