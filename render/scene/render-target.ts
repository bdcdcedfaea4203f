// Chooses the kind of target for a layout and its settings, behind one interface.
import type { Item } from "../../adm/select/item.js";
import type { Layout } from "../../layouts/layout.js";
import type { MixGraph } from "../dsp/graph.js";
import type { SignalBank } from "../dsp/signal-bank.js";
import type { Workspace } from "../kernels/workspace.js";
import { buildGraph } from "./build-graph.js";
import { downmixFor } from "./downmix.js";
import { HeadphoneTarget } from "./headphone-target.js";
import type { SceneSettings } from "./settings.js";
import { Target } from "./target.js";

/** Builds mixes to one layout of any kind. They share what has to be designed for it. */
export interface RenderTarget extends Pick<Target, "sampleRate" | "turn"> {
  /** The bank's lines must be allocated after this, and before the graph runs. */
  buildGraph(workspace: Workspace, bank: SignalBank, items: readonly Item[], importance?: number): MixGraph;
}

export function createRenderTarget(layout: Layout, settings: SceneSettings, sampleRate: number): RenderTarget {
  if (layout.kind === "binaural") return new HeadphoneTarget(layout, settings, sampleRate);
  const { from, ...downmix } = downmixFor(layout, settings);
  const target = new Target(from, { ...settings, ...downmix }, sampleRate);
  return {
    sampleRate,
    turn: (rotator) => target.turn(rotator),
    buildGraph: (workspace, bank, items, importance) => buildGraph(workspace, bank, target, items, importance),
  };
}
