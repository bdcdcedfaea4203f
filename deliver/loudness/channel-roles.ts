// Which loudspeaker each track of a channel-based file feeds, and so how much it counts towards loudness.
import { FUMA_LETTERS } from "../../adm/model/common-definitions.js";
import { loudspeakersOfRoom } from "../../adm/model/room-labels.js";
import type { DirectSpeakersItem, Item, TrackInput } from "../../adm/select/item.js";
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

export const UNKNOWN: ChannelRole = { label: null, weight: 1 };
const UNUSED: ChannelRole = { label: null, weight: 0 };

const labelsOf = (name: string) => getLayout(name).channels.map((channel) => channel.name);

function roleOfLabel(label: string): ChannelRole {
  const direction = labelDirection(label);
  return { label, weight: isLfeLabel(label) ? 0 : direction ? directionWeight(direction) : 1 };
}

/** The name of the layout that has just these channels, in any order. */
export function layoutNameOf(roles: readonly ChannelRole[]): string | null {
  const labels = roles.flatMap(({ label }) => label ?? []);
  const order = Math.sqrt(labels.length) - 1;
  if (order >= 1 && Number.isInteger(order) && labels.includes("ACN0")) return `ambix:${order}`;
  if (labels.length > 2 && labels.includes("W") && labels.every((label) => FUMA_LETTERS.includes(label))) return "fuma";
  const names = ["binaural", ...listLayouts().map(({ name }) => name)];
  return names.find((name) => [...labelsOf(name)].sort().join() === labels.sort().join()) ?? null;
}

function roleOfFeed(item: DirectSpeakersItem): ChannelRole | undefined {
  const [block, ...later] = item.blocks;
  if (!block || later.length > 0 || block.gain !== 1) return undefined;
  if (item.ear) return { label: item.ear === "left" ? "LeftEar" : "RightEar", weight: 1 };
  const labels = block.speakerLabels.map(plainLabel);
  const standard = labels.find((label) => labelDirection(label));
  const label = standard ?? labels[0] ?? item.name ?? item.id;
  const { position } = block;
  if (isLfe(item, block)) return { label, weight: 0 };
  if (position && !("X" in position)) return { label, weight: directionWeight(position) };
  if (standard || !position) return roleOfLabel(label);
  const [loudspeaker] = loudspeakersOfRoom(block, item.packId);
  if (loudspeaker) return { ...roleOfLabel(loudspeaker), label };
  return { label, weight: directionWeight(roomToPolar([position.X, position.Y, position.Z])) };
}

function feedsOf(item: Item): { inputs: readonly TrackInput[]; role: ChannelRole | undefined }[] {
  if (item.type === "Objects" || item.gain !== 1) return [{ inputs: [], role: undefined }];
  if (item.type === "DirectSpeakers") return [{ inputs: item.inputs, role: roleOfFeed(item) }];
  return item.components.map(({ order, degree, inputs }) => {
    const acn = order * (order + 1) + degree;
    // FuMa stores W 3 dB down.
    const roles = {
      SN3D: { label: `ACN${acn}`, weight: order === 0 ? 1 : 0 },
      FuMa: { label: FUMA_LETTERS.charAt(acn), weight: order === 0 ? 2 : 0 },
      N3D: undefined,
    };
    return { inputs, role: roles[item.normalization] };
  });
}

/** The roles, if the items are one bed or one Ambisonic stream, with any head-locked pair, as they are stored. */
export function rolesOfBed(items: readonly Item[], channelCount: number): ChannelRole[] | undefined {
  const types = new Set(items.filter(({ headLocked }) => !headLocked).map(({ type }) => type));
  if (items.length === 0 || types.size > 1) return undefined;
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
