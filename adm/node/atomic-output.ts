// Output goes to a temporary name and is renamed when whole, so a failed run leaves nothing and harms nothing.
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeSync,
} from "node:fs";
import { dirname } from "node:path";
import { PeriphonError, UsageError } from "../../findings/finding.js";
import type { ByteSink } from "../bw64/bytes.js";
import type { OpenFile } from "./file-source.js";
import { followLinks, isOpenDescriptor } from "./links.js";
import { partialPath } from "./partial-files.js";
import { systemCodeOf, withFile } from "./system-error.js";

export function writeFully({ path, descriptor }: OpenFile, bytes: Uint8Array, offset: number): void {
  for (let done = 0; done < bytes.length; ) {
    done += withFile("write", path, () => writeSync(descriptor, bytes, done, bytes.length - done, offset + done));
  }
}

/** Compares files, not names, so links and other spellings of the path are caught too. */
export function refuseToOverwrite(path: string, inputs: readonly string[]): void {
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

/** Runs an operation that some file systems do not have, or allow only to some users. */
function whereAllowed(operation: () => void): void {
  try {
    operation();
  } catch (error) {
    if (!["EPERM", "EACCES", "EINVAL", "EISDIR", "ENOTSUP", "ENOSYS"].includes(systemCodeOf(error) ?? "")) throw error;
  }
}

/** The mode given to `open` is cut by the umask, and a new file takes its writer's group. */
function inherit(descriptor: number, { mode, uid, gid }: Stats): void {
  whereAllowed(() => fchownSync(descriptor, -1, gid));
  whereAllowed(() => fchmodSync(descriptor, mode & 0o777));
  whereAllowed(() => fchownSync(descriptor, uid, -1));
}

/** A new name is on the disk only once its folder is. */
function flushFolder(folder: string): void {
  whereAllowed(() => {
    const descriptor = openSync(folder, "r");
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  });
}

export interface OutputOptions {
  /** Goes into the temporary name. */
  readonly tag?: string | undefined;
  /** Puts even a new file on the disk before `commit` returns. */
  readonly durable?: boolean | undefined;
}

const unfinished = new Set<AtomicOutput>();

/** For a process that is about to end on a signal. */
export function discardUnfinishedOutputs(): void {
  for (const output of unfinished) output.discard();
}

export class AtomicOutput implements ByteSink, OpenFile {
  readonly descriptor: number;
  /** Absent for a device, and for a file that the caller holds open, as with /dev/stdout: those are written in place. */
  readonly #move: { from: string; to: string } | undefined;
  readonly #durable: boolean;
  #open = true;

  /** `inputs` are files that the output must not replace. */
  constructor(
    readonly path: string,
    inputs: readonly string[] = [],
    { tag = "", durable = false }: OutputOptions = {},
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
    const to = withFile("write", path, () => followLinks(path));
    const from = partialPath(to, tag);
    this.#move = (existing && !existing.isFile()) || isOpenDescriptor(to) ? undefined : { from, to };
    this.#durable = durable;
    const mode = existing ? existing.mode & 0o777 : 0o666;
    this.descriptor = withFile("write", path, () => (this.#move ? openSync(from, "wx", mode) : openSync(path, "w")));
    if (unfinished.size === 0) process.once("exit", discardUnfinishedOutputs);
    unfinished.add(this);
    if (existing && this.#move) withFile("write", path, () => inherit(this.descriptor, existing));
  }

  get inPlace(): boolean {
    return !this.#move;
  }

  write(bytes: Uint8Array, offset: number): void {
    writeFully(this, bytes, offset);
  }

  /**
   * A rename can reach the disk before the data does, and a power cut would then leave neither the old file nor the new
   * one. Network file systems may report a full disk only now.
   */
  close(): void {
    if (!this.#open) return;
    if (this.#move && (this.#durable || existsSync(this.#move.to)))
      withFile("write", this.path, () => whereAllowed(() => fsyncSync(this.descriptor)));
    this.#release();
  }

  commit(): void {
    this.close();
    const move = this.#move;
    if (move) withFile("write", this.path, () => renameSync(move.from, move.to));
    this.#forget();
    if (move && this.#durable) withFile("write", this.path, () => flushFolder(dirname(move.to)));
  }

  /** Does nothing after `commit`. */
  discard(): void {
    if (!unfinished.has(this)) return;
    this.#forget();
    try {
      if (this.#open && !this.#move) whereAllowed(() => ftruncateSync(this.descriptor));
      if (this.#open) this.#release();
    } catch {
      // The file is being thrown away, so a late write error no longer matters.
    }
    if (this.#move) rmSync(this.#move.from, { force: true });
  }

  #release(): void {
    this.#open = false;
    withFile("write", this.path, () => closeSync(this.descriptor));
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
