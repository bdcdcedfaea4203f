// ADM metadata for a file whose tracks are the channels of a layout.
import type { Direction } from "../../layouts/geometry.js";
import { isLfeLabel, labelDirection, plainLabel } from "../../layouts/labels.js";
import { isNamed, type Layout, type LayoutChannel } from "../../layouts/layout.js";
import { commonDefinitions } from "../model/common-definitions.js";
import type { Channel, Programme } from "../model/document.js";
import { hex } from "../model/ids.js";
import { type Description, describeTracks, FIRST_CUSTOM, type TrackGroup } from "./describe-tracks.js";

/** The common packs of the BS.2051 layouts, which the standard's mapping rules know. */
export const LAYOUT_PACKS = new Map([
  ["0+2+0", "AP_00010002"],
  ["0+5+0", "AP_00010003"],
  ["2+5+0", "AP_00010004"],
  ["4+5+0", "AP_00010005"],
  ["4+5+1", "AP_00010010"],
  ["3+7+0", "AP_00010007"],
  ["4+9+0", "AP_00010008"],
  ["9+10+3", "AP_00010009"],
  ["0+7+0", "AP_0001000f"],
  ["4+7+0", "AP_00010017"],
]);
/** Those of the parts of 5.1 that have one. */
export const SMALL_PACKS = new Map([
  ["mono", "AP_00010001"],
  ["3.0", "AP_0001000a"],
  ["5.0", "AP_0001000c"],
]);
const BINAURAL_PACK = "AP_00050001";
const HIGHEST_COMMON_ORDER = 6;

const labelOf = (channel: Channel | undefined) =>
  channel?.type === "DirectSpeakers" ? plainLabel(channel.blocks[0]?.speakerLabels[0] ?? "") : undefined;

/** The common channel of a plain label; of several, the first among `preferred`. */
export function commonSpeakerId(label: string, preferred: readonly string[] = []): string | undefined {
  const { channels } = commonDefinitions();
  return [...preferred, ...channels.keys()].find((id) => labelOf(channels.get(id)) === label);
}

function commonChannelId(layout: Layout, index: number, { name, real }: LayoutChannel): string | undefined {
  if (layout.kind === "ambisonic") return `AC_0004${hex(index + 1, 4)}`;
  if (layout.kind === "binaural") return `AC_0005${hex(index + 1, 4)}`;
  const nominal = labelDirection(name);
  if (layout.kind === "free" && (nominal?.azimuth !== real.azimuth || nominal.elevation !== real.elevation))
    return undefined;
  return commonSpeakerId(name, commonDefinitions().packs.get(LAYOUT_PACKS.get(layout.name) ?? "")?.channelIds);
}

export function customSpeaker(
  index: number,
  labels: readonly string[],
  direction: Direction,
  lfe = labels.some(isLfeLabel),
): Extract<Channel, { type: "DirectSpeakers" }> {
  const number = `0001${hex(FIRST_CUSTOM + index, 4)}`;
  const position = { ...direction, distance: 1 };
  const blocks = [{ id: `AB_${number}_00000001`, gain: 1, speakerLabels: [...labels], position }];
  return { id: `AC_${number}`, name: labels[0], type: "DirectSpeakers", lowPass: lfe ? 120 : undefined, blocks };
}

function commonPackId(layout: Layout): string | undefined {
  const order = Math.sqrt(layout.channels.length) - 1;
  if (layout.kind === "ambisonic") return order <= HIGHEST_COMMON_ORDER ? `AP_0004${hex(order, 4)}` : undefined;
  if (layout.kind === "binaural") return BINAURAL_PACK;
  return isNamed(layout) ? (LAYOUT_PACKS.get(layout.name) ?? SMALL_PACKS.get(layout.name)) : undefined;
}

/**
 * `tracks[t]` is the index of the layout channel on track t, or `undefined` for a track that carries none.
 * Common definitions are used where there are some.
 */
export function layoutGroup(layout: Layout, tracks: readonly (number | undefined)[]): TrackGroup {
  const placed = tracks.flatMap((index, track) => {
    const own = index === undefined ? undefined : layout.channels[index];
    if (!own || index === undefined) return [];
    const channel = commonChannelId(layout, index, own) ?? customSpeaker(index, [own.name], own.real, own.lfe);
    return [{ track: track + 1, channel }];
  });
  return {
    name: layout.name,
    type: layout.kind === "ambisonic" ? "HOA" : layout.kind === "binaural" ? "Binaural" : "DirectSpeakers",
    packId: placed.length === layout.channels.length ? commonPackId(layout) : undefined,
    tracks: placed,
  };
}

/** `tracks` is as in `layoutGroup`. */
export function describeLayout(
  layout: Layout,
  tracks: readonly (number | undefined)[],
  programme: Partial<Pick<Programme, "name" | "start" | "loudness">> = {},
): Description {
  return describeTracks([layoutGroup(layout, tracks)], programme);
}
