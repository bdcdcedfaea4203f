// Matching projection and its partial form (Ge, Wu and Qu).
import { at } from "../../findings/expect.js";
import type { Vector } from "../../layouts/geometry.js";
import { addScaled, innerProduct, type PanLaw, scaleGains } from "../dsp/gain-vector.js";
import { type Basis, matrixLaw, samplingMatrix, weighted } from "./basis.js";

/** The pursuit ends when the largest projection has fallen to this share of the first. */
const CONVERGED = 1e-3;
const MOST_STEPS = 150;

/**
 * Takes, again and again, `step` times the largest projection of the source's harmonics on a loudspeaker's.
 * The order weights belong to the inner product, so that in-phase ones make every first projection positive.
 * It works on the projections alone, so a step costs one row of the loudspeakers' Gram matrix. Not normalised.
 */
export function matchingPursuit(
  speakers: readonly Vector[],
  basis: Basis,
  weights: Float64Array,
  step: number,
): PanLaw {
  const harmonics = samplingMatrix(speakers, basis);
  const atoms = weighted(harmonics, basis, weights);
  const ownProjection = innerProduct(at(atoms, 0), at(harmonics, 0));
  for (const atom of atoms) scaleGains(atom, 1 / ownProjection);
  const gram = harmonics.map((own) => Float64Array.from(atoms, (atom) => innerProduct(atom, own)));
  const project = matrixLaw(basis.toN3d(atoms));
  const projections = new Float64Array(speakers.length);
  const tied = new Int32Array(speakers.length);

  return (direction, gains) => {
    project(direction, projections);
    gains.fill(0);
    let floor = 0;
    for (let round = 0; round < MOST_STEPS; round++) {
      let largest = 0;
      for (let i = 0; i < projections.length; i++) {
        if ((projections[i] ?? 0) > largest) largest = projections[i] ?? 0;
      }
      if (round === 0) floor = Math.max(CONVERGED * largest, 1e-12);
      if (largest <= floor) break;
      // Loudspeakers that tie share the step; otherwise their order in the layout would pull a central source aside.
      let count = 0;
      for (let i = 0; i < projections.length; i++) {
        if ((projections[i] ?? 0) > largest * (1 - 1e-9)) tied[count++] = i;
      }
      const amount = (step * largest) / count;
      for (let i = 0; i < count; i++) {
        const speaker = tied[i] ?? 0;
        gains[speaker] = (gains[speaker] ?? 0) + amount;
        addScaled(projections, at(gram, speaker), -amount);
      }
    }
  };
}
