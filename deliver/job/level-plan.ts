// What limiting and targets add to a render: the limiter, and mixes that are rendered only to be listened to.
import { SAMPLE_BYTES } from "../../adm/bw64/audio-format.js";
import type { Master } from "../../adm/master/master.js";
import type { Item } from "../../adm/select/item.js";
import { invalidOption } from "../../findings/finding.js";
import type { Layout } from "../../layouts/layout.js";
import { fromDecibels } from "../../render/dsp/gain-vector.js";
import type { Delivery } from "./delivery.js";
import type { MixPlan, RenderPlan } from "./plan.js";

/** For what a moving gain adds to a peak, and for meters that look at other points between the samples. */
const MARGIN_DB = 0.02;
/** Rounding and dither move a sample by up to 1.5 steps, which an oversampler can make into this many. */
const MARGIN_STEPS = 5;

function linearCeiling(dbtp: number, { format }: RenderPlan): number {
  const step = format === "f32" ? 0 : 2 ** (1 - 8 * SAMPLE_BYTES[format]);
  const ceiling = fromDecibels(Math.min(dbtp, 0) - MARGIN_DB) - MARGIN_STEPS * step;
  if (ceiling > 0) return ceiling;
  throw invalidOption(`a ceiling of ${dbtp} dBTP is too low for ${format} samples`);
}

export function dialogueItems(items: readonly Item[], { document }: Master): Item[] {
  const ids = new Set(document.contents.filter(({ dialogue }) => dialogue?.value === 1).map(({ id }) => id));
  return items.filter(({ content }) => content && ids.has(content.id));
}

/** The place in the plan of a layout's whole mix, which comes before its stems wherever it is needed. */
export const wholeMixOf = ({ mixes }: RenderPlan, layout: Layout): number =>
  mixes.findIndex((mix) => mix.layout === layout);

/** −1 if there is none. */
export const dialogueMixOf = ({ mixes }: RenderPlan, layout: Layout): number =>
  mixes.findIndex((mix) => mix.layout === layout && mix.isDialogueProbe);

/** `lastFrame` is where the render would end if it were not trimmed. */
export function withLevelControl(delivery: Delivery, master: Master, lastFrame: number): Delivery {
  const { plan, items, files, aims } = delivery;
  const { target, goal, ceiling } = aims;
  if (!target && ceiling === undefined) return delivery;
  const firsts = plan.mixes.filter(({ layout }, index) => wholeMixOf(plan, layout) === index);
  const unwritten = (mix: MixPlan, own: readonly Item[]): MixPlan => ({ ...mix, items: own, files: [] });
  const wholes = firsts.filter((mix) => mix.items !== items).map((mix) => unwritten(mix, items));
  const dialogue = target?.estimatesDialogue ? dialogueItems(items, master) : [];
  const probes =
    dialogue.length > 0 ? firsts.map((mix) => ({ ...unwritten(mix, dialogue), isDialogueProbe: true })) : [];
  // A plain trim must give the samples of the whole render, so the limiter does not see its cuts. A normalised one has
  // a gain of its own in any case.
  const heard = goal ? { from: plan.start, to: plan.end } : { from: 0, to: lastFrame };
  const limiter = ceiling === undefined ? undefined : { ceiling: linearCeiling(ceiling, plan), ...heard };
  // A cut or a stem can pass the ceiling, which only the meter can tell.
  const canOvershoot = plan.start > 0 || plan.end < lastFrame || plan.mixes.some((mix) => mix.items !== items);
  return {
    ...delivery,
    files: files.map((file) => ({ ...file, mix: file.mix + wholes.length })),
    plan: {
      ...plan,
      mixes: [...wholes, ...plan.mixes, ...probes],
      limiter,
      metered: plan.metered || target !== undefined || canOvershoot,
    },
  };
}
