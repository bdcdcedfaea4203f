import { toLufs } from "./gated-blocks.js";
import { HOPS_PER_SECOND } from "./hops.js";

const MOST_POINTS = 2000;
const FINEST_HOPS = 10;

/** The highest levels since the point before, in LUFS; `null` in silence and until the window has filled. */
export interface LoudnessPoint {
  /** Seconds from the programme's start. */
  readonly time: number;
  readonly momentary: number | null;
  readonly shortTerm: number | null;
}

const pairMaxima = (powers: readonly number[]): number[] =>
  Array.from({ length: powers.length / 2 }, (_, index) => Math.max(...powers.slice(2 * index, 2 * index + 2)));

/** Loudness over time in a bounded number of points: when they run out, neighbours merge and keep their maxima. */
export class LoudnessHistory {
  #momentary: number[] = [];
  #shortTerm: number[] = [];
  #hopsPerPoint = FINEST_HOPS;
  #hops = 0;

  /** Takes the mean squares of the two windows that end with the next hop. */
  add(momentary: number, shortTerm: number): void {
    if (this.#hops === MOST_POINTS * this.#hopsPerPoint) {
      this.#momentary = pairMaxima(this.#momentary);
      this.#shortTerm = pairMaxima(this.#shortTerm);
      this.#hopsPerPoint *= 2;
    }
    const point = Math.floor(this.#hops++ / this.#hopsPerPoint);
    this.#momentary[point] = Math.max(this.#momentary[point] ?? 0, momentary);
    this.#shortTerm[point] = Math.max(this.#shortTerm[point] ?? 0, shortTerm);
  }

  maxima(): { maxMomentary: number | null; maxShortTerm: number | null } {
    return {
      maxMomentary: toLufs(Math.max(0, ...this.#momentary)),
      maxShortTerm: toLufs(Math.max(0, ...this.#shortTerm)),
    };
  }

  points(): LoudnessPoint[] {
    return this.#momentary.map((momentary, point) => ({
      time: Math.min((point + 1) * this.#hopsPerPoint, this.#hops) / HOPS_PER_SECOND,
      momentary: toLufs(momentary),
      shortTerm: toLufs(this.#shortTerm[point] ?? 0),
    }));
  }
}
