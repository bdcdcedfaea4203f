// Which way each block takes to the ears, and what headphones cannot do justice to.
import type { Item } from "../../adm/select/item.js";
import { DRY_DB, headphoneVirtualiseOf } from "../../adm/xml/headphone-virtualise.js";
import type { FindingLog } from "../../findings/log.js";
import type { Layout } from "../../layouts/layout.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { HIGHEST_ORDER } from "../binaural/head.js";
import { hasLfe, isLfe } from "./bed-panner.js";
import type { SceneSettings } from "./settings.js";
import type { BlockSettings } from "./voice-context.js";

/** The layout that a block is rendered to on its way, `lfe` for none; and whether it ignores rotation. */
export interface Route {
  readonly via: "lfe" | "0+2+0" | `ambix:${number}`;
  readonly headLocked: boolean;
}

export const SCENE_BUS = `ambix:${HIGHEST_ORDER}` as const;

/** The layout in which a target's objects are placed. */
export const sceneLayoutOf = (layout: Layout): Layout =>
  layout.kind === "binaural" ? { ...getLayout(SCENE_BUS), screen: layout.screen } : layout;

function settingsOf(item: Item): readonly BlockSettings[] {
  if (item.type === "HOA") return item.components.flatMap(({ blocks }) => blocks);
  return item.type === "Objects" ? item.blocks.shapes : item.blocks;
}

/** The filters of the highest order would dull HOA of a lower one, so that keeps its own. */
function busOf(item: Item): Route["via"] {
  if (item.type !== "HOA") return SCENE_BUS;
  return `ambix:${Math.min(HIGHEST_ORDER, Math.max(1, ...item.components.map(({ order }) => order)))}`;
}

export function routesOf(item: Item): Map<BlockSettings, Route> {
  const bus = busOf(item);
  const routeOf = (block: BlockSettings): Route => ({
    via: headphoneVirtualiseOf(block).bypass ? "0+2+0" : bus,
    headLocked: block.headLocked ?? item.headLocked ?? false,
  });
  if (item.type !== "DirectSpeakers") return new Map(settingsOf(item).map((block) => [block, routeOf(block)]));
  return new Map(
    item.blocks.map((block) => {
      if (item.ear) return [block, { via: "0+2+0", headLocked: true }];
      return [block, isLfe(item, block) ? { via: "lfe", headLocked: true } : routeOf(block)];
    }),
  );
}

function warnOfIgnoredSettings(item: Item, log: FindingLog): void {
  const settings = settingsOf(item).map(headphoneVirtualiseOf);
  const warn = (message: string, remedy: string) =>
    log.warn({ code: "headphone-setting-ignored", element: item.id, message, remedy });
  const unreadable = settings.find((setting) => setting.unreadable)?.unreadable;
  if (unreadable)
    warn(`headphoneVirtualise has a ${unreadable} that cannot be read`, "Give bypass as 0 or 1, and DRR in decibels.");
  if (settings.some(({ bypass, directToReverberantDb }) => !bypass && directToReverberantDb < DRY_DB))
    warn("headphoneVirtualise asks for reverberation by its DRR, which is not rendered", "Add a room with --room.");
}

export function warnOfHeadphoneLosses(
  items: readonly Item[],
  layouts: readonly Layout[],
  { head, lfeGainDb }: SceneSettings,
  log: FindingLog,
): void {
  // Selection warns of this before any layout is known.
  if (layouts.every(({ kind }) => kind === "binaural")) log.withdraw("binaural-on-loudspeakers");
  if (!layouts.some(({ kind }) => kind === "binaural")) {
    if (head) warnOfUnused("a SOFA head", log);
    if (lfeGainDb !== undefined) warnOfUnused("the LFE gain", log);
    return;
  }
  for (const warning of head?.warnings ?? []) log.warn(warning);
  for (const item of items) {
    warnOfIgnoredSettings(item, log);
    if (lfeGainDb === undefined && hasLfe(item)) {
      const remedy = "Add it to both ears with --lfe-gain 0, or 10 for the level that a cinema plays it at.";
      log.warn({ code: "lfe-dropped", element: item.id, message: "binaural output leaves the LFE out", remedy });
    }
  }
}

export function warnOfUnused(option: string, log: FindingLog): void {
  log.warn({
    code: "headphone-option-unused",
    message: `${option} has no effect, since no layout is binaural`,
    remedy: "Add -s binaural, or leave it out.",
  });
}
