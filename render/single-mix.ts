// One master rendered to one layout, tile by tile: what the Renderer and the Player share.

import type { DolbySettings } from "../adm/bw64/dbmd.js";
import type { Item } from "../adm/select/item.js";
import type { Selectable } from "../adm/select/select-items.js";
import type { Finding } from "../findings/finding.js";
import { FindingLog } from "../findings/log.js";
import type { Layout } from "../layouts/layout.js";
import { getLayout } from "../layouts/named-layouts.js";
import { requireArgument } from "../settings/arguments.js";
import { between } from "../settings/kinds.js";
import { checkOptions, checkValue, type Options, required } from "../settings/option.js";
import { fromDecibels } from "./dsp/gain-vector.js";
import type { MixGraph } from "./dsp/graph.js";
import { SignalBank } from "./dsp/signal-bank.js";
import { Workspace } from "./kernels/workspace.js";
import { chooseDownmix } from "./scene/choose-downmix.js";
import { CONTENT_OPTIONS, chooseItems, warnOfLosses } from "./scene/content.js";
import { OutputStage, routingOf } from "./scene/output-stage.js";
import { createRenderTarget, type RenderTarget } from "./scene/render-target.js";
import { checkSceneSettings, layoutOrName, SCENE_OPTIONS } from "./scene/settings.js";

export const RENDERER_OPTIONS = {
  layout: required(layoutOrName, { group: "Target", help: "a layout, or its name" }),
  ...SCENE_OPTIONS,
  ...CONTENT_OPTIONS,
};

export interface RendererOptions extends Options<typeof RENDERER_OPTIONS> {}

/** What a renderer needs of a master; a host may build it without any file. */
export interface RendererInput extends Selectable {
  readonly format: { readonly channelCount: number; readonly sampleRate: number };
  readonly dolby?: DolbySettings | undefined;
}

export class SingleMix {
  readonly workspace = new Workspace();
  readonly layout: Layout;
  readonly outputCount: number;
  readonly findings: readonly Finding[];
  readonly items: readonly Item[];
  readonly target: RenderTarget;
  readonly bank: SignalBank;
  readonly graph: MixGraph;
  /** Tiles by which the output trails the input. */
  readonly latency: number;
  readonly #stage: OutputStage;

  /** `leaveObjectGains` is for a caller that applies them itself, so that what they mute can come back. */
  constructor(master: RendererInput, given: RendererOptions, { leaveObjectGains = false } = {}) {
    const log = new FindingLog();
    const options = checkOptions(RENDERER_OPTIONS, given, log);
    const layout = typeof options.layout === "string" ? getLayout(options.layout) : options.layout;
    checkSceneSettings(options, layout);
    requireArgument(
      master?.format !== undefined,
      "the master must be one that readMaster gives, or have its document, chna and format",
      master,
    );
    checkValue(between(1, 3_072_000, true).schema, master?.format?.sampleRate, "the master's sample rate");
    this.items = chooseItems(master, leaveObjectGains ? { ...options, objectGains: undefined } : options, log);
    warnOfLosses(this.items, [layout], options, log);
    const downmix = chooseDownmix(master, this.items, [layout], options, log);
    const routing = routingOf(layout);
    this.layout = layout;
    this.outputCount = routing.outputCount;
    this.findings = log.findings;
    this.bank = new SignalBank(this.workspace, master.format.channelCount);
    this.target = createRenderTarget(layout, { ...options, ...downmix }, master.format.sampleRate);
    this.graph = this.target.buildGraph(this.workspace, this.bank, this.items, options.importance);
    this.bank.allocateLines();
    this.#stage = new OutputStage(this.workspace, routing, fromDecibels(options.gainDb ?? 0));
    this.latency = this.bank.lookahead + this.graph.latency;
  }

  /**
   * Call once the bank holds the tile `newest`, in a run that began with `firstTile`. Returns the address of the
   * outputs' tile `newest − latency`, if that is part of the run.
   */
  advance(newest: number, firstTile = 0): number | undefined {
    this.bank.advance(newest);
    const mixed = newest - this.bank.lookahead;
    if (mixed >= firstTile) this.graph.process(mixed);
    const complete = newest - this.latency;
    return complete < firstTile ? undefined : this.#stage.apply(this.graph.output.address(complete));
  }
}
