// Loudness normalisation: a first pass measures each layout's whole mix, and its stems all take that mix's gain.
// Where a limiter then acts, further passes try gains until the limited mix has the loudness.
import { at } from "../../findings/expect.js";
import { type Finding, PeriphonError } from "../../findings/finding.js";
import type { Layout } from "../../layouts/layout.js";
import { fromDecibels } from "../../render/dsp/gain-vector.js";
import { bestTrial, CLOSE_ENOUGH_LU, nextGain, type Trial } from "../limiter/gain-search.js";
import type { LoudnessTotals } from "../loudness/loudness-totals.js";
import type { Delivery } from "./delivery.js";
import type { LoudnessGoal } from "./level-options.js";
import { dialogueMixOf, wholeMixOf } from "./level-plan.js";
import type { RenderPlan } from "./plan.js";
import type { Totals } from "./totals.js";

/** The limiter reads a peak little higher than the meter does, so one this far under the ceiling is left alone. */
const CLEAR_OF_CEILING_DB = 1;
/** The limiter is driven no harder than this, above the gain that would do without it. */
const MOST_DRIVE_DB = 40;
const MISSED_LU = 0.1;

/** Each layout's whole mix, and its dialogue if a target needs that, with no gain and no files. */
export function measuringPlan({ plan, items }: Delivery): RenderPlan {
  const mixes = plan.mixes.flatMap((mix, index) => {
    const unwritten = { ...mix, gain: 1, files: [] };
    return mix.isDialogueProbe ? unwritten : index === wholeMixOf(plan, mix.layout) ? { ...unwritten, items } : [];
  });
  return { ...plan, mixes, limiter: undefined };
}

/** Only the layouts that have a gain stay. */
const withGains = (plan: RenderPlan, gainsDb: ReadonlyMap<Layout, number>): RenderPlan => ({
  ...plan,
  mixes: plan.mixes.flatMap((mix) => {
    const gainDb = gainsDb.get(mix.layout);
    return gainDb === undefined ? [] : { ...mix, gain: fromDecibels(gainDb) };
  }),
});

function anchorOf(layout: Layout, { ofDialogue }: LoudnessGoal, plan: RenderPlan, { mixes }: Totals): LoudnessTotals {
  const candidates = [...(ofDialogue ? [dialogueMixOf(plan, layout)] : []), wholeMixOf(plan, layout)];
  const anchor = candidates
    .map((index) => mixes[index]?.loudness)
    .find((loudness) => loudness && loudness.result().integrated !== null);
  if (anchor) return anchor;
  throw new PeriphonError({
    code: "normalise-silent",
    element: layout.name,
    message: "the mix has no integrated loudness to normalise: it is silent, under −70 LUFS, or shorter than 400 ms",
    remedy: "Render it without normalising.",
  });
}

const unreached = (layout: Layout, lufs: number, { errorLu }: Trial): Finding => ({
  severity: "error",
  code: "loudness-unreached",
  element: layout.name,
  message: `under the limiter's ceiling the mix reaches ${(lufs + errorLu).toFixed(1)} LUFS, not ${lufs}`,
  remedy: "Ask for a lower loudness or a higher ceiling.",
  count: 1,
});

/** `measure` renders a plan that has no files. */
export async function normalisedPlan(
  delivery: Delivery,
  measure: (plan: RenderPlan) => Promise<Totals>,
): Promise<{ plan: RenderPlan; missed: Finding[] }> {
  const [{ limiter }, { goal }] = [delivery.plan, delivery.aims];
  if (!goal) return { plan: delivery.plan, missed: [] };
  // Under an upper limit, the whole of the search's leeway must lie below it.
  const lufs = goal.lufs - (goal.atMost ? CLOSE_ENOUGH_LU + 0.01 : 0);
  const wholes = measuringPlan(delivery);
  const unlimited = await measure(wholes);
  const gainsDb = new Map<Layout, number>();
  const searches = new Map<Layout, { trials: Trial[]; highestDb: number }>();
  for (const layout of new Set(wholes.mixes.map((mix) => mix.layout))) {
    const plain = anchorOf(layout, goal, wholes, unlimited).gainToReach(lufs) ?? 0;
    const highestDb = goal.atMost ? 0 : plain + MOST_DRIVE_DB;
    const truePeak = at(unlimited.mixes, wholeMixOf(wholes, layout)).loudness?.result().truePeak ?? -Infinity;
    gainsDb.set(layout, Math.min(plain, highestDb));
    if (limiter && plain < highestDb && fromDecibels(truePeak + plain + CLEAR_OF_CEILING_DB) > limiter.ceiling)
      searches.set(layout, { trials: [], highestDb });
  }

  const missed: Finding[] = [];
  while (searches.size > 0) {
    const plan = withGains({ ...wholes, limiter }, new Map([...gainsDb].filter(([layout]) => searches.has(layout))));
    const totals = await measure(plan);
    for (const [layout, { trials, highestDb }] of searches) {
      const integrated = anchorOf(layout, goal, plan, totals).result().integrated ?? -Infinity;
      trials.push({ gainDb: gainsDb.get(layout) ?? 0, errorLu: integrated - lufs });
      const [next, best] = [nextGain(trials, highestDb), bestTrial(trials)];
      gainsDb.set(layout, next ?? best.gainDb);
      if (next !== undefined) continue;
      searches.delete(layout);
      if (Math.abs(best.errorLu) > MISSED_LU && !goal.atMost) missed.push(unreached(layout, lufs, best));
    }
  }
  return { plan: withGains(delivery.plan, gainsDb), missed };
}
