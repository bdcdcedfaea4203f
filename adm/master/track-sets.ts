// The sets of channels that a file with no ADM can hold: a bed, AmbiX, or FuMa B-format.

import { at } from "../../findings/expect.js";
import { UsageError } from "../../findings/finding.js";
import { labelDirection } from "../../layouts/labels.js";
import type { Layout } from "../../layouts/layout.js";
import { getLayout } from "../../layouts/named-layouts.js";
import type { TrackLabels } from "../../layouts/track-names.js";
import { FUMA_LETTERS } from "../model/common-definitions.js";
import { hex } from "../model/ids.js";
import { createElement } from "../model/xml-element.js";
import { commonSpeakerId, customSpeaker, LAYOUT_PACKS, layoutGroup, SMALL_PACKS } from "./describe-layout.js";
import type { TrackGroup } from "./describe-tracks.js";

/** What all the tracks of a file are. */
export interface TrackSet {
  readonly labels: readonly TrackLabels[];
  readonly groups: readonly TrackGroup[];
  /** Set if they are the loudspeakers of a named layout. */
  readonly layout?: Layout | undefined;
}

/** The layouts with a common pack, by which a bed folds down as the standard says. */
const PACKED_LAYOUTS = [...SMALL_PACKS.keys(), ...LAYOUT_PACKS.keys()];

/** The components of an .amb file, by its number of channels. */
const FUMA_FORMS = [
  ...["WXY", "WXYZ", "WXYUV", "WXYZUV", "WXYUVPQ", "WXYZUVPQ"],
  ...["WXYZRSTUV", "WXYZRSTUVPQ", "WXYZRSTUVKLMNOPQ"],
];
export const FUMA_COUNTS = "3 to 9, 11 or 16";

export function inputLayoutNamed(name: string): Layout {
  try {
    return getLayout(name);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    const remedy = `${error.remedy} An input may also be ambix or fuma.`;
    throw new UsageError({ code: error.code, message: `${error.message} for the input`, remedy });
  }
}

/** `indices[track]` is an index into `layout.channels`. */
export function layoutSet(layout: Layout, indices: readonly number[]): TrackSet {
  return {
    layout,
    labels: indices.map((index) => [at(layout.channels, index).name]),
    groups: [layoutGroup(layout, indices)],
  };
}

/** The layout's channel on each track, if the tracks are just its channels. */
export function fitToLayout(layout: Layout, tracks: readonly TrackLabels[]): number[] | undefined {
  const names = layout.channels.map(({ name }) => name);
  const indices = tracks.flatMap((labels) => labels.map((label) => names.indexOf(label)).find((i) => i >= 0) ?? []);
  return tracks.length === names.length && new Set(indices).size === names.length ? indices : undefined;
}

export function packedLayoutSet(tracks: readonly TrackLabels[]): TrackSet | undefined {
  for (const layout of PACKED_LAYOUTS.map(inputLayoutNamed)) {
    const indices = fitToLayout(layout, tracks);
    if (indices) return layoutSet(layout, indices);
  }
  return undefined;
}

/** A track with several labels keeps them all, and so goes to whichever the target has. */
export function speakerSet(labels: readonly TrackLabels[]): TrackSet {
  const tracks = labels.flatMap((own, index) => {
    const [label = "", another] = own;
    const direction = labelDirection(label);
    if (!direction) return [];
    const common = another ? undefined : commonSpeakerId(label);
    return [{ track: index + 1, channel: common ?? customSpeaker(index, own, direction) }];
  });
  return { labels, groups: [{ name: `${tracks.length}-channel bed`, type: "DirectSpeakers", tracks }] };
}

/** The pair is mixed for the ears, so it bypasses a head's filters. Only channels of its own can say that. */
function headLockedPair(tracksBefore: number): TrackGroup {
  const extra = { attributes: {}, children: [createElement("headphoneVirtualise", undefined, { bypass: "1" })] };
  const tracks = getLayout("0+2+0").channels.map(({ name, real }, side) => {
    const { blocks, ...channel } = customSpeaker(side, [name], real);
    return {
      track: tracksBefore + side + 1,
      channel: { ...channel, blocks: blocks.map((block) => ({ ...block, extra })) },
    };
  });
  return { name: "head-locked stereo", type: "DirectSpeakers", headLocked: true, tracks };
}

/** A full order, perhaps followed by a head-locked stereo pair, as 360° video has it. */
export function ambixSet(trackCount: number): TrackSet | undefined {
  const order = Math.floor(Math.sqrt(trackCount)) - 1;
  const count = (order + 1) ** 2;
  if (order < 1 || order > 7 || (trackCount !== count && trackCount !== count + 2)) return undefined;
  const layout = getLayout(`ambix:${order}`);
  const { labels, groups } = layoutSet(layout, [...layout.channels.keys()]);
  if (trackCount === count) return { labels, groups };
  return {
    labels: [...labels, ["M+030"], ["M-030"]],
    groups: [...groups, headLockedPair(count)],
  };
}

export function fumaSet(trackCount: number): TrackSet | undefined {
  const letters = FUMA_FORMS.find(({ length }) => length === trackCount)?.split("");
  if (!letters) return undefined;
  const order = Math.sqrt(trackCount) - 1;
  const packId = Number.isInteger(order) ? `AP_0004002${order}` : undefined;
  const tracks = letters.map((letter, index) => ({
    track: index + 1,
    channel: `AC_0004${hex(0x201 + FUMA_LETTERS.indexOf(letter), 4)}`,
  }));
  return { labels: letters.map((letter) => [letter]), groups: [{ name: "fuma", type: "HOA", packId, tracks }] };
}
