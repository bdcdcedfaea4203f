// What `batch` and `worker` have in common.
import { Option } from "@commander-js/extra-typings";
import { foldUsualRepairs } from "../adm/profiles/usual-repairs.js";
import type { Outcome } from "../deliver/batch/job.js";
import { describeFinding, printable } from "../findings/describe.js";
import { printMessage } from "./print.js";

export const queueOption = (purpose: string) =>
  new Option("--queue <url>", `${purpose}: redis://[user:password@]host[:port][/database]`);

/** A line for the job, and its findings under it. `quiet` leaves only what went wrong. */
export function printJob(status: string, title: string, outcome: Outcome, quiet: boolean): void {
  const faults = [...outcome.limitsMissed, ...(outcome.error ? [outcome.error] : [])];
  if (quiet && faults.length === 0) return;
  printMessage(printable(`${status.padEnd(7)} ${title}`));
  const warnings = quiet || status === "skipped" ? [] : foldUsualRepairs(outcome.warnings);
  for (const finding of [...warnings, ...faults]) printMessage(`        ${describeFinding(finding)}`);
}
