// The filters of a mix, such as diffusion and the room, and the buses that feed them.
import { Convolver } from "../dsp/convolver.js";
import { crossoverTaps } from "../dsp/crossover.js";
import { FilterChain } from "../dsp/filter-chain.js";
import type { Filter } from "../dsp/graph.js";
import type { Workspace } from "../kernels/workspace.js";
import type { Diffuser } from "../pipeline/method.js";
import type { Target } from "./target.js";

/** The filters of one mix. Each exists only if something asks for it, so what is not used costs nothing. */
export class Buses {
  readonly filters: Filter[] = [];
  #outputCount: number;
  #diffuse: (Diffuser & { firstOutput: number }) | undefined;
  #lowBand: number | undefined;
  #diffuseLowBand: number | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly target: Target,
  ) {
    this.#outputCount = target.layout.channels.length;
  }

  /** Returns the number of the filter's first input among the mixer's outputs. */
  add(filter: Filter): number {
    this.filters.push(filter);
    this.#outputCount += filter.channelCount;
    return this.#outputCount - filter.channelCount;
  }

  diffuse(): Diffuser & { firstOutput: number } {
    if (!this.#diffuse) {
      const diffuser = this.target.method.createDiffuser(this.workspace, this.target.sampleRate);
      this.#diffuse = { ...diffuser, firstOutput: this.add(diffuser.filter) };
    }
    return this.#diffuse;
  }

  /** A bus with the layout's channels that passes only what lies below the crossover. */
  lowBand(): number {
    this.#lowBand ??= this.add(this.#createLowPass());
    return this.#lowBand;
  }

  /** The inputs of `diffuse()` again, for what lies below the crossover. The two diffusers are alike, so they add in phase. */
  diffuseLowBand(): number {
    const { workspace, target } = this;
    this.#diffuseLowBand ??= this.add(
      new FilterChain(
        workspace,
        target.method.createDiffuser(workspace, target.sampleRate).filter,
        this.#createLowPass(),
      ),
    );
    return this.#diffuseLowBand;
  }

  #createLowPass(): Filter {
    const taps = crossoverTaps(this.target.sampleRate);
    const filters = this.target.layout.channels.map(({ lfe }) => (lfe ? undefined : taps));
    return new Convolver(this.workspace, filters);
  }
}
