import { TILE_BYTES, type Workspace } from "../kernels/workspace.js";
import type { Filter } from "./graph.js";
import type { Bus } from "./mixer.js";

/** Two filters in a row. The first must have no latency. */
export class FilterChain implements Filter {
  readonly channelCount: number;
  readonly stride: number;
  readonly latency: number;
  readonly memory: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly first: Filter,
    private readonly second: Filter,
  ) {
    this.channelCount = first.channelCount;
    this.stride = first.stride;
    this.latency = second.latency;
    this.memory = first.memory + second.memory;
  }

  address(tile: number): number {
    return this.first.address(tile);
  }

  reset(): void {
    this.first.reset();
    this.second.reset();
  }

  process(tile: number, fed: boolean, output: Bus): void {
    const { first, second } = this;
    for (let channel = 0; channel < second.channelCount; channel++)
      this.workspace.clear(second.address(tile) + channel * second.stride, TILE_BYTES);
    first.process(tile, fed, second);
    second.process(tile, true, output);
  }
}
