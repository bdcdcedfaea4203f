// AllRAD panned in energy (Zotter and Frank 2018).
import { at } from "../../findings/expect.js";
import { addScaled, innerProduct, type PanLaw } from "../dsp/gain-vector.js";
import { type Basis, createBasis, matrixLaw, weighted } from "./basis.js";

const QUADRATURE_POINTS = 1000;

/** The order weights, up to twice the order, of the squared panning pattern, scaled to a mean of 1. */
function squaredPattern(basis: Basis, weights: Float64Array, doubled: Basis): Float64Array {
  const sums = new Float64Array(doubled.order + 1);
  for (let i = 0; i < QUADRATURE_POINTS; i++) {
    const angle = (Math.PI * (i + 0.5)) / QUADRATURE_POINTS;
    const area = basis.circular ? 1 : Math.sin(angle);
    addScaled(sums, doubled.kernel(angle), area * innerProduct(weights, basis.kernel(angle)) ** 2);
  }
  const peaks = doubled.kernel(0);
  return sums.map((sum, n) => sum / at(peaks, n) / at(sums, 0));
}

/**
 * A loudspeaker's power is the mean, over the virtual loudspeakers, of pan² times the squared pattern. That pattern has
 * twice the order, so one matrix gives the powers, and they sum to 1 wherever pan's do.
 */
export function allrad2(pan: PanLaw, speakerCount: number, basis: Basis, weights: Float64Array): PanLaw {
  const doubled = createBasis(2 * basis.order, basis.circular);
  const powerLaw: PanLaw = (direction, gains) => {
    pan(direction, gains);
    for (let i = 0; i < gains.length; i++) gains[i] = (gains[i] ?? 0) ** 2;
  };
  const matrix = weighted(doubled.fit(powerLaw, speakerCount), doubled, squaredPattern(basis, weights, doubled));
  const powers = matrixLaw(doubled.toN3d(matrix));
  return (direction, gains) => {
    powers(direction, gains);
    for (let i = 0; i < gains.length; i++) gains[i] = Math.sqrt(Math.max(gains[i] ?? 0, 0));
  };
}
