import type { Workspace } from "../kernels/workspace.js";

export const QUAD_BYTES = 16;

/** A real matrix in the kernels' memory, which multiplies four vectors at once: they are interleaved as quads. */
export class QuadMatrix {
  /** The address of the last product, a quad for each row. */
  readonly product: number;
  readonly #entries: number;
  readonly #paddedRows: number;

  constructor(
    private readonly workspace: Workspace,
    rows: number,
    private readonly columns: number,
    entry: (row: number, column: number) => number,
  ) {
    this.#paddedRows = 4 * Math.ceil(rows / 4);
    this.#entries = workspace.allocate(4 * this.#paddedRows * columns);
    this.product = workspace.allocate(QUAD_BYTES * this.#paddedRows);
    const { f32 } = workspace;
    for (let row = 0, word = this.#entries / 4; row < rows; row++) {
      for (let column = 0; column < columns; column++) f32[word++] = entry(row, column);
    }
  }

  /** `quads` addresses a quad for each column. Returns `product`. */
  times(quads: number): number {
    this.workspace.kernels.multiplyQuads(this.#entries, this.#paddedRows, this.columns, quads, this.product);
    return this.product;
  }
}
