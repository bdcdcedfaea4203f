import { type ChannelOrder, orderChannels } from "../../layouts/channel-order.js";
import type { Layout, Wiring } from "../../layouts/layout.js";
import { GainList } from "../dsp/gain-list.js";
import { TermLists } from "../dsp/term-lists.js";
import { TILE_BYTES, type Workspace } from "../kernels/workspace.js";

/** Where each channel of a layout goes: a layout file's wiring, or a channel order. */
export interface Routing extends Wiring {
  /** The WAVE channel mask that is true of the outputs, or 0. */
  readonly mask: number;
}

export function routingOf(layout: Layout, order: ChannelOrder = "bs2051"): Routing {
  const { indices, mask } = orderChannels(layout, order);
  const routes = layout.channels.map((_, channel) => ({ output: indices.indexOf(channel), gain: 1 }));
  return { outputCount: routes.length, routes, ...layout.wiring, mask };
}

/** The layout channel that each output carries; the first, where several share it. */
export function channelsByOutput({ outputCount, routes }: Wiring): (number | undefined)[] {
  return Array.from({ length: outputCount }, (_, output) => {
    const channel = routes.findIndex((route) => route?.output === output);
    return channel < 0 ? undefined : channel;
  });
}

/** Applies the output gain and the routing, unless both would change nothing. */
export class OutputStage {
  readonly #mix: { gains: GainList; terms: TermLists; signals: number; tiles: number } | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly routing: Wiring,
    gain: number,
  ) {
    const { outputCount, routes } = routing;
    if (
      outputCount === routes.length &&
      routes.every((route, channel) => route?.output === channel && route.gain * gain === 1)
    )
      return;
    const gains = new GainList(workspace);
    for (const [channel, route] of routes.entries()) if (route) gains.add(channel, route.output, route.gain * gain);
    const terms = new TermLists(workspace, outputCount, routes.length);
    this.#mix = {
      gains,
      terms,
      signals: workspace.allocate(4 * routes.length),
      tiles: workspace.allocate(outputCount * TILE_BYTES),
    };
  }

  /** From the address of a tile of the layout's channels to that of the outputs. */
  apply(channels: number): number {
    if (!this.#mix) return channels;
    const { gains, terms, signals, tiles } = this.#mix;
    for (let channel = 0; channel < this.routing.routes.length; channel++) {
      this.workspace.i32[(signals >>> 2) + channel] = channels + channel * TILE_BYTES;
    }
    terms.add(gains, signals);
    terms.sum(0, this.routing.outputCount, tiles, TILE_BYTES, false);
    return tiles;
  }
}
