import type { Workspace } from "../kernels/workspace.js";
import type { GainList } from "./gain-list.js";

const TERM_BYTES = 8;

/** For each output, the signals and gains that are waiting to be summed into it. */
export class TermLists {
  readonly #listBytes: number;
  readonly #lists: number;
  /** The address of the table of where each list ends. */
  readonly ends: number;

  /** `capacity` is the most taps that may be added between two sums. */
  constructor(
    private readonly workspace: Workspace,
    outputCount: number,
    capacity: number,
  ) {
    this.#listBytes = capacity * TERM_BYTES;
    this.#lists = workspace.allocate(outputCount * this.#listBytes);
    this.ends = workspace.storeIntegers(
      Array.from({ length: outputCount }, (_, output) => this.#lists + output * this.#listBytes),
    );
  }

  /** `signals` addresses a table with the address of each tap's tile, or 0 where it is silent. */
  add(gains: GainList, signals: number): void {
    this.workspace.kernels.addTerms(gains.address, gains.count, signals, this.ends);
  }

  /** Sums a range of outputs into tiles `stride` bytes apart, and says whether any had a term. */
  sum(firstOutput: number, count: number, target: number, stride: number, accumulate: boolean): boolean {
    const lists = this.#lists + firstOutput * this.#listBytes;
    const ends = this.ends + 4 * firstOutput;
    return this.workspace.kernels.sumTerms(lists, this.#listBytes, ends, count, target, stride, accumulate) > 0;
  }
}
