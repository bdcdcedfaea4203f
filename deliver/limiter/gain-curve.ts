// The limiter's gain. Each block whose peak is over the ceiling asks for a dip: flat at the gain that it needs, and
// then rising to 1 in a fixed time. The lowest dip at each block makes an envelope, and a Hann window smooths that.
// The window fits inside the flat part, so smoothing never lifts the gain at a peak. Nothing here is recursive: the
// gain at a frame depends only on the audio near it, and is exactly 1 where no dip reaches.
import { TILE, type Workspace } from "../../render/kernels/workspace.js";
import { BLOCK, BLOCKS_PER_TILE, PeakFinder } from "./peak-finder.js";

const ATTACK_SECONDS = 0.006;
/** Half a period of 20 Hz, so that a steady tone gets a steady gain. */
const HOLD_SECONDS = 0.025;
const RELEASE_SECONDS = 0.1;
/** At low rates, a shorter attack would itself make peaks between samples. */
const LEAST_ATTACK_BLOCKS = 9;
/** The gain is flat from a block before a peak's own to a block after it, which covers the samples that form it. */
const GUARD_BLOCKS = 3;

const raisedCosine = (share: number): number => Math.sin((Math.PI / 2) * share) ** 2;

export class GainCurve {
  /** The tiles by which the gains follow the audio. */
  readonly latency: number;
  /** No gain depends on audio more than this many frames before it. */
  readonly memory: number;
  /** The address of the latest tile's gains, at its first frame and at the end of each of its blocks. */
  readonly gains: number;
  /** Whether any of those is under 1. */
  active = false;
  readonly #finder: PeakFinder;
  readonly #window: Float64Array;
  readonly #rise: number;
  readonly #dipBlocks: number;
  /** Slides by a tile at a time. Its first value is the first that the window takes for `gains`. */
  readonly #envelope: number;
  readonly #envelopeBlocks: number;
  /** Where the dip of the first block of `PeakFinder.peaks` starts in the envelope. */
  readonly #newest: number;
  /** The envelope is 1 from here on. */
  #loweredBlocks = 0;
  readonly #ceiling: number;

  /** `ceiling` is linear. */
  constructor(
    private readonly workspace: Workspace,
    sampleRate: number,
    channelCount: number,
    ceiling: number,
  ) {
    const blocks = (seconds: number) => Math.ceil((seconds * sampleRate) / BLOCK);
    const attack = Math.max(LEAST_ATTACK_BLOCKS, blocks(ATTACK_SECONDS));
    const flat = attack + GUARD_BLOCKS + blocks(HOLD_SECONDS);
    const release = 4 * Math.ceil((flat + blocks(RELEASE_SECONDS)) / 4) - flat;
    const hann = Float64Array.from({ length: attack }, (_, index) => raisedCosine((2 * (index + 1)) / (attack + 1)));
    this.#window = hann.map((weight) => (2 * weight) / (attack + 1));
    this.#dipBlocks = flat + release;
    this.#rise = workspace.storeFloats(
      Array.from({ length: this.#dipBlocks }, (_, block) =>
        raisedCosine(Math.max(0, block + 1 - flat) / (release + 1)),
      ),
    );
    this.latency = Math.ceil((attack + 2) / BLOCKS_PER_TILE);
    this.memory = this.#dipBlocks * BLOCK + TILE;
    this.#newest = this.latency * BLOCKS_PER_TILE - 2;
    this.#envelopeBlocks = this.#newest + BLOCKS_PER_TILE + this.#dipBlocks;
    this.#envelope = workspace.allocate(4 * this.#envelopeBlocks);
    this.gains = workspace.allocate(4 * (BLOCKS_PER_TILE + 1));
    this.#finder = new PeakFinder(workspace, sampleRate, channelCount);
    this.#ceiling = Math.fround(ceiling);
    this.reset();
  }

  reset(): void {
    this.#finder.reset();
    this.workspace.f32.fill(1, this.#envelope / 4, this.#envelope / 4 + this.#envelopeBlocks);
    this.#loweredBlocks = 0;
    this.active = false;
  }

  /**
   * Takes the next tile of each channel, and works out the gains of the tile `latency` before it. `known` is a peak
   * found by other means, in a block that is counted as those of `PeakFinder.peaks` are.
   */
  advance(tiles: number, known?: { block: number; peak: number }): void {
    if (this.#loweredBlocks > 0) this.#slide();
    if (known) this.#dip(known.block, known.peak);
    if (this.#finder.find(tiles, this.#ceiling)) {
      const { f32 } = this.workspace;
      for (let block = 0; block < BLOCKS_PER_TILE; block++) this.#dip(block, f32[this.#finder.peaks / 4 + block] ?? 0);
    }
    this.active = this.#loweredBlocks > 0 && this.#smooth();
  }

  #slide(): void {
    const [first, end] = [this.#envelope / 4, this.#envelope / 4 + this.#envelopeBlocks];
    this.workspace.f32.copyWithin(first, first + BLOCKS_PER_TILE, end).fill(1, end - BLOCKS_PER_TILE, end);
    this.#loweredBlocks -= BLOCKS_PER_TILE;
  }

  #dip(block: number, peak: number): void {
    if (peak <= this.#ceiling) return;
    const start = this.#newest + block;
    this.workspace.kernels.lowerEnvelope(this.#envelope + 4 * start, this.#rise, this.#dipBlocks, this.#ceiling / peak);
    this.#loweredBlocks = Math.max(this.#loweredBlocks, start + this.#dipBlocks);
  }

  /** The sums have 64 bits, so that a window full of ones rounds to exactly 1. */
  #smooth(): boolean {
    const { f32 } = this.workspace;
    const window = this.#window;
    let lowered = false;
    for (let knot = 0; knot <= BLOCKS_PER_TILE; knot++) {
      const first = this.#envelope / 4 + knot;
      let gain = 0;
      for (let tap = 0; tap < window.length; tap++) gain += (window[tap] ?? 0) * (f32[first + tap] ?? 1);
      f32[this.gains / 4 + knot] = gain;
      lowered ||= Math.fround(gain) < 1;
    }
    return lowered;
  }
}
