import type { Vector } from "../../layouts/geometry.js";
import type { DecoderMatrix, PanLaw } from "../dsp/gain-vector.js";

/** How a panner divides the sphere, for drawing. */
export interface PannerMesh {
  readonly imaginary: readonly Vector[];
  readonly edges: readonly (readonly [Vector, Vector])[];
}

export interface MeshPanner {
  readonly pan: PanLaw;
  readonly mesh: PannerMesh;
}

export interface Panner {
  /** One law for all frequencies, or two: below and above the crossover. */
  readonly bands: readonly [PanLaw] | readonly [low: PanLaw, high: PanLaw];
  /** Pans a position in the room. Without it, a Cartesian source is converted to a direction and a distance. */
  readonly room?: PanLaw | undefined;
  readonly mesh?: PannerMesh | undefined;
}

export interface Decoder {
  /** One matrix for all frequencies, or two: below and above the crossover. */
  readonly bands: readonly [DecoderMatrix] | readonly [low: DecoderMatrix, high: DecoderMatrix];
}
