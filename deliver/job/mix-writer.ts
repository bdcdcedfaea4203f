import { SAMPLE_BYTES } from "../../adm/bw64/audio-format.js";
import type { ByteSink } from "../../adm/bw64/bytes.js";
import { at } from "../../findings/expect.js";
import { ENCODER_SPILL, PcmEncoder } from "../../render/dsp/pcm-encoder.js";
import { TILE, TILE_BYTES, type Workspace } from "../../render/kernels/workspace.js";
import { OutputStage } from "../../render/scene/output-stage.js";
import type { Limiter } from "../limiter/limiter.js";
import { MixMeter } from "./mix-meter.js";
import type { FilePlan, MixPlan, MixSegment, RenderPlan } from "./plan.js";

/** Tiles gathered for one write. */
const TILES_PER_WRITE = 32;

/** Takes the finished tiles of one mix: applies its gain, routing and limiter, measures them, and encodes them. */
export class MixWriter {
  readonly #stage: OutputStage;
  readonly #meter: MixMeter | undefined;
  readonly #encoder: PcmEncoder;
  readonly #files: readonly (FilePlan & { buffer: number; frameBytes: number })[];
  readonly #peaks: number;
  readonly #clipped: number;
  /** The frames that this segment writes, and of them those that are encoded and waiting. */
  #start = 0;
  #end = 0;
  #waitingFrom = 0;
  #waitingTo = 0;

  /** `tilesAtOnce` is the most tiles that arrive between two calls of `flush`. */
  constructor(
    private readonly workspace: Workspace,
    private readonly plan: RenderPlan,
    private readonly mix: MixPlan,
    private readonly sinks: readonly ByteSink[],
    tilesAtOnce: number,
    private readonly limiter: Limiter | undefined,
  ) {
    const { routing, gain, files } = mix;
    this.#stage = new OutputStage(workspace, routing, gain);
    this.#meter = plan.metered ? new MixMeter(workspace, plan, mix) : undefined;
    this.#encoder = new PcmEncoder(workspace, plan.format);
    this.#files = files.map((file) => {
      const frameBytes = file.outputCount * SAMPLE_BYTES[plan.format];
      return {
        ...file,
        frameBytes,
        buffer: workspace.allocate((TILES_PER_WRITE + tilesAtOnce) * TILE * frameBytes + ENCODER_SPILL),
      };
    });
    this.#peaks = workspace.allocate(4 * routing.outputCount);
    this.#clipped = workspace.allocate(8 * routing.outputCount);
  }

  begin(start: number, end: number): void {
    this.#start = start;
    this.#end = end;
    this.#waitingFrom = start;
    this.#waitingTo = start;
    this.#meter?.reset();
    this.limiter?.begin(start, end);
  }

  /** Tiles before the segment's start only warm up. A limiter needs as many past its end as it delays. */
  take(tile: number, channels: number): void {
    const { limiter } = this;
    if (limiter) this.#write(tile - limiter.delay, limiter.process(tile, this.#stage.apply(channels)));
    else if (this.#meter || (tile + 1) * TILE > this.#start) this.#write(tile, this.#stage.apply(channels));
  }

  #write(tile: number, outputs: number): void {
    const frame = tile * TILE;
    const from = Math.min(Math.max(this.#start - frame, 0), TILE);
    const to = Math.min(this.#end - frame, TILE);
    this.#meter?.process(outputs, frame - this.plan.start, from, to);
    if (from === TILE) return;
    this.workspace.kernels.measurePeaks(outputs, this.mix.routing.outputCount, from, to, this.#peaks, this.#clipped);
    const bufferFrame = frame - (this.#waitingFrom - (this.#waitingFrom % TILE));
    const { ditherSeed } = this.mix;
    for (const { firstOutput, outputCount, buffer, frameBytes } of this.#files) {
      const source = outputs + firstOutput * TILE_BYTES;
      this.#encoder.encode(
        source,
        outputCount,
        tile,
        ditherSeed && ditherSeed + firstOutput,
        buffer + bufferFrame * frameBytes,
      );
    }
    this.#waitingTo = frame + to;
  }

  get ready(): boolean {
    const waiting = this.#waitingTo - this.#waitingFrom;
    return waiting > (TILES_PER_WRITE - 1) * TILE || (waiting > 0 && this.#waitingTo === this.#end);
  }

  async flush(): Promise<void> {
    const [from, to] = [this.#waitingFrom, this.#waitingTo];
    for (const { sink, buffer, frameBytes, dataOffset } of this.#files) {
      const first = buffer + (from % TILE) * frameBytes;
      const bytes = this.workspace.u8.subarray(first, first + (to - from) * frameBytes);
      await at(this.sinks, sink).write(bytes, dataOffset + (from - this.plan.start) * frameBytes);
    }
    this.#waitingFrom = to;
  }

  finish(): MixSegment {
    const count = this.mix.routing.outputCount;
    const peaks = this.workspace.f32.slice(this.#peaks / 4, this.#peaks / 4 + count);
    const clipped = this.workspace.f64.slice(this.#clipped / 8, this.#clipped / 8 + count);
    const segment = { peaks, clipped, meter: undefined, partMeters: [], ...this.#meter?.take() };
    this.workspace.clear(this.#peaks, 4 * count);
    this.workspace.clear(this.#clipped, 8 * count);
    return { ...segment, limiter: this.limiter?.finish() };
  }
}
