import { constants } from "node:os";
import type { Command } from "@commander-js/extra-typings";
import { queueRunner } from "../deliver/batch/queue-runner.js";
import { type BatchResult, type JobReport, type Runner, runBatch } from "../deliver/batch/run-batch.js";
import { RENDER_FILE_OPTIONS } from "../deliver/node/options.js";
import { describeFinding, printable } from "../findings/describe.js";
import { invalidOption } from "../findings/finding.js";
import { EXIT, handleInterrupt } from "./exit.js";
import { printFfmpegHint } from "./ffmpeg-hint.js";
import { addFlags } from "./flags.js";
import { printJob, queueOption } from "./job-lines.js";
import { clearProgress, printFindings, printJson, printMessage, printResult } from "./print.js";
import { startProgress } from "./progress-bar.js";

function summaryLine({ jobs, summary, errors }: BatchResult): string {
  const counts = [
    summary.pending > 0 ? `${summary.pending} to do` : `${summary.done} done`,
    `${summary.skipped} skipped`,
    `${summary.failed} failed`,
    ...(summary.limitsMissed > 0 ? [`${summary.limitsMissed} missed a limit`] : []),
  ];
  const unmatched = errors.length > 0 ? `; ${errors.length} of the masters' patterns matched nothing` : "";
  return `${jobs.length} ${jobs.length === 1 ? "job" : "jobs"}: ${counts.join(", ")}${unmatched}`;
}

/** On a signal, the jobs that no worker has begun are taken back first. */
function interruptibleQueue(url: string, root: string | undefined): Runner {
  return async (...batch) => {
    const stop = new AbortController();
    let exitCode = 0;
    handleInterrupt((signal) => {
      if (stop.signal.aborted) return false;
      exitCode = 128 + constants.signals[signal];
      stop.abort();
      return true;
    });
    try {
      await queueRunner(url, { root, signal: stop.signal, onNotice: printMessage })(...batch);
    } catch (error) {
      if (error !== stop.signal.reason) throw error;
      printMessage(
        describeFinding({ code: "interrupted", message: "the jobs that no worker has begun are taken back" }),
      );
      process.exit(exitCode);
    }
  };
}

export function define(command: Command): void {
  const running = addFlags(command, { threads: RENDER_FILE_OPTIONS.threads });
  command
    .argument("<jobs>", "a YAML or JSON file of masters and deliverables")
    .option("--force", "render again what is already done")
    .option("--dry-run", "show what would be done, and write nothing")
    .addOption(queueOption("hand the jobs to the workers of this queue"))
    .option("--root <folder>", "with --queue, this machine's path to the workers' root")
    .option("--json", "print the result as JSON")
    .option("-q, --quiet", "print only errors")
    .action(async (path, { queue, root, json, quiet = false, ...options }) => {
      if (root !== undefined && queue === undefined) throw invalidOption("--root applies only with --queue");
      const showsBar = !quiet && queue === undefined;
      let showProgress = showsBar ? startProgress() : undefined;
      const onJob = (job: JobReport) => {
        printJob(job.status, `${job.master} → ${job.deliverable}`, job, quiet);
        if (job.status === "pending" && !quiet)
          for (const file of job.files) printMessage(printable(`        ${file}`));
        if (showsBar) showProgress = startProgress();
      };
      const runner = queue === undefined ? undefined : interruptibleQueue(queue, root);
      const result = await runBatch(path, {
        ...options,
        ...running(),
        runner,
        onJob,
        onProgress: (share, count) => showProgress?.(share, count),
      });
      clearProgress();
      printFindings([...(quiet ? [] : result.warnings), ...result.errors]);
      if (!quiet) printFfmpegHint(result.jobs.flatMap(({ status, outputs }) => (status === "done" ? outputs : [])));
      if (json) printJson(result);
      else if (!quiet) printResult(summaryLine(result));
      if (result.summary.failed + result.errors.length > 0) process.exitCode = EXIT.failed;
      else if (result.summary.limitsMissed > 0) process.exitCode = EXIT.limitMissed;
    });
}
