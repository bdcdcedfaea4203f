import type { Command } from "@commander-js/extra-typings";
import { serveQueue } from "../deliver/batch/worker.js";
import { RENDER_FILE_OPTIONS } from "../deliver/node/options.js";
import { describeFinding, printable } from "../findings/describe.js";
import { handleInterrupt, reportFailure } from "./exit.js";
import { addFlags } from "./flags.js";
import { printJob, queueOption } from "./job-lines.js";
import { printMessage } from "./print.js";

export function define(command: Command): void {
  const running = addFlags(command, { threads: RENDER_FILE_OPTIONS.threads });
  command
    .addOption(queueOption("the queue to take jobs from").env("PERIPHON_QUEUE").makeOptionMandatory())
    .requiredOption("--root <folder>", "the shared storage; nothing outside it is read or written")
    .option("-q, --quiet", "print only errors")
    .action(async ({ queue, root, quiet = false }) => {
      const say = (line: string) => quiet || printMessage(printable(line));
      const stop = new AbortController();
      handleInterrupt((signal) => {
        if (stop.signal.aborted) return false;
        say(`${signal}: stopping after any job in hand; a second signal stops at once`);
        stop.abort();
        return true;
      });
      await serveQueue(queue, {
        root,
        ...running(),
        signal: stop.signal,
        onReady: (address, realRoot) => say(`ready for jobs from ${address}, in ${realRoot}`),
        onJob: (title, outcome) => printJob(outcome.error ? "failed" : "done", title, outcome, quiet),
        onTrouble: (problem) => printMessage(describeFinding({ severity: "warning", ...problem })),
      }).catch(reportFailure);
      // If the queue's thread has failed, the render in hand has no one to report to.
      process.exit();
    });
}
