import { TILE, TILE_BYTES, type Workspace } from "../../render/kernels/workspace.js";
import { GainCurve } from "./gain-curve.js";
import { mirroredOpeningPeak, OPENING_FRAMES } from "./opening-peak.js";
import { BLOCK } from "./peak-finder.js";
import { type LimiterSegment, ReductionCounter } from "./reduction.js";

export interface LimiterPlan {
  /** Linear, with every margin taken off. */
  readonly ceiling: number;
  /** The limiter takes the frames outside `from` ≤ i < `to` as silence, as a meter of the file will. */
  readonly from: number;
  readonly to: number;
}

/**
 * Holds a mix's outputs back until their gains are known, and applies those. A layout's whole mix leads: it alone is
 * listened to. Its stems follow, with the same gains, and must be given each tile after it.
 */
export class Limiter {
  /** The tiles by which what comes out follows what goes in. */
  readonly delay: number;
  readonly #curve: GainCurve;
  /** The leader's. */
  readonly #counter: ReductionCounter | undefined;
  readonly #held: number;

  /** `latency` is that of the mix's own rendering, in tiles. No follower has more than its leader. */
  constructor(
    private readonly workspace: Workspace,
    private readonly plan: LimiterPlan,
    sampleRate: number,
    private readonly channelCount: number,
    private readonly latency: number,
    leader?: Limiter,
  ) {
    this.#curve = leader ? leader.#curve : new GainCurve(workspace, sampleRate, channelCount, plan.ceiling);
    this.#counter = leader ? undefined : new ReductionCounter(workspace, this.#curve);
    const lead = (leader?.latency ?? latency) - latency;
    if (lead < 0) throw new RangeError("A stem cannot have more latency than its mix");
    this.delay = this.#curve.latency + lead;
    this.#held = workspace.allocate((this.delay + 1) * channelCount * TILE_BYTES);
  }

  /** No gain depends on audio more than this many frames before it. */
  get memory(): number {
    return this.#curve.memory;
  }

  /** Forgets all audio. Reduction is counted over frames `start` ≤ i < `end`. */
  begin(start: number, end: number): void {
    this.workspace.clear(this.#held, (this.delay + 1) * this.channelCount * TILE_BYTES);
    if (!this.#counter) return;
    this.#curve.reset();
    this.#counter.begin(start, end);
  }

  /** Takes a tile of each output, and returns the address of tile `tile` − `delay`, limited. */
  process(tile: number, outputs: number): number {
    const newest = this.#addressOf(tile);
    this.workspace.u8.copyWithin(newest, outputs, outputs + this.channelCount * TILE_BYTES);
    if (this.#counter) {
      this.#silenceOutside(newest, tile * TILE);
      this.#curve.advance(newest, this.#openingPeak(tile));
      this.#counter.count(tile - this.delay);
    }
    const due = this.#addressOf(tile + 1);
    if (this.#curve.active) this.workspace.kernels.applyBlockGains(due, this.channelCount, this.#curve.gains);
    return due;
  }

  /** What the leader did since `begin`. */
  finish(): LimiterSegment | undefined {
    return this.#counter?.finish();
  }

  #addressOf(tile: number): number {
    return this.#held + (tile % (this.delay + 1)) * this.channelCount * TILE_BYTES;
  }

  /** Only in the tile that completes the opening, all of which is then still held, and not yet limited. */
  #openingPeak(tile: number): { block: number; peak: number } | undefined {
    const { from } = this.plan;
    if (tile !== Math.floor((from + OPENING_FRAMES) / TILE)) return undefined;
    const sampleAt = (channel: number, frame: number) =>
      this.workspace.f32[this.#addressOf(Math.floor(frame / TILE)) / 4 + channel * TILE + (frame % TILE)] ?? 0;
    const peaks = Array.from({ length: this.channelCount }, (_, channel) =>
      mirroredOpeningPeak((frame) => sampleAt(channel, from + frame)),
    );
    return { block: Math.floor((from - tile * TILE) / BLOCK) + 1, peak: Math.max(...peaks) };
  }

  #silenceOutside(tiles: number, frame: number): void {
    const from = Math.min(Math.max(this.plan.from - frame, 0), TILE);
    const to = Math.min(Math.max(this.plan.to - frame, 0), TILE);
    if (from === 0 && to === TILE) return;
    for (let channel = 0; channel < this.channelCount; channel++) {
      const first = tiles / 4 + channel * TILE;
      this.workspace.f32.fill(0, first, first + from).fill(0, first + to, first + TILE);
    }
  }
}
