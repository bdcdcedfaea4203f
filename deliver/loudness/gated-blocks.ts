/** BS.1770's offset, which cancels the gain of K-weighting at 997 Hz. */
const OFFSET_LU = -0.691;
const ABSOLUTE_GATE_LUFS = -70;
/** Blocks under the gate are kept down to here, since a gain may lift them over it. */
const FLOOR_LUFS = -150;
const BIN_LU = 0.002;

/** The loudness of a weighted mean square, in LUFS; `null` for silence. */
export const toLufs = (power: number): number | null => (power > 0 ? OFFSET_LU + 10 * Math.log10(power) : null);

interface Bin {
  count: number;
  powerSum: number;
}

const countOf = (bins: readonly Bin[]): number => bins.reduce((sum, bin) => sum + bin.count, 0);
const meanPower = (bins: readonly Bin[]): number => bins.reduce((sum, bin) => sum + bin.powerSum, 0) / countOf(bins);

/**
 * The blocks of a programme, as a histogram: its size is bounded by the span of their levels, not by their
 * number. Bins keep their power sums, so binning only decides on which side of a gate a block falls.
 */
export class GatedBlocks {
  readonly #bins = new Map<number, Bin>();

  add(power: number): void {
    const level = toLufs(power);
    if (level === null || level <= FLOOR_LUFS) return;
    const key = Math.floor(level / BIN_LU);
    const bin = this.#bins.get(key) ?? { count: 0, powerSum: 0 };
    bin.count++;
    bin.powerSum += power;
    this.#bins.set(key, bin);
  }

  /** The loudness of the blocks that pass a gate `gateLu` from that of all, were the programme `gainDb` louder. */
  loudness(gateLu: number, gainDb = 0): number | null {
    const bins = this.#above(gateLu, gainDb);
    return bins.length > 0 ? toLufs(meanPower(bins) * 10 ** (gainDb / 10)) : null;
  }

  /** The level that a `fraction` of the blocks that pass the gate lie under, by nearest rank as in EBU Tech 3342. */
  percentile(gateLu: number, fraction: number): number | null {
    const bins = this.#above(gateLu);
    let rank = Math.round((countOf(bins) - 1) * fraction);
    for (const bin of bins) {
      rank -= bin.count;
      if (rank < 0) return toLufs(bin.powerSum / bin.count);
    }
    return null;
  }

  /** Quietest first. */
  #above(gateLu: number, gainDb = 0): Bin[] {
    const bins = [...this.#bins]
      .filter(([key]) => (key + 0.5) * BIN_LU + gainDb > ABSOLUTE_GATE_LUFS)
      .sort(([a], [b]) => a - b)
      .map(([, bin]) => bin);
    const gate = meanPower(bins) * 10 ** (gateLu / 10);
    return bins.filter((bin) => bin.powerSum / bin.count > gate);
  }
}
