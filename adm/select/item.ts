// What selection yields: the things to render, as plain data.
import type { Screen } from "../../layouts/screen.js";
import type { BlockTable } from "../model/block-table.js";
import type { Block, DirectSpeakersBlock } from "../model/blocks.js";
import type { Time } from "../model/time.js";
import type { Coordinates } from "../model/values.js";

/** One term of a channel's signal. There is one at gain 1, none for a silent track, or several through a matrix. */
export interface TrackInput {
  /** Counted from 0. */
  readonly track: number;
  readonly gain: number;
  /** Milliseconds. Each is rounded to samples on its own. */
  readonly delays: readonly number[];
}

export interface Named {
  readonly id: string;
  readonly name: string | undefined;
}

/** What an item takes from the programme, content and objects above it. */
export interface ItemContext {
  readonly content: Named | undefined;
  /** From the root object down to the one that holds the tracks; empty in a file with no objects. */
  readonly objects: readonly Named[];
  readonly start: Time;
  readonly duration: Time | undefined;
  /** Linear; 0 if the object is muted. */
  readonly gain: number;
  readonly positionOffset: Coordinates | undefined;
  /** Whether it stays where it is when the scene or the head turns, unless a block says otherwise. */
  readonly headLocked?: boolean | undefined;
  /** The least of the objects and packs above it, 0–10. */
  readonly importance: number;
}

interface ItemBase extends ItemContext {
  /** The channel's ID and name; for HOA, the pack's. */
  readonly id: string;
  readonly name: string | undefined;
}

export interface ObjectsItem extends ItemBase {
  readonly type: "Objects";
  readonly inputs: readonly TrackInput[];
  readonly blocks: BlockTable;
  readonly referenceScreen: Screen;
  /** The azimuthRange of a divergence that gives none. */
  readonly defaultAzimuthRange: number;
  /** Metres that a distance of 1 stands for. */
  readonly absoluteDistance: number | undefined;
}

export interface DirectSpeakersItem extends ItemBase {
  readonly type: "DirectSpeakers";
  readonly inputs: readonly TrackInput[];
  readonly blocks: readonly DirectSpeakersBlock[];
  /** The pack that directly holds the channel. */
  readonly packId: string | undefined;
  /** Whether the channel's frequency limits mark it as an LFE. */
  readonly lowFrequencyOnly: boolean;
  /** Set on a channel of a Binaural pack. Its blocks name the loudspeaker that stands in for its ear. */
  readonly ear?: "left" | "right";
}

export interface HoaComponent {
  readonly order: number;
  readonly degree: number;
  readonly inputs: readonly TrackInput[];
  readonly blocks: readonly Block[];
}

export interface HoaItem extends ItemBase {
  readonly type: "HOA";
  readonly normalization: "SN3D" | "N3D" | "FuMa";
  readonly components: readonly HoaComponent[];
}

export type Item = ObjectsItem | DirectSpeakersItem | HoaItem;

export const inputsOf = (item: Item): readonly TrackInput[] =>
  item.type === "HOA" ? item.components.flatMap(({ inputs }) => inputs) : item.inputs;
