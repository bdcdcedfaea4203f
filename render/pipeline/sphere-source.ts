import { extentToPolar, type PolarExtent, roomToPolar } from "../../layouts/conversion.js";
import { localFrame, type Polar, toPolar } from "../../layouts/geometry.js";
import { harmonicCount } from "../ambisonics/harmonics.js";
import type { Source } from "./method.js";
import { ArcEncoder, OrderReduction, swungDirection, weightOrders } from "./widening.js";

export type SphereSource = Polar & PolarExtent;

/** Conversions and channel lock leave a distance of 1 off by a rounding error, which is not nearness. */
const snapped = (distance: number) => (Math.abs(distance - 1) < 1e-9 ? 1 : distance);

/** A source as a direction, a distance and angles, whichever system it came in. */
export function onSphere({ position, width, height, depth }: Source): SphereSource {
  if ("azimuth" in position) {
    return {
      azimuth: position.azimuth,
      elevation: position.elevation,
      distance: snapped(position.distance),
      width,
      height,
      depth,
    };
  }
  const polar = roomToPolar([position.X, position.Y, position.Z]);
  const extent = width || height || depth ? extentToPolar(polar, [width, depth, height]) : { width, height, depth };
  return {
    azimuth: polar.azimuth,
    elevation: polar.elevation,
    distance: snapped(polar.distance),
    width: extent.width,
    height: extent.height,
    depth: extent.depth,
  };
}

/** Where dispersive widening puts a source at one frequency. `phase` is as in Method.pan. */
export function swungPolar({ azimuth, elevation, distance, width, height }: SphereSource, phase: number): Polar {
  return { ...toPolar(swungDirection(localFrame(azimuth, elevation), width, height, phase)), distance };
}

/** The distances at which a source is evaluated: its own, or both ends of its depth. */
export function distancesOf({ distance, depth }: SphereSource): number[] {
  return depth > 0 ? [distance + depth / 2, Math.max(0, distance - depth / 2)] : [distance];
}

/** Encodes a source with its width and height, and then at any number of distances. */
export class SpreadEncoder {
  readonly #reduction: OrderReduction;
  readonly #arc: ArcEncoder;
  readonly #weights: Float64Array;
  readonly #harmonics: Float64Array;
  readonly #weighted: Float64Array;

  /** The max-rE weights are those of `weightOrder`, which may lie above the order that is encoded. */
  constructor(order: number, weightOrder = order) {
    this.#reduction = new OrderReduction(weightOrder);
    this.#arc = new ArcEncoder(order);
    this.#weights = new Float64Array(weightOrder + 1);
    this.#harmonics = new Float64Array(harmonicCount(order));
    this.#weighted = new Float64Array(harmonicCount(order));
  }

  /** `phase` is as in Method.pan. */
  encode({ azimuth, elevation, width, height }: SphereSource, phase: number | undefined): void {
    const frame = localFrame(azimuth, elevation);
    if (phase === undefined) {
      this.#arc.encode(frame.front, width > height ? frame.right : frame.up, Math.abs(width - height), this.#harmonics);
    } else {
      this.#arc.encode(swungDirection(frame, width, height, phase), frame.right, 0, this.#harmonics);
    }
    this.#reduction.weightsFor(phase === undefined ? Math.min(width, height) : 0, this.#weights);
  }

  /** The weighted N3D harmonics of the source last encoded, valid until the next call. */
  atDistance(distance: number): Float64Array {
    weightOrders(this.#harmonics, this.#weights, distance, this.#weighted);
    return this.#weighted;
  }
}
