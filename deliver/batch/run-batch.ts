import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { type Finding, PeriphonError } from "../../findings/finding.js";
import { FindingLog } from "../../findings/log.js";
import { failure, type Outcome, type RunOptions, runJob } from "./job.js";
import { readJobFile } from "./job-file.js";
import { type PlannedJob, planBatch } from "./plan.js";
import { Records } from "./records.js";

export interface JobReport extends Outcome {
  readonly master: string;
  readonly deliverable: string;
  /** Only a dry run leaves a job `pending`. */
  readonly status: "done" | "skipped" | "failed" | "pending";
  readonly files: readonly string[];
}

export interface BatchResult {
  readonly version: 1;
  /** Absolute. Every other path is relative to it. */
  readonly folder: string;
  readonly jobs: readonly JobReport[];
  readonly summary: Readonly<Record<JobReport["status"] | "limitsMissed", number>>;
  /** Those that belong to no job. */
  readonly errors: readonly Finding[];
  readonly warnings: readonly Finding[];
}

/** Runs jobs somewhere, and calls `finish` for each as it ends. */
export type Runner = (
  jobs: readonly PlannedJob[],
  folder: string,
  finish: (job: PlannedJob, outcome: Outcome) => Promise<void>,
) => Promise<void>;

export interface BatchOptions extends Pick<RunOptions, "threads" | "onProgress"> {
  readonly force?: boolean | undefined;
  readonly dryRun?: boolean | undefined;
  /** By default the jobs run in this process, one after another. */
  readonly runner?: Runner | undefined;
  readonly onJob?: ((report: JobReport) => void) | undefined;
}

const NOT_RUN: Outcome = { outputs: [], warnings: [], limitsMissed: [], error: null };

/** A worker with the wrong root could succeed somewhere else. */
function verified(outcome: Outcome, files: readonly string[], folder: string): Outcome {
  const missing = outcome.error ? undefined : files.find((file) => !existsSync(resolve(folder, file)));
  if (missing === undefined) return outcome;
  const message = "the job ended well, but its output is not here";
  const remedy = "Check that every worker's --root is this storage.";
  return failure(new PeriphonError({ code: "output-missing", element: missing, message, remedy }));
}

export async function runBatch(path: string, options: BatchOptions = {}): Promise<BatchResult> {
  const { force = false, dryRun, threads, onProgress, onJob } = options;
  const log = new FindingLog();
  const file = await readJobFile(path, log);
  const { folder } = file;
  const records = new Records(path, log);
  const { planned, errors } = await planBatch(path, file, records, force, log);
  const reports = new Map<PlannedJob, JobReport>();
  const report = (entry: PlannedJob, status: JobReport["status"], outcome: Outcome) => {
    const { master, deliverable } = entry.job;
    const state = outcome.error ? { status: "failed" as const, files: [] } : { status, files: entry.files };
    const finished = { master, deliverable, ...state, ...outcome };
    reports.set(entry, finished);
    onJob?.(finished);
  };
  const finish = async (entry: PlannedJob, reported: Outcome) => {
    const outcome = verified(reported, entry.files, folder);
    if (!outcome.error) await records.finish(entry.job, entry.fingerprint, entry.files, outcome);
    report(entry, "done", outcome);
  };
  const runHere: Runner = async (jobs) => {
    for (const entry of jobs) await finish(entry, await runJob(entry.job, folder, { threads, onProgress }));
  };

  const due = planned.filter(({ outcome }) => !outcome);
  for (const entry of planned) if (entry.outcome) report(entry, "skipped", entry.outcome);
  for (const entry of due) {
    if (dryRun) report(entry, "pending", NOT_RUN);
    else await records.claim(entry.job, entry.files);
  }
  if (!dryRun && due.length > 0) await (options.runner ?? runHere)(due, folder, finish);

  const jobs = planned.flatMap((entry) => reports.get(entry) ?? []);
  const count = (wanted: JobReport["status"]) => jobs.filter(({ status }) => status === wanted).length;
  const summary = {
    done: count("done"),
    skipped: count("skipped"),
    failed: count("failed"),
    pending: count("pending"),
    limitsMissed: jobs.filter(({ limitsMissed }) => limitsMissed.length > 0).length,
  };
  return { version: 1, folder, jobs, summary, errors, warnings: log.findings };
}
