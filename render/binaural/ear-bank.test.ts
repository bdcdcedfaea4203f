import fc from "fast-check";
import { expect, test } from "vitest";
import { noise, tileAt, worstError } from "../../testkit/dsp.js";
import { responseAt } from "../../testkit/scene.js";
import { TILE, TILE_BYTES, Workspace } from "../kernels/workspace.js";
import { builtInFilters } from "./built-in-head.js";
import { EarBank } from "./ear-bank.js";
import { resampleFilters } from "./resample.js";

/** The kernel's plain twin. */
function plainEar(signals, filters) {
  const ear = new Float64Array(signals[0].length);
  for (const [channel, taps] of filters.entries()) {
    const middle = (taps.length - 1) / 2;
    for (const [frame, sample] of signals[channel].entries()) {
      for (let tap = 0; sample !== 0 && tap < taps.length; tap++) {
        if (frame + tap - middle >= 0 && frame + tap - middle < ear.length)
          ear[frame + tap - middle] += sample * taps[tap];
      }
    }
  }
  return ear;
}

function throughBank(signals, filters, firstTile) {
  const workspace = new Workspace();
  const bank = new EarBank(workspace, filters);
  const tiles = signals[0].length / TILE;
  const input = workspace.allocate(signals.length * TILE_BYTES);
  const stride = (tiles + 2 * bank.latency) * TILE_BYTES;
  const output = workspace.allocate(2 * stride) + bank.latency * TILE_BYTES;
  for (let tile = 0; tile < tiles + bank.latency; tile++) {
    for (const [channel, signal] of signals.entries())
      tileAt(workspace, input + channel * TILE_BYTES)
        .fill(0)
        .set(signal.subarray(tile * TILE, (tile + 1) * TILE));
    bank.process(
      firstTile + tile,
      { stride: TILE_BYTES, address: () => input },
      { stride, address: (at) => output + (at - firstTile) * TILE_BYTES },
    );
  }
  return [0, stride].map((offset) => workspace.f32.slice((output + offset) / 4, (output + offset) / 4 + tiles * TILE));
}

test("each ear is the sum of every channel convolved with its filter, on time", () => {
  const cases = [fc.constantFrom(4, 9, 25), fc.constantFrom(3, 257, 293, 641), fc.nat(40), fc.nat(1000)];
  fc.assert(
    fc.property(...cases, (channels, length, firstTile, seed) => {
      const many = (make) => Array.from({ length: channels }, (_, channel) => make(seed + channel));
      const filters = {
        left: many((own) => noise(length, own + 50, 0.1)),
        right: many((own) => noise(length, own + 99, 0.1)),
      };
      // A short burst at its own time in each channel, so that whole groups are silent in between.
      const signals = many((own) => {
        const signal = new Float32Array(16 * TILE);
        signal.set(noise(40, own), (own * 997) % (16 * TILE - 40));
        return signal;
      });
      const expected = [plainEar(signals, filters.left), plainEar(signals, filters.right)];
      expect(worstError(throughBank(signals, filters, firstTile), expected)).toBeLessThan(2e-6);
    }),
    { numRuns: 12 },
  );
});

test.each([8000, 44100, 88200])("filters keep their gain and phase at %i Hz", (rate) => {
  const original = builtInFilters(1);
  const resampled = resampleFilters(original, rate);
  for (const hertz of [50, 1000, 3000, 16000].filter((each) => each < 0.4 * rate)) {
    const responses = ({ left }, own) => left.map((taps) => responseAt(taps, hertz, (taps.length - 1) / 2, own));
    expect(worstError(responses(resampled, rate), responses(original, 48000))).toBeLessThan(1e-3);
  }
});
