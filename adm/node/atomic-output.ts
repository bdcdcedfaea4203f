// Output goes to a temporary name and is renamed when whole, so a failed run leaves nothing and harms nothing.
import {
  accessSync,
  closeSync,
  constants,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { PeriphonError, UsageError } from "../../findings/finding.js";
import type { ByteSink } from "../bw64/bytes.js";
import type { OpenFile } from "./file-source.js";
import { withFile } from "./system-error.js";

export function writeFully({ path, descriptor }: OpenFile, bytes: Uint8Array, offset: number): void {
  for (let done = 0; done < bytes.length; ) {
    done += withFile("write", path, () => writeSync(descriptor, bytes, done, bytes.length - done, offset + done));
  }
}

/** Compares files, not names, so links and other spellings of the path are caught too. */
function refuseToOverwrite(path: string, inputs: readonly string[]): void {
  const identity = (file: string) => {
    const status = withFile("write", path, () => statSync(file, { throwIfNoEntry: false, bigint: true }));
    return status && `${status.dev}:${status.ino}`;
  };
  const target = identity(path);
  if (target && inputs.some((input) => identity(input) === target)) {
    throw new UsageError({
      code: "output-is-input",
      element: path,
      message: "the output is the same file as the input, and would overwrite it",
      remedy: "Choose another output path.",
    });
  }
}

const unfinished = new Set<AtomicOutput>();

/** For a process that is about to end on a signal. */
export function discardUnfinishedOutputs(): void {
  for (const output of unfinished) output.discard();
}

export class AtomicOutput implements ByteSink, OpenFile {
  readonly descriptor: number;
  /** Absent for a device such as /dev/null, which is written in place and never replaced. */
  readonly #move: { from: string; to: string } | undefined;
  #open = true;

  /** `inputs` are files that the output must not replace. `tag` goes into the temporary name. */
  constructor(
    readonly path: string,
    inputs: readonly string[] = [],
    tag = "",
  ) {
    refuseToOverwrite(path, inputs);
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory() || existing?.isFIFO() || /[\\/]$|^$/.test(path)) {
      throw new PeriphonError({
        code: "write-failed",
        element: path,
        message: `cannot write it: it is a ${existing?.isFIFO() ? "pipe" : "folder"}`,
        remedy: "Give the path of a file.",
      });
    }
    // A rename would replace a write-protected file without asking.
    if (existing) withFile("write", path, () => accessSync(path, constants.W_OK));
    const to = existing?.isFile() ? realpathSync(path) : path;
    const unique = Math.random().toString(36).slice(2, 10);
    const from = join(dirname(to), `.${basename(to).slice(0, 40)}.${unique}${tag}.partial`);
    this.#move = existing && !existing.isFile() ? undefined : { from, to };
    const mode = existing ? existing.mode & 0o777 : 0o666;
    this.descriptor = withFile("write", path, () => (this.#move ? openSync(from, "wx", mode) : openSync(path, "w")));
    if (unfinished.size === 0) process.once("exit", discardUnfinishedOutputs);
    unfinished.add(this);
  }

  write(bytes: Uint8Array, offset: number): void {
    writeFully(this, bytes, offset);
  }

  /** Network file systems may report a full disk only now. */
  close(): void {
    if (!this.#open) return;
    this.#open = false;
    withFile("write", this.path, () => closeSync(this.descriptor));
  }

  commit(): void {
    this.close();
    const move = this.#move;
    if (move) withFile("write", this.path, () => renameSync(move.from, move.to));
    this.#forget();
  }

  /** Does nothing after `commit`. */
  discard(): void {
    if (!unfinished.has(this)) return;
    this.#forget();
    try {
      this.close();
    } catch {
      // The file is being thrown away, so a late write error no longer matters.
    }
    if (this.#move) rmSync(this.#move.from, { force: true });
  }

  #forget(): void {
    unfinished.delete(this);
    if (unfinished.size === 0) process.off("exit", discardUnfinishedOutputs);
  }
}

/** Writes one file whole or not at all. */
export async function writeAtomically<Result>(
  path: string,
  inputs: readonly string[],
  task: (output: AtomicOutput) => Result | Promise<Result>,
): Promise<Result> {
  const output = new AtomicOutput(path, inputs);
  try {
    const result = await task(output);
    output.commit();
    return result;
  } finally {
    output.discard();
  }
}
