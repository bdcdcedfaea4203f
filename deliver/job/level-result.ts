// What the limiter did and what the target says, for each output of a finished render.
import { at } from "../../findings/expect.js";
import type { Finding } from "../../findings/finding.js";
import { judgeTarget } from "../loudness/targets.js";
import { missedClauses } from "../loudness/verdict-text.js";
import { type Delivery, type DeliveryFile, timecodeAt } from "./delivery.js";
import { dialogueMixOf, wholeMixOf } from "./level-plan.js";
import type { OutputReport } from "./result-schema.js";
import type { Totals } from "./totals.js";

/** Limiting is heavy past this reduction, or when it takes off over 1 dB for more than this share of the time. */
const HEAVY_DB = 6;
const HEAVY_SHARE = 0.1;

/** A stem or a split file gets the figures of its layout's whole mix. */
export function reportLevel(
  file: DeliveryFile,
  { plan, aims: { target, ceiling } }: Delivery,
  totals: Totals,
): Pick<OutputReport, "limiter" | "target"> {
  const { layout } = at(plan.mixes, file.mix);
  const { loudness, reduction } = at(totals.mixes, wholeMixOf(plan, layout));
  const dialogue = totals.mixes[dialogueMixOf(plan, layout)]?.loudness?.result();
  return {
    ...(reduction && ceiling !== undefined && { limiter: { ceiling, ...reduction.result() } }),
    ...(target && loudness && { target: judgeTarget(target, loudness.result(), dialogue) }),
  };
}

function heavyLimiting({ limiter, frames, sampleRate }: OutputReport, element: string, delivery: Delivery): Finding[] {
  const share = ((limiter?.secondsOverOneDb ?? 0) * sampleRate) / frames;
  if (!limiter || (limiter.maxReductionDb <= HEAVY_DB && share <= HEAVY_SHARE)) return [];
  const place = timecodeAt(delivery, delivery.plan.start + (limiter.maxReductionAt ?? 0) * sampleRate);
  const deepest = `${limiter.maxReductionDb.toFixed(1)} dB, at ${place}`;
  const message = `the limiter took off up to ${deepest}, and over 1 dB for ${(100 * share).toFixed(1)}% of the time`;
  const remedy = "Listen to it. A lower level, or less dynamic range in the mix, needs less limiting.";
  return [{ severity: "warning", code: "limiting-heavy", element, message, remedy, count: 1 }];
}

function overCeiling({ path, stem, limiter, loudness, fileLoudness }: OutputReport): Finding[] {
  const truePeak = (fileLoudness ?? loudness)?.truePeak ?? -Infinity;
  if (!limiter || truePeak <= limiter.ceiling) return [];
  const [cause, remedy] =
    stem === null || stem === "mix"
      ? ["the trim cuts through loud sound", "Cut at a quieter place, or lower the ceiling."]
      : ["a stem takes the gains of its mix, in which it may be partly cancelled", "Lower the ceiling."];
  const message = `the true peak is ${truePeak.toFixed(2)} dBTP, above the limiter's ceiling: ${cause}`;
  return [{ severity: "warning", code: "ceiling-passed", element: path, message, remedy, count: 1 }];
}

/** A finding about a whole mix names its file if it is the only one of its layout, and otherwise the layout. */
export function judgeLevels(outputs: readonly OutputReport[], delivery: Delivery) {
  const { plan, files, aims } = delivery;
  const wholeOf = (file: DeliveryFile) => wholeMixOf(plan, at(plan.mixes, file.mix).layout);
  const layouts = [...new Set(files.map(wholeOf))].map((whole) => {
    const own = files.filter((file) => wholeOf(file) === whole);
    const output = at(outputs, at(own, 0).sink);
    return { output, element: own.length === 1 && output.stem === null ? output.path : output.layout };
  });
  const conformed = aims.goal !== undefined && aims.ceiling !== undefined;
  return {
    warnings: [
      ...layouts.flatMap(({ output, element }) => heavyLimiting(output, element, delivery)),
      ...outputs.flatMap(overCeiling),
    ],
    limitsMissed: layouts.flatMap(({ output: { target }, element }) =>
      target ? missedClauses(target, element, conformed) : [],
    ),
  };
}
