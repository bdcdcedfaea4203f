import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import type { ByteSink } from "../../adm/bw64/bytes.js";
import type { FileSource, OpenFile } from "../../adm/node/file-source.js";
import { nextTurn } from "../../adm/node/next-turn.js";
import { PeriphonError } from "../../findings/finding.js";
import { groupsOf } from "../job/mix-groups.js";
import type { RenderPlan } from "../job/plan.js";
import { Totals } from "../job/totals.js";
import { type Assignment, type Rendered, renderShare, type WorkerReport } from "./thread-work.js";

export interface Pass {
  readonly plan: RenderPlan;
  readonly source: FileSource;
  readonly sinks: readonly ByteSink[];
  /** The sinks as files, which any thread can write to in any order. Without them the main thread works alone. */
  readonly files: readonly OpenFile[] | undefined;
  readonly signal?: AbortSignal | undefined;
  onProgress(frames: number): void;
}

function workerFailed(cause: unknown): PeriphonError {
  const reason = cause instanceof Error ? cause.message : String(cause);
  const remedy = "Try again with --threads 1.";
  return new PeriphonError({ code: "thread-failed", message: `a render thread failed: ${reason}`, remedy }, { cause });
}

/** A bundler may leave the script behind, or lose this module's place. The main thread then takes every segment. */
function workerScript(): string | undefined {
  try {
    return createRequire(import.meta.url).resolve("#render-worker");
  } catch {
    return undefined;
  }
}

/** Worker threads that share a render's segments with the main thread. */
export class ThreadPool {
  readonly #workers: readonly Worker[];
  #failure: unknown;
  #onResult: (rendered: Rendered) => void = () => undefined;
  #wake: () => void = () => undefined;

  /** The workers start at once, so that they are ready by the time the metadata has been read. */
  constructor(workerCount: number) {
    const script = workerScript();
    const workers = script ? Array.from({ length: workerCount }, () => new Worker(script, { execArgv: [] })) : [];
    this.#workers = workers;
    for (const worker of workers) {
      worker.on("message", (report: WorkerReport) => this.#receive(report));
      worker.on("error", (error) => this.#fail(workerFailed(error)));
      worker.on("exit", (code) => this.#fail(workerFailed(`it ended with code ${code}`)));
    }
  }

  async run({ plan, source, sinks, files, signal, onProgress }: Pass): Promise<Totals> {
    const totals = new Totals(plan);
    const groups = groupsOf(plan);
    const work = { groups, nextSegments: new Int32Array(new SharedArrayBuffer(4 * groups.length)) };
    this.#onResult = ({ result, firstMix }) => {
      totals.add(result, firstMix);
      onProgress(totals.framesDone);
    };
    if (files) {
      const plain = ({ path, descriptor }: OpenFile) => ({ path, descriptor });
      const assignment: Assignment = { ...work, input: plain(source), outputs: files.map(plain) };
      for (const worker of this.#workers) worker.postMessage(assignment);
    }
    const stopIfAsked = () => {
      signal?.throwIfAborted();
      if (this.#failure) throw this.#failure;
    };
    const read = (target: Uint8Array, offset: number) => {
      stopIfAsked();
      return source.read(target, offset);
    };
    const segmentCount = await renderShare(work, { read }, sinks, (rendered) => {
      this.#onResult(rendered);
      return nextTurn();
    });
    for (stopIfAsked(); totals.segmentsDone < segmentCount; stopIfAsked()) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    return totals;
  }

  /** After this no thread touches the files, so they can be closed. */
  async stop(): Promise<void> {
    await Promise.all(this.#workers.map((worker) => worker.terminate()));
  }

  #receive(report: WorkerReport): void {
    try {
      if ("problem" in report) throw new PeriphonError(report.problem);
      this.#onResult(report);
      this.#wake();
    } catch (error) {
      this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    this.#failure ??= error;
    this.#wake();
  }
}
