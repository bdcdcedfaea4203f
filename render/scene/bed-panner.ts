// DirectSpeakers: to the loudspeaker that a channel names or stands at, and panned only if there is none.

import type { DirectSpeakersBlock } from "../../adm/model/blocks.js";
import { loudspeakersOfRoom } from "../../adm/model/room-labels.js";
import type { Coordinates, Position } from "../../adm/model/values.js";
import type { DirectSpeakersItem, Item } from "../../adm/select/item.js";
import { PeriphonError } from "../../findings/finding.js";
import { roomToPolar } from "../../layouts/conversion.js";
import { azimuthWithin, distanceBetween, toVector, unitVector, type Vector } from "../../layouts/geometry.js";
import { isLfeLabel, labelDirection, plainLabel } from "../../layouts/labels.js";
import { type Layout, type LayoutChannel, loudspeakerIndices } from "../../layouts/layout.js";
import { mappedGains } from "../bs2127/mapping-rules.js";
import { ScreenPositioner } from "../bs2127/screen-position.js";
import { type Rotator, rotatePosition } from "../effects/rotation.js";

const TOLERANCE = 1e-5;

/** Pans a position as a point source, one gain per loudspeaker. */
export type PointLaw = (position: Position, gains: Float64Array) => void;

export const isLfe = (item: DirectSpeakersItem, block: DirectSpeakersBlock): boolean =>
  item.lowFrequencyOnly || block.speakerLabels.some((label) => isLfeLabel(plainLabel(label)));

export const hasLfe = (item: Item): boolean =>
  item.type === "DirectSpeakers" && item.blocks.some((block) => isLfe(item, block));

function withinBounds(
  { nominal, room }: LayoutChannel,
  position: Position,
  low: Coordinates,
  high: Coordinates,
): boolean {
  const within = (value: number, axis: keyof Coordinates, own: number) =>
    value > (low[axis] ?? own) - TOLERANCE && value < (high[axis] ?? own) + TOLERANCE;
  if ("X" in position)
    return within(room[0], "X", position.X) && within(room[1], "Y", position.Y) && within(room[2], "Z", position.Z);
  const { azimuth, elevation, distance } = position;
  return (
    within(nominal.elevation, "elevation", elevation) &&
    within(1, "distance", distance) &&
    (Math.abs(nominal.elevation) >= 90 - TOLERANCE ||
      azimuthWithin(nominal.azimuth, low.azimuth ?? azimuth, high.azimuth ?? azimuth, TOLERANCE))
  );
}

/** A free layout has no room, so there a channel of a Cartesian bed stands for the loudspeaker that it names. */
function outOfRoom(item: DirectSpeakersItem, block: DirectSpeakersBlock): DirectSpeakersBlock {
  const named = loudspeakersOfRoom(block, item.packId);
  if (named.length === 0) return block;
  return { ...block, speakerLabels: [...block.speakerLabels, ...named], position: undefined };
}

/** Where a channel with no position of its own is, by its labels. */
function labelledPosition({ speakerLabels }: DirectSpeakersBlock): Position | undefined {
  const [direction] = speakerLabels.flatMap((label) => labelDirection(plainLabel(label)) ?? []);
  return direction && { ...direction, distance: 1 };
}

export function directionOf(position: Position): Vector {
  return unitVector("X" in position ? roomToPolar([position.X, position.Y, position.Z]) : position);
}

export class BedPanner {
  readonly #screen: ScreenPositioner;

  constructor(
    private readonly layout: Layout,
    private readonly pan: PointLaw,
    public rotate: Rotator | undefined,
  ) {
    this.#screen = new ScreenPositioner(layout);
  }

  /** One gain per channel of the layout, before the block's and the object's own. */
  gains(item: DirectSpeakersItem, given: DirectSpeakersBlock): Float64Array {
    const { layout } = this;
    const block = layout.kind === "free" ? outOfRoom(item, given) : given;
    const lfe = isLfe(item, block);
    const stated = block.position ?? labelledPosition(block);
    const position = stated && this.#screen.lockToEdges(stated, block.screenEdgeLock);
    const rotate = (block.headLocked ?? item.headLocked) ? undefined : this.rotate;
    const routed = layout.kind !== "ambisonic" && (lfe || !rotate);
    const gains = routed ? this.#routedGains(item, block, position) : undefined;
    if (gains) return gains;
    if (lfe) {
      const lfes = layout.channels.filter((channel) => channel.lfe);
      return this.#only(lfes.find(({ name }) => name === "LFE1") ?? lfes[0]);
    }
    if (!position) {
      throw new PeriphonError({
        code: "bed-without-position",
        element: block.id ?? item.id,
        message: `the channel has no position, and no label that says where it is in ${layout.name}`,
        remedy: "Give it a position, or a BS.2051 label such as M+030.",
      });
    }
    const speakers = loudspeakerIndices(layout);
    const panned = new Float64Array(speakers.length);
    this.pan(rotate ? rotatePosition(position, rotate) : position, panned);
    return Float64Array.from(layout.channels, (_, channel) => panned[speakers.indexOf(channel)] ?? 0);
  }

  #routedGains(
    item: DirectSpeakersItem,
    block: DirectSpeakersBlock,
    position: Position | undefined,
  ): Float64Array | undefined {
    const { layout } = this;
    const labels = block.speakerLabels.map(plainLabel);
    // The rules fold towards the front pair, which suits the standard's layouts and not a free one.
    const mapped = layout.kind === "free" ? undefined : mappedGains(layout, item.packId, labels[0]);
    if (mapped) return mapped;
    const sameKind = layout.channels.filter((channel) => channel.lfe === isLfe(item, block));
    const [named] = labels.flatMap((label) => sameKind.find(({ name }) => name === label) ?? []);
    if (named || !position) return named && this.#only(named);
    const source: Vector =
      "X" in position
        ? [position.X, position.Y, position.Z]
        : toVector(position.azimuth, position.elevation, position.distance);
    const [nearest, next] = sameKind
      .filter((channel) => withinBounds(channel, position, block.minimum ?? {}, block.maximum ?? {}))
      .map((channel) => ({
        channel,
        distance: distanceBetween("X" in position ? channel.room : unitVector(channel.nominal), source),
      }))
      .sort((a, b) => a.distance - b.distance);
    return nearest && !(next && next.distance < nearest.distance + TOLERANCE) ? this.#only(nearest.channel) : undefined;
  }

  #only(target: LayoutChannel | undefined): Float64Array {
    return Float64Array.from(this.layout.channels, (channel) => (channel === target ? 1 : 0));
  }
}
