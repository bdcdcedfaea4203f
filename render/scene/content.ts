// What is to be heard: selection, then the user's own choices.

import { COLUMN, ROW_LENGTH, shapeAt } from "../../adm/model/block-table.js";
import { canonicalId } from "../../adm/model/ids.js";
import type { Item, ObjectsItem } from "../../adm/select/item.js";
import { offsetPosition } from "../../adm/select/object-state.js";
import { SELECTION_OPTIONS, type Selectable, selectItemsWithLog } from "../../adm/select/select-items.js";
import { PeriphonError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import type { Layout } from "../../layouts/layout.js";
import { between, decibels, mappingOf } from "../../settings/kinds.js";
import { type Options, option } from "../../settings/option.js";
import { looseName } from "../../settings/text.js";
import { orderOf } from "../ambisonics/harmonics.js";
import { fromDecibels } from "../dsp/gain-vector.js";
import { decayProblem } from "../effects/decay-time.js";
import { createRotator, type Rotator } from "../effects/rotation.js";
import { inMetres, Shoebox } from "../effects/shoebox.js";
import { hasLfe } from "./bed-panner.js";
import { warnOfFarObjects } from "./far-objects.js";
import { sceneLayoutOf, warnOfHeadphoneLosses } from "./headphone-routes.js";
import type { SceneSettings } from "./settings.js";

const gain = decibels(-Infinity, 120);

export const CONTENT_OPTIONS = {
  ...SELECTION_OPTIONS,
  importance: option(between(0, 10, true), {
    group: "Content",
    flag: "--importance <n>",
    help: "leave out objects, packs and blocks that are less important",
  }),
  objectGains: option(mappingOf(gain), {
    group: "Content",
    flag: "--object-gain <id or name=dB>",
    help: "change the level of an object or a content, and of all that it holds; -inf mutes",
  }),
  gainDb: option(gain, {
    group: "Level",
    flag: "--output-gain-db <dB>",
    aliases: ["output-gain", "gain-db", "gain"],
    help: "gain on the whole output",
  }),
};

export interface ContentOptions extends Options<typeof CONTENT_OPTIONS> {}

/** A name in another case or spacing counts only if nothing has it as it was typed. */
export function withObjectGains(items: readonly Item[], gains: Readonly<Record<string, number>>): readonly Item[] {
  return Object.entries(gains).reduce((current, [key, level]) => {
    const exactly = ({ content, objects }: Item) =>
      [content, ...objects].some((above) => above?.id === canonicalId(key) || above?.name === key);
    const loosely = ({ content, objects }: Item) =>
      [content, ...objects].some(
        (above) => above && [above.id, above.name ?? above.id].map(looseName).includes(looseName(key)),
      );
    const under = current.some(exactly) ? exactly : loosely;
    if (!current.some(under)) {
      throw new PeriphonError({
        code: "object-unknown",
        element: key,
        message: "no object or content with this ID or name is part of the render",
        remedy: "Run periphon render --list to see what is.",
      });
    }
    return current.map((item) => (under(item) ? { ...item, gain: item.gain * fromDecibels(level) } : item));
  }, items);
}

export function chooseItems(master: Selectable, options: ContentOptions, log: FindingLog): readonly Item[] {
  const { importance = 0, objectGains = {} } = options;
  const selected = withObjectGains(selectItemsWithLog(master, options, log), objectGains);
  const items = selected.filter((item) => item.importance >= importance);
  if (items.some((item) => item.type === "HOA" || item.blocks.length > 0)) return items;
  throw new PeriphonError({
    code: "nothing-to-render",
    message:
      items.length < selected.length
        ? `nothing has an importance of ${importance} or more`
        : "the programme leads to no channel with a block, so the output would be silent",
    remedy:
      items.length < selected.length ? "Ask for a lower importance." : "Run periphon info to see what the file holds.",
  });
}

function leavesRoom(item: ObjectsItem, room: Shoebox, rotate: Rotator | undefined): boolean {
  const { rows, length } = item.blocks;
  for (let block = 0; block < length; block++) {
    const [first = 0, second = 0, third = 0] = rows.subarray(block * ROW_LENGTH + COLUMN.position);
    const polar = shapeAt(item.blocks, block).system === "polar";
    const position = polar ? { azimuth: first, elevation: second, distance: third } : { X: first, Y: second, Z: third };
    const metres = inMetres(offsetPosition(position, item.positionOffset), item);
    if (room.shrinkToFit(rotate ? rotate(metres) : metres) < 1) return true;
  }
  return false;
}

function warnOfRoom(items: readonly Item[], room: Shoebox, log: FindingLog): void {
  const problem = items.some(({ type }) => type === "Objects")
    ? decayProblem(room)
    : {
        code: "room-unused",
        message: "the room has no effect, since only objects play in it and the render has none",
        remedy: "Leave the room out.",
      };
  if (problem) log.warn(problem);
}

/** Those where a loss of the LFE may surprise. In stereo it is the rule, and headphones have their own warning. */
function layoutsWithoutLfe(layouts: readonly Layout[]): string[] {
  const names = layouts.flatMap(({ kind, name, channels }) => {
    if (kind === "ambisonic") return "Ambisonics";
    return kind === "room" && !channels.some(({ lfe }) => lfe) ? name : [];
  });
  return [...new Set(names)];
}

/** Warns of what the layouts and settings cannot do justice to. */
export function warnOfLosses(
  items: readonly Item[],
  layouts: readonly Layout[],
  settings: SceneSettings & ContentOptions,
  log: FindingLog,
): void {
  const room = settings.room && new Shoebox(settings.room);
  const rotate = settings.rotate && createRotator(settings.rotate);
  const scenes = layouts.map(sceneLayoutOf);
  const withoutLfe = layoutsWithoutLfe(layouts);
  const lowest = Math.min(
    ...scenes.flatMap(({ kind, channels }) => (kind === "ambisonic" ? orderOf(channels.length - 1) : [])),
  );
  if (room) warnOfRoom(items, room, log);
  warnOfFarObjects(items, scenes, settings, log);
  warnOfHeadphoneLosses(items, layouts, settings, log);
  for (const item of items) {
    if (room && item.type === "Objects" && leavesRoom(item, room, rotate)) {
      log.warn({
        code: "source-outside-room",
        element: item.objects.at(-1)?.id ?? item.id,
        message: "the object lies outside the room, so it is brought inside along its direction",
        remedy: "Choose a larger room, or a smaller absoluteDistance.",
      });
    }
    if (withoutLfe.length > 0 && hasLfe(item)) {
      log.warn({
        code: "lfe-dropped",
        element: item.id,
        message: `${new Intl.ListFormat("en-GB").format(withoutLfe)} ${withoutLfe.length > 1 ? "have" : "has"} no LFE channel, so this one is left out`,
        remedy: "Deliver it separately, if it matters.",
      });
    }
    if (item.type === "HOA" && item.components.some(({ order }) => order > lowest)) {
      log.warn({
        code: "hoa-order-dropped",
        element: item.id,
        message: `its orders above ${lowest} are left out`,
        remedy: "Choose a higher order of output to keep them.",
      });
    }
  }
}
