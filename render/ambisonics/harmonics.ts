// Real spherical harmonics in ACN order, with no Condon–Shortley sign.
import type { Vector } from "../../layouts/geometry.js";

export type Normalization = "SN3D" | "N3D" | "FuMa";

export const harmonicCount = (order: number): number => (order + 1) ** 2;
export const acnOf = (order: number, degree: number): number => order * (order + 1) + degree;
export const orderOf = (acn: number): number => Math.floor(Math.sqrt(acn));
export const degreeOf = (acn: number): number => acn - orderOf(acn) * (orderOf(acn) + 1);

/** The factor that mirrors a harmonic from left to right. */
export const mirrorSign = (acn: number): number => (degreeOf(acn) < 0 ? -1 : 1);

/** FuMa over SN3D, by order and then |degree|. */
const FUMA_WEIGHTS = [
  [Math.SQRT1_2],
  [1, 1],
  [1, 2 / Math.sqrt(3), 2 / Math.sqrt(3)],
  [1, Math.sqrt(45 / 32), 3 / Math.sqrt(5), Math.sqrt(8 / 5)],
];

/** The factor that turns an N3D harmonic into one of another normalisation. FuMa is defined up to order 3. */
export function fromN3d(normalization: Normalization, order: number, degree: number): number {
  if (normalization === "N3D") return 1;
  const weight = normalization === "FuMa" ? (FUMA_WEIGHTS[order]?.[Math.abs(degree)] ?? 1) : 1;
  return weight / Math.sqrt(2 * order + 1);
}

/** Coefficients of the normalised Legendre recurrence over the order, by ACN; grown on demand. */
const rise: number[] = [];
const fall: number[] = [];

function prepareRecurrence(order: number): void {
  for (let acn = rise.length; acn < harmonicCount(order); acn++) {
    const [n, m] = [orderOf(acn), Math.abs(degreeOf(acn))];
    const sectoral = n === 0 ? 1 : Math.sqrt((2 * n + 1) / (n === 1 ? 1 : 2 * n));
    rise.push(n === m ? sectoral : Math.sqrt((4 * n * n - 1) / (n * n - m * m)));
    fall.push(n > m + 1 ? Math.sqrt(((n - 1) ** 2 - m * m) / (4 * (n - 1) ** 2 - 1)) : 0);
  }
}

/** For a kernel: the two coefficients of each harmonic in turn. */
export function recurrenceSteps(order: number): number[] {
  prepareRecurrence(order);
  return rise.slice(0, harmonicCount(order)).flatMap((step, acn) => [step, fall[acn] ?? 0]);
}

/** Fills `out` with the N3D harmonics of a unit vector, up to `order`. */
export function encodeN3d(direction: Vector, order: number, out: Float64Array): void {
  if (rise.length < harmonicCount(order)) prepareRecurrence(order);
  const front = direction[1];
  const left = -direction[0];
  const up = direction[2];
  // cosine + i·sine = (front + i·left)^m, which holds the factor cos^m(elevation).
  let cosine = 1;
  let sine = 0;
  let sectoral = 1;
  for (let m = 0; m <= order; m++) {
    sectoral *= rise[m * m + 2 * m] ?? 0;
    let before = 0;
    let legendre = sectoral;
    for (let n = m; n <= order; n++) {
      const centre = n * n + n;
      if (n > m) {
        const next = (rise[centre + m] ?? 0) * (up * legendre - (fall[centre + m] ?? 0) * before);
        before = legendre;
        legendre = next;
      }
      out[centre - m] = legendre * sine;
      out[centre + m] = legendre * cosine;
    }
    const turned = cosine * front - sine * left;
    sine = sine * front + cosine * left;
    cosine = turned;
  }
}

/** The Legendre polynomials P₀…P_order at x. */
export function legendrePolynomials(order: number, x: number): Float64Array {
  const values = new Float64Array(order + 1).fill(1);
  for (let n = 1; n <= order; n++) {
    values[n] = ((2 * n - 1) * x * (values[n - 1] ?? 0) - (n - 1) * (values[n - 2] ?? 0)) / n;
  }
  return values;
}

/** Weights orders 0…order so that the energy vector is as long as possible (Zotter and Frank 2012). */
export function maxReWeights(order: number): Float64Array {
  return legendrePolynomials(order, Math.cos((137.9 * Math.PI) / 180 / (order + 1.51)));
}
