// Decoders that invert the loudspeakers' harmonics, through their singular values.
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import type { DecoderMatrix } from "../dsp/gain-vector.js";

/** Singular values below this share of the largest belong to harmonics that the layout cannot tell apart. */
const RANK_TOLERANCE = 1e-7;

/** U·f(S)·Vᵀ for a matrix U·S·Vᵀ. `map` also gets the mean of the squared singular values. */
function mapSingularValues(rows: DecoderMatrix, map: (value: number, meanSquare: number) => number): Float64Array[] {
  const svd = new SingularValueDecomposition(new Matrix(rows.map((row) => [...row])), { autoTranspose: true });
  const values = svd.diagonal;
  const meanSquare = values.reduce((sum, value) => sum + value * value, 0) / values.length;
  const mapped = values.map((value) => (value > RANK_TOLERANCE * svd.norm2 ? map(value, meanSquare) : 0));
  const product = svd.leftSingularVectors.mulRowVector(mapped).mmul(svd.rightSingularVectors.transpose());
  return product.to2DArray().map((row) => Float64Array.from(row));
}

/**
 * The pseudo-inverse (Daniel 2001), for a row of harmonics per loudspeaker. `regularisation` adds that multiple of the
 * mean eigenvalue to the Gram matrix's diagonal, which trades resolution for tame gains (Batke and Keiler 2010).
 */
export const modeMatchingMatrix = (sampling: DecoderMatrix, regularisation = 0): Float64Array[] =>
  mapSingularValues(sampling, (value, meanSquare) => value / (value * value + regularisation * meanSquare));

/** Energy-preserving decoding (Zotter, Pomberger and Noisternig 2012): every singular value becomes 1. */
export const energyPreservingMatrix = (sampling: DecoderMatrix): Float64Array[] => mapSingularValues(sampling, () => 1);
