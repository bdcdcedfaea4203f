// A mix for headphones is a few ordinary mixes, one for each route that its blocks take, summed at the ears.
import type { Item } from "../../adm/select/item.js";
import { at } from "../../findings/expect.js";
import type { Layout } from "../../layouts/layout.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { orderOf } from "../ambisonics/harmonics.js";
import { createBinauralMethod } from "../binaural/binaural-method.js";
import { builtInFilters } from "../binaural/built-in-head.js";
import { EarBank } from "../binaural/ear-bank.js";
import { HeadphoneGraph, type HeadphonePart } from "../binaural/headphone-graph.js";
import { resampleFilters } from "../binaural/resample.js";
import { fromDecibels } from "../dsp/gain-vector.js";
import type { SignalBank } from "../dsp/signal-bank.js";
import type { Rotator } from "../effects/rotation.js";
import type { Workspace } from "../kernels/workspace.js";
import { buildGraph } from "./build-graph.js";
import { type Route, routesOf, SCENE_BUS } from "./headphone-routes.js";
import type { SceneSettings } from "./settings.js";
import { Target } from "./target.js";
import type { BlockSettings } from "./voice-context.js";

const keyOf = ({ via, headLocked }: Route) => `${via} ${headLocked}`;

interface Share {
  readonly route: Route;
  /** Channels share their blocks among the items that play them, so the blocks are kept by item. */
  readonly blocks: Map<Item, Set<BlockSettings>>;
}

function sharesOf(items: readonly Item[]): Share[] {
  const shares = new Map<string, Share>();
  for (const item of items) {
    for (const [block, route] of routesOf(item)) {
      const share: Share = shares.get(keyOf(route)) ?? { route, blocks: new Map() };
      share.blocks.set(item, (share.blocks.get(item) ?? new Set()).add(block));
      shares.set(keyOf(route), share);
    }
  }
  return [...shares.values()];
}

export class HeadphoneTarget {
  readonly #targets = new Map<string, { target: Target; headLocked: boolean }>();

  constructor(
    private readonly layout: Layout,
    private readonly settings: SceneSettings,
    readonly sampleRate: number,
  ) {}

  turn(rotator: Rotator | undefined): void {
    for (const { target, headLocked } of this.#targets.values()) if (!headLocked) target.turn(rotator);
  }

  buildGraph(workspace: Workspace, bank: SignalBank, items: readonly Item[], importance?: number): HeadphoneGraph {
    const { lfeGainDb } = this.settings;
    const parts = sharesOf(items).flatMap(({ route, blocks }): HeadphonePart[] => {
      const lfeGain = route.via === "lfe" ? Math.SQRT1_2 * fromDecibels(lfeGainDb ?? -Infinity) : undefined;
      if (lfeGain === 0) return [];
      const target = this.#targetFor(route);
      const graph = buildGraph(workspace, bank, target, [...blocks.keys()], importance, {
        plays: (item, block) => blocks.get(item)?.has(block) === true,
        bedGains: lfeGain === undefined ? undefined : Float64Array.of(lfeGain, lfeGain),
      });
      return [{ graph, bank: this.#earBank(workspace, target.layout) }];
    });
    return new HeadphoneGraph(workspace, parts);
  }

  #earBank(workspace: Workspace, { kind, channels }: Layout): EarBank | undefined {
    if (kind !== "ambisonic") return undefined;
    const [{ head }, order] = [this.settings, orderOf(channels.length - 1)];
    const filters = head ? at(head.filters, order - 1) : builtInFilters(order);
    return new EarBank(workspace, resampleFilters(filters, this.sampleRate));
  }

  #targetFor(route: Route): Target {
    const known = this.#targets.get(keyOf(route));
    if (known) return known.target;
    const { via, headLocked } = route;
    const layout = { ...getLayout(via === "lfe" ? "0+2+0" : via), screen: this.layout.screen };
    const settings = headLocked ? { ...this.settings, rotate: undefined } : this.settings;
    const target = new Target(
      layout,
      settings,
      this.sampleRate,
      via === SCENE_BUS ? createBinauralMethod(layout) : undefined,
    );
    this.#targets.set(keyOf(route), { target, headLocked });
    return target;
  }
}
