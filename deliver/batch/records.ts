// What earlier runs have done: a small file for each job, in a hidden folder beside the job file.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import * as z from "zod/mini";
import { writeAtomically } from "../../adm/node/atomic-output.js";
import { stampOfFrames } from "../../adm/node/frame-folder.js";
import { withFile } from "../../adm/node/system-error.js";
import { PeriphonError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { VERSION } from "../../findings/version.generated.js";
import { type Job, type Outcome, outcomeSchema } from "./job.js";
import { inputPathsOf } from "./settings.js";

const recordSchema = z.object({
  /** Every file that the job has ever set out to write. */
  claimed: z.array(z.string()),
  done: z.optional(
    z.object({ fingerprint: z.string(), stamps: z.record(z.string(), z.string()), outcome: outcomeSchema }),
  ),
});
type JobRecord = z.output<typeof recordSchema>;

export const digest = (...values: unknown[]): string =>
  createHash("sha256").update(JSON.stringify(values)).digest("hex").slice(0, 16);

function statusOf(path: string) {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** A record that cannot be read only means that its job is done again. */
function readRecord(path: string): JobRecord | undefined {
  try {
    return z.parse(recordSchema, JSON.parse(readFileSync(path, "utf8")));
  } catch {
    return undefined;
  }
}

export class Records {
  readonly #folder: string;
  readonly #store: string;
  readonly #records = new Map<string, JobRecord>();

  constructor(
    jobFile: string,
    private readonly log: FindingLog,
  ) {
    this.#folder = dirname(resolve(jobFile));
    this.#store = join(this.#folder, ".periphon", basename(jobFile));
    const names = existsSync(this.#store) ? withFile("read", this.#store, () => readdirSync(this.#store)) : [];
    for (const name of names) {
      const record = name.endsWith(".json") && readRecord(join(this.#store, name));
      if (record) this.#records.set(basename(name, ".json"), record);
    }
  }

  get claimed(): string[] {
    return [...this.#records.values()].flatMap(({ claimed }) => claimed);
  }

  /** Changes whenever the job could give other bytes. The ctime catches a copy that keeps size and date. */
  fingerprint({ master, settings }: Job): string {
    const inputs = [master, ...inputPathsOf(settings)].map((path) => {
      const status = statusOf(resolve(this.#folder, path));
      if (status?.isDirectory()) return stampOfFrames(resolve(this.#folder, path));
      return status && `${status.size} ${status.mtimeNs} ${status.ctimeNs}`;
    });
    const sorted = Object.entries(settings).sort(([one], [other]) => (one < other ? -1 : 1));
    return digest(VERSION, sorted, inputs);
  }

  /** The earlier outcome and its files, if they are still as they were written. */
  find(job: Job, fingerprint: string): { outcome: Outcome; files: string[] } | undefined {
    const done = this.#records.get(job.id)?.done;
    if (done?.fingerprint !== fingerprint) return undefined;
    const whole = Object.entries(done.stamps).every(([path, stamp]) => this.#stamp(path) === stamp);
    return whole ? { outcome: done.outcome, files: Object.keys(done.stamps) } : undefined;
  }

  /** Comes before the render, so that its files are known as outputs even if this process is killed. */
  claim(job: Job, files: readonly string[]): Promise<void> {
    return this.#write(job, files, this.#records.get(job.id)?.done);
  }

  finish(job: Job, fingerprint: string, files: readonly string[], outcome: Outcome): Promise<void> {
    const stamps = Object.fromEntries(files.map((path) => [path, this.#stamp(path) ?? ""]));
    return this.#write(job, files, { fingerprint, stamps, outcome });
  }

  #stamp(path: string): string | undefined {
    const status = statusOf(resolve(this.#folder, path));
    return status && `${status.size} ${status.mtimeNs}`;
  }

  async #write({ id }: Job, files: readonly string[], done: JobRecord["done"]): Promise<void> {
    const record = { claimed: [...new Set([...(this.#records.get(id)?.claimed ?? []), ...files])], done };
    this.#records.set(id, record);
    try {
      withFile("write", this.#store, () => mkdirSync(this.#store, { recursive: true }));
      const bytes = Buffer.from(JSON.stringify(record));
      await writeAtomically(join(this.#store, `${id}.json`), [], (output) => output.write(bytes, 0));
    } catch (error) {
      if (!(error instanceof PeriphonError)) throw error;
      const message = `${error.message}, so the next run will not know what is done`;
      this.log.warn({ code: "record-not-kept", element: this.#store, message, remedy: error.remedy });
    }
  }
}
