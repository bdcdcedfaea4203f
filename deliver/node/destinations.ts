// Where a render's bytes go: files that appear all together or not at all, or one stream.
import { existsSync, mkdirSync, rmdirSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import type { Writable } from "node:stream";
import type { ByteSink } from "../../adm/bw64/bytes.js";
import { AtomicOutput, refuseToOverwrite } from "../../adm/node/atomic-output.js";
import type { OpenFile } from "../../adm/node/file-source.js";
import { fileKey } from "../../adm/node/links.js";
import { removeAbandoned } from "../../adm/node/partial-files.js";
import { refuseToReplaceAudio, refuseToReplaceMaster } from "../../adm/node/replace-guard.js";
import { withFile } from "../../adm/node/system-error.js";
import { invalidOption } from "../../findings/finding.js";
import { fillTemplate, fixedStart, type NameParts, refuseStrayPlaceholders } from "../job/file-names.js";

/** A say in the files of a render, for a caller that runs many and records them as done. They are flushed to disk. */
export interface OutputWatch {
  /** Stands before `.partial` in the temporary names, so that those of a killed run can be told from any other's. */
  readonly tag: string;
  /** Gets each name with its placeholders filled, and returns the path to write, in a folder that exists. It may throw. */
  place(name: string): string;
}

type Guard = (path: string) => Promise<void>;

export class OutputFiles {
  readonly #guards = new Map<string, Guard>();
  readonly #outputs: AtomicOutput[] = [];
  readonly #taken = new Set<string>();
  readonly #newFolders: string[] = [];

  /** `inputs` are the files that must not be overwritten, even with `force`. */
  constructor(
    private readonly inputs: readonly string[],
    private readonly force: boolean,
    private readonly watch?: OutputWatch,
  ) {}

  /** Folders are made only for a `template` with placeholders: any other missing folder is a typo. */
  async open(template: string, names: readonly NameParts[], report: string | undefined) {
    const paths = names.map((name) => this.#place(fillTemplate(template, name), refuseToReplaceMaster));
    const reportPath = report === undefined ? undefined : this.#place(report, refuseToReplaceAudio);
    await this.#refuseLosses();
    if (fixedStart(template) !== template) for (const path of paths) this.#makeFolder(dirname(resolve(path)));
    removeAbandoned([...this.#guards.keys()]);
    const files = paths.map((path) => this.#open(path));
    return { files, reportFile: reportPath === undefined ? undefined : this.#open(reportPath) };
  }

  async commit(): Promise<void> {
    // A master may have arrived under one of the names during a long render.
    await this.#refuseLosses(this.#outputs.filter(({ inPlace }) => !inPlace).map(({ path }) => path));
    for (const output of this.#outputs) output.close();
    for (const output of this.#outputs) output.commit();
    this.#newFolders.length = 0;
  }

  /** Does nothing after `commit`. */
  readonly discard = (): void => {
    process.off("exit", this.discard);
    for (const output of this.#outputs) output.discard();
    for (const folder of this.#newFolders.splice(0).reverse()) {
      try {
        rmdirSync(folder);
      } catch {
        // Something else has put a file there since, so the folder stays.
      }
    }
  };

  #place(name: string, guard: Guard): string {
    const path = this.watch?.place(name) ?? name;
    const key = fileKey(path);
    if (this.#taken.has(key))
      throw invalidOption(`two outputs would both be written to ${path}`, "Give each its own name.");
    this.#taken.add(key);
    refuseToOverwrite(path, this.inputs);
    this.#guards.set(path, guard);
    return path;
  }

  async #refuseLosses(paths: Iterable<string> = this.#guards.keys()): Promise<void> {
    if (!this.force) for (const path of paths) await this.#guards.get(path)?.(path);
  }

  #open(path: string): ByteSink & OpenFile {
    const output = new AtomicOutput(path, this.inputs, { tag: this.watch?.tag, durable: this.watch !== undefined });
    this.#outputs.push(output);
    return output;
  }

  #makeFolder(folder: string): void {
    if (dirname(folder) === folder || withFile("write", folder, () => statSync(folder, { throwIfNoEntry: false })))
      return;
    refuseStrayPlaceholders(basename(folder), undefined);
    this.#makeFolder(dirname(folder));
    try {
      withFile("write", folder, () => mkdirSync(folder));
    } catch (error) {
      // Another render may have made it in the meantime.
      if (existsSync(folder)) return;
      throw error;
    }
    if (this.#newFolders.length === 0) process.once("exit", this.discard);
    this.#newFolders.push(folder);
  }
}

/** Takes bytes in order. The stream may hold on to what it is given, so it gets a copy. */
export function streamSink(stream: Writable, signal?: AbortSignal): ByteSink {
  return {
    write: (bytes) =>
      new Promise((done, fail) => {
        signal?.throwIfAborted();
        const abort = () => fail(signal?.reason);
        signal?.addEventListener("abort", abort);
        stream.write(bytes.slice(), (error) => {
          signal?.removeEventListener("abort", abort);
          if (!error) return done();
          // The stream is about to emit the same error, which would end a process that does not listen for it.
          stream.once("error", () => undefined);
          fail(error);
        });
      }),
  };
}
