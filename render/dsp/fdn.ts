// The feedback delay network that gives a room its late reverberation.
import { DEGREE } from "../../layouts/geometry.js";
import { TILE, TILE_BYTES, type Workspace } from "../kernels/workspace.js";
import type { Filter } from "./graph.js";
import type { Bus } from "./mixer.js";

export interface FdnLine {
  /** Frames, at least 5 more than `sideSpacing`. */
  readonly length: number;
  readonly outputChannel: number;
  readonly outputGain: number;
  /** The line's output passes the taps [side, centre, side]. */
  readonly centreTap: number;
  readonly sideTap: number;
}

export interface FdnDesign {
  readonly lines: readonly FdnLine[];
  /** Frames by which every output is delayed. */
  readonly outputDelay: number;
  /** Degrees by which each stage of the matrix turns on average; it swings by a quarter of that. */
  readonly meanAngle: number;
  /** Frames between a line's taps. */
  readonly sideSpacing: number;
  /** Frames in which the tail falls by 130 dB. */
  readonly memory: number;
  readonly sampleRate: number;
}

/** tan(angle/2) of one stage of the feedback matrix. The stages swing at unrelated rates of 0.3–1 Hz. */
export function stageTangent(stage: number, seconds: number, meanAngle: number): number {
  const hertz = 0.31 + 0.11 * Math.SQRT2 * stage;
  return Math.tan((meanAngle * DEGREE * (1 + Math.sin(2 * Math.PI * hertz * seconds + 2.4 * stage) / 4)) / 2);
}

/** A feedback delay network for reverberation, whose orthogonal matrix turns slowly with the absolute frame number. */
export class Fdn implements Filter {
  readonly channelCount: number;
  readonly stride = TILE_BYTES;
  readonly latency = 0;
  readonly memory: number;
  readonly #input: number;
  readonly #lines: number;
  readonly #rings: number;
  readonly #ringBytes: number;
  readonly #mask: number;
  readonly #step: number;
  readonly #stages: number;
  readonly #angles: number;
  readonly #scratch: number;
  /** The tile from which the network has rung out. */
  #idleFrom = -Infinity;

  constructor(
    private readonly workspace: Workspace,
    private readonly design: FdnDesign,
  ) {
    const { lines, sideSpacing, outputDelay } = design;
    this.channelCount = lines.length;
    this.memory = design.memory;
    const shortest = Math.min(...lines.map(({ length }) => length - sideSpacing));
    this.#step = Math.min(TILE, 2 ** Math.floor(Math.log2(shortest)));
    const longest = Math.max(outputDelay, ...lines.map(({ length }) => length + sideSpacing));
    this.#mask = 2 ** Math.ceil(Math.log2(longest + this.#step)) - 1;
    this.#ringBytes = 4 * (this.#mask + 1 + this.#step);
    this.#rings = workspace.allocate(2 * lines.length * this.#ringBytes);
    this.#input = workspace.allocate(lines.length * TILE_BYTES);
    this.#stages = Math.ceil(Math.log2(lines.length));
    this.#angles = workspace.allocate(8 * this.#stages);
    this.#scratch = workspace.allocate(2 * TILE_BYTES);
    this.#lines = workspace.allocate(20 * lines.length);
    lines.forEach((line, index) => {
      const word = this.#lines / 4 + 5 * index;
      workspace.i32.set([line.length, line.outputChannel * TILE_BYTES], word);
      workspace.f32.set([line.outputGain, line.centreTap, line.sideTap], word + 2);
    });
  }

  address(): number {
    return this.#input;
  }

  reset(): void {
    if (this.#idleFrom > -Infinity) this.workspace.clear(this.#rings, 2 * this.channelCount * this.#ringBytes);
    this.#idleFrom = -Infinity;
  }

  process(tile: number, fed: boolean, output: Bus): void {
    if (fed) this.#idleFrom = tile + 1 + Math.ceil(this.memory / TILE);
    if (tile >= this.#idleFrom) {
      this.reset();
      return;
    }
    const { kernels, f32 } = this.workspace;
    const { sampleRate, sideSpacing, outputDelay, meanAngle } = this.design;
    for (let stage = 0; stage < this.#stages; stage++) {
      const tangent = stageTangent(stage, (tile * TILE) / sampleRate, meanAngle);
      f32[(this.#angles >>> 2) + 2 * stage] = tangent;
      f32[(this.#angles >>> 2) + 2 * stage + 1] =
        (stageTangent(stage, ((tile + 1) * TILE) / sampleRate, meanAngle) - tangent) / TILE;
    }
    const target = output.address(tile);
    const count = this.channelCount;
    for (let done = 0; done < TILE; done += this.#step) {
      const position = (tile * TILE + done) & this.#mask;
      // biome-ignore format: one argument a line would bury the two calls
      kernels.fdnLines(this.#lines, count, this.#rings, this.#ringBytes, this.#mask, outputDelay, sideSpacing,
        position, this.#step, this.#input + 4 * done, target + 4 * done);
      // biome-ignore format: as above
      kernels.fdnRotate(count, this.#rings, this.#ringBytes, this.#mask, position, this.#step, this.#angles, done,
        this.#scratch);
    }
  }
}
