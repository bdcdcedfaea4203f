import { describe, expect, it } from "vitest";
import { noise, tileAt } from "../../testkit/dsp.js";
import { TILE, TILE_BYTES, Workspace } from "../kernels/workspace.js";
import { PcmDecoder } from "./pcm-decoder.js";
import { SignalBank } from "./signal-bank.js";

const BYTES = { s16: 2, s24: 3, s32: 4, f32: 4, f64: 8 };

/** `tracks` hold the numbers as stored: integers, or floats. */
function decode(sampleFormat, tracks, used = [...tracks.keys()]) {
  const [size, channelCount] = [BYTES[sampleFormat], tracks.length];
  const bytes = Buffer.alloc(TILE * channelCount * size);
  for (let index = 0; index < TILE * channelCount; index++) {
    const value = tracks[index % channelCount][Math.floor(index / channelCount)] ?? 0;
    if (sampleFormat === "f32") bytes.writeFloatLE(value, 4 * index);
    else if (sampleFormat === "f64") bytes.writeDoubleLE(value, 8 * index);
    else bytes.writeIntLE(value, size * index, size);
  }
  const workspace = new Workspace();
  const bank = new SignalBank(workspace, channelCount);
  for (const signal of used) bank.reserve({ signal, delay: 0 });
  bank.allocateLines();
  const decoder = new PcmDecoder(workspace, { sampleFormat, channelCount, sampleRate: 48000 }, bank);
  const source = workspace.allocate(bytes.length + 64);
  workspace.u8.fill(0xff, source, source + bytes.length + 64).set(bytes, source);
  const faults = decoder.decode(source, 3);
  return {
    faults,
    samples: used.map((track) => tileAt(workspace, bank.tiles + track * TILE_BYTES).slice()),
    heard: used.map((track) => bank.addressOf(track, 3 * TILE) !== 0),
  };
}

describe.each(Object.keys(BYTES))("%s", (format) => {
  const scale = format.startsWith("s") ? 2 ** (8 * BYTES[format] - 1) : 1;
  const stored = (seed) =>
    scale === 1
      ? [...noise(TILE, seed, 2)].map((sample) => sample / 3)
      : [-scale, scale - 1, 1, -1, ...[...noise(TILE - 4, seed)].map((sample) => Math.floor(sample * (scale - 1)))];
  const twin = (track) => Float32Array.from(track, (value) => value / scale);

  it.each([1, 2, 3, 4, 5, 7, 13])("decodes %i tracks", (count) => {
    const tracks = Array.from({ length: count }, (_, track) => stored(track));
    expect(decode(format, tracks)).toEqual({ faults: 0, samples: tracks.map(twin), heard: tracks.map(() => true) });
  });

  it("decodes the tracks in use, wherever they lie", () => {
    const tracks = Array.from({ length: 11 }, (_, track) => stored(track));
    expect(decode(format, tracks, [10, 1]).samples).toEqual([twin(tracks[10]), twin(tracks[1])]);
  });

  it("tells digital silence from a single least step", () => {
    const only = (frame) => Array.from({ length: TILE }, (_, index) => (index === frame ? 1 : 0));
    const tracks = [[], only(0), [], only(TILE - 1), stored(1), [], only(130), stored(2), []];
    expect(decode(format, tracks).heard).toEqual(tracks.map((track) => track.length > 0));
  });
});

it.each(["f32", "f64"])("takes NaN and infinity in %s as 0, and counts them", (format) => {
  const { faults, samples, heard } = decode(format, [[Number.NaN, 0.5, Infinity], [-Infinity], [0.25]]);
  expect([faults, heard]).toEqual([3, [true, false, true]]);
  expect([...samples[0].subarray(0, 3), samples[2][0]]).toEqual([0, 0.5, 0, 0.25]);
});

it("bounds huge floats and zeroes denormal ones, without calling them faults", () => {
  const { faults, samples } = decode("f64", [[1e300, -1e20, 1e-42, 100]]);
  expect([faults, ...samples[0].subarray(0, 4)]).toEqual([0, 65536, -65536, 0, 100]);
});
