import { TILE_BYTES, type Workspace } from "../../render/kernels/workspace.js";
import { kWeighting, type Quadratic } from "./k-weighting.js";

// The layout of a group of four channels in ../kernels/assembly/loudness.ts, in bytes.
const LANES = 4;
const WEIGHTS = 16;
const STATES = 32;
const GROUP_BYTES = 96;

/** Rewrites a quadratic as c₀·(Δ² + p·z⁻¹Δ + q·z⁻²) with Δ = 1 − z⁻¹, and returns p and q. */
const deltaForm = ([c0, c1, c2]: Quadratic): number[] => [2 + c1 / c0, (c0 + c1 + c2) / c0];

/** K-weights the channels of a tile and sums their squares. Channels of weight 0 cost nothing. */
export class WeightedEnergy {
  readonly #workspace: Workspace;
  readonly #groups: number;
  readonly #groupCount: number;
  readonly #coefficients: number;
  /** The sections' leading coefficients, which the kernel leaves out, as a power gain. */
  readonly #gain: number;

  constructor(workspace: Workspace, sampleRate: number, weights: readonly number[]) {
    const { shelf, highPass } = kWeighting(sampleRate);
    const heard = weights.map((weight, channel) => ({ weight, channel })).filter(({ weight }) => weight > 0);
    this.#workspace = workspace;
    this.#gain = (shelf.b[0] * highPass.b[0]) ** 2;
    this.#coefficients = workspace.storeFloats([shelf.a, shelf.b, highPass.a].flatMap(deltaForm));
    this.#groupCount = Math.ceil(heard.length / LANES);
    // Lanes left over read channel 0 with weight 0.
    this.#groups = workspace.allocate(this.#groupCount * GROUP_BYTES);
    heard.forEach(({ weight, channel }, index) => {
      const lane = this.#groups + Math.floor(index / LANES) * GROUP_BYTES + (index % LANES) * 4;
      workspace.i32[lane / 4] = channel * TILE_BYTES;
      workspace.f32[(lane + WEIGHTS) / 4] = weight;
    });
  }

  reset(): void {
    for (let group = 0; group < this.#groupCount; group++) {
      this.#workspace.clear(this.#groups + group * GROUP_BYTES + STATES, GROUP_BYTES - STATES);
    }
  }

  /** Σ weight · sample² over the next `count` frames, the first of which is at `address` in channel 0's tile. */
  measure(address: number, count: number): number {
    const { kernels } = this.#workspace;
    return this.#gain * kernels.kWeightedEnergy(address, count, this.#groups, this.#groupCount, this.#coefficients);
  }
}
