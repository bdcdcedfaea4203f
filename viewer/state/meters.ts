// Peaks as the meters show them: they rise at once, and fall at a steady rate.
import { fromDecibels } from "../../render/dsp/gain-vector.js";
import type { Levels, LiveLoudness } from "../engine/messages.js";

export const FLOOR_DB = -60;
const FALL_DB_PER_SECOND = 30;
const HOLD_SECONDS = 1.5;

export const toDecibels = (linear: number): number => 20 * Math.log10(linear);
/** 0 at the meters' floor, and 1 at full scale. */
export const shareOf = (linear: number): number => Math.min(Math.max(1 - toDecibels(linear) / FLOOR_DB, 0), 1);

export class Meters {
  /** Linear. */
  feeds: number[] = [];
  tracks: number[] = [];
  /** For each feed, its highest recent peak, and the seconds for which that is still held. */
  holds: { peak: number; seconds: number }[] = [];
  /** The feeds that have gone over full scale since the last reset. */
  readonly clipped = new Set<number>();
  loudness: LiveLoudness | undefined;

  take({ feeds, tracks }: Levels, loudness: LiveLoudness | undefined): void {
    this.loudness = loudness ?? this.loudness;
    for (const [track, peak] of tracks.entries()) this.tracks[track] = Math.max(this.tracks[track] ?? 0, peak);
    for (const [feed, peak] of feeds.entries()) {
      this.feeds[feed] = Math.max(this.feeds[feed] ?? 0, peak);
      if (peak >= (this.holds[feed]?.peak ?? 0)) this.holds[feed] = { peak, seconds: HOLD_SECONDS };
      if (peak > 1) this.clipped.add(feed);
    }
  }

  /** Returns whether anything is still above the floor. */
  fall(seconds: number): boolean {
    const factor = fromDecibels(-FALL_DB_PER_SECOND * seconds);
    for (const peaks of [this.feeds, this.tracks]) {
      for (const [index, peak] of peaks.entries()) peaks[index] = peak * factor;
    }
    for (const hold of this.holds) {
      hold.seconds -= seconds;
      if (hold.seconds < 0) hold.peak *= factor;
    }
    return [...this.tracks, ...this.holds.map(({ peak }) => peak)].some((peak) => shareOf(peak) > 0);
  }
}
