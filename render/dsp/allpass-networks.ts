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
  readonly lines: number;
  /** The tile from which it has rung out. */
  idleFrom: number;
  /** The two rotations at the start of `nextTile`. */
  readonly tangents: Float64Array;
  nextTile: number;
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
  readonly #linesBytes: number;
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
    const lengths = networks.map(({ inputDelay, lines }) => lines.reduce((sum, length) => sum + length, inputDelay));
    this.#linesBytes = 4 * Math.max(...lengths) + TILE_BYTES;
    this.#input = workspace.allocate(networks.length * TILE_BYTES);
    this.#running = networks.map((network, index) => ({
      network,
      outputChannel: at(outputChannels, index),
      lengths: workspace.storeIntegers([network.inputDelay, ...network.lines]),
      cosines: workspace.storeFloats(network.signs.map((sign) => sign * Math.cos(junctionAngle * DEGREE))),
      lines: workspace.allocate(this.#linesBytes),
      idleFrom: -Infinity,
      tangents: new Float64Array(2),
      nextTile: -1,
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
    let input = this.#input;
    for (const running of this.#running) {
      const silent = !fed || kernels.isSilent(input, TILE_BYTES) !== 0;
      if (!silent) running.idleFrom = tile + 1 + Math.ceil(this.memory / TILE);
      if (tile < running.idleFrom) {
        const { hertz } = running.network;
        const { tangents } = running;
        const follows = running.nextTile === tile;
        const odd = follows ? (tangents[0] ?? 0) : this.#tangent(hertz[0], tile);
        const even = follows ? (tangents[1] ?? 0) : this.#tangent(hertz[1], tile);
        tangents[0] = this.#tangent(hertz[0], tile + 1);
        tangents[1] = this.#tangent(hertz[1], tile + 1);
        running.nextTile = tile + 1;
        const target = output.address(tile) + running.outputChannel * output.stride;
        // biome-ignore format: one argument a line would bury the call
        kernels.diffuseTile(running.lengths, running.lines, this.#sine, running.cosines, odd, tangents[0], even,
          tangents[1], input, target, silent);
      } else this.#stop(running);
      input += TILE_BYTES;
    }
  }

  /** tan(angle/2) at the start of a tile. */
  #tangent(hertz: number, tile: number): number {
    return this.#largestTangent * Math.sin((2 * Math.PI * hertz * tile * TILE) / this.design.sampleRate);
  }

  #stop(running: Running): void {
    if (running.idleFrom > -Infinity) this.workspace.clear(running.lines, this.#linesBytes);
    running.idleFrom = -Infinity;
  }
}
