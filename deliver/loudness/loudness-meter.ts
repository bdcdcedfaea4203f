import { invalidOption } from "../../findings/finding.js";
import type { Layout } from "../../layouts/layout.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { TILE, TILE_BYTES, Workspace } from "../../render/kernels/workspace.js";
import { channelsByOutput, routingOf } from "../../render/scene/output-stage.js";
import { isBlock } from "../../settings/arguments.js";
import type { LoudnessPoint } from "./loudness-history.js";
import { type Loudness, LoudnessTotals } from "./loudness-totals.js";
import { SegmentMeter } from "./segment-meter.js";
import { loudnessWeights } from "./weights.js";

/** Hops go to the totals this often, so that they do not pile up. */
const SEGMENT_FRAMES = 1024 * TILE;

/** In the order of the layout's outputs, which a layout file may have wired. */
function weightsOf(channels: string | Layout | readonly number[]): readonly number[] {
  if (typeof channels === "string") return weightsOf(getLayout(channels));
  if (!channels || typeof channels !== "object" || !("channels" in channels || "every" in channels)) {
    throw invalidOption("the meter needs a layout, its name, or a weight for each channel");
  }
  if (!("channels" in channels)) return channels;
  const weights = loudnessWeights(channels);
  return channelsByOutput(routingOf(channels)).map((channel) => weights[channel ?? -1] ?? 0);
}

/** A BS.1770 meter for audio that arrives in order. Its figures may be read at any time, and metering go on. */
export class LoudnessMeter {
  readonly #workspace = new Workspace();
  readonly #channelCount: number;
  readonly #tile: number;
  readonly #meter: SegmentMeter;
  readonly #totals: LoudnessTotals;
  /** The programme frame at which the tile starts. */
  #position = 0;
  #filled = 0;
  #metered = 0;

  /** `channels` is a layout, its name, or BS.1770's weight G for each channel. */
  constructor(sampleRate: number, channels: string | Layout | readonly number[]) {
    const weights = weightsOf(channels);
    this.#channelCount = weights.length;
    this.#tile = this.#workspace.allocate(weights.length * TILE_BYTES);
    this.#meter = new SegmentMeter(this.#workspace, sampleRate, weights);
    this.#totals = new LoudnessTotals(sampleRate, weights.length);
  }

  /** Takes the next block: one array per channel, all of the same length, which may be any. */
  process(channels: readonly Float32Array[]): void {
    if (!isBlock(channels, this.#channelCount)) {
      const lengths = Array.isArray(channels)
        ? `; their lengths are [${channels.map((each) => each?.length).join(", ")}]`
        : "";
      throw invalidOption(`the meter needs ${this.#channelCount} channels of one length, as Float32Arrays${lengths}`);
    }
    const frames = channels[0]?.length ?? 0;
    for (let done = 0; done < frames; ) {
      const count = Math.min(TILE - this.#filled, frames - done);
      let target = this.#tile / 4 + this.#filled;
      for (const samples of channels) {
        this.#workspace.f32.set(samples.subarray(done, done + count), target);
        target += TILE;
      }
      done += count;
      this.#filled += count;
      if (this.#filled === TILE) this.#finishTile();
    }
  }

  result(): Loudness {
    return this.#currentTotals().result();
  }

  /** LUFS over the last 400 ms and the last 3 s; `null` in silence and until the window has filled. */
  latest(): { momentary: number | null; shortTerm: number | null } {
    return this.#currentTotals().latest();
  }

  /** dBTP per channel; `null` for a silent one. */
  truePeaks(): (number | null)[] {
    return this.#currentTotals().truePeaks();
  }

  history(): LoudnessPoint[] {
    return this.#currentTotals().history();
  }

  #finishTile(): void {
    this.#meterFilled();
    this.#position += TILE;
    this.#filled = 0;
    this.#metered = 0;
    if (this.#position % SEGMENT_FRAMES === 0) this.#totals.add(this.#meter.take());
  }

  #meterFilled(): void {
    if (this.#metered < this.#filled) this.#meter.process(this.#tile, this.#position, this.#metered, this.#filled);
    this.#metered = this.#filled;
  }

  #currentTotals(): LoudnessTotals {
    this.#meterFilled();
    this.#totals.add(this.#meter.take());
    return this.#totals;
  }
}
