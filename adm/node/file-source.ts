import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { PeriphonError } from "../../findings/finding.js";
import type { ByteSource } from "../bw64/bytes.js";
import { nextTurn } from "./next-turn.js";
import { withFile } from "./system-error.js";

/** An open file, as plain data that any thread of the process can use. */
export interface OpenFile {
  readonly path: string;
  readonly descriptor: number;
}

export function readFully({ path, descriptor }: OpenFile, target: Uint8Array, offset: number): void {
  for (let done = 0; done < target.length; ) {
    const count = withFile("read", path, () => readSync(descriptor, target, done, target.length - done, offset + done));
    if (count === 0) {
      throw new PeriphonError({
        code: "read-failed",
        element: path,
        message: "the file became shorter while it was being read",
        remedy: "Wait until nothing else is writing to it.",
      });
    }
    done += count;
  }
}

const MILLISECONDS_BETWEEN_PAUSES = 50;

export class FileSource implements ByteSource, OpenFile {
  readonly descriptor: number;
  readonly size: number;
  #nextPause = Date.now() + MILLISECONDS_BETWEEN_PAUSES;

  constructor(readonly path: string) {
    // Opening a named pipe would otherwise wait for a writer, deaf to Ctrl-C. A file ignores the flag.
    this.descriptor = withFile("read", path, () => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK));
    const status = fstatSync(this.descriptor);
    this.size = status.size;
    if (status.isFile()) return;
    this.close();
    throw new PeriphonError({
      code: "read-failed",
      element: path,
      message: status.isDirectory()
        ? "cannot read it: it is a folder"
        : "cannot read it: it is a pipe or a device, and a master is read out of order",
      remedy: "Give the path of a file.",
    });
  }

  /** Blocking reads are the quickest; a pause now and then lets signals, timers and messages through. */
  read(target: Uint8Array, offset: number): void | Promise<void> {
    readFully(this, target, offset);
    if (Date.now() < this.#nextPause) return;
    this.#nextPause = Date.now() + MILLISECONDS_BETWEEN_PAUSES;
    return nextTurn();
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

/** Opens a file for the length of one task. */
export async function withSource<Result>(path: string, task: (source: FileSource) => Promise<Result>): Promise<Result> {
  const source = new FileSource(path);
  try {
    return await task(source);
  } finally {
    source.close();
  }
}
