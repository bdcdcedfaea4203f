// The outputs of a finished render, as the QC page lists them.
import type { Master } from "../../adm/master/master.js";
import { at } from "../../findings/expect.js";
import { channelFileLabel } from "../../layouts/channel-order.js";
import { layoutTitle } from "../../layouts/familiar-names.js";
import { channelsByOutput } from "../../render/scene/output-stage.js";
import type { Delivery } from "../job/delivery.js";
import { wholeMixOf } from "../job/level-plan.js";
import type { DeliveryOptions } from "../job/options.js";
import type { OutputReport, RenderResult } from "../job/result-schema.js";
import type { MixTotals, Totals } from "../job/totals.js";
import type { Loudness } from "../loudness/loudness-totals.js";
import type { ChannelPeaks } from "./peak-chart.js";

export interface FinishedRender {
  readonly master: Master;
  readonly options: DeliveryOptions & { readonly sofa?: string | undefined };
  readonly delivery: Delivery;
  readonly totals: Totals;
  readonly result: RenderResult;
}

/** A mix or a stem, which is one file or, split, several. The mix of stems may be judged without being written. */
export interface Mix extends Pick<OutputReport, "gainDb" | "limiter" | "target"> {
  readonly id: string;
  readonly title: string;
  readonly place: string;
  readonly totals: MixTotals;
  readonly loudness: Loudness | undefined;
  readonly channels: readonly ChannelPeaks[];
  /** `undefined` if it is not written. */
  readonly clipped: number | undefined;
}

function placeOf(files: readonly OutputReport[]): string {
  const [first] = files;
  if (!first) return "not written";
  return files.length > 1 ? `${first.path} and ${files.length - 1} more` : first.path.replace(/^-$/, "a stream");
}

export function mixesOf({ delivery: { plan, files, items }, totals, result }: FinishedRender): Mix[] {
  const mixes = plan.mixes.flatMap(({ layout, routing, isDialogueProbe, items: own }, index) => {
    if (isDialogueProbe) return [];
    const measured = at(totals.mixes, index);
    const written = files.filter(({ mix }) => mix === index).map(({ sink }) => at(result.outputs, sink));
    const sibling = files.find(({ mix }) => at(plan.mixes, mix).layout === layout);
    const { gainDb, limiter, target } = at(result.outputs, sibling?.sink ?? 0);
    const truePeaks = measured.loudness?.truePeaks() ?? [];
    const channels = channelsByOutput(routing).map((channel, output): ChannelPeaks => {
      const name = layout.channels[channel ?? -1]?.name ?? "unused";
      const peak = at(measured.peaks, output);
      return {
        names: [...new Set([channel === undefined ? name : channelFileLabel(layout, channel), name])],
        sample: peak > 0 ? 20 * Math.log10(peak) : null,
        truePeak: truePeaks[output] ?? null,
        clipped: written.length > 0 && at(measured.clipped, output) > 0,
      };
    });
    const stem = written.length > 0 ? at(written, 0).stem : "mix";
    const mix = {
      title: stem === null ? layoutTitle(layout.name) : `${layoutTitle(layout.name)}, ${stem}`,
      place: placeOf(written),
      totals: measured,
      loudness: measured.loudness?.result(),
      channels,
      clipped: written.length > 0 ? measured.clipped.reduce((sum, count) => sum + count, 0) : undefined,
      gainDb,
      ...(own === items && index === wholeMixOf(plan, layout) && { limiter, target }),
    };
    return { mix, order: wholeMixOf(plan, layout) };
  });
  return mixes.sort((a, b) => a.order - b.order).map(({ mix }, index) => ({ ...mix, id: `mix-${index + 1}` }));
}
