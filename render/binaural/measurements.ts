// A head as it was measured: impulse responses by direction, from which filters are designed.
import type { Vector } from "../../layouts/geometry.js";

export type EarPair<Value> = readonly [left: Value, right: Value];

/** The head-related impulse responses for one direction. */
export interface Measurement {
  /** A unit vector. */
  readonly direction: Vector;
  readonly responses: EarPair<Float32Array>;
  /** In samples, to be added to the responses' own. */
  readonly delays: EarPair<number>;
}

/** All responses have the same length. */
export interface Measurements {
  readonly sampleRate: number;
  readonly measured: readonly Measurement[];
}
