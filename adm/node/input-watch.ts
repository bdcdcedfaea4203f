// A master that is still being copied or exported reads as a whole file, but not as the one that was meant.
import { type BigIntStats, fstatSync, statSync } from "node:fs";
import { PeriphonError } from "../../findings/finding.js";
import type { FileSource } from "./file-source.js";
import { stampOfFrames } from "./frame-folder.js";
import { withFile } from "./system-error.js";

const stampOf = (status: BigIntStats | undefined) =>
  status?.isFile() ? `${status.size} ${status.mtimeNs}` : undefined;

function changed(path: string): PeriphonError {
  return new PeriphonError({
    code: "input-changed",
    element: path,
    message: "the file changed while it was being read, so the result cannot be trusted",
    remedy: "Wait until nothing else is writing to it, and try again.",
  });
}

/** Returns a function that throws if the size or time of `source`, or of the file or frames at `sidecar`, has changed since. */
export function watchInputs(source: FileSource, sidecar?: string): () => void {
  const open = () => withFile("read", source.path, () => fstatSync(source.descriptor, { bigint: true }));
  const named = (path: string) =>
    stampOfFrames(path) ??
    stampOf(withFile("read", path, () => statSync(path, { bigint: true, throwIfNoEntry: false })));
  const opened = `${source.size} ${open().mtimeNs}`;
  const stamps = new Map([[source.path, opened], ...(sidecar ? [[sidecar, named(sidecar)] as const] : [])]);
  return () => {
    if (stampOf(open()) !== opened) throw changed(source.path);
    // A file that has only been moved away was read rightly; one that has been replaced is out of date.
    for (const [path, stamp] of stamps) if ((named(path) ?? stamp) !== stamp) throw changed(path);
  };
}
