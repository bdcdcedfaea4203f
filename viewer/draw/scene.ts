// What the room shows at one moment, for both of its views.
import { COLUMN, ROW_LENGTH, shapeAt } from "../../adm/model/block-table.js";
import type { Item, ObjectsItem } from "../../adm/select/item.js";
import { objectStateAt } from "../../adm/select/object-state.js";
import { channelFileLabel } from "../../layouts/channel-order.js";
import type { Vector } from "../../layouts/geometry.js";
import { hasLoudspeakers, type Layout } from "../../layouts/layout.js";
import { gainOf, type Row } from "../state/content-tree.js";
import { shareOf } from "../state/meters.js";
import type { Session } from "../state/session.js";
import { type Speaker, speakerPosition } from "./figures.js";
import { positionOf, type ShownObject } from "./objects.js";
import { hueOf, type Palette } from "./palette.js";
import type { RoomShape } from "./room.js";

export interface Scene {
  readonly shape: RoomShape;
  readonly speakers: readonly Speaker[];
  readonly objects: readonly (ShownObject & { readonly row: Row; readonly name: string })[];
  readonly headYaw: number;
  readonly onHeadphones: boolean;
}

/** More objects than this are a crowd. */
export const FEW_OBJECTS = 16;
const TRAIL_STEPS_PER_SECOND = 15;
const TRAIL_STEPS = { few: 18, crowd: 5 };
const USUAL_FLOOR = -0.34;

/** A loudspeaker's name as mixers know it, and its label in BS.2051 where that differs. */
export function speakerNames(layout: Layout, index: number): { name: string; label: string } {
  const [name, label = ""] = [channelFileLabel(layout, index), layout.channels[index]?.name];
  return { name, label: label === name ? "" : label };
}

function goesLow({ blocks }: ObjectsItem): boolean {
  for (let block = 0; block < blocks.length; block++) {
    const [, elevation = 0, Z = 0] = blocks.rows.subarray(block * ROW_LENGTH + COLUMN.position);
    if (shapeAt(blocks, block).system === "polar" ? elevation < -20 : Z < USUAL_FLOOR) return true;
  }
  return false;
}

const isRoomBed = (item: Item) => item.type === "DirectSpeakers" && "X" in (item.blocks[0]?.position ?? {});

const surveys = new WeakMap<readonly Item[], { objects: ObjectsItem[]; polar: number; low: boolean }>();

function survey(items: readonly Item[]) {
  let found = surveys.get(items);
  if (!found) {
    const objects = items.filter((item) => item.type === "Objects").filter(({ blocks }) => blocks.length > 0);
    const polar = objects.filter(({ blocks }) => shapeAt(blocks, 0).system === "polar").length;
    found = { objects, polar, low: objects.some(goesLow) };
    surveys.set(items, found);
  }
  return found;
}

/** Its points lie on a fixed grid of times, so that the trail does not shimmer. */
function trailOf(item: ObjectsItem, seconds: number, length: number): Vector[] {
  const trail: Vector[] = [];
  for (let step = Math.floor(seconds * TRAIL_STEPS_PER_SECOND); trail.length < length; step--) {
    const state = objectStateAt(item, step / TRAIL_STEPS_PER_SECOND);
    if (!state) break;
    trail.push(positionOf(state));
  }
  return trail;
}

/** The last frame stands for the end, where no block applies any more. */
export const secondsOf = ({ transport, clock }: Session): number =>
  Math.max(0, Math.min(transport.frame, transport.frameCount - 1)) / clock.sampleRate;

/** The linear peak of an item's tracks, after the gains of its blocks, its objects and the list. */
export function peakOf(session: Session, item: Item, blockGain: number): number {
  const inputs = item.type === "HOA" ? (item.components[0]?.inputs ?? []) : item.inputs;
  const peak = inputs.reduce((sum, { track, gain }) => sum + (session.meters.tracks[track] ?? 0) * Math.abs(gain), 0);
  return peak * Math.abs(blockGain) * gainOf(item, session.objectGains);
}

export function sceneOf(session: Session, palette: Palette): Scene {
  const { layout, meters, tree, selected, headYaw, onHeadphones } = session;
  const { objects, polar, low } = survey(session.items);
  const channels = hasLoudspeakers(layout) ? layout.channels : [];
  const cartesian = objects.length > 0 ? 2 * polar < objects.length : session.items.some(isRoomBed);
  const lowSpeakers = channels.some(({ lfe, real }) => !lfe && real.elevation < 0);
  const floor = low || (lowSpeakers && cartesian) ? -1 : lowSpeakers ? -0.6 : USUAL_FLOOR;
  const shape = { floor, cartesian, hasWalls: cartesian || polar < objects.length, hasSphere: polar > 0 || !cartesian };
  const seconds = secondsOf(session);
  const chosen = new Set(selected?.items);
  return {
    shape,
    headYaw,
    onHeadphones,
    speakers: channels.map((channel, index) => ({
      name: speakerNames(layout, index).name,
      position: speakerPosition(channel, shape),
      lfe: channel.lfe,
      level: shareOf(meters.feeds[index] ?? 0),
      clipped: (meters.holds[index]?.peak ?? 0) > 1,
    })),
    objects: objects.flatMap((item) => {
      const [state, row] = [objectStateAt(item, seconds), tree.rowOf.get(item)];
      if (!state || !row) return [];
      const inFocus = objects.length <= FEW_OBJECTS || (chosen.has(item) && chosen.size <= FEW_OBJECTS);
      return {
        row,
        state,
        name: row.name,
        position: positionOf(state),
        trail: trailOf(item, seconds, inFocus ? TRAIL_STEPS.few : TRAIL_STEPS.crowd),
        colour: hueOf(palette, row.hue),
        level: shareOf(peakOf(session, item, state.gain)),
        muted: gainOf(item, session.objectGains) * item.gain === 0,
        selected: chosen.has(item) && inFocus,
        weight: inFocus ? 1 : Math.max(0.35, Math.sqrt(FEW_OBJECTS / objects.length)),
      };
    }),
  };
}
