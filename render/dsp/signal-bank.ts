// The signals that voices read: the newest tile of each, and a delay line for those that are read at other times.
import { TILE, TILE_BYTES, type Workspace } from "../kernels/workspace.js";
import type { Taps } from "./mixer.js";

export interface TapPoint {
  readonly signal: number;
  /** Frames; negative to look ahead. */
  readonly delay: number;
}

/** A ring of `mask` + 1 samples, followed by a copy of its first tile so that no tile's read wraps. */
export interface DelayLine {
  readonly address: number;
  readonly mask: number;
}

/** What the kernels know of a signal: see assembly/signal.ts. */
const SIGNAL_BYTES = 16;

export class SignalBank {
  /** The newest tile of every signal, one after another, padded to a multiple of four signals. */
  readonly tiles: number;
  /** The address of the signals' records, as many as there are tiles. */
  readonly records: number;
  /** Tiles by which the input runs ahead of the mix. */
  lookahead = 0;
  /** The longest delay of any tap, in frames. */
  longestDelay = 0;
  /** The longest delay of each signal that is read at all. */
  readonly #reach = new Map<number, number>();
  readonly #lines: (DelayLine | undefined)[];
  readonly #delayed: number[] = [];

  constructor(
    private readonly workspace: Workspace,
    count: number,
  ) {
    this.tiles = workspace.allocate(Math.ceil(count / 4) * 4 * TILE_BYTES);
    this.records = workspace.allocate((count + 3) * SIGNAL_BYTES);
    this.#lines = Array.from({ length: count }, () => undefined);
    for (let signal = 0; signal < count; signal++)
      this.#place(signal, { address: this.tiles + signal * TILE_BYTES, mask: 0 });
    this.reset();
  }

  get signalsInUse(): number[] {
    return [...this.#reach.keys()];
  }

  /** Says that a signal will be read at that delay. All such calls come before `allocateLines`. */
  reserve({ signal, delay }: TapPoint): void {
    this.#reach.set(signal, Math.max(this.#reach.get(signal) ?? 0, delay));
    this.longestDelay = Math.max(this.longestDelay, delay);
    this.lookahead = Math.max(this.lookahead, Math.ceil(-delay / TILE));
  }

  taps(points: readonly TapPoint[]): Taps {
    for (const point of points) this.reserve(point);
    const words = points.flatMap(({ signal, delay }) => [this.#recordOf(signal), delay]);
    return new FixedTaps(this, points, this.workspace.storeIntegers(words));
  }

  allocateLines(): void {
    for (const [signal, reach] of this.#reach) {
      if (reach === 0 && this.lookahead === 0) continue;
      const length = 2 ** Math.ceil(Math.log2(reach + (this.lookahead + 1) * TILE));
      const line = { address: this.workspace.allocate(4 * length + TILE_BYTES), mask: length - 1 };
      this.#lines[signal] = line;
      this.#place(signal, line);
      this.#delayed.push(signal);
    }
  }

  lineOf(signal: number): DelayLine | undefined {
    return this.#lines[signal];
  }

  reset(): void {
    for (let signal = 0; signal < this.#lines.length; signal++) this.markHeard(signal, -Infinity);
    for (const line of this.#lines) if (line) this.workspace.clear(line.address, 4 * (line.mask + 1) + TILE_BYTES);
  }

  /** Marks the newest tile of a signal as holding more than digital silence. */
  markHeard(signal: number, tile: number): void {
    this.workspace.f64[this.#recordOf(signal) >>> 3] = (tile + 1) * TILE;
  }

  /** Call once `tiles` holds the given tile. */
  advance(tile: number): void {
    const { u8 } = this.workspace;
    for (const signal of this.#delayed) {
      const line = this.#lines[signal];
      if (!line) continue;
      const source = this.tiles + signal * TILE_BYTES;
      const offset = 4 * ((tile * TILE) & line.mask);
      u8.copyWithin(line.address + offset, source, source + TILE_BYTES);
      if (offset === 0) u8.copyWithin(line.address + 4 * (line.mask + 1), source, source + TILE_BYTES);
    }
  }

  /** The address of a tile's worth of a signal from `frame` on, or 0 if that is silent. */
  addressOf(signal: number, frame: number): number {
    if (frame >= (this.workspace.f64[this.#recordOf(signal) >>> 3] ?? 0)) return 0;
    const line = this.#lines[signal];
    return line ? line.address + 4 * (frame & line.mask) : this.tiles + signal * TILE_BYTES;
  }

  #recordOf(signal: number): number {
    return this.records + signal * SIGNAL_BYTES;
  }

  #place(signal: number, { address, mask }: DelayLine): void {
    this.workspace.i32.set([address, mask], this.#recordOf(signal) / 4 + 2);
  }
}

class FixedTaps implements Taps {
  readonly count: number;

  constructor(
    private readonly bank: SignalBank,
    private readonly points: readonly TapPoint[],
    readonly fixed: number,
  ) {
    this.count = points.length;
  }

  locate(frame: number, table: Int32Array, first: number): boolean {
    let heard = 0;
    for (let tap = 0; tap < this.count; tap++) {
      const point = this.points[tap];
      const address = point ? this.bank.addressOf(point.signal, frame - point.delay) : 0;
      table[first + tap] = address;
      heard |= address;
    }
    return heard !== 0;
  }
}
