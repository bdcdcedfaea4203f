// The gains with which the channels of an HOA pack reach a layout.
import type { HoaItem } from "../../adm/select/item.js";
import { at } from "../../findings/expect.js";
import type { Layout } from "../../layouts/layout.js";
import { acnOf, fromN3d, harmonicCount, orderOf } from "../ambisonics/harmonics.js";
import { addScaled, type DecoderMatrix } from "../dsp/gain-vector.js";
import { harmonicRotation, type Rotator } from "../effects/rotation.js";
import { createDecoder } from "../panners/create-panner.js";
import { decoderFor } from "../panners/stored-decoders.js";

type HoaPack = Pick<HoaItem, "normalization"> & { readonly components: readonly { order: number; degree: number }[] };

export class HoaDecoder {
  readonly #designs = new Map<number, readonly DecoderMatrix[]>();

  /** `spec` names a decoder; without one it is the standard's, AllRAD with no order weights. */
  constructor(
    private readonly layout: Layout,
    private readonly spec: string | undefined,
    public rotate: Rotator | undefined,
  ) {}

  /** For each band, and in it for each of the pack's channels, a gain per loudspeaker. */
  gains({ components, normalization }: HoaPack): Float64Array[][] {
    const order = Math.max(...components.map((component) => component.order));
    const bands = this.#designs.get(order) ?? this.#design(order);
    this.#designs.set(order, bands);
    const rotation = this.rotate && harmonicRotation(this.rotate, order);
    return bands.map((matrix) => {
      const level = this.spec || this.layout.kind === "ambisonic" ? 1 : 1 / meanAmplitude(matrix, components);
      const turned = rotation ? matrix.map((row) => timesMatrix(row, rotation)) : matrix;
      return components.map(({ order, degree }) =>
        Float64Array.from(
          turned,
          (row) => (level * at(row, acnOf(order, degree))) / fromN3d(normalization, order, degree),
        ),
      );
    });
  }

  #design(order: number): readonly DecoderMatrix[] {
    const { layout, spec } = this;
    if (spec) return createDecoder(layout, spec, order).bands;
    if (layout.kind !== "ambisonic") return [decoderFor("hoa", layout, order)];
    const copy = (acn: number) =>
      Float64Array.from({ length: harmonicCount(order) }, (_, from) =>
        from === acn ? fromN3d("SN3D", orderOf(acn), 0) : 0,
      );
    return [layout.channels.map((_, acn) => copy(acn))];
  }
}

/** The root of the mean power over all directions: N3D harmonics are orthonormal, so it is the matrix's norm. */
function meanAmplitude(matrix: DecoderMatrix, components: HoaPack["components"]): number {
  const squares = matrix.flatMap((row) => components.map(({ order, degree }) => at(row, acnOf(order, degree)) ** 2));
  // A pack of harmonics that the layout cannot play at all must not be boosted out of rounding noise.
  return Math.max(Math.sqrt(squares.reduce((sum, square) => sum + square, 0)), 1e-3);
}

function timesMatrix(row: Float64Array, matrix: readonly Float64Array[]): Float64Array {
  const product = new Float64Array(row.length);
  for (const [index, other] of matrix.entries()) addScaled(product, other, at(row, index));
  return product;
}
