// The head of the QC page: a verdict for each output and clause.
import { at } from "../../findings/expect.js";
import type { Finding } from "../../findings/finding.js";
import type { Clause } from "../loudness/targets.js";
import { describeClause, targetTitle, VERDICT_WORDS } from "../loudness/verdict-text.js";
import { counted, level, typeset } from "./format.js";
import { element, textElement } from "./markup.js";
import type { FinishedRender, Mix } from "./mixes.js";
import { cell, linkCell, SEVERITIES, table } from "./tables.js";

type Verdict = Clause["verdict"] | "warning";
const WORDS = { ...VERDICT_WORDS, warning: "WARNING" };

interface Judgement {
  readonly verdict: Verdict;
  readonly measured: string;
  readonly note?: string;
}

interface Column {
  readonly head: readonly [title: string, allowed: string];
  /** `undefined` where the clause is not about that output. */
  judge(mix: Mix): Judgement | undefined;
}

function targetColumns(mixes: readonly Mix[]): Column[] {
  const clauses = mixes.find(({ target }) => target)?.target?.clauses ?? [];
  return clauses.map((first, index) => ({
    head: [describeClause(first).title, typeset(describeClause(first).allowed)],
    judge: ({ target }) =>
      target && { ...describeClause(at(target.clauses, index)), verdict: at(target.clauses, index).verdict },
  }));
}

function peakColumn(title: string, limit: number | undefined, missed: Verdict): Column[] {
  if (limit === undefined) return [];
  const judge = ({ loudness }: Mix): Judgement => {
    const truePeak = loudness?.truePeak ?? -Infinity;
    return { verdict: truePeak > limit ? missed : "pass", measured: `${level(truePeak)} dBTP` };
  };
  return [{ head: [title, typeset(`at most ${limit}`)], judge }];
}

function columnsOf({ options, delivery: { aims }, result }: FinishedRender, mixes: readonly Mix[]): Column[] {
  const hasStems = result.outputs.some(({ stem }) => stem !== null);
  // A target's own true-peak clause covers every whole mix.
  const fileLimit = aims.target && !hasStems ? undefined : options.maxTruePeak;
  const ceiling = (aims.target && !hasStems) || fileLimit !== undefined ? undefined : aims.ceiling;
  const clipping = ({ clipped }: Mix): Judgement | undefined =>
    clipped === undefined
      ? undefined
      : {
          verdict: clipped === 0 ? "pass" : options.failOnOverload ? "fail" : "warning",
          measured: counted(clipped, "sample"),
        };
  return [
    ...targetColumns(mixes),
    ...peakColumn(aims.target ? "True peak of each file" : "True peak", fileLimit, "fail"),
    ...peakColumn("Limiter's ceiling", ceiling, "warning"),
    { head: ["Clipping", "none"], judge: clipping },
  ];
}

const badge = (verdict: Verdict): string => textElement("b", WORDS[verdict], { class: `badge ${verdict}` });

const judgementCell = (judgement: Judgement | undefined): string =>
  judgement
    ? element(
        "td",
        {},
        badge(judgement.verdict),
        textElement("span", ` ${typeset(judgement.measured)}`),
        judgement.note ? textElement("small", judgement.note) : "",
      )
    : cell("–");

/** A clause with no verdict leaves the output open only if it is the target's loudness. */
function overall(judgements: readonly (Judgement | undefined)[], { target }: Mix): Verdict {
  const has = (verdict: Verdict) => judgements.some((judgement) => judgement?.verdict === verdict);
  return has("fail") ? "fail" : has("warning") ? "warning" : (target?.verdict ?? "pass");
}

function countFindings(findings: readonly Finding[]): string {
  const counts = SEVERITIES.flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count > 0 ? counted(count, severity) : [];
  });
  return counts.join(", ") || "No findings";
}

export function drawVerdicts(render: FinishedRender, mixes: readonly Mix[], date: Date): string {
  const { limitsMissed, warnings } = render.result;
  const columns = columnsOf(render, mixes);
  const rows = mixes.map((mix) => {
    const judgements = columns.map(({ judge }) => judge(mix));
    return { mix, judgements, verdict: overall(judgements, mix) };
  });
  const target = mixes.find((mix) => mix.target)?.target;
  const worst = (["warning", "none"] as const).find((verdict) => rows.some((row) => row.verdict === verdict));
  const verdict = limitsMissed.length > 0 ? "fail" : (worst ?? "pass");
  const made = date.toISOString();
  const parts = [
    textElement("span", target ? targetTitle(target) : "No loudness target was given"),
    textElement("a", countFindings([...limitsMissed, ...warnings]), { href: "#findings" }),
    textElement("time", `${made.slice(0, 10)} ${made.slice(11, 16)} UTC`, { datetime: made }),
  ];
  const cells = rows.map(({ mix, judgements, verdict }) => [
    linkCell(mix.title, mix.id),
    element("td", {}, badge(verdict)),
    ...judgements.map(judgementCell),
  ]);
  return (
    element(
      "p",
      { class: `verdict ${verdict}` },
      textElement("strong", verdict === "pass" && !target ? "No limit missed" : WORDS[verdict]),
      ...parts,
    ) + table("verdicts", [["Output"], ["Verdict"], ...columns.map(({ head }) => head)], cells)
  );
}
