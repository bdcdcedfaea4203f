// The decorrelation filters of ITU-R BS.2127: all-pass, with phases drawn from a Mersenne Twister.
import { createTransform } from "../dsp/fourier.js";

const TAPS = 512;
const STATE_WORDS = 624;

/** The first `count` (at most 624) outputs of MT19937 (Matsumoto and Nishimura 1998). */
function mersenneTwister(seed: number, count: number): Uint32Array {
  const state = new Uint32Array(STATE_WORDS).fill(seed);
  const word = (index: number) => state[index % STATE_WORDS] ?? 0;
  for (let i = 1; i < STATE_WORDS; i++) state[i] = Math.imul(1812433253, word(i - 1) ^ (word(i - 1) >>> 30)) + i;
  for (let i = 0; i < count; i++) {
    const joined = (word(i) & 0x80000000) | (word(i + 1) & 0x7fffffff);
    state[i] = word(i + 397) ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
  }
  return state.subarray(0, count).map((raw) => {
    let tempered = raw ^ (raw >>> 11);
    tempered ^= (tempered << 7) & 0x9d2c5680;
    tempered ^= (tempered << 15) & 0xefc60000;
    return tempered ^ (tempered >>> 18);
  });
}

let transform: ReturnType<typeof createTransform> | undefined;

/** 512 taps, of which number 255 falls on time. */
export function decorrelatorTaps(seed: number): Float64Array {
  transform ??= createTransform(TAPS);
  // A real signal's spectrum has an even real part and an odd imaginary one, so their sum holds both (Hartley).
  // The bins at 0 Hz and at half the rate are 1.
  const folded = new Float64Array(TAPS).fill(1);
  mersenneTwister(seed, TAPS / 2 - 1).forEach((draw, index) => {
    const phase = (2 * Math.PI * draw) / 2 ** 32;
    folded[index + 1] = Math.cos(phase) + Math.sin(phase);
    folded[TAPS - 1 - index] = Math.cos(phase) - Math.sin(phase);
  });
  const { real, imaginary } = transform(folded);
  return real.map((even, tap) => (even + (imaginary[tap] ?? 0)) / TAPS);
}
