import type { Vector } from "../../layouts/geometry.js";

/** Overwrites `gains`, one per loudspeaker (LFEs left out), for a unit vector. */
export type PanLaw = (direction: Vector, gains: Float64Array) => void;

/** Where the bands of a two-band panner or decoder meet. */
export const CROSSOVER_HERTZ = 700;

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

/** A row per loudspeaker (LFEs left out), a column per N3D harmonic in ACN order. */
export type DecoderMatrix = readonly Float64Array[];

export interface Decoder {
  /** One matrix for all frequencies, or two: below and above the crossover. */
  readonly bands: readonly [DecoderMatrix] | readonly [low: DecoderMatrix, high: DecoderMatrix];
}
