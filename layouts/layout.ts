import type { Direction, Vector } from "./geometry.js";
import type { Screen } from "./screen.js";

export type AngleRange = readonly [from: number, to: number];

export interface LayoutChannel {
  /** A BS.2051 label such as M+030, the name from a layout file, or ACN0, ACN1… */
  readonly name: string;
  readonly lfe: boolean;
  readonly nominal: Direction;
  /** Where the loudspeaker stands: the nominal direction, unless a layout file moves it. */
  readonly real: Direction;
  /** Its place in the cube [−1, 1]³ of Cartesian metadata. */
  readonly room: Vector;
  readonly azimuthRange: AngleRange;
  readonly elevationRange: AngleRange;
}

/** Where a layout file sends each channel. */
export interface Wiring {
  readonly outputCount: number;
  /** One per channel of the layout; `null` where no speaker takes it. Several may share an output. */
  readonly routes: readonly ({ readonly output: number; readonly gain: number } | null)[];
}

/** A render target. Plain data: it can be stored, or sent to a worker. */
export interface Layout {
  readonly name: string;
  /**
   * `bs2051`: one of the standard's ten. `room`: a named layout beyond them. `free`: directions from a layout
   * file. `ambisonic`: no loudspeakers; the channels are spherical harmonics, ACN and SN3D. `binaural`: none either;
   * the channels are the left and the right ear.
   */
  readonly kind: "bs2051" | "room" | "free" | "ambisonic" | "binaural";
  readonly channels: readonly LayoutChannel[];
  /** The reproduction screen; `null` turns screen scaling and edge lock off. */
  readonly screen: Screen | null;
  readonly wiring?: Wiring | undefined;
}

export const hasLoudspeakers = ({ kind }: Layout): boolean => kind !== "ambisonic" && kind !== "binaural";

export const isNamed = ({ kind }: Layout): boolean => kind === "bs2051" || kind === "room";

/** The channels that panners feed: all but the LFEs, in the layout's order. */
export function loudspeakersOf(layout: Layout): LayoutChannel[] {
  return layout.channels.filter((channel) => !channel.lfe);
}

/** The index of each of those channels in the layout. */
export function loudspeakerIndices(layout: Layout): number[] {
  return layout.channels.flatMap((channel, index) => (channel.lfe ? [] : [index]));
}
