// The format of kemar.bin: the left ear's taps as little-endian 16-bit integers, by order, then harmonic, then tap.
import type { Head } from "./head.js";

export const STEPS_PER_UNIT = 2 ** 15;

export function storeLeftEar({ filters }: Head): Uint8Array {
  const taps = filters.flatMap(({ left }) => left.flatMap((filter) => [...filter]));
  const view = new DataView(new ArrayBuffer(2 * taps.length));
  for (const [index, tap] of taps.entries()) {
    const steps = Math.round(tap * STEPS_PER_UNIT);
    if (!(Math.abs(steps) < 2 ** 15)) throw new RangeError(`A tap of ${tap} does not fit in 16 bits`);
    view.setInt16(2 * index, steps, true);
  }
  return new Uint8Array(view.buffer);
}
