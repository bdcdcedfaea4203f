// A limiter takes some loudness away, and the more the harder it is driven. So the gain before it is found by trial.
import { at } from "../../findings/expect.js";

export const CLOSE_ENOUGH_LU = 0.04;
const MOST_TRIALS = 10;
const LONGEST_STEP_DB = 10;
/** LU for each dB. Under this, the slope says nothing about how far there is to go. */
const LEAST_SLOPE = 0.05;
/** A trial that is driven harder must be this much nearer, or it has only crushed the mix. */
const WORTHWHILE_LU = 0.1;

export interface Trial {
  readonly gainDb: number;
  /** The loudness after limiting, less that which is asked for. */
  readonly errorLu: number;
}

/** By the secant through the last two trials. `undefined` once the search is over. */
export function nextGain(trials: readonly Trial[], highestDb: number): number | undefined {
  const last = at(trials, trials.length - 1);
  if (Math.abs(last.errorLu) < CLOSE_ENOUGH_LU || trials.length === MOST_TRIALS) return undefined;
  const before = trials.at(-2);
  const slope = before ? (last.errorLu - before.errorLu) / (last.gainDb - before.gainDb) : 1;
  const guess = last.gainDb + Math.min(LONGEST_STEP_DB, -last.errorLu / Math.max(slope, LEAST_SLOPE));
  const low = Math.max(...trials.map(({ gainDb, errorLu }) => (errorLu < 0 ? gainDb : -Infinity)));
  const high = Math.min(...trials.map(({ gainDb, errorLu }) => (errorLu > 0 ? gainDb : Infinity)));
  const gainDb = Math.min(highestDb, guess > low && guess < high ? guess : (low + high) / 2);
  return gainDb === last.gainDb ? undefined : gainDb;
}

export function bestTrial(trials: readonly Trial[]): Trial {
  const least = Math.min(...trials.map(({ errorLu }) => Math.abs(errorLu)));
  const good = least < CLOSE_ENOUGH_LU ? least : least + WORTHWHILE_LU;
  return trials.filter(({ errorLu }) => Math.abs(errorLu) <= good).reduce((a, b) => (b.gainDb < a.gainDb ? b : a));
}
