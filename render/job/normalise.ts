// Loudness normalisation: a first pass measures each layout's whole mix, and its stems all take that mix's gain.
import { at } from "../../findings/expect.js";
import { PeriphonError } from "../../findings/finding.js";
import { fromDecibels } from "../scene/content.js";
import type { Delivery } from "./delivery.js";
import type { MixPlan, RenderPlan } from "./plan.js";
import type { MixTotals, Totals } from "./totals.js";

export function measuringPlan({ plan, items }: Delivery): RenderPlan {
  const byLayout = new Map(plan.mixes.map((mix) => [mix.layout, { ...mix, items, gain: 1, files: [] }]));
  return { ...plan, mixes: [...byLayout.values()] };
}

/** LUFS. Under this, the gate at −70 LUFS hides passages that will count once the mix is louder. */
const NEAR_THE_GATE = -50;

function integratedOf({ layout }: MixPlan, { loudness }: MixTotals): number {
  const integrated = loudness?.result().integrated ?? null;
  if (integrated !== null) return integrated;
  throw new PeriphonError({
    code: "normalise-silent",
    element: layout.name,
    message: "the mix has no integrated loudness to normalise: it is silent, under −70 LUFS, or shorter than 400 ms",
    remedy: "Render it without normalising.",
  });
}

/** `measure` renders a plan that has no files. It is called again for a very quiet mix. */
export async function normalisedPlan(
  delivery: Delivery,
  loudness: number,
  measure: (plan: RenderPlan) => Promise<Totals>,
): Promise<RenderPlan> {
  const { plan } = delivery;
  const correct = async (wholes: readonly MixPlan[]) => {
    const totals = await measure({ ...plan, mixes: wholes });
    return wholes.map((mix, index) => {
      const integrated = integratedOf(mix, at(totals.mixes, index));
      return { ...mix, gain: mix.gain * fromDecibels(loudness - integrated) };
    });
  };
  const first = await correct(measuringPlan(delivery).mixes);
  const quiet = first.filter(({ gain }) => gain > fromDecibels(loudness - NEAR_THE_GATE));
  const again = quiet.length > 0 ? await correct(quiet) : [];
  const gains = new Map([...first, ...again].map(({ layout, gain }) => [layout, gain]));
  return { ...plan, mixes: plan.mixes.map((mix) => ({ ...mix, gain: gains.get(mix.layout) ?? 1 })) };
}
