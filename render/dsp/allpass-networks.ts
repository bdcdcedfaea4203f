import { at } from "../../findings/expect.js";
import { DEGREE } from "../../layouts/geometry.js";
import { TILE, TILE_BYTES, type Workspace } from "../kernels/workspace.js";
import type { Filter } from "./graph.js";
import type { Bus } from "./mixer.js";

/** One input, one output, and four lines between them. All lengths are in frames, and at least 4. */
export interface AllpassNetwork {
  readonly inputDelay: number;
  readonly lines: readonly number[];
  /** For each line 1, or −1 for the supplement of the junction angle, which makes it resonate at 0 Hz. */
  readonly signs: readonly number[];
  /** How fast the angles swing that turn the first line against the third, and the second against the fourth. */
  readonly hertz: readonly [odd: number, even: number];
}

export interface AllpassDesign {
  readonly networks: readonly AllpassNetwork[];
  /** Degrees by which each line in turn is rotated against the signal that passes. */
  readonly junctionAngle: number;
  /** Degrees to either side of 0. */
  readonly swing: number;
  /** Frames in which the tail falls by 130 dB. */
  readonly memory: number;
  readonly sampleRate: number;
}

interface Running {
  readonly network: AllpassNetwork;
  readonly outputChannel: number;
  readonly lengths: number;
  readonly cosines: number;
  readonly rings: number;
  /** The tile from which it has rung out. */
  idleFrom: number;
}

/**
 * A small lossless feedback delay network for each channel. None feeds another, so each channel keeps its power. The
 * matrices turn with the absolute frame number, and a network that has rung out is not run.
 */
export class AllpassNetworks implements Filter {
  readonly channelCount: number;
  readonly stride = TILE_BYTES;
  readonly latency = 0;
  readonly memory: number;
  readonly #input: number;
  readonly #ringFrames: number;
  readonly #ringsBytes: number;
  readonly #running: Running[];
  readonly #sine: number;
  readonly #largestTangent: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly design: AllpassDesign,
    outputChannels: readonly number[],
  ) {
    const { networks, junctionAngle, swing } = design;
    this.channelCount = networks.length;
    this.memory = design.memory;
    this.#sine = Math.sin(junctionAngle * DEGREE);
    this.#largestTangent = Math.tan((swing / 2) * DEGREE);
    const longest = Math.max(...networks.flatMap(({ inputDelay, lines }) => [inputDelay, ...lines]));
    this.#ringFrames = 2 ** Math.ceil(Math.log2(longest));
    this.#ringsBytes = 5 * (4 * this.#ringFrames + 16);
    this.#input = workspace.allocate(networks.length * TILE_BYTES);
    this.#running = networks.map((network, index) => ({
      network,
      outputChannel: at(outputChannels, index),
      lengths: workspace.storeIntegers([network.inputDelay, ...network.lines]),
      cosines: workspace.storeFloats(network.signs.map((sign) => sign * Math.cos(junctionAngle * DEGREE))),
      rings: workspace.allocate(this.#ringsBytes),
      idleFrom: -Infinity,
    }));
  }

  address(): number {
    return this.#input;
  }

  reset(): void {
    for (const running of this.#running) this.#stop(running);
  }

  process(tile: number, fed: boolean, output: Bus): void {
    const { kernels } = this.workspace;
    const position = (tile * TILE) % this.#ringFrames;
    let input = this.#input;
    for (const running of this.#running) {
      if (fed && !kernels.isSilent(input, TILE_BYTES)) running.idleFrom = tile + 1 + Math.ceil(this.memory / TILE);
      if (tile < running.idleFrom) {
        const { hertz } = running.network;
        const odd = this.#tangent(hertz[0], tile);
        const even = this.#tangent(hertz[1], tile);
        const oddSlope = (this.#tangent(hertz[0], tile + 1) - odd) / TILE;
        const evenSlope = (this.#tangent(hertz[1], tile + 1) - even) / TILE;
        const target = output.address(tile) + running.outputChannel * output.stride;
        // biome-ignore format: one argument a line would bury the call
        kernels.diffuseTile(running.lengths, running.rings, this.#ringFrames, position, this.#sine, running.cosines,
          odd, oddSlope, even, evenSlope, input, target);
      } else this.#stop(running);
      input += TILE_BYTES;
    }
  }

  /** tan(angle/2) at the start of a tile. */
  #tangent(hertz: number, tile: number): number {
    return this.#largestTangent * Math.sin((2 * Math.PI * hertz * tile * TILE) / this.design.sampleRate);
  }

  #stop(running: Running): void {
    if (running.idleFrom > -Infinity) this.workspace.clear(running.rings, this.#ringsBytes);
    running.idleFrom = -Infinity;
  }
}
