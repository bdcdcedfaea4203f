import { realpathSync, statSync } from "node:fs";
import { withFile } from "../../adm/node/system-error.js";
import type { PeriphonError } from "../../findings/finding.js";
import { invalidOption } from "../../findings/finding.js";
import { connect, QUEUE_NAME } from "./connection.js";
import type { Outcome } from "./job.js";
import { runQueuedJob } from "./queued-job.js";

export interface WorkerOptions {
  readonly root: string;
  readonly threads?: number | undefined;
  /** Lets the job in hand finish, and takes no other. */
  readonly signal: AbortSignal;
  onReady(address: string, root: string): void;
  onJob(title: string, outcome: Outcome): void;
  /** Once for each time that the server is lost. The worker keeps trying. */
  onTrouble(problem: PeriphonError): void;
}

/** A render lets timers run many times a second, so a lock that is not renewed for 6 s belongs to a dead worker. */
const TAKEOVER = { lockDuration: 6000, lockRenewTime: 1000, stalledInterval: 1000, maxStalledCount: 3 };

/** Takes jobs from the queue, one at a time, until the signal comes. */
export async function serveQueue(url: string, options: WorkerOptions): Promise<void> {
  const { threads, signal, onReady, onJob, onTrouble } = options;
  const root = withFile("read", options.root, () => realpathSync(options.root));
  if (!statSync(root).isDirectory()) throw invalidOption(`the root ${options.root} is not a folder`);
  const { bullmq, client, address, describe, ask } = await connect(url);
  let inHand: Promise<unknown> = Promise.resolve();
  let lock = new AbortController();

  async function work(data: unknown): Promise<Outcome> {
    lock = new AbortController();
    const { title, outcome } = await runQueuedJob(data, { root, threads, signal: lock.signal });
    // The job is another worker's by now, so this one has no outcome to give.
    lock.signal.throwIfAborted();
    onJob(title, outcome);
    return outcome;
  }

  const worker = new bullmq.Worker(
    QUEUE_NAME,
    ({ data }) => {
      const running = work(data);
      inHand = running.catch(() => undefined);
      return running;
    },
    { connection: client, ...TAKEOVER },
  );
  let troubled = false;
  client.on("ready", () => {
    troubled = false;
  });
  worker.on("error", (cause) => {
    if (!troubled) onTrouble(describe(cause));
    troubled = true;
  });
  worker.on("lockRenewalFailed", () => lock.abort());
  try {
    await ask(worker.waitUntilReady());
    onReady(address, root);
    if (!signal.aborted) await new Promise((stop) => signal.addEventListener("abort", stop));
    const closed = worker.close();
    await inHand;
    await ask(closed);
  } finally {
    client.disconnect();
  }
}
