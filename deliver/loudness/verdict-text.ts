// A verdict in words, for the terminal, the findings and the QC page.
import type { Finding } from "../../findings/finding.js";
import { type Clause, TARGETS, type TargetReport } from "./targets.js";

const CLAUSES: Readonly<Record<Clause["clause"], { title: string; unit: string; remedy?: string }>> = {
  integrated: { title: "Integrated loudness", unit: "LUFS", remedy: "Render with --conform to normalise it." },
  dialogue: { title: "Dialogue loudness", unit: "LUFS" },
  maxShortTerm: { title: "Max. short-term", unit: "LUFS", remedy: "Turn the loudest passage down in the mix." },
  truePeak: { title: "True peak", unit: "dBTP", remedy: "Render with --conform or --limit." },
};

export const VERDICT_WORDS = { pass: "PASS", fail: "FAIL", none: "no verdict" } as const;

export const targetTitle = ({ name, modified }: TargetReport): string =>
  TARGETS[name].title + (modified ? " (modified)" : "");

/** To a tenth, or as finely as it takes for a fail not to look like its limit. */
function measuredText({ clause, measured, min, max, verdict }: Clause): string {
  if (measured === null) return "none";
  const looksRight = (decimals: number) =>
    verdict !== "fail" || ![min, max].includes(Number(measured.toFixed(decimals)));
  return `${measured.toFixed([1, 2, 3].find(looksRight) ?? 4)} ${CLAUSES[clause].unit}`;
}

function allowedText({ min, max }: Clause): string {
  if (max === null) return "";
  return min === null ? `at most ${max}` : `${min} to ${max}`;
}

export const describeClause = (clause: Clause) => ({
  title: CLAUSES[clause.clause].title,
  measured: measuredText(clause),
  allowed: allowedText(clause),
  verdict: VERDICT_WORDS[clause.verdict],
  note: clause.note ?? "",
});

/** A finding for each clause that fails. `conformed` is set if normalising and limiting have been tried. */
export function missedClauses(report: TargetReport, element: string, conformed = false): Finding[] {
  return report.clauses
    .filter(({ verdict }) => verdict === "fail")
    .map((clause) => {
      const { title, measured, allowed, note } = describeClause(clause);
      const { unit, remedy } = CLAUSES[clause.clause];
      return {
        severity: "error",
        code: "target-missed",
        element,
        message: `${title.toLowerCase()} is ${note || measured}; ${targetTitle(report)} asks for ${allowed} ${unit}`,
        remedy: note || (conformed && clause.clause !== "maxShortTerm") ? undefined : remedy,
        count: 1,
      };
    });
}
