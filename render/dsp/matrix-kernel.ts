import { Workspace } from "../kernels/workspace.js";

const BAND_ROWS = 8;

/** As `applyMatrix`, bit for bit, for a matrix that is applied to every block. The rows are as long as the vector. */
export function compileMatrix(rows: readonly Float64Array[]): (vector: Float64Array, out: Float64Array) => void {
  const workspace = new Workspace();
  const [bands, columns] = [Math.ceil(rows.length / BAND_ROWS), rows[0]?.length ?? 0];
  const matrix = workspace.allocate(8 * BAND_ROWS * bands * columns);
  const [input, output] = [workspace.allocate(8 * columns), workspace.allocate(8 * BAND_ROWS * bands)];
  const { f64, kernels } = workspace;
  rows.forEach((row, index) => {
    const first = matrix / 8 + (index - (index % BAND_ROWS)) * columns + (index % BAND_ROWS);
    for (let column = 0; column < columns; column++) f64[first + BAND_ROWS * column] = row[column] ?? 0;
  });
  const product = f64.subarray(output / 8, output / 8 + rows.length);
  return (vector, out) => {
    f64.set(vector, input >>> 3);
    kernels.multiplyMatrix(matrix, bands, columns, input, output);
    out.set(product);
  };
}
