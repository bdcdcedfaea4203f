// How much and how often the limiter acted: counted for each segment, and joined for the whole render.
import { TILE, type Workspace } from "../../render/kernels/workspace.js";
import type { GainCurve } from "./gain-curve.js";
import { BLOCK, BLOCKS_PER_TILE } from "./peak-finder.js";

const MINUS_ONE_DB = 10 ** (-1 / 20);
const MOST_POINTS = 2000;

/** Plain data: it can be sent from a worker. */
export interface LimiterSegment {
  readonly firstTile: number;
  /** The lowest gain in each tile. */
  readonly gains: Float32Array;
  /** How often the gain left 1. */
  dips: number;
  /** The first frame lies in a dip that began before it. */
  startsInDip: boolean;
  framesReduced: number;
  framesOverOneDb: number;
}

export class ReductionCounter {
  #start = 0;
  #end = 0;
  #segment: LimiterSegment | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly curve: GainCurve,
  ) {}

  begin(start: number, end: number): void {
    const firstTile = Math.floor(start / TILE);
    const gains = new Float32Array(Math.ceil(end / TILE) - firstTile).fill(1);
    this.#start = start;
    this.#end = end;
    this.#segment = { firstTile, gains, dips: 0, startsInDip: false, framesReduced: 0, framesOverOneDb: 0 };
  }

  /** The curve's latest gains are those of `tile`. */
  count(tile: number): void {
    const segment = this.#segment;
    if (!segment || !this.curve.active) return;
    const { f32 } = this.workspace;
    for (let block = 0; block < BLOCKS_PER_TILE; block++) {
      const first = tile * TILE + block * BLOCK;
      const frames = Math.min(first + BLOCK, this.#end) - Math.max(first, this.#start);
      const before = f32[this.curve.gains / 4 + block] ?? 1;
      const gain = Math.min(before, f32[this.curve.gains / 4 + block + 1] ?? 1);
      if (frames <= 0 || gain === 1) continue;
      if (before === 1) segment.dips++;
      else if (first <= this.#start) segment.startsInDip = true;
      segment.framesReduced += frames;
      if (gain < MINUS_ONE_DB) segment.framesOverOneDb += frames;
      segment.gains[tile - segment.firstTile] = Math.min(segment.gains[tile - segment.firstTile] ?? 1, gain);
    }
  }

  finish(): LimiterSegment | undefined {
    return this.#segment;
  }
}

export interface Reduction {
  readonly maxReductionDb: number;
  /** Seconds into the output, to a few milliseconds; `null` if it never acted. */
  readonly maxReductionAt: number | null;
  readonly times: number;
  readonly seconds: number;
  readonly secondsOverOneDb: number;
}

const reductionDb = (gain: number): number => 20 * Math.log10(1 / gain);

/** Joins the segments of frames `start` ≤ i < `end`, which come in order, in bounded memory. */
export class ReductionTotals {
  readonly #firstTile: number;
  readonly #tilesPerPoint: number;
  readonly #lowest: Float32Array;
  #deepest = { gain: 1, tile: 0 };
  #dips = 0;
  #framesReduced = 0;
  #framesOverOneDb = 0;

  constructor(
    private readonly sampleRate: number,
    private readonly start: number,
    end: number,
  ) {
    this.#firstTile = Math.floor(start / TILE);
    const tiles = Math.ceil(end / TILE) - this.#firstTile;
    this.#tilesPerPoint = Math.ceil(tiles / MOST_POINTS);
    this.#lowest = new Float32Array(Math.ceil(tiles / this.#tilesPerPoint)).fill(1);
  }

  add({ firstTile, gains, dips, startsInDip, framesReduced, framesOverOneDb }: LimiterSegment): void {
    this.#dips += dips + Number(startsInDip && firstTile === this.#firstTile);
    this.#framesReduced += framesReduced;
    this.#framesOverOneDb += framesOverOneDb;
    if (framesReduced === 0) return;
    gains.forEach((gain, nth) => {
      const point = Math.floor((firstTile + nth - this.#firstTile) / this.#tilesPerPoint);
      this.#lowest[point] = Math.min(this.#lowest[point] ?? 1, gain);
      if (gain < this.#deepest.gain) this.#deepest = { gain, tile: firstTile + nth };
    });
  }

  result(): Reduction {
    const { gain, tile } = this.#deepest;
    return {
      maxReductionDb: reductionDb(gain),
      maxReductionAt: gain < 1 ? this.#secondsAt(tile) : null,
      times: this.#dips,
      seconds: this.#framesReduced / this.sampleRate,
      secondsOverOneDb: this.#framesOverOneDb / this.sampleRate,
    };
  }

  /** The greatest reduction between each `from` and `to`, in seconds into the output. */
  history(): { from: number; to: number; reductionDb: number }[] {
    const edge = (point: number) => this.#secondsAt(this.#firstTile + point * this.#tilesPerPoint);
    return Array.from(this.#lowest, (gain, point) => ({
      from: edge(point),
      to: edge(point + 1),
      reductionDb: reductionDb(gain),
    }));
  }

  #secondsAt(tile: number): number {
    return Math.max(0, tile * TILE - this.start) / this.sampleRate;
  }
}
