// Mixes voices, one tile at a time. A ramp is applied to the signal and not to the gains: the block that is fading out
// and the one fading in each get an enveloped copy. So every tile is one sparse matrix of constants.
import { TILE, TILE_BYTES, type Workspace } from "../kernels/workspace.js";
import { GainList } from "./gain-list.js";
import { TermLists } from "./term-lists.js";
import type { Timeline } from "./timeline.js";

/** Signals that share one timeline: a track, or several delayed copies of tracks. */
export interface Taps {
  readonly count: number;
  /** If no delay ever changes: the address of the taps' records, by which the kernel locates them itself. */
  readonly fixed?: number;
  /** Writes each tap's address for the tile at `frame` from word `first` on, 0 for silence. False if all are silent. */
  locate(frame: number, table: Int32Array, first: number): boolean;
}

export interface Voice {
  readonly taps: Taps;
  readonly timeline: Timeline;
  /** Refills `list`, which holds an earlier block's gains. Called only for blocks that are heard, in any order. */
  gains(block: number, list: GainList): void;
  /** Forgets what it has worked out, since a level or the rotation may have changed. */
  reset?(): void;
}

/** Consecutive outputs of the mixer, and where their tiles go. */
export interface Bus {
  readonly channelCount: number;
  /** Bytes from one channel to the next. */
  readonly stride: number;
  /** Whether the mix is added to what is there. */
  readonly accumulates?: boolean;
  address(tile: number): number;
}

class BlockGains {
  block = -1;
  readonly list: GainList;
  /** The mixer's round in which this block last got enveloped copies, and the address of the first of them. */
  round = -1;
  copies = 0;

  constructor(workspace: Workspace) {
    this.list = new GainList(workspace);
  }
}

/** What `addSteadyVoices` knows of a voice. */
const VOICE_BYTES = 24;

class Playing {
  /** The first block that has not ended, or −1 if it must be searched for. */
  cursor = -1;
  /** Until this frame, `steady` holds with no ramp. */
  steadyUntil = -Infinity;
  steady: BlockGains;
  readonly #even: BlockGains;
  readonly #odd: BlockGains;

  constructor(
    private readonly workspace: Workspace,
    readonly voice: Voice,
    private readonly record: number,
  ) {
    const { fixed, count } = voice.taps;
    if (fixed) workspace.i32.set([fixed, count], record / 4 + 2);
    this.#even = new BlockGains(workspace);
    this.#odd = new BlockGains(workspace);
    this.steady = this.#even;
  }

  hold(gains: BlockGains, until: number): void {
    this.steady = gains;
    this.steadyUntil = until;
    const { f64, i32 } = this.workspace;
    f64[this.record >>> 3] = until;
    i32[(this.record >>> 2) + 4] = gains.list.address;
    i32[(this.record >>> 2) + 5] = gains.list.count;
  }

  reset(): void {
    this.cursor = -1;
    this.hold(this.#even, -Infinity);
    for (const gains of [this.#even, this.#odd]) {
      gains.block = -1;
      gains.list.clear();
    }
    this.voice.reset?.();
  }

  gainsOf(block: number): BlockGains {
    const gains = block % 2 === 0 ? this.#even : this.#odd;
    if (gains.block !== block) {
      gains.block = block;
      gains.round = -1;
      this.voice.gains(block, gains.list);
    }
    return gains;
  }
}

/** Taps summed in one round. More than this take further rounds, which keeps the copies in cache. */
const TAPS_PER_ROUND = 192;
/** Any ramp steeper than this is over within a frame. */
const STEEPEST_RAMP = 1e6;

export class Mixer {
  /** Whether anything reached each bus in the last tile. */
  readonly fed: boolean[];
  readonly #playing: Playing[];
  readonly #records: number;
  readonly #terms: TermLists;
  readonly #capacity: number;
  readonly #signals: number;
  readonly #copySignals: number;
  readonly #copies: number;
  /** The address of the number of taps that this round still has room for. */
  readonly #tapsLeft: number;
  #tile = 0;
  #round = 0;
  #roundsInTile = 0;
  #copiesInRound = 0;

  constructor(
    private readonly workspace: Workspace,
    voices: readonly Voice[],
    private readonly buses: readonly Bus[],
  ) {
    const mostTaps = voices.reduce((most, { taps }) => Math.max(most, taps.count), 1);
    this.#capacity = TAPS_PER_ROUND + mostTaps;
    this.#records = workspace.allocate(voices.length * VOICE_BYTES);
    this.#playing = voices.map((voice, index) => new Playing(workspace, voice, this.#records + index * VOICE_BYTES));
    this.#tapsLeft = workspace.storeIntegers([this.#capacity]);
    this.#terms = new TermLists(
      workspace,
      buses.reduce((sum, bus) => sum + bus.channelCount, 0),
      this.#capacity,
    );
    this.#signals = workspace.allocate(4 * mostTaps);
    this.#copySignals = workspace.allocate(4 * mostTaps);
    this.#copies = workspace.allocate(this.#capacity * TILE_BYTES);
    this.fed = buses.map(() => false);
  }

  /** Call before a tile that does not follow the last one, and when the voices' gains have changed. */
  reset(): void {
    for (const playing of this.#playing) playing.reset();
  }

  /** Overwrites every bus with its tile. */
  mix(tile: number): void {
    const frame = tile * TILE;
    this.#tile = tile;
    this.#roundsInTile = 0;
    const { kernels } = this.workspace;
    const count = this.#playing.length;
    for (let next = 0; next < count; next++) {
      // biome-ignore format: one argument a line would bury the call
      next = kernels.addSteadyVoices(this.#records, next, count, frame, this.#signals, this.#terms.ends, this.#tapsLeft);
      const playing = next < count ? this.#playing[next] : undefined;
      if (!playing?.voice.taps.locate(frame, this.workspace.i32, this.#signals >>> 2)) continue;
      if (frame + TILE <= playing.steadyUntil) this.#addWhole(playing.steady, playing.voice.taps.count);
      else this.#addBlocks(playing, frame);
    }
    this.#sumRound();
  }

  #addBlocks(playing: Playing, frame: number): void {
    const { timeline, taps } = playing.voice;
    if (playing.cursor < 0) playing.cursor = timeline.firstEndingAfter(frame);
    while (timeline.end(playing.cursor) <= frame) playing.cursor++;
    for (let block = playing.cursor; timeline.start(block) < frame + TILE; block++) {
      const start = timeline.start(block);
      const end = Math.ceil(timeline.end(block));
      const from = Math.max(Math.ceil(start) - frame, 0);
      const to = Math.min(end - frame, TILE);
      if (from >= to) continue;
      const rampEnd = timeline.rampEnd(block);
      const previous = frame + from < rampEnd ? playing.gainsOf(block - 1) : undefined;
      const current = playing.gainsOf(block);
      if (previous && !previous.list.equals(current.list)) {
        const progress = (frame + from - start) / (rampEnd - start);
        const step = Math.min(1 / (rampEnd - start), STEEPEST_RAMP);
        this.#addEnveloped(previous, taps.count, from, to, 1 - progress, -step);
        this.#addEnveloped(current, taps.count, from, to, progress, step);
      } else if (to - from < TILE) {
        this.#addEnveloped(current, taps.count, from, to, 1, 0);
      } else {
        playing.hold(current, end);
        this.#addWhole(current, taps.count);
      }
    }
  }

  #addWhole(gains: BlockGains, tapCount: number): void {
    this.#reserve(tapCount);
    this.#terms.add(gains.list, this.#signals);
  }

  /** A block that fades in and out within one tile does both in the same copy. */
  #addEnveloped(gains: BlockGains, tapCount: number, from: number, to: number, start: number, step: number): void {
    if (gains.list.count === 0) return;
    const extending = gains.round === this.#round;
    if (!extending) {
      this.#reserve(tapCount);
      gains.round = this.#round;
      gains.copies = this.#copies + this.#copiesInRound * TILE_BYTES;
      this.#copiesInRound += tapCount;
    }
    const { i32, kernels } = this.workspace;
    for (let tap = 0; tap < tapCount; tap++) {
      const signal = i32[(this.#signals >>> 2) + tap] ?? 0;
      const copy = signal && gains.copies + tap * TILE_BYTES;
      if (signal) kernels.applyEnvelope(signal, copy, from, to, start, step, extending);
      i32[(this.#copySignals >>> 2) + tap] = copy;
    }
    if (!extending) this.#terms.add(gains.list, this.#copySignals);
  }

  #reserve(tapCount: number): void {
    const { i32 } = this.workspace;
    const word = this.#tapsLeft >>> 2;
    if (tapCount > (i32[word] ?? 0)) this.#sumRound();
    i32[word] = (i32[word] ?? 0) - tapCount;
  }

  #sumRound(): void {
    const accumulate = this.#roundsInTile++ > 0;
    for (let index = 0, firstOutput = 0; index < this.buses.length; index++) {
      const bus = this.buses[index];
      if (!bus) continue;
      const fed = this.#terms.sum(
        firstOutput,
        bus.channelCount,
        bus.address(this.#tile),
        bus.stride,
        accumulate || bus.accumulates === true,
      );
      this.fed[index] = fed || (accumulate && this.fed[index] === true);
      firstOutput += bus.channelCount;
    }
    this.#round++;
    this.workspace.i32[this.#tapsLeft >>> 2] = this.#capacity;
    this.#copiesInRound = 0;
  }
}
