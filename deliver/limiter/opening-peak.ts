// Our meter takes silence before a file. ffmpeg's takes the file's own start, mirrored about its first sample, and so
// can read a loud opening some tenths of a decibel higher. The limiter holds that reading under the ceiling too.
import { longInterpolator } from "./peak-finder.js";

/** The reach of the filter: later points do not depend on what precedes the file. */
const REACH = 16;
const POINTS_PER_SAMPLE = 8;
export const OPENING_FRAMES = 2 * REACH;

const PHASES = Array.from({ length: POINTS_PER_SAMPLE - 1 }, (_, index) =>
  longInterpolator((index + 1) / POINTS_PER_SAMPLE),
);

/** The highest point between a channel's first samples. `sampleAt` is asked for frames under `OPENING_FRAMES`. */
export function mirroredOpeningPeak(sampleAt: (frame: number) => number): number {
  let peak = 0;
  for (let frame = 0; frame < REACH; frame++) {
    for (const taps of PHASES) {
      const point = taps.reduce((sum, tap, index) => sum + tap * sampleAt(Math.abs(frame + index + 1 - REACH)), 0);
      peak = Math.max(peak, Math.abs(point));
    }
  }
  return peak;
}
