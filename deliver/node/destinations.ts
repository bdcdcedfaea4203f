// Where a render's bytes go: files that appear all together or not at all, or one stream.
import { mkdirSync, rmdirSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Writable } from "node:stream";
import type { ByteSink } from "../../adm/bw64/bytes.js";
import { AtomicOutput } from "../../adm/node/atomic-output.js";
import type { OpenFile } from "../../adm/node/file-source.js";
import { withFile } from "../../adm/node/system-error.js";
import { invalidOption } from "../../findings/finding.js";
import { fixedStart } from "../job/file-names.js";

/** A say in the files of a render, for a caller that runs many. */
export interface OutputWatch {
  /** Stands before `.partial` in the temporary names, so that those of a killed run can be told from any other's. */
  readonly tag: string;
  /** Gets each name with its placeholders filled, and returns the path to write, in a folder that exists. It may throw. */
  place(name: string): string;
}

export class OutputFiles {
  readonly #outputs: AtomicOutput[] = [];
  readonly #taken = new Set<string>();
  readonly #newFolders: string[] = [];

  /** `inputs` are the files that must not be overwritten. */
  constructor(
    private readonly inputs: readonly string[],
    private readonly watch?: OutputWatch,
  ) {}

  /** Folders are made only where a placeholder of `template` names them: any other missing folder is a typo. */
  open(name: string, template = name): ByteSink & OpenFile {
    const path = this.watch?.place(name) ?? name;
    const key = resolve(path).toLowerCase();
    if (this.#taken.has(key))
      throw invalidOption(`two outputs would both be written to ${path}`, "Give each its own name.");
    this.#taken.add(key);
    this.#makeFolder(dirname(resolve(path)), dirname(resolve(`${fixedStart(template)}_`)));
    const output = new AtomicOutput(path, this.inputs, this.watch?.tag);
    this.#outputs.push(output);
    return output;
  }

  commit(): void {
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

  #makeFolder(folder: string, base: string): void {
    if (folder.length <= base.length || withFile("write", folder, () => statSync(folder, { throwIfNoEntry: false })))
      return;
    this.#makeFolder(dirname(folder), base);
    withFile("write", folder, () => mkdirSync(folder));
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
