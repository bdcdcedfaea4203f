// Stage 3: order-reduction widening (Romanov 2018, Eq. 27 and 28), over an arc where width and height differ.
import { at } from "../../findings/expect.js";
import { DEGREE, type Frame, localFrame, type Polar, toPolar, type Vector } from "../../layouts/geometry.js";
import { encodeArc } from "../ambisonics/arc-encoder.js";
import { harmonicCount, maxReWeights } from "../ambisonics/harmonics.js";
import type { SphereSource } from "./sphere-source.js";

/** Fifth order cannot be narrower than this, in degrees; below it the point gains are blended in. */
const NARROWEST = 60;

/** 0 for a point, and 1 where a source is too wide for any point gains. */
export const wideness = ({ width, height }: SphereSource): number => Math.max(width, height) / NARROWEST;

/** Order weights that are as wide as a given cap. */
export class OrderReduction {
  readonly #weights: Float64Array[];
  readonly #energyVectors: number[];

  constructor(private readonly highest: number) {
    this.#weights = Array.from({ length: highest + 1 }, (_, order) => {
      const padded = new Float64Array(highest + 1);
      padded.set(maxReWeights(order));
      return padded;
    });
    this.#energyVectors = this.#weights.map((weights) => energyForm(weights, weights, 0) / powerForm(weights, weights));
  }

  /** Fills `out` with max-rE weights of a fractional order, which it returns, for a cap of that diameter in degrees. */
  weightsFor(diameter: number, out: Float64Array): number {
    const wanted = (1 + Math.cos((diameter / 2) * DEGREE)) / 2;
    const order = this.#energyVectors.findLastIndex((length) => length <= wanted);
    const lower = at(this.#weights, order);
    if (order === this.highest) {
      out.set(lower);
      return order;
    }
    // With weights (1 − f)·lower + f·upper, the condition is a quadratic in f that changes sign once in [0, 1].
    const upper = at(this.#weights, order + 1);
    const atLower = energyForm(lower, lower, wanted);
    const mixed = energyForm(lower, upper, wanted) - atLower;
    const curvature = energyForm(upper, upper, wanted) - atLower - 2 * mixed;
    const fraction = atLower < 0 ? -atLower / (mixed + Math.sqrt(Math.max(0, mixed * mixed - curvature * atLower))) : 0;
    for (let n = 0; n < out.length; n++) out[n] = (1 - fraction) * (lower[n] ?? 0) + fraction * (upper[n] ?? 0);
    return order + fraction;
  }
}

/** Σ(2n + 1)·aₙ·bₙ: with a = b, the pattern's energy. */
function powerForm(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let n = 0; n < a.length; n++) sum += (2 * n + 1) * (a[n] ?? 0) * (b[n] ?? 0);
  return sum;
}

/** With a = b: the pattern's energy times (the length of its energy vector − `length`). */
function energyForm(a: Float64Array, b: Float64Array, length: number): number {
  let sum = 0;
  for (let n = 0; n + 1 < a.length; n++)
    sum += (n + 1) * ((a[n] ?? 0) * (b[n + 1] ?? 0) + (a[n + 1] ?? 0) * (b[n] ?? 0));
  return sum - length * powerForm(a, b);
}

function combine(a: Vector, timesA: number, b: Vector, timesB: number): Vector {
  return [a[0] * timesA + b[0] * timesB, a[1] * timesA + b[1] * timesB, a[2] * timesA + b[2] * timesB];
}

/**
 * Where dispersive widening puts a source at the frequency where ωT = `phase`: turned by half its width times cos ωT
 * about its own up axis, and by half its height times cos 2ωT about its own right axis.
 */
function swungDirection({ right, front, up }: Frame, width: number, height: number, phase: number): Vector {
  const yaw = (width / 2) * DEGREE * Math.cos(phase);
  const pitch = (height / 2) * DEGREE * Math.cos(2 * phase);
  return combine(combine(front, Math.cos(yaw), right, -Math.sin(yaw)), Math.cos(pitch), up, Math.sin(pitch));
}

export function swungPolar({ azimuth, elevation, distance, width, height }: SphereSource, phase: number): Polar {
  return { ...toPolar(swungDirection(localFrame(azimuth, elevation), width, height, phase)), distance };
}

export class OrderWidening {
  readonly #reduction: OrderReduction;
  readonly #weights: Float64Array;
  readonly #harmonics: Float64Array;
  readonly #weighted: Float64Array;
  /** A source with depth is encoded once for both of its ends. */
  #encoded: SphereSource | undefined;

  /** The max-rE weights are those of `weightOrder`, which may lie above the order that is encoded. */
  constructor(
    private readonly order: number,
    weightOrder: number,
  ) {
    this.#reduction = new OrderReduction(weightOrder);
    this.#weights = new Float64Array(weightOrder + 1);
    this.#harmonics = new Float64Array(harmonicCount(order));
    this.#weighted = new Float64Array(harmonicCount(order));
  }

  /** The source's N3D harmonics times a factor for each order, until the next call. `phase` is as in Method.pan. */
  encode(source: SphereSource, phase: number | undefined, factors: Float64Array): Float64Array {
    if (source !== this.#encoded) {
      const { azimuth, elevation, width, height } = source;
      const frame = localFrame(azimuth, elevation);
      const along = width > height ? frame.right : frame.up;
      if (phase === undefined) encodeArc(frame.front, along, Math.abs(width - height), this.order, this.#harmonics);
      else encodeArc(swungDirection(frame, width, height, phase), along, 0, this.order, this.#harmonics);
      this.#reduction.weightsFor(phase === undefined ? Math.min(width, height) : 0, this.#weights);
      this.#encoded = source;
    }
    for (let n = 0, acn = 0; n < factors.length; n++) {
      const weight = (this.#weights[n] ?? 0) * (factors[n] ?? 0);
      for (; acn < (n + 1) * (n + 1); acn++) this.#weighted[acn] = weight * (this.#harmonics[acn] ?? 0);
    }
    return this.#weighted;
  }
}
