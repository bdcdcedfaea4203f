import { sphereLattice, type Vector } from "../../layouts/geometry.js";
import { addScaled, type PanLaw } from "../dsp/gain-vector.js";
import { encodeN3d, harmonicCount } from "./harmonics.js";

/** The size of the reference renderer's spherical design, which this lattice follows within 1.6e-4. */
const VIRTUAL_LOUDSPEAKERS = 5200;

let lattice: Vector[] | undefined;

/**
 * All-round Ambisonic decoding (Zotter and Frank 2012): the mean over the sphere of pan(v)·Y_N3D(v)ᵀ, with no order
 * weights. A row per loudspeaker, a column per harmonic.
 */
export function allradMatrix(pan: PanLaw, speakerCount: number, order: number): Float64Array[] {
  lattice ??= sphereLattice(VIRTUAL_LOUDSPEAKERS);
  const harmonics = new Float64Array(harmonicCount(order));
  const gains = new Float64Array(speakerCount);
  const rows = Array.from({ length: speakerCount }, () => new Float64Array(harmonics.length));
  for (const direction of lattice) {
    pan(direction, gains);
    encodeN3d(direction, order, harmonics);
    for (let speaker = 0; speaker < speakerCount; speaker++) {
      const gain = gains[speaker];
      const row = rows[speaker];
      if (gain && row) addScaled(row, harmonics, gain / VIRTUAL_LOUDSPEAKERS);
    }
  }
  return rows;
}
