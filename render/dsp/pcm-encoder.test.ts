import { describe, expect, it } from "vitest";
import { noise, peak } from "../../testkit/dsp.js";
import { TILE, Workspace } from "../kernels/workspace.js";
import { ENCODER_SPILL, PcmEncoder } from "./pcm-encoder.js";

const BYTES = { s16: 2, s24: 3, s32: 4, f32: 4 };
const UNTOUCHED = 0xa5;

/** Encodes the same tile `tiles` times, and returns each channel's numbers as stored. */
function encode(format, channels, { seed = 0, tiles = 1, firstTile = 0 } = {}) {
  const [size, count] = [BYTES[format], channels.length];
  const workspace = new Workspace();
  const encoder = new PcmEncoder(workspace, format);
  const source = workspace.storeFloats(channels.flatMap((channel) => [...channel]));
  const length = tiles * TILE * count * size;
  const target = workspace.allocate(length + 128) + 63;
  workspace.u8.fill(UNTOUCHED, target - 1, target + length + 64);
  for (let tile = 0; tile < tiles; tile++)
    encoder.encode(source, count, firstTile + tile, seed, target + tile * TILE * count * size);
  expect([workspace.u8[target - 1], workspace.u8[target + length + ENCODER_SPILL]]).toEqual([UNTOUCHED, UNTOUCHED]);
  const bytes = Buffer.from(workspace.u8.subarray(target, target + length));
  const read = (offset) => (format === "f32" ? bytes.readFloatLE(offset) : bytes.readIntLE(offset, size));
  return channels.map((_, channel) =>
    Array.from({ length: tiles * TILE }, (_, frame) => read((frame * count + channel) * size)),
  );
}

function twin(format, sample) {
  if (format === "f32") return Math.max(-1, Math.min(1, sample));
  const scale = 2 ** (8 * BYTES[format] - 1);
  const exact = sample * scale;
  const nearest = Math.abs(exact % 1) === 0.5 ? 2 * Math.round(exact / 2) : Math.round(exact);
  return Math.max(-scale, Math.min(scale - 1, nearest)) + 0;
}

describe.each(Object.keys(BYTES))("%s", (format) => {
  it.each([1, 2, 3, 4, 5, 6, 7, 8, 24])("rounds, clips and interleaves %i channels", (count) => {
    const step = 2 ** (1 - 8 * BYTES[format]);
    const channels = Array.from({ length: count }, (_, channel) => noise(TILE, channel, 1.2));
    channels[count - 1].set([1, -1, 1e9, -1e9, ...[0.49, 0.5, 0.51, 1.5, 2.5, -0.5, -1.5].map((part) => part * step)]);
    expect(encode(format, channels)).toEqual(channels.map((channel) => [...channel].map((x) => twin(format, x))));
  });
});

describe("dither", () => {
  const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
  const steady = (level) => new Float32Array(TILE).fill(level);
  const silence = steady(0);

  it("turns silence into −1, 0 and 1 in the shares of a triangle: 1/8, 3/4, 1/8", () => {
    const [steps] = encode("s16", [silence], { seed: 1, tiles: 200 });
    expect(peak(steps)).toBe(1);
    for (const step of [-1, 1]) expect(mean(steps.map((value) => Number(value === step)))).toBeCloseTo(1 / 8, 2);
  });

  // Lipshitz, Wannamaker and Vanderkooy 1992: the error has mean 0 and variance 1/4, whatever the signal.
  it.each([
    ["s16", 0.25],
    ["s16", -1000.5],
    ["s24", 0.4],
    ["s24", 8_000_000.5],
  ])("leaves an unbiased error of steady power in %s at %d steps", (format, level) => {
    const [steps] = encode(format, [steady(level / 2 ** (8 * BYTES[format] - 1))], { seed: 9, tiles: 400 });
    expect(mean(steps.map((value) => value - level))).toBeCloseTo(0, 2);
    expect(mean(steps.map((value) => (value - level) ** 2))).toBeCloseTo(0.25, 2);
  });

  it("is independent between channels and between frames", () => {
    const channels = encode("s24", Array(5).fill(silence), { seed: 1, tiles: 100 });
    for (const [index, first] of channels.entries()) {
      for (const second of channels.slice(index)) {
        for (const lag of first === second ? [1, 2, 4, TILE] : [0, 1]) {
          const correlation = mean(first.slice(lag).map((value, frame) => value * second[frame])) / 0.25;
          expect(Math.abs(correlation)).toBeLessThan(0.025);
        }
      }
    }
  });

  it("depends only on the seed and the frame", () => {
    const whole = encode("s16", [silence, silence], { seed: 5, tiles: 3 });
    expect(encode("s16", [silence], { seed: 6, firstTile: 2 })[0]).toEqual(whole[1].slice(2 * TILE));
  });

  it("never wraps at full scale", () => {
    const [top, bottom] = encode("s16", [steady(1), steady(-1)], { seed: 1 });
    expect([Math.min(...top) >= 32766, Math.max(...bottom) <= -32767]).toEqual([true, true]);
  });

  it("is never applied to floats", () => {
    expect(encode("f32", [noise(TILE, 1)], { seed: 1 })).toEqual([[...noise(TILE, 1)]]);
  });
});
