// The side of a queue that takes jobs and renders them.
import { realpathSync, statSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { withFile } from "../../adm/node/system-error.js";
import { invalidOption, PeriphonError, type Problem } from "../../findings/finding.js";
import { parseAddress } from "./connection.js";
import type { Outcome } from "./job.js";
import type { FromQueue, ToQueue } from "./queue-messages.js";
import { runQueuedJob } from "./queued-job.js";

export interface WorkerOptions {
  readonly root: string;
  readonly threads?: number | undefined;
  /** Lets the job in hand finish, and takes no other. */
  readonly signal: AbortSignal;
  onReady(address: string, root: string): void;
  onJob(title: string, outcome: Outcome): void;
  /** Once for each time that the server or a job's lock is lost. The worker goes on. */
  onTrouble(problem: Problem): void;
}

const LOCK_LOST: Problem = {
  code: "lock-lost",
  message: "the lock on the job in hand lapsed, so the job goes back to the queue",
  remedy: "Check whether this worker was suspended, or cut off from the network, for 6 s.",
};

/** Takes jobs from the queue, one at a time, until the signal comes. */
export async function serveQueue(url: string, options: WorkerOptions): Promise<void> {
  const { threads, signal, onReady, onJob, onTrouble } = options;
  const root = withFile("read", options.root, () => realpathSync(options.root));
  if (!statSync(root).isDirectory()) throw invalidOption(`the root ${options.root} is not a folder`);
  const { address } = parseAddress(url);
  // The render stays on the main thread, where a signal can remove its unfinished files.
  const queue = new Worker(new URL("./queue-thread.cjs", import.meta.url), { workerData: url, execArgv: [] });
  const tell = (message: ToQueue) => queue.postMessage(message);
  let lock = new AbortController();

  async function work(data: unknown): Promise<void> {
    lock = new AbortController();
    const { title, outcome } = await runQueuedJob(data, { root, threads, signal: lock.signal });
    // Without the lock the job is another worker's, so this one has no outcome to give.
    if (!lock.signal.aborted) onJob(title, outcome);
    tell({ type: "outcome", outcome: lock.signal.aborted ? undefined : outcome });
  }

  function loseLock(): void {
    if (!lock.signal.aborted) onTrouble(LOCK_LOST);
    lock.abort();
  }

  if (signal.aborted) tell({ type: "stop" });
  signal.addEventListener("abort", () => tell({ type: "stop" }));
  try {
    await new Promise<void>((closed, fail) => {
      queue.on("error", fail).on("message", (message: FromQueue) => {
        if (message.type === "ready") onReady(address, root);
        else if (message.type === "job") work(message.data).catch(fail);
        else if (message.type === "lock-lost") loseLock();
        else if (message.type === "closed") closed();
        else if (message.type === "failed") fail(new PeriphonError(message.problem));
        else onTrouble({ ...message.problem, remedy: "The worker keeps trying." });
      });
    });
  } finally {
    // If the server has gone, BullMQ's own connection would go on trying to reach it.
    await queue.terminate();
  }
}
