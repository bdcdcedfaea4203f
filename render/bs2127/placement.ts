// From a block's metadata to the sources that a method pans: the steps of ITU-R BS.2127 that all methods share.
import { type BlockShape, COLUMN, ROW_LENGTH, shapeAt } from "../../adm/model/block-table.js";
import type { Position } from "../../adm/model/values.js";
import type { ObjectsItem } from "../../adm/select/item.js";
import { offsetPosition } from "../../adm/select/object-state.js";
import { at } from "../../findings/expect.js";
import { extentToPolar, extentToRoom, polarToRoom, roomToPolar } from "../../layouts/conversion.js";
import { add, DEGREE, localFrame, scale, toPolar, toVector, wrapAzimuth } from "../../layouts/geometry.js";
import { type Layout, type LayoutChannel, loudspeakersOf } from "../../layouts/layout.js";
import type { Source } from "../pipeline/method.js";
import { lockToChannel } from "./channel-lock.js";
import { ScreenPositioner } from "./screen-position.js";
import { type Exclusion, findExclusion } from "./zone-exclusion.js";

export const CONVERSIONS = ["to_cartesian", "to_polar"] as const;
export type Conversion = (typeof CONVERSIONS)[number];

/** Moves a position as a scene-wide effect asks. */
export type Move = (position: Position, item: ObjectsItem) => Position;

export interface Placement {
  /** The block's own position, before divergence. */
  readonly centre: Source;
  /** Present if the block diverges; the shares are of power and sum to 1. */
  readonly diverged?: readonly { readonly source: Source; readonly share: number }[] | undefined;
  readonly exclusion: Exclusion | undefined;
}

function sourceAt({ blocks }: ObjectsItem, block: number, shape: BlockShape): Source {
  const { rows } = blocks;
  const row = block * ROW_LENGTH;
  const first = rows[row + COLUMN.position] ?? 0;
  const second = rows[row + COLUMN.position + 1] ?? 0;
  const third = rows[row + COLUMN.position + 2] ?? 0;
  return {
    position:
      shape.system === "polar"
        ? { azimuth: first, elevation: second, distance: third }
        : { X: first, Y: second, Z: third },
    width: rows[row + COLUMN.width] ?? 0,
    height: rows[row + COLUMN.height] ?? 0,
    depth: rows[row + COLUMN.depth] ?? 0,
  };
}

function convert(source: Source, conversion: Conversion | undefined): Source {
  const { position, width, height, depth } = source;
  if (conversion === "to_cartesian" && "azimuth" in position) {
    const [[X, Y, Z], sizes] = [polarToRoom(position), extentToRoom(position, source)];
    return { position: { X, Y, Z }, width: sizes[0], depth: sizes[1], height: sizes[2] };
  }
  if (conversion === "to_polar" && "X" in position) {
    const polar = roomToPolar([position.X, position.Y, position.Z]);
    return { position: polar, ...extentToPolar(polar, [width, depth, height]) };
  }
  return source;
}

/** An offset may have taken the angles out of their ranges. */
function inRange(position: Position): Position {
  if ("X" in position || (Math.abs(position.azimuth) <= 180 && Math.abs(position.elevation) <= 90)) return position;
  const { azimuth, elevation, distance } = position;
  if (Math.abs(elevation) <= 90) return { azimuth: wrapAzimuth(azimuth), elevation, distance };
  return { ...toPolar(toVector(azimuth, elevation)), distance };
}

function diverge(centre: Source, { objectDivergence }: BlockShape, item: ObjectsItem): Placement["diverged"] {
  if (!objectDivergence || objectDivergence.value <= 0) return undefined;
  const { value, azimuthRange = item.defaultAzimuthRange, positionRange = 0 } = objectDivergence;
  const { position } = centre;
  const outer = (side: number): Position => {
    if ("X" in position) return offsetPosition(position, { X: side * positionRange });
    const { right, front } = localFrame(position.azimuth, position.elevation);
    const direction = add(
      scale(right, side * Math.sin(azimuthRange * DEGREE)),
      scale(front, Math.cos(azimuthRange * DEGREE)),
    );
    return { ...toPolar(direction), distance: position.distance };
  };
  return [-1, 0, 1].map((side) => ({
    source: side === 0 ? centre : { ...centre, position: outer(side) },
    share: (side === 0 ? 1 - value : value) / (1 + value),
  }));
}

export class Placer {
  readonly #screen: ScreenPositioner;
  /** Empty for Ambisonic output, where there is nothing to lock to or to exclude. */
  readonly #speakers: readonly LayoutChannel[];
  readonly #exclusions = new WeakMap<BlockShape, Exclusion | undefined>();

  constructor(
    private readonly layout: Layout,
    private readonly conversion: Conversion | undefined,
    private readonly moves: readonly Move[],
  ) {
    this.#screen = new ScreenPositioner(layout);
    this.#speakers = layout.kind === "ambisonic" ? [] : loudspeakersOf(layout);
  }

  place(item: ObjectsItem, block: number): Placement {
    const shape = shapeAt(item.blocks, block);
    const source = convert(sourceAt(item, block, shape), this.conversion);
    let position = inRange(offsetPosition(source.position, item.positionOffset));
    if (shape.screenRef) position = this.#screen.scale(position, item.referenceScreen);
    position = this.#screen.lockToEdges(position, shape.screenEdgeLock);
    for (const move of this.moves) position = move(position, item);
    const exclusion = this.#exclusionOf(shape, "X" in position);
    const allowed = "X" in position ? exclusion?.allowed : undefined;
    if (shape.channelLock?.value) {
      const candidates = allowed?.map((speaker) => at(this.#speakers, speaker)) ?? this.#speakers;
      position = lockToChannel(position, candidates, shape.channelLock.maxDistance);
    }
    const centre = { position, width: source.width, height: source.height, depth: source.depth, allowed };
    return { centre, diverged: diverge(centre, shape, item), exclusion };
  }

  #exclusionOf(shape: BlockShape, cartesian: boolean): Exclusion | undefined {
    if (!shape.zoneExclusion) return undefined;
    if (!this.#exclusions.has(shape)) {
      this.#exclusions.set(
        shape,
        findExclusion(this.#speakers, shape.zoneExclusion.zones, cartesian && this.layout.kind !== "free"),
      );
    }
    return this.#exclusions.get(shape);
  }
}
