// Which loudspeaker each track of a channel-based file feeds, and so how much it counts towards loudness.
import type { AudioFormat } from "../../adm/bw64/audio-format.js";
import type { DirectSpeakersItem, Item, TrackInput } from "../../adm/select/item.js";
import { at } from "../../findings/expect.js";
import type { FindingLog } from "../../findings/log.js";
import { layoutForMask, MASK_BITS } from "../../layouts/channel-order.js";
import { roomToPolar } from "../../layouts/conversion.js";
import { isLfeLabel, labelDirection, plainLabel } from "../../layouts/labels.js";
import { getLayout, listLayouts } from "../../layouts/named-layouts.js";
import { isLfe } from "../../render/scene/bed-panner.js";
import { directionWeight } from "./weights.js";

export interface ChannelRole {
  /** `null` where the track's loudspeaker is not known. */
  readonly label: string | null;
  /** BS.1770's G. */
  readonly weight: number;
}

const UNKNOWN: ChannelRole = { label: null, weight: 1 };
const UNUSED: ChannelRole = { label: null, weight: 0 };

/** Channel sets that files have, but that are no render targets. */
const SMALL_LAYOUTS = new Map([
  ["mono", ["M+000"]],
  ["3.0", ["M+030", "M-030", "M+000"]],
  ["quad", ["M+030", "M-030", "M+110", "M-110"]],
  ["5.0", ["M+030", "M-030", "M+000", "M+110", "M-110"]],
]);
const USUAL_LAYOUTS = [...SMALL_LAYOUTS.keys(), "2.0", "5.1", "7.1", "5.1.4", "7.1.4", "4+9+0", "9.1.6", "22.2"];
/** Channel counts whose usual layout is too common to warn of. */
const PLAIN_COUNTS = [1, 2, 6];

const labelsOf = (name: string) => SMALL_LAYOUTS.get(name) ?? getLayout(name).channels.map((channel) => channel.name);

function roleOfLabel(label: string): ChannelRole {
  const direction = labelDirection(label);
  return { label, weight: isLfeLabel(label) ? 0 : direction ? directionWeight(direction) : 1 };
}

/** The name of the layout that has just these channels, in any order. */
export function layoutNameOf(roles: readonly ChannelRole[]): string | null {
  const labels = roles.flatMap(({ label }) => label ?? []);
  const order = Math.sqrt(labels.length) - 1;
  if (order >= 1 && Number.isInteger(order) && labels.includes("ACN0")) return `ambix:${order}`;
  const names = [...SMALL_LAYOUTS.keys(), ...listLayouts().map(({ name }) => name)];
  return names.find((name) => [...labelsOf(name)].sort().join() === labels.sort().join()) ?? null;
}

function roleOfFeed(item: DirectSpeakersItem): ChannelRole | undefined {
  const [block, ...later] = item.blocks;
  if (!block || later.length > 0 || block.gain !== 1) return undefined;
  const labels = block.speakerLabels.map(plainLabel);
  const standard = labels.find((label) => labelDirection(label));
  const label = standard ?? labels[0] ?? item.name ?? item.id;
  const { position } = block;
  if (isLfe(item, block)) return { label, weight: 0 };
  if (position && !("X" in position)) return { label, weight: directionWeight(position) };
  if (standard || !position) return roleOfLabel(label);
  return { label, weight: directionWeight(roomToPolar([position.X, position.Y, position.Z])) };
}

function feedsOf(item: Item): { inputs: readonly TrackInput[]; role: ChannelRole | undefined }[] {
  if (item.type === "Objects" || item.gain !== 1) return [{ inputs: [], role: undefined }];
  if (item.type === "DirectSpeakers") return [{ inputs: item.inputs, role: roleOfFeed(item) }];
  return item.components.map(({ order, degree, inputs }) => ({
    inputs,
    role:
      item.normalization === "SN3D"
        ? { label: `ACN${order * (order + 1) + degree}`, weight: order === 0 ? 1 : 0 }
        : undefined,
  }));
}

/** The roles, if the items are one bed or one AmbiX stream that plays as it is stored. */
export function rolesOfBed(items: readonly Item[], channelCount: number): ChannelRole[] | undefined {
  if (new Set(items.map(({ type }) => type)).size !== 1) return undefined;
  const roles = Array.from({ length: channelCount }, () => UNUSED);
  const labels = new Set<string | null>();
  for (const { inputs, role } of items.flatMap(feedsOf)) {
    if (!role || labels.has(role.label) || inputs.length > 1) return undefined;
    labels.add(role.label);
    for (const { track, gain, delays } of inputs) {
      if (gain !== 1 || delays.some((delay) => delay !== 0) || roles[track] !== UNUSED) return undefined;
      roles[track] = role;
    }
  }
  return roles;
}

export function rolesOfMask({ channelMask = 0, channelCount }: AudioFormat): ChannelRole[] | undefined {
  const known = layoutForMask(channelMask, channelCount);
  if (known) return known.indices.map((index) => roleOfLabel(at(known.layout.channels, index).name));
  const bits = MASK_BITS.filter((_, bit) => channelMask & (1 << bit));
  if (bits.length !== channelCount) return undefined;
  // The back pair are the surrounds, unless there is a side pair too.
  const hasSides = bits.flat().includes("M+090");
  return bits.map((labels) => roleOfLabel(at(labels, hasSides ? labels.length - 1 : 0)));
}

export function rolesOfCount(channelCount: number, log: FindingLog): ChannelRole[] {
  const name = USUAL_LAYOUTS.find((usual) => labelsOf(usual).length === channelCount);
  if (!PLAIN_COUNTS.includes(channelCount)) {
    const guess = name ? `they are taken as ${name}: ${labelsOf(name).join(" ")}` : "each has the weight 1";
    log.warn({
      code: "layout-assumed",
      message: `the file does not say what its ${channelCount} channels are, so ${guess}`,
      remedy: "Name the layout with -s.",
    });
  }
  return name ? labelsOf(name).map(roleOfLabel) : Array.from({ length: channelCount }, () => UNKNOWN);
}
