// The harmonics that a design works in: spherical ones, or circular ones on a flat layout.
import { at } from "../../findings/expect.js";
import { DEGREE, toVector, type Vector } from "../../layouts/geometry.js";
import { addScaled, applyMatrix, type DecoderMatrix, innerProduct, type PanLaw } from "../dsp/gain-vector.js";
import { allradMatrix } from "./allrad.js";
import { degreeOf, encodeN3d, harmonicCount, legendrePolynomials, maxReWeights, orderOf } from "./harmonics.js";

export type Weighting = "none" | "max-re" | "in-phase";

/** Its harmonics are orthonormal over its domain, the sphere or the horizon. */
export interface Basis {
  readonly order: number;
  readonly circular: boolean;
  /** The order of each harmonic. */
  readonly orders: readonly number[];
  encode(direction: Vector): Float64Array;
  /** The mean of pan(v)·Y(v)ᵀ over the domain: the least-squares fit of a matrix to a panning law. */
  fit(pan: PanLaw, speakerCount: number): Float64Array[];
  /** Rewrites a matrix over these harmonics as one over all N3D harmonics. */
  toN3d(matrix: DecoderMatrix): DecoderMatrix;
  /** By order, the sum over its harmonics of Y(u)·Y(v), for directions `angle` radians apart. */
  kernel(angle: number): Float64Array;
}

function n3d(direction: Vector, order: number): Float64Array {
  const harmonics = new Float64Array(harmonicCount(order));
  encodeN3d(direction, order, harmonics);
  return harmonics;
}

function sphericalBasis(order: number): Basis {
  return {
    order,
    circular: false,
    orders: Array.from({ length: harmonicCount(order) }, (_, acn) => orderOf(acn)),
    encode: (direction) => n3d(direction, order),
    fit: (pan, speakerCount) => allradMatrix(pan, speakerCount, order),
    toN3d: (matrix) => matrix,
    kernel: (angle) => legendrePolynomials(order, Math.cos(angle)).map((value, n) => (2 * n + 1) * value),
  };
}

const HORIZON_POINTS = 720;

/**
 * 1, √2·sin(m·azimuth) and √2·cos(m·azimuth), taken from the sectoral spherical harmonics. Those fade as
 * cosᵐ(elevation), so a rising source widens until at the pole only order 0 is left.
 */
function circularBasis(order: number): Basis {
  const front = n3d([0, 1, 0], order);
  const columns = [...front.keys()].filter((acn) => Math.abs(degreeOf(acn)) === orderOf(acn));
  const orders = columns.map(orderOf);
  const factors = orders.map((n) => (n === 0 ? 1 : Math.SQRT2 / at(front, harmonicCount(n) - 1)));
  const encode = (direction: Vector) => {
    const all = n3d(direction, order);
    return Float64Array.from(columns, (acn, i) => at(all, acn) * at(factors, i));
  };
  return {
    order,
    circular: true,
    orders,
    encode,
    fit(pan, speakerCount) {
      const gains = new Float64Array(speakerCount);
      const rows = Array.from(gains, () => new Float64Array(columns.length));
      for (let i = 0; i < HORIZON_POINTS; i++) {
        const direction = toVector((360 * (i + 0.5)) / HORIZON_POINTS, 0);
        const harmonics = encode(direction);
        pan(direction, gains);
        for (const [speaker, row] of rows.entries()) addScaled(row, harmonics, at(gains, speaker) / HORIZON_POINTS);
      }
      return rows;
    },
    toN3d: (matrix) =>
      matrix.map((row) => {
        const full = new Float64Array(front.length);
        for (const [i, acn] of columns.entries()) full[acn] = at(row, i) * at(factors, i);
        return full;
      }),
    kernel: (angle) => Float64Array.from({ length: order + 1 }, (_, n) => (n === 0 ? 1 : 2 * Math.cos(n * angle))),
  };
}

export const createBasis = (order: number, circular: boolean): Basis =>
  circular ? circularBasis(order) : sphericalBasis(order);

/** One weight per order. In-phase weights leave the pattern no negative lobe, at the cost of width (Daniel 2001). */
export function orderWeights(weighting: Weighting, { order, circular }: Basis): Float64Array {
  const weights = new Float64Array(order + 1).fill(1);
  if (weighting === "none") return weights;
  if (weighting === "max-re") {
    return circular ? weights.map((_, n) => Math.cos((90 * DEGREE * n) / (order + 1))) : maxReWeights(order);
  }
  for (let n = 1; n <= order; n++)
    weights[n] = (at(weights, n - 1) * (order - n + 1)) / (order + n + (circular ? 0 : 1));
  return weights;
}

export const weighted = (matrix: DecoderMatrix, basis: Basis, weights: Float64Array): Float64Array[] =>
  matrix.map((row) => row.map((value, i) => value * at(weights, at(basis.orders, i))));

/** Each loudspeaker's own harmonics. */
export const samplingMatrix = (speakers: readonly Vector[], basis: Basis): Float64Array[] =>
  speakers.map((speaker) => basis.encode(speaker));

/** Scales a matrix so that a unit plane wave has a mean power of 1 over the basis's domain. */
export function atUnitMeanPower(matrix: DecoderMatrix): Float64Array[] {
  const level = Math.sqrt(matrix.reduce((sum, row) => sum + innerProduct(row, row), 0));
  return matrix.map((row) => row.map((value) => value / level));
}

/** Encodes a direction and decodes it with a matrix over N3D harmonics. */
export function matrixLaw(matrix: DecoderMatrix): PanLaw {
  const harmonics = new Float64Array(at(matrix, 0).length);
  const order = orderOf(harmonics.length - 1);
  return (direction, gains) => {
    encodeN3d(direction, order, harmonics);
    applyMatrix(matrix, harmonics, gains);
  };
}
