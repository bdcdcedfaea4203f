import { type Layout, loudspeakersOf } from "../../layouts/layout.js";
import { addPower, addScaled, powersToGains, scaleGains } from "../dsp/gain-vector.js";
import type { Method } from "../pipeline/method.js";
import type { Placement } from "./placement.js";
import { transferPower } from "./zone-exclusion.js";

/** Pans a placed block with a method, and applies divergence and zone exclusion to the result. */
export class PlacementPanner {
  readonly speakerCount: number;
  readonly #part: Float64Array;

  constructor(
    layout: Layout,
    readonly method: Method,
  ) {
    this.speakerCount = loudspeakersOf(layout).length;
    this.#part = new Float64Array(this.speakerCount);
  }

  /** `phase` is as in Method.pan. */
  pan({ centre, diverged, exclusion }: Placement, band: number, gains: Float64Array, phase?: number): void {
    if (!diverged && !exclusion) {
      this.method.pan(centre, band, gains, phase);
      return;
    }
    // Harmonics have signs that carry the direction, so they add as amplitudes; loudspeaker gains add as powers.
    const { decodedPower } = this.method;
    let power = 0;
    gains.fill(0);
    for (const { source, share } of diverged ?? [{ source: centre, share: 1 }]) {
      this.method.pan(source, band, this.#part, phase);
      if (decodedPower) {
        addScaled(gains, this.#part, Math.sqrt(share));
        power += share * decodedPower(this.#part);
      } else addPower(gains, this.#part, share);
    }
    if (decodedPower) {
      scaleGains(gains, Math.sqrt(power / decodedPower(gains)));
      return;
    }
    if (exclusion) transferPower(exclusion, gains);
    powersToGains(gains);
  }
}
