import type { Placement } from "../bs2127/placement.js";
import type { PlacementPanner } from "../bs2127/placement-panner.js";

export const WIDENINGS = ["order", "dispersive", "dispersive-causal"] as const;
export type WideningName = (typeof WIDENINGS)[number];

/** Turns a placed block into gains for one or more delayed copies of its signal. */
export interface Widening {
  /** In frames, for an object that has width or height somewhere. The first is 0. */
  readonly delays: readonly number[];
  /** Fills a row of gains for each of the first few delays, and returns how many. */
  fill(placement: Placement, band: number, rows: readonly Float64Array[]): number;
}

/** The method's own way with extent, which needs no delays. */
export function gainsOnly(panner: PlacementPanner): Widening {
  return {
    delays: [0],
    fill(placement, band, [gains]) {
      if (gains) panner.pan(placement, band, gains);
      return 1;
    },
  };
}
