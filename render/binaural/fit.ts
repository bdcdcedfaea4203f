// Fits spherical harmonics to the ears' responses, one frequency after another.

import { inverse, Matrix } from "ml-matrix";
import { at } from "../../findings/expect.js";
import { encodeN3d, harmonicCount, mirrorSign } from "../ambisonics/harmonics.js";
import { innerProduct } from "../dsp/gain-vector.js";
import { Workspace } from "../kernels/workspace.js";
import type { WeightedDirection } from "./directions.js";
import { QUAD_BYTES, QuadMatrix } from "./quad-matrix.js";
import { BIN_HERTZ, type Bin } from "./targets.js";

const REGULARISATION = 1e-4;
/** Above this the ear hears level differences and hardly any phase, so only magnitudes are fitted. */
const PHASE_LIMIT_HERTZ = 1500;
const MAGNITUDE_ROUNDS = 3;
/** At higher orders the constraint adds more spectral error than it removes. */
const HIGHEST_CONSTRAINED_ORDER = 4;

/** Y, the N3D harmonics with a row for each direction, and its weighted pseudo-inverse (YᵀWY + λI)⁻¹YᵀW. */
function transformsFor(workspace: Workspace, directions: readonly WeightedDirection[], order: number) {
  const count = harmonicCount(order);
  const rows = directions.map(({ direction }) => {
    const harmonics = new Float64Array(count);
    encodeN3d(direction, order, harmonics);
    return harmonics;
  });
  const columns = Array.from({ length: count }, (_, acn) =>
    Float64Array.from(directions, ({ weight }, row) => Math.sqrt(weight) * at(at(rows, row), acn)),
  );
  const gram = new Matrix(columns.map((a) => columns.map((b) => innerProduct(a, b) + (a === b ? REGULARISATION : 0))));
  const inverted = inverse(gram)
    .to2DArray()
    .map((row) => Float64Array.from(row));
  return {
    toDirections: new QuadMatrix(workspace, rows.length, count, (row, acn) => at(at(rows, row), acn)),
    toHarmonics: new QuadMatrix(
      workspace,
      count,
      rows.length,
      (acn, row) => at(directions, row).weight * innerProduct(at(inverted, acn), at(rows, row)),
    ),
  };
}

/** Makes the ears mirror images of each other. Left alone, their phases drift apart and the centre image blurs. */
function symmetrise(harmonics: Float32Array): void {
  for (let word = 0; word < harmonics.length; word += word % 2 === 0 ? 1 : 3) {
    const sign = mirrorSign(word >> 2);
    const mean = (at(harmonics, word) + sign * at(harmonics, word + 2)) / 2;
    harmonics[word] = mean;
    harmonics[word + 2] = sign * mean;
  }
}

/** The diffuse-field power of left + `sign` · right. */
function combinedPower(bin: Bin, directions: readonly WeightedDirection[], sign: number): number {
  return directions.reduce((sum, { weight }, row) => {
    const re = (bin[4 * row] ?? 0) + sign * (bin[4 * row + 2] ?? 0);
    const im = (bin[4 * row + 1] ?? 0) + sign * (bin[4 * row + 3] ?? 0);
    return sum + weight * (re * re + im * im);
  }, 0);
}

/** Gives the ears' sum and difference their measured powers, and so a diffuse field its level and its coherence. */
function constrain(harmonics: Float32Array, fitted: Bin, target: Bin, directions: readonly WeightedDirection[]): void {
  const gainOf = (sign: number) => {
    const power = combinedPower(fitted, directions, sign);
    return power > 1e-12 ? Math.sqrt(combinedPower(target, directions, sign) / power) : 1;
  };
  const [sumGain, differenceGain] = [gainOf(1), gainOf(-1)];
  for (let word = 0; word < harmonics.length; word += word % 2 === 0 ? 1 : 3) {
    const [left, right] = [at(harmonics, word), at(harmonics, word + 2)];
    const [sum, difference] = [sumGain * (left + right), differenceGain * (left - right)];
    harmonics[word] = (sum + difference) / 2;
    harmonics[word + 2] = (sum - difference) / 2;
  }
}

/**
 * For each bin, a quad for each N3D harmonic. Low bins are fitted by least squares, the others by magnitude least
 * squares, starting from the bin below (Schörkhuber, Zaunschirm and Höldrich 2018).
 */
export function fitHarmonics(
  targets: readonly Bin[],
  directions: readonly WeightedDirection[],
  order: number,
): Float32Array[] {
  const workspace = new Workspace();
  const { toDirections, toHarmonics } = transformsFor(workspace, directions, order);
  const wanted = workspace.allocate(QUAD_BYTES * directions.length);
  const quadsAt = (address: number, count: number) => workspace.f32.subarray(address / 4, address / 4 + 4 * count);
  const harmonics = quadsAt(toHarmonics.product, harmonicCount(order));
  return targets.map((target, bin) => {
    workspace.f32.set(target, wanted / 4);
    if (bin * BIN_HERTZ <= PHASE_LIMIT_HERTZ) toHarmonics.times(wanted);
    else {
      symmetrise(harmonics);
      for (let round = 0; round < MAGNITUDE_ROUNDS; round++) {
        workspace.kernels.imposeMagnitudes(toDirections.times(toHarmonics.product), directions.length, wanted);
        toHarmonics.times(toDirections.product);
      }
    }
    const result = harmonics.slice();
    if (order <= HIGHEST_CONSTRAINED_ORDER) {
      constrain(result, quadsAt(toDirections.times(toHarmonics.product), directions.length), target, directions);
    }
    return result;
  });
}
