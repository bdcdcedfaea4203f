// What the page, the worker and the audio thread say to each other.
import type { AudioFormat } from "../../adm/bw64/audio-format.js";
import type { ReadOptions } from "../../adm/master/options.js";
import type { Item, Named } from "../../adm/select/item.js";
import type { Loudness } from "../../deliver/loudness/loudness-totals.js";
import { type Finding, PeriphonError } from "../../findings/finding.js";
import type { MethodName } from "../../render/scene/settings.js";
import type { FrameRate } from "../../settings/timecode.js";

/** A dropped file, or one that the server gives by ranges. */
export type Resource = Blob | { readonly url: string; readonly size: number };

/** ADM XML from outside the file. A folder's `frames` lie end to end in `bytes`, so that one read fetches many. */
export interface OutsideAdm {
  readonly path: string;
  readonly bytes: Resource;
  readonly frames?: readonly { readonly name: string; readonly size: number }[];
}

/** Where a master comes from. The server sends this as master.json. */
export interface Origin {
  /** As the command line would take it. */
  readonly path: string;
  readonly audio: Resource;
  readonly adm?: OutsideAdm;
  readonly options: Omit<ReadOptions, "adm">;
}

export interface Overview {
  readonly format: AudioFormat;
  readonly frameCount: number;
  /** The default one first. */
  readonly programmes: readonly Named[];
  /** Of each group of complementary objects one plays: by default the first. */
  readonly alternatives: readonly (readonly Named[])[];
  readonly frameRate: FrameRate | undefined;
  readonly findings: readonly Finding[];
}

export const HEADPHONES = "binaural";

/** `virtual` is the layout's loudspeakers, heard on headphones. */
export type Monitor = "headphones" | "virtual" | "loudspeakers";

/** A change to any of these needs new players. */
export interface Setup {
  readonly programme: string | undefined;
  readonly complementaryObjects: readonly string[];
  readonly layout: string;
  readonly method: MethodName;
  readonly monitor: Monitor;
  /** The level of the LFE on headphones, which otherwise leave it out. */
  readonly lfeGainDb: number | undefined;
}

export interface Controls {
  readonly objectGains: Readonly<Record<string, number>>;
  /** Degrees to the left. */
  readonly headYaw: number;
  readonly loop: { readonly from: number; readonly to: number } | undefined;
}

export interface Levels {
  /** Linear peaks of the layout's channels, and of the master's tracks. */
  readonly feeds: Float32Array;
  readonly tracks: Float32Array;
}

export interface LiveLoudness extends Loudness {
  readonly momentary: number | null;
  readonly shortTerm: number | null;
}

/** The options of a saved render, which are also those of the command line that is shown. */
export interface SaveOptions extends Pick<Setup, "programme" | "layout" | "method"> {
  readonly complementaryObjects: string[];
  readonly objectGains: Controls["objectGains"];
  readonly rotate?: { readonly yaw: number; readonly pitch: number; readonly roll: number };
  readonly lfeGainDb?: number;
  readonly format?: "s16" | "s24" | "f32";
  readonly start?: number;
  readonly duration?: number;
}

/** Playing from one start to the next stop is a run. Runs are numbered upwards, so that late messages can be told. */
export type Request =
  | { type: "example" }
  | { type: "open"; origin: Origin }
  | { type: "connect"; port: MessagePort }
  | { type: "set-up"; setup: Setup }
  | { type: "control"; controls: Controls }
  | { type: "play"; run: number; frame: number }
  | { type: "reset-loudness" }
  | { type: "save"; origin: Origin; options: SaveOptions; name: string; handle: FileSystemFileHandle | undefined }
  | { type: "cancel" };

export type Reply =
  | { type: "example"; file: Blob }
  | { type: "opened"; overview: Overview }
  | { type: "selected"; items: readonly Item[]; timeReference: number }
  | { type: "ready"; findings: readonly Finding[] }
  | { type: "levels"; levels: Levels; loudness: LiveLoudness | undefined }
  | { type: "progress"; share: number }
  | { type: "saved"; file: Blob | undefined; findings: readonly Finding[] }
  | { type: "failed"; finding: Finding };

/** Audio on its way from the worker to the sound device. It comes back to be metered and filled again. */
export interface Chunk {
  run: number;
  /** The master's frame at which it starts. */
  frame: number;
  frames: number;
  /** The channels one after another, `stride` samples apart. */
  samples: Float32Array<ArrayBuffer>;
  stride: number;
  /** Whether the queue is full with this one, so that playing may start. */
  fills: boolean;
  last: boolean;
  /** Set by the audio thread: the frames that were heard, and whether the queue ran dry after them. */
  played: number;
  starved: boolean;
}

/** From the audio thread to the page. */
export interface Position {
  readonly run: number;
  readonly frame: number;
  readonly ended: boolean;
  readonly starved: boolean;
}

export type OutputCommand = { type: "connect"; port: MessagePort } | { type: "stop"; run: number };

export function findingOf(error: unknown): Finding {
  const common = { severity: "error", count: 1 } as const;
  if (error instanceof PeriphonError) {
    return { ...common, code: error.code, element: error.element, message: error.message, remedy: error.remedy };
  }
  const message = error instanceof Error ? error.message : String(error);
  return { ...common, code: "internal-error", message, remedy: "This is a bug: please report it." };
}
