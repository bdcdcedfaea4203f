// Material for the limiter.
import { noise, sine } from "./loudness-signals.js";

/**
 * Noise of this RMS level, with a short event `every` so many seconds that peaks `overDb` over it: a click, a burst of white noise, a
 * tone at a quarter of the rate whose crests all fall between samples, or a thump.
 */
export function peaky(
  seconds: number,
  rate: number,
  seed: number,
  { rms = 0.02, overDb = 30, every = 0.4, length = 0.002 } = {},
) {
  const samples = noise(Math.round(seconds * rate), seed, rms * Math.sqrt(3));
  const [peak, frames] = [rms * 10 ** (overDb / 20), Math.round(length * rate)];
  const events = [
    [peak, -peak],
    noise(frames, seed + 50, peak),
    sine(frames, 0.25, peak, 45),
    sine(2 * frames, 125 / rate, peak),
  ];
  for (let nth = 0, at = Math.round(0.1 * rate) + 37 * seed; at < samples.length - 2 * frames; nth++) {
    samples.set(events[(nth + seed) % events.length], at);
    at += Math.round(every * rate) + 1;
  }
  return samples;
}
