// Delivery specifications for loudness, and the verdict on a mix.
import type { Loudness } from "./loudness-totals.js";

export const TARGET_NAMES = ["ebu-r128", "ebu-r128-s1", "atsc-a85", "arib-tr-b32", "op-59", "atmos-music"] as const;
export type TargetName = (typeof TARGET_NAMES)[number];

/** Loudness is in LUFS, the tolerance in LU and the peak in dBTP. */
export interface TargetFigures {
  readonly loudness: number;
  /** Without one, `loudness` is an upper limit. */
  readonly tolerance?: number | undefined;
  readonly maxTruePeak: number;
  readonly maxShortTerm?: number | undefined;
}

interface Specification extends TargetFigures {
  readonly title: string;
  /** Whether a long programme is measured on its dialogue, or only commonly so. */
  readonly dialogue?: "rules" | "informs";
}

export const TARGETS: Readonly<Record<TargetName, Specification>> = {
  "ebu-r128": { title: "EBU R 128", loudness: -23, tolerance: 0.2, maxTruePeak: -1 },
  "ebu-r128-s1": { title: "EBU R 128 s1", loudness: -23, tolerance: 0.2, maxTruePeak: -1, maxShortTerm: -18 },
  "atsc-a85": { title: "ATSC A/85", loudness: -24, tolerance: 2, maxTruePeak: -2, dialogue: "rules" },
  "arib-tr-b32": { title: "ARIB TR-B32", loudness: -24, tolerance: 1, maxTruePeak: -1 },
  "op-59": { title: "Free TV OP-59", loudness: -24, tolerance: 1, maxTruePeak: -2, dialogue: "informs" },
  "atmos-music": { title: "Dolby Atmos Music", loudness: -18, maxTruePeak: -1 },
};

/** Adverts, trailers and promotions are no longer than this. */
const SHORT_FORM_SECONDS = 120;

export interface TargetChoice extends Partial<TargetFigures> {
  readonly name: TargetName;
  readonly form?: "long" | "short" | undefined;
}

/** A specification as it applies to one programme, with the user's own figures in place. */
export interface Target extends TargetFigures {
  readonly name: TargetName;
  /** Some figure is not the specification's. */
  readonly modified: boolean;
  readonly estimatesDialogue: boolean;
  /** The loudness clause is about dialogue, and so gets no verdict. */
  readonly restsOnDialogue: boolean;
}

export function resolveTarget(choice: TargetChoice, seconds: number): Target {
  const own = TARGETS[choice.name];
  const {
    loudness = own.loudness,
    tolerance = own.tolerance,
    maxTruePeak = own.maxTruePeak,
    maxShortTerm = own.maxShortTerm,
    form = seconds > SHORT_FORM_SECONDS ? "long" : "short",
  } = choice;
  const figures = { loudness, tolerance, maxTruePeak, maxShortTerm };
  return {
    ...figures,
    name: choice.name,
    modified: (["loudness", "tolerance", "maxTruePeak", "maxShortTerm"] as const).some(
      (figure) => figures[figure] !== own[figure],
    ),
    estimatesDialogue: own.dialogue !== undefined,
    restsOnDialogue: own.dialogue === "rules" && form === "long",
  };
}

export const CLAUSE_NAMES = ["integrated", "dialogue", "maxShortTerm", "truePeak"] as const;
export const VERDICTS = ["pass", "fail", "none"] as const;

export interface Clause {
  readonly clause: (typeof CLAUSE_NAMES)[number];
  readonly measured: number | null;
  readonly min: number | null;
  readonly max: number | null;
  readonly verdict: (typeof VERDICTS)[number];
  /** Why there is no verdict, or no figure. */
  readonly note: string | null;
}

export interface TargetReport {
  readonly name: TargetName;
  readonly modified: boolean;
  readonly verdict: Clause["verdict"];
  readonly clauses: Clause[];
}

/** So that −23 + 0.2 is written as −22.8. */
const tidy = (figure: number): number => Number(figure.toFixed(6));

function judged(clause: Clause["clause"], measured: number | null, min: number | null, max: number): Clause {
  const limits = { clause, measured, min, max };
  if (measured !== null)
    return { ...limits, verdict: measured >= (min ?? -Infinity) && measured <= max ? "pass" : "fail", note: null };
  if (clause === "truePeak") return { ...limits, verdict: "pass", note: "silent" };
  return { ...limits, verdict: min === null ? "none" : "fail", note: "too short or too quiet to measure" };
}

/** `dialogue` is the loudness of the contents that are marked as dialogue, if any are. */
export function judgeTarget(target: Target, mix: Loudness, dialogue: Loudness | undefined): TargetReport {
  const { name, modified, loudness, tolerance, maxShortTerm, restsOnDialogue } = target;
  const [min, max] = [tolerance === undefined ? null : tidy(loudness - tolerance), tidy(loudness + (tolerance ?? 0))];
  const unjudged = { min: null, max: null, verdict: "none" } as const;
  const integrated: Clause = restsOnDialogue
    ? { clause: "integrated", measured: mix.integrated, ...unjudged, note: "a long programme is measured on dialogue" }
    : judged("integrated", mix.integrated, min, max);
  const clauses = [integrated];
  if (restsOnDialogue || (target.estimatesDialogue && dialogue)) {
    const note = dialogue ? "an estimate, from the contents marked as dialogue" : "no content is marked as dialogue";
    const measured = dialogue?.integrated ?? null;
    clauses.push({ clause: "dialogue", measured, ...unjudged, ...(restsOnDialogue && { min, max }), note });
  }
  if (maxShortTerm !== undefined) clauses.push(judged("maxShortTerm", mix.maxShortTerm, null, maxShortTerm));
  clauses.push(judged("truePeak", mix.truePeak, null, target.maxTruePeak));
  const failed = clauses.some(({ verdict }) => verdict === "fail");
  return { name, modified, verdict: failed ? "fail" : integrated.verdict, clauses };
}
