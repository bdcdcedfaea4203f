import { TILE_BYTES, type Workspace } from "../../render/kernels/workspace.js";
import { channelsByOutput } from "../../render/scene/output-stage.js";
import { SegmentMeter } from "../loudness/segment-meter.js";
import { loudnessWeights } from "../loudness/weights.js";
import { type MixPlan, type MixSegment, partsOf, type RenderPlan } from "./plan.js";

/** Meters a mix, and each split file of it, as they are written: clipped. A mix with no files is metered unclipped. */
export class MixMeter {
  readonly #whole: SegmentMeter;
  readonly #parts: readonly { firstOutput: number; meter: SegmentMeter }[];
  readonly #outputCount: number;
  readonly #clippedTiles: number | undefined;

  constructor(
    private readonly workspace: Workspace,
    plan: RenderPlan,
    mix: MixPlan,
  ) {
    const byChannel = mix.weights ?? loudnessWeights(mix.layout);
    const weights = channelsByOutput(mix.routing).map((channel) => byChannel[channel ?? -1] ?? 0);
    const meterFor = (own: number[]) => new SegmentMeter(workspace, plan.input.format.sampleRate, own);
    this.#whole = meterFor(weights);
    this.#parts = partsOf(mix, plan).map(({ firstOutput, outputCount }) => ({
      firstOutput,
      meter: meterFor(weights.slice(firstOutput, firstOutput + outputCount)),
    }));
    this.#outputCount = weights.length;
    this.#clippedTiles = mix.files.length > 0 ? workspace.allocate(weights.length * TILE_BYTES) : undefined;
  }

  reset(): void {
    this.#whole.reset();
    for (const { meter } of this.#parts) meter.reset();
  }

  /** As `SegmentMeter.process`. */
  process(outputs: number, position: number, from: number, to: number): void {
    const written = this.#clip(outputs);
    this.#whole.process(written, position, from, to);
    for (const { firstOutput, meter } of this.#parts)
      meter.process(written + firstOutput * TILE_BYTES, position, from, to);
  }

  take(): Pick<MixSegment, "meter" | "partMeters"> {
    return { meter: this.#whole.take(), partMeters: this.#parts.map(({ meter }) => meter.take()) };
  }

  #clip(outputs: number): number {
    const clipped = this.#clippedTiles;
    if (clipped === undefined) return outputs;
    for (let offset = 0; offset < this.#outputCount * TILE_BYTES; offset += TILE_BYTES)
      this.workspace.kernels.clipFloats(outputs + offset, clipped + offset);
    return clipped;
  }
}
