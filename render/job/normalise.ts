// Loudness normalisation: a first pass measures each layout's whole mix, and its stems all take that mix's gain.
import { at } from "../../findings/expect.js";
import { PeriphonError } from "../../findings/finding.js";
import { fromDecibels } from "../scene/content.js";
import type { Delivery } from "./delivery.js";
import type { RenderPlan } from "./plan.js";
import type { Totals } from "./totals.js";

export function measuringPlan({ plan, items }: Delivery): RenderPlan {
  const byLayout = new Map(plan.mixes.map((mix) => [mix.layout, { ...mix, items, gain: 1, files: [] }]));
  return { ...plan, mixes: [...byLayout.values()] };
}

export function normalisedPlan(
  plan: RenderPlan,
  measuring: RenderPlan,
  measured: Totals,
  loudness: number,
): RenderPlan {
  const mixes = plan.mixes.map((mix) => {
    const whole = at(
      measured.mixes,
      measuring.mixes.findIndex(({ layout }) => layout === mix.layout),
    );
    const integrated = whole.loudness?.result().integrated ?? null;
    if (integrated !== null) return { ...mix, gain: fromDecibels(loudness - integrated) };
    throw new PeriphonError({
      code: "normalise-silent",
      element: mix.layout.name,
      message: "the mix has no integrated loudness to normalise: it is silent, under −70 LUFS, or shorter than 400 ms",
      remedy: "Render it without normalising.",
    });
  });
  return { ...plan, mixes };
}
