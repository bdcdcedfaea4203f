// Hands a batch's jobs to the workers of a queue, and collects what they report.
import { realpathSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import type { Job as BullJob, Queue } from "bullmq";
import * as z from "zod/mini";
import { withFile } from "../../adm/node/system-error.js";
import { PeriphonError } from "../../findings/finding.js";
import { VERSION } from "../../findings/version.generated.js";
import { connect, QUEUE_NAME } from "./connection.js";
import { failure, type Outcome, outcomeSchema } from "./job.js";
import { relativeTo } from "./paths.js";
import type { QueuedJob } from "./queued-job.js";
import { digest } from "./records.js";
import type { Runner } from "./run-batch.js";

export interface QueueOptions {
  /** This machine's path to the folder that is the workers' root. */
  readonly root?: string | undefined;
  /** Takes back the jobs that no worker has begun, and ends the run. */
  readonly signal: AbortSignal;
  onNotice(text: string): void;
}

/** Polling misses nothing when the connection drops for a while, as events would. */
const POLL_MS = 200;
const POLLS_BETWEEN_HEAD_COUNTS = 10;
const KEPT_FOR_A_DAY = { age: 24 * 3600 };

function outcomeOf(job: BullJob | undefined): Outcome | undefined {
  if (job && !job.finishedOn) return undefined;
  const reported = z.safeParse(outcomeSchema, job?.returnvalue);
  if (reported.success) return reported.data;
  const cause = job ? job.failedReason || "its result cannot be read" : "it is no longer there";
  const remedy = "Look at the workers' messages, and run the batch again.";
  return failure(new PeriphonError({ code: "job-lost", message: `the queue gave the job up: ${cause}`, remedy }));
}

/** Redis lists the clients of all its databases. Some hosted servers list none, and get the benefit of the doubt. */
function hasWorker(queue: Queue, database: number): Promise<boolean> {
  return queue.getWorkers().then(
    (workers) => workers.some(({ db }) => db === undefined || Number(db) === database),
    () => true,
  );
}

export function queueRunner(url: string, { root, signal, onNotice }: QueueOptions): Runner {
  return async (jobs, jobFolder, finish) => {
    const real = (path: string) => withFile("read", path, () => realpathSync(path));
    const here = real(jobFolder);
    const folder = root === undefined ? here : relativeTo(real(root), here);
    const { bullmq, client, address, ask } = await connect(url);
    const queue = new bullmq.Queue(QUEUE_NAME, { connection: client });
    // A failure that matters also fails a request.
    queue.on("error", () => undefined);
    // A job that is still running from an earlier run of the batch has the same ID, so it is awaited and not doubled.
    const open = new Map(jobs.map((entry) => [`job-${digest(here, entry.job.id, entry.fingerprint)}`, entry]));
    try {
      for (const [jobId, { job }] of open) {
        const data: QueuedJob = { release: VERSION, folder, job };
        await ask(queue.remove(jobId));
        await ask(queue.add("render", data, { jobId, removeOnComplete: KEPT_FOR_A_DAY, removeOnFail: KEPT_FOR_A_DAY }));
      }
      for (let polls = 1, alone = false; open.size > 0 && !signal.aborted; polls++) {
        await setTimeout(POLL_MS);
        const unfinished = new Set(await ask(queue.getRanges(["waiting", "active"], 0, -1)));
        for (const [jobId, entry] of open) {
          const outcome = unfinished.has(jobId) ? undefined : outcomeOf(await ask(queue.getJob(jobId)));
          if (!outcome) continue;
          open.delete(jobId);
          await finish(entry, outcome);
        }
        if (polls % POLLS_BETWEEN_HEAD_COUNTS > 0 || open.size === 0) continue;
        const wasAlone: boolean = alone;
        alone = !(await ask(hasWorker(queue, client.options.db ?? 0)));
        if (alone && !wasAlone) onNotice(`waiting for a worker: none is connected to ${address}`);
      }
      for (const jobId of open.keys()) await ask(queue.remove(jobId));
      if (open.size > 0) signal.throwIfAborted();
    } finally {
      client.disconnect();
    }
  };
}
