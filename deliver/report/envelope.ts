/** The lowest and highest value in each column of a chart, so that no excursion is too short to show. */
export class Envelope {
  /** Infinity and −Infinity in a column with no value. */
  readonly lows: Float64Array;
  readonly highs: Float64Array;

  constructor(readonly columns: number) {
    this.lows = new Float64Array(columns).fill(Infinity);
    this.highs = new Float64Array(columns).fill(-Infinity);
  }

  /** Adds a straight line. `start` and `end` are in columns; what lies outside the chart is left out. */
  add(start: number, end: number, from: number, to: number): void {
    if (!(end > start)) return;
    const { lows, highs } = this;
    const slope = (to - from) / (end - start);
    const stop = Math.min(end, this.columns);
    for (let column = Math.max(0, Math.floor(start)); column < stop; column++) {
      const entry = column > start ? from + slope * (column - start) : from;
      const exit = column + 1 < end ? from + slope * (column + 1 - start) : to;
      lows[column] = Math.min(lows[column] ?? Infinity, entry, exit);
      highs[column] = Math.max(highs[column] ?? -Infinity, entry, exit);
    }
  }

  /** Over all columns. */
  range(): [low: number, high: number] {
    return [Math.min(...this.lows), Math.max(...this.highs)];
  }

  /** With fewer columns, each of which takes in a whole number of these. */
  merged(columns: number): Envelope {
    if (columns === this.columns) return this;
    const coarse = new Envelope(columns);
    for (let column = 0; column < this.columns; column++) {
      const into = Math.floor((column * columns) / this.columns);
      coarse.lows[into] = Math.min(coarse.lows[into] ?? Infinity, this.lows[column] ?? Infinity);
      coarse.highs[into] = Math.max(coarse.highs[into] ?? -Infinity, this.highs[column] ?? -Infinity);
    }
    return coarse;
  }

  /** The stretches of neighbouring columns that have values. */
  runs(): [start: number, end: number][] {
    const runs: [number, number][] = [];
    for (let column = 0; column < this.columns; column++) {
      if (this.lows[column] === Infinity) continue;
      const last = runs.at(-1);
      if (last?.[1] === column) last[1]++;
      else runs.push([column, column + 1]);
    }
    return runs;
  }
}
