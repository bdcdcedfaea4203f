// What the limiter did and what a target says, for a terminal.
import type { OutputReport } from "../deliver/job/result-schema.js";
import type { TargetReport } from "../deliver/loudness/targets.js";
import { describeClause, targetTitle, VERDICT_WORDS } from "../deliver/loudness/verdict-text.js";
import { layoutTitle } from "../layouts/familiar-names.js";
import { formatTable } from "./print.js";

export function verdictLines(report: TargetReport, subject = ""): string {
  const rows = report.clauses
    .map(describeClause)
    .map(({ title, measured, allowed, verdict, note }) => [`  ${title}`, measured, allowed, verdict, note]);
  return `${targetTitle(report)}${subject}: ${VERDICT_WORDS[report.verdict]}\n${formatTable(rows)}`;
}

function limiterLine(
  { ceiling, maxReductionDb, times, seconds }: NonNullable<OutputReport["limiter"]>,
  subject: string,
) {
  const often = `${times === 1 ? "once" : `${times} times`}, for ${seconds.toFixed(2)} s in all`;
  const work = times === 0 ? "never acted" : `acted ${often}, by up to ${maxReductionDb.toFixed(1)} dB`;
  return `Limiter at ${ceiling} dBTP${subject}: ${work}`;
}

/** Once for each layout, since its stems and split files share them. */
export function levelLines(outputs: readonly OutputReport[]): string[] {
  const lines = outputs.flatMap(({ layout, limiter, target }) => {
    const subject = outputs.length > 1 || outputs[0]?.stem ? `, the ${layoutTitle(layout)} mix` : "";
    return [...(limiter ? [limiterLine(limiter, subject)] : []), ...(target ? [verdictLines(target, subject)] : [])];
  });
  return [...new Set(lines)];
}
