// A job as it travels through the queue, and what a worker does with whatever it finds there.
import { isAbsolute, resolve } from "node:path";
import * as z from "zod/mini";
import { at } from "../../findings/expect.js";
import { PeriphonError } from "../../findings/finding.js";
import { VERSION } from "../../findings/version.generated.js";
import { describeIssue, keyName } from "../../settings/schema.js";
import { failure, jobSchema, type Outcome, type RunOptions, runJob } from "./job.js";
import { isWithin } from "./paths.js";

const queuedJobSchema = z.strictObject({
  release: z.string(),
  /** The job file's folder: relative to the root, or absolute as the sender sees it. */
  folder: z.string(),
  job: jobSchema,
});
export type QueuedJob = z.output<typeof queuedJobSchema>;

function refusal(message: string, remedy?: string): Outcome {
  return failure(new PeriphonError({ code: "job-invalid", message: `the worker refused the job: ${message}`, remedy }));
}

/** `root` is absolute and has no links in it. */
export async function runQueuedJob(
  data: unknown,
  options: RunOptions & { root: string },
): Promise<{ title: string; outcome: Outcome }> {
  const parsed = z.safeParse(queuedJobSchema, data, { error: describeIssue });
  if (!parsed.success) {
    const { code, path, message } = at(parsed.error.issues, 0);
    const cause = `${keyName(["data", ...path])} ${code === "unrecognized_keys" ? "has an unknown key" : message}`;
    return { title: "a job", outcome: refusal(cause, "Send jobs with periphon batch, of the worker's release.") };
  }
  const { release, folder, job } = parsed.data;
  const title = `${job.master} → ${job.deliverable}`;
  if (release !== VERSION) {
    return { title, outcome: refusal(`it is for periphon ${release}, not ${VERSION}`, "Run one release everywhere.") };
  }
  // Where the sender's own path does not lead into the root, the root is the job file's folder, mounted elsewhere.
  const mountedElsewhere = isAbsolute(folder) && !isWithin(options.root, resolve(folder, job.master));
  return { title, outcome: await runJob(job, resolve(options.root, mountedElsewhere ? "." : folder), options) };
}
