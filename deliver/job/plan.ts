// A render, decided in full, as plain data: each thread builds the same machinery from it.
import type { AudioPlace } from "../../adm/bw64/audio-data.js";
import type { AudioFormat } from "../../adm/bw64/audio-format.js";
import type { Item } from "../../adm/select/item.js";
import type { Layout } from "../../layouts/layout.js";
import type { OutputFormat } from "../../render/dsp/pcm-encoder.js";
import type { Routing } from "../../render/scene/output-stage.js";
import type { SceneSettings } from "../../render/scene/settings.js";
import type { LimiterPlan } from "../limiter/limiter.js";
import type { LimiterSegment } from "../limiter/reduction.js";
import type { MeterSegment } from "../loudness/segment-meter.js";

/** Some neighbouring outputs of a mix, written to one file. */
export interface FilePlan {
  /** Which of the job's sinks takes it. */
  readonly sink: number;
  readonly firstOutput: number;
  readonly outputCount: number;
  readonly dataOffset: number;
}

/** Some items rendered to one layout: a whole mix, or a stem. */
export interface MixPlan {
  readonly layout: Layout;
  readonly items: readonly Item[];
  readonly routing: Routing;
  /** Linear. */
  readonly gain: number;
  /** 0 for no dither. */
  readonly ditherSeed: number;
  readonly files: readonly FilePlan[];
  /** For the meter, one for each channel of the layout, in place of BS.1770's. */
  readonly weights?: readonly number[];
  /** It holds the dialogue alone, and is rendered only to be metered. */
  readonly isDialogueProbe?: boolean;
}

export interface RenderPlan {
  readonly input: AudioPlace & { readonly format: AudioFormat; readonly frameCount: number };
  /** The frames to write, which may run on past the input. */
  readonly start: number;
  readonly end: number;
  readonly settings: SceneSettings;
  readonly importance: number;
  readonly format: OutputFormat;
  readonly metered: boolean;
  /** With one, the first mix of each layout must be its whole mix. */
  readonly limiter?: LimiterPlan | undefined;
  readonly mixes: readonly MixPlan[];
}

/** The files that hold only part of their mix, and so are metered by themselves as well. */
export const partsOf = ({ files, routing }: MixPlan, { metered }: RenderPlan): FilePlan[] =>
  files.filter(({ outputCount }) => metered && outputCount < routing.outputCount);

export interface MixSegment {
  /** For each output: the linear peak before clipping, and the number of samples clipped. */
  readonly peaks: Float32Array;
  readonly clipped: Float64Array;
  readonly meter: MeterSegment | undefined;
  /** One for each file of `partsOf`. */
  readonly partMeters: readonly MeterSegment[];
  readonly limiter: LimiterSegment | undefined;
}

/** What rendering one segment found. */
export interface SegmentResult {
  readonly index: number;
  readonly frames: number;
  readonly nonFiniteSamples: number;
  readonly mixes: readonly MixSegment[];
}
