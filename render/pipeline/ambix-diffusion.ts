// Diffusion for Ambisonic output. A network with a line per harmonic would make W depend on the source's direction, by
// 6 dB. So the lines stand for directions: their outputs are uncorrelated, and every order gets the sum of their powers.
import { at } from "../../findings/expect.js";
import { unit, type Vector } from "../../layouts/geometry.js";
import { encodeN3d, fromN3d, harmonicCount, maxReWeights, orderOf } from "../ambisonics/harmonics.js";
import { GainList } from "../dsp/gain-list.js";
import { applyMatrix, normalise } from "../dsp/gain-vector.js";
import type { Filter } from "../dsp/graph.js";
import type { Bus } from "../dsp/mixer.js";
import { TermLists } from "../dsp/term-lists.js";
import { TILE_BYTES, type Workspace } from "../kernels/workspace.js";
import { createFdnDiffuser } from "./diffusion.js";
import type { Diffuser } from "./method.js";

/** The highest order that twenty directions sample evenly enough. */
const FEED_ORDER = 3;
/** Degrees. The lines are summed into W, so they must mix more than loudspeakers' lines to stay uncorrelated. */
const MEAN_ANGLE = 40;

function dodecahedron(): Vector[] {
  const golden = (1 + Math.sqrt(5)) / 2;
  return [1, -1].flatMap((a) =>
    [1, -1].flatMap((b): Vector[] => [
      unit([a, b, 1]),
      unit([a, b, -1]),
      unit([0, a / golden, b * golden]),
      unit([a / golden, b * golden, 0]),
      unit([b * golden, 0, a / golden]),
    ]),
  );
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
  const directions = dodecahedron();
  const { filter, inputs } = createFdnDiffuser(workspace, sampleRate, [...directions.keys()], MEAN_ANGLE);
  const weights = maxReWeights(Math.min(order, FEED_ORDER));
  const decoder = directions.map((direction) =>
    weightedHarmonics(direction, weights.length - 1, (n) => at(weights, n) / fromN3d("SN3D", n, 0)),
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
