// A worker's thread for the queue. It does nothing else, so it renews a job's lock however long the render blocks.
import { parentPort, workerData } from "node:worker_threads";
import { PeriphonError, type Problem } from "../../findings/finding.js";
import { connect, QUEUE_NAME } from "./connection.js";
import type { Outcome } from "./job.js";
import type { FromQueue, ToQueue } from "./queue-messages.js";

/** A lock that is not renewed for 6 s belongs to a worker that is dead, frozen or cut off. */
const TAKEOVER = { lockDuration: 6000, lockRenewTime: 1000, stalledInterval: 1000, maxStalledCount: 3 };
/** BullMQ's words when a lock has lapsed, which is no fault of the server. */
const LAPSED_LOCK = /^(could not renew lock|Missing lock|Lock mismatch)/i;

const tell = (message: FromQueue) => parentPort?.postMessage(message);
const plain = ({ code, element, message, remedy }: Problem): Problem => ({ code, element, message, remedy });

async function serve(url: string): Promise<void> {
  const { bullmq, client, describe, ask } = await connect(url);
  let inHand: Promise<unknown> = Promise.resolve();
  let settle: (outcome: Outcome | undefined) => void = () => undefined;

  async function work(data: unknown): Promise<Outcome> {
    const rendered = new Promise<Outcome | undefined>((resolve) => {
      settle = resolve;
    });
    inHand = rendered;
    tell({ type: "job", data });
    const outcome = await rendered;
    if (!outcome) throw new Error("its worker lost the lock");
    return outcome;
  }

  const worker = new bullmq.Worker(QUEUE_NAME, ({ data }) => work(data), { connection: client, ...TAKEOVER });
  let troubled = false;
  client.on("ready", () => {
    troubled = false;
  });
  worker.on("error", (cause) => {
    if (LAPSED_LOCK.test(cause.message)) return tell({ type: "lock-lost" });
    if (!troubled) tell({ type: "trouble", problem: plain(describe(cause)) });
    troubled = true;
  });
  // Closing starts within the message's own turn, so that an outcome just behind it cannot fetch another job.
  const stopping = new Promise<{ closed: Promise<void> }>((stop) => {
    parentPort?.on("message", (message: ToQueue) =>
      message.type === "stop" ? stop({ closed: worker.close() }) : settle(message.outcome),
    );
  });
  try {
    await ask(worker.waitUntilReady());
    tell({ type: "ready" });
    const { closed } = await stopping;
    await inHand;
    await ask(closed);
  } finally {
    client.disconnect();
  }
}

serve(String(workerData)).then(
  () => tell({ type: "closed" }),
  (error: unknown) => {
    // Anything else ends the thread, and reaches the main one as its error.
    if (!(error instanceof PeriphonError)) throw error;
    tell({ type: "failed", problem: plain(error) });
  },
);
