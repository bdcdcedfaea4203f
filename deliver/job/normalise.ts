// Loudness normalisation: a first pass measures each layout's whole mix, and its stems all take that mix's gain.
import { at } from "../../findings/expect.js";
import { PeriphonError } from "../../findings/finding.js";
import { fromDecibels } from "../../render/scene/content.js";
import type { Delivery } from "./delivery.js";
import type { MixPlan, RenderPlan } from "./plan.js";
import type { MixTotals, Totals } from "./totals.js";

export function measuringPlan({ plan, items }: Delivery): RenderPlan {
  const byLayout = new Map(plan.mixes.map((mix) => [mix.layout, { ...mix, items, gain: 1, files: [] }]));
  return { ...plan, mixes: [...byLayout.values()] };
}

function gainOf({ layout }: MixPlan, { loudness }: MixTotals, lufs: number): number {
  const gainDb = loudness?.gainToReach(lufs) ?? null;
  if (gainDb !== null) return fromDecibels(gainDb);
  throw new PeriphonError({
    code: "normalise-silent",
    element: layout.name,
    message: "the mix has no integrated loudness to normalise: it is silent, under −70 LUFS, or shorter than 400 ms",
    remedy: "Render it without normalising.",
  });
}

/** `measure` renders a plan that has no files. */
export async function normalisedPlan(
  delivery: Delivery,
  loudness: number,
  measure: (plan: RenderPlan) => Promise<Totals>,
): Promise<RenderPlan> {
  const { plan } = delivery;
  const wholes = measuringPlan(delivery);
  const totals = await measure(wholes);
  const gains = new Map(wholes.mixes.map((mix, index) => [mix.layout, gainOf(mix, at(totals.mixes, index), loudness)]));
  return { ...plan, mixes: plan.mixes.map((mix) => ({ ...mix, gain: gains.get(mix.layout) ?? 1 })) };
}
