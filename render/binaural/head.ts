// A head as the renderer uses it: filters from each Ambisonic channel to each ear.
import type { Problem } from "../../findings/finding.js";

export const HIGHEST_ORDER = 7;
/** The sample rate that filters are designed for. */
export const DESIGN_RATE = 48_000;
/** Taps on each side of the one that is on time. */
export const REACH = 128;
export const TAP_COUNT = 2 * REACH + 1;

/** From an Ambisonic bus to the ears: a filter for each SN3D harmonic, in ACN order. The middle tap is on time. */
export interface EarFilters {
  readonly left: readonly Float32Array[];
  readonly right: readonly Float32Array[];
}

/** A listener's head, ready to render with. Plain data: it can be sent to a worker. */
export interface Head {
  /** For the orders from 1 to 7, at 48 kHz. */
  readonly filters: readonly EarFilters[];
  /** What could not be used of its measurements. A render repeats these among its own. */
  readonly warnings: readonly Problem[];
}
