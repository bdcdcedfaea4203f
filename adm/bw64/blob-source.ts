import { invalidOption, PeriphonError } from "../../findings/finding.js";
import type { ByteSource } from "./bytes.js";

/** What is used of a `Blob` or a `File`, so that the types need neither the DOM's nor Node's. */
interface Sliceable {
  readonly size: number;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

/** Reads a `Blob` or a `File` range by range, so that it is never in memory whole. */
export function blobSource(blob: Sliceable): ByteSource {
  if (typeof blob?.size !== "number" || typeof blob.slice !== "function") {
    throw invalidOption("blobSource needs a Blob or a File", "For bytes in memory, use bytesSource.");
  }
  return {
    size: blob.size,
    async read(target, offset) {
      if (target.length === 0) return;
      const slice = blob.slice(offset, offset + target.length);
      const bytes = await slice.arrayBuffer().catch(() => undefined);
      if (bytes?.byteLength !== target.length) {
        throw new PeriphonError({
          code: "read-failed",
          element: `byte ${offset}`,
          message: "the file cannot be read; it may have been changed or moved since it was opened",
          remedy: "Open it again.",
        });
      }
      target.set(new Uint8Array(bytes));
    },
  };
}
