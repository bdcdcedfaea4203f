// The order of a layout's channels in a file, the WAVE channel mask, and the names of split mono files.
import { quoted } from "../findings/describe.js";
import { at } from "../findings/expect.js";
import { UsageError } from "../findings/finding.js";
import { familiarChannelName, layoutTitle } from "./familiar-names.js";
import { ffmpegOrder } from "./ffmpeg-order.js";
import type { Layout, LayoutChannel } from "./layout.js";
import { getLayout, listLayouts } from "./named-layouts.js";

export const CHANNEL_ORDERS = ["bs2051", "wave", "film", "ffmpeg"] as const;
export type ChannelOrder = (typeof CHANNEL_ORDERS)[number];

/** What other tools and mixers call them. */
export const ORDER_SYNONYMS = { bs2051: ["smpte", "itu", "ITU-R BS.2051"], wave: ["wav"], film: ["Pro Tools"] };

/** The labels that each bit of the WAVE channel mask stands for, from bit 0. */
export const MASK_BITS = [
  ["M+030"], // front left
  ["M-030"], // front right
  ["M+000"], // front centre
  ["LFE1"], // low frequency
  ["M+110", "M+135"], // back left
  ["M-110", "M-135"], // back right
  ["M+SC"], // front left of centre
  ["M-SC"], // front right of centre
  ["M+180"], // back centre
  ["M+090"], // side left
  ["M-090"], // side right
  ["T+000"], // top centre
  ["U+030", "U+045"], // top front left
  ["U+000"], // top front centre
  ["U-030", "U-045"], // top front right
  ["U+110", "U+135"], // top back left
  ["U+180", "UH+180"], // top back centre
  ["U-110", "U-135"], // top back right
];

/** Masks that other tools write for our layouts, with the channels in our WAVE order. */
const OTHER_MASKS: Readonly<Record<string, number>> = {
  // The surrounds marked as sides.
  "0+5+0": 0x60f,
  "2+5+0": 0x560f,
  "4+5+0": 0x2d60f,
  "4+5+1": 0x2d60f,
  // The top pair marked as top front, for want of top side bits.
  "7.1.2": 0x563f,
};

/**
 * Their masks are read bit by bit. 7.1.6 and 9.1.4 have the same one, and the back pair of quad and 7.0 should go to
 * whichever surrounds a target has.
 */
const NOT_KNOWN_BY_MASK = ["quad", "7.0", "7.1.6", "9.1.4"];

const FILM_BED = ["M+030", "M+000", "M-030", "M+090", "M-090", "M+110", "M-110", "M+135", "M-135", "LFE1", "LFE2"];

/** A channel with no bit ranks last, where WAVE allows channels that the mask does not describe. */
function waveRank({ name }: LayoutChannel): number {
  const bit = MASK_BITS.findIndex((labels) => labels.includes(name));
  return bit < 0 ? MASK_BITS.length : bit;
}

function filmRank({ name }: LayoutChannel): number {
  const place = FILM_BED.indexOf(name);
  return place >= 0 ? place : FILM_BED.length + (name.startsWith("M") ? 0 : 1);
}

/** Why the layout's channels can only stay as they are, if that is so. */
function fixedOrderReason(layout: Layout): string | undefined {
  if (layout.kind === "ambisonic") return `${layout.name} is always in ACN order`;
  return layout.kind === "free" || layout.wiring ? "the layout file sets the order" : undefined;
}

/**
 * `indices[output]` is an index into `layout.channels`. `mask` is the WAVE channel mask where that is true of the
 * order, and otherwise 0. The order `bs2051` leaves any layout as it is.
 */
export function orderChannels(layout: Layout, order: ChannelOrder): { indices: number[]; mask: number } {
  if (!CHANNEL_ORDERS.includes(order)) {
    const message = `unknown channel order ${quoted(String(order))}`;
    throw new UsageError({ code: "channel-order-invalid", message, remedy: "Choose bs2051, wave, film or ffmpeg." });
  }
  const own = layout.channels.map((_, index) => index);
  // Left comes before right in every order, and players take the pair for stereo.
  if (layout.kind === "binaural") return { indices: own, mask: 0x3 };
  const reason = fixedOrderReason(layout);
  if (reason && order !== "bs2051") {
    const message = `the channel order ${order} does not apply, because ${reason}`;
    throw new UsageError({ code: "channel-order-invalid", message, remedy: "Leave the channel order out." });
  }
  if (order === "ffmpeg")
    return ffmpegOrder(
      layoutTitle(layout.name),
      layout.channels.map(({ name }) => name),
    );
  // No mask describes 22.2, so it has no WAVE order of its own.
  if (reason || (layout.name === "9+10+3" && order !== "film")) return { indices: own, mask: 0 };
  const sortedBy = (rank: (channel: LayoutChannel) => number) =>
    [...own].sort((a, b) => rank(at(layout.channels, a)) - rank(at(layout.channels, b)));
  const wave = sortedBy(waveRank);
  const indices = { bs2051: own, wave, film: sortedBy(filmRank) }[order];
  if (indices.some((index, output) => index !== wave[output])) return { indices, mask: 0 };
  const bits = layout.channels.map(waveRank).filter((bit) => bit < MASK_BITS.length);
  return { indices, mask: bits.reduce((mask, bit) => mask | (1 << bit), 0) };
}

/** The layout of a channel-based file. `indices[track]` is an index into `layout.channels`. */
export function layoutForMask(mask: number, channelCount: number): { layout: Layout; indices: number[] } | undefined {
  if (mask === 0) return undefined;
  for (const { name } of listLayouts()) {
    const layout = getLayout(name);
    if (layout.channels.length !== channelCount || NOT_KNOWN_BY_MASK.includes(name)) continue;
    const wave = orderChannels(layout, "wave");
    if (mask === wave.mask || mask === OTHER_MASKS[name]) return { layout, indices: wave.indices };
  }
  return undefined;
}

/** The channel's part of a split mono file's name: safe in a path, and unique in the layout whatever the case. */
export function channelFileLabel(layout: Layout, index: number): string {
  const safe = (name: string) => name.replace(/[^\p{L}\p{N}+_-]/gu, "_");
  const ownNames = new Set(layout.channels.map(({ name }) => safe(name).toLowerCase()));
  const taken = new Set<string>();
  const labels = layout.channels.map(({ name }) => {
    const familiar = familiarChannelName(name);
    const available = familiar && !ownNames.has(familiar.toLowerCase()) && !taken.has(familiar.toLowerCase());
    let label = available ? familiar : safe(name);
    for (let copy = 2; taken.has(label.toLowerCase()); copy++) label = `${safe(name)}_${copy}`;
    taken.add(label.toLowerCase());
    return label;
  });
  return at(labels, index);
}
