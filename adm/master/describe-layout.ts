// ADM metadata for a file whose tracks are the channels of a layout.
import { labelDirection, plainLabel } from "../../layouts/labels.js";
import type { Layout, LayoutChannel } from "../../layouts/layout.js";
import type { ChnaRow } from "../bw64/chna.js";
import { commonDefinitions } from "../model/common-definitions.js";
import { type AdmDocument, type Channel, emptyDocument, type Pack, type Programme } from "../model/document.js";
import { hex, typeLabelOf } from "../model/ids.js";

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
const HIGHEST_COMMON_ORDER = 6;
const FIRST_CUSTOM = 0x1001;

const labelOf = (channel: Channel | undefined) =>
  channel?.type === "DirectSpeakers" ? plainLabel(channel.blocks[0]?.speakerLabels[0] ?? "") : undefined;

function commonChannelId(layout: Layout, index: number, { name, real }: LayoutChannel): string | undefined {
  if (layout.kind === "ambisonic") return `AC_0004${hex(index + 1, 4)}`;
  const nominal = labelDirection(name);
  if (layout.kind === "free" && (nominal?.azimuth !== real.azimuth || nominal.elevation !== real.elevation))
    return undefined;
  const { packs, channels } = commonDefinitions();
  const preferred = packs.get(LAYOUT_PACKS.get(layout.name) ?? "")?.channelIds ?? [];
  return [...preferred, ...channels.keys()].find((id) => labelOf(channels.get(id)) === name);
}

function customChannel(index: number, { name, lfe, real }: LayoutChannel): Channel {
  const number = `0001${hex(FIRST_CUSTOM + index, 4)}`;
  const block = { id: `AB_${number}_00000001`, gain: 1, speakerLabels: [name], position: { ...real, distance: 1 } };
  return { id: `AC_${number}`, name, type: "DirectSpeakers", lowPass: lfe ? 120 : undefined, blocks: [block] };
}

function commonPackId(layout: Layout): string | undefined {
  const order = Math.sqrt(layout.channels.length) - 1;
  if (layout.kind === "ambisonic") return order <= HIGHEST_COMMON_ORDER ? `AP_0004${hex(order, 4)}` : undefined;
  return layout.kind === "bs2051" ? LAYOUT_PACKS.get(layout.name) : undefined;
}

/**
 * `tracks[t]` is the index of the layout channel on track t, or `undefined` for a track that carries none.
 * Common definitions are used where there are some.
 */
export function describeLayout(
  layout: Layout,
  tracks: readonly (number | undefined)[],
  programme: Partial<Pick<Programme, "name" | "start" | "loudness">> = {},
): { document: AdmDocument; chna: ChnaRow[] } {
  const document = emptyDocument();
  const type = layout.kind === "ambisonic" ? "HOA" : "DirectSpeakers";
  const placed = tracks.flatMap((index, track) => {
    const channel = index === undefined ? undefined : layout.channels[index];
    if (!channel || index === undefined) return [];
    const commonId = commonChannelId(layout, index, channel);
    if (commonId) return [{ track: track + 1, channelId: commonId }];
    const custom = customChannel(index, channel);
    const number = custom.id.slice("AC_".length);
    const pcm = { name: `PCM_${channel.name}`, formatLabel: "0001", formatDefinition: "PCM" };
    document.channels.push(custom);
    document.streams.push({ ...pcm, id: `AS_${number}`, channelId: custom.id, trackFormatIds: [`AT_${number}_01`] });
    document.trackFormats.push({ ...pcm, id: `AT_${number}_01`, streamId: `AS_${number}` });
    return [{ track: track + 1, channelId: custom.id }];
  });
  const commonId = placed.length === layout.channels.length ? commonPackId(layout) : undefined;
  const packId = commonId ?? `AP_${typeLabelOf(type)}${hex(FIRST_CUSTOM, 4)}`;
  if (!commonId) {
    const channelIds = placed.map(({ channelId }) => channelId);
    const pack: Pack = {
      id: packId,
      name: layout.name,
      type,
      channelIds,
      packIds: [],
      encodePackIds: [],
      decodePackIds: [],
    };
    document.packs.push(pack);
  }
  const chna = placed.map(({ track, channelId }) => {
    return { track, uid: `ATU_${hex(track, 8)}`, formatId: `AT_${channelId.slice("AC_".length)}_01`, packId };
  });
  const { name = layout.name, start, loudness = [] } = programme;
  const trackUids = chna.map(({ uid }) => uid);
  document.programmes.push({
    id: "APR_1001",
    name,
    start,
    contentIds: ["ACO_1001"],
    loudness,
    alternativeValueSetIds: [],
  });
  document.contents.push({ id: "ACO_1001", name, objectIds: ["AO_1001"], loudness: [], alternativeValueSetIds: [] });
  document.objects.push({
    id: "AO_1001",
    name: layout.name,
    packIds: [packId],
    trackUids,
    objectIds: [],
    complementaryIds: [],
    alternativeValueSets: [],
  });
  document.trackUids = chna.map(({ uid, formatId }) => ({ id: uid, trackFormatId: formatId, packId }));
  return { document, chna };
}
