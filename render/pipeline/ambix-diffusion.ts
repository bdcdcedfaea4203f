// Diffusion for Ambisonic output. A network for each harmonic would take away the correlation between them, which is
// the source's direction. So the networks stand for virtual loudspeakers, and every order gets the sum of their powers.
import { at } from "../../findings/expect.js";
import { dot, unit, type Vector } from "../../layouts/geometry.js";
import { encodeN3d, fromN3d, harmonicCount, maxReWeights, orderOf } from "../ambisonics/harmonics.js";
import { GainList } from "../dsp/gain-list.js";
import { applyMatrix, normalise } from "../dsp/gain-vector.js";
import type { Filter } from "../dsp/graph.js";
import type { Bus } from "../dsp/mixer.js";
import { TermLists } from "../dsp/term-lists.js";
import { TILE_BYTES, type Workspace } from "../kernels/workspace.js";
import { createFdnDiffuser } from "./diffusion.js";
import type { Diffuser } from "./method.js";

/** The highest order whose energy vector the virtual loudspeakers give exactly. */
const FEED_ORDER = 3;

/**
 * Lebedev's rule of 26 points: the faces, edges and corners of a cube, each with its share of the sphere. It is
 * symmetric, and exact up to degree 7, which a third-order pattern's power times a direction has.
 */
function virtualLoudspeakers(): { direction: Vector; share: number }[] {
  const steps = [-1, 0, 1];
  const points = steps.flatMap((x) => steps.flatMap((y) => steps.map((z): Vector => [x, y, z])));
  return points
    .filter((point) => dot(point, point) > 0)
    .map((point) => ({ direction: unit(point), share: at([1 / 21, 4 / 105, 9 / 280], dot(point, point) - 1) }));
}

/** The harmonics of a direction, each N3D one times a factor for its order. */
function weightedHarmonics(direction: Vector, order: number, factor: (order: number) => number): Float64Array {
  const harmonics = new Float64Array(harmonicCount(order));
  encodeN3d(direction, order, harmonics);
  return harmonics.map((value, acn) => value * factor(orderOf(acn)));
}

/** A filter whose output channels are encoded as plane waves, in SN3D. */
class EncodedFilter implements Filter {
  readonly channelCount: number;
  readonly stride: number;
  readonly latency = 0;
  readonly memory: number;
  readonly #waves: Bus;
  readonly #signals: number;
  readonly #gains: GainList;
  readonly #terms: TermLists;

  /** `filter` has no latency. */
  constructor(
    private readonly workspace: Workspace,
    private readonly filter: Filter,
    directions: readonly Vector[],
    order: number,
  ) {
    this.channelCount = filter.channelCount;
    this.stride = filter.stride;
    this.memory = filter.memory;
    const tiles = workspace.allocate(directions.length * TILE_BYTES);
    this.#waves = { channelCount: directions.length, stride: TILE_BYTES, address: () => tiles };
    this.#signals = workspace.storeIntegers(directions.map((_, wave) => tiles + wave * TILE_BYTES));
    this.#terms = new TermLists(workspace, harmonicCount(order), directions.length);
    this.#gains = new GainList(workspace);
    for (const [wave, direction] of directions.entries()) {
      const harmonics = weightedHarmonics(direction, order, (n) => fromN3d("SN3D", n, 0));
      for (const [acn, gain] of harmonics.entries()) this.#gains.add(wave, acn, gain);
    }
  }

  address(tile: number): number {
    return this.filter.address(tile);
  }

  reset(): void {
    this.filter.reset();
  }

  process(tile: number, fed: boolean, output: Bus): void {
    const [tiles, bytes] = [this.#waves.address(tile), this.#waves.channelCount * TILE_BYTES];
    this.workspace.clear(tiles, bytes);
    this.filter.process(tile, fed, this.#waves);
    if (this.workspace.kernels.isSilent(tiles, bytes)) return;
    this.#terms.add(this.#gains, this.#signals);
    this.#terms.sum(0, output.channelCount, output.address(tile), output.stride, true);
  }
}

/** `decodedPower` is as in Method. */
export function createAmbixDiffuser(
  workspace: Workspace,
  sampleRate: number,
  order: number,
  decodedPower: (gains: Float64Array) => number,
): Diffuser {
  const speakers = virtualLoudspeakers();
  const directions = speakers.map(({ direction }) => direction);
  const { filter, inputs } = createFdnDiffuser(workspace, sampleRate, [...directions.keys()], directions);
  const weights = maxReWeights(Math.min(order, FEED_ORDER));
  const decoder = speakers.map(({ direction, share }) =>
    weightedHarmonics(
      direction,
      weights.length - 1,
      (n) => (Math.sqrt(share) * at(weights, n)) / fromN3d("SN3D", n, 0),
    ),
  );
  const decoded = new Float64Array(directions.length);
  return {
    filter: new EncodedFilter(workspace, filter, directions, order),
    inputs,
    feeds(gains) {
      applyMatrix(decoder, gains.subarray(0, weights.length ** 2), decoded);
      normalise(decoded, Math.sqrt(decodedPower(gains)));
      return decoded;
    },
  };
}
