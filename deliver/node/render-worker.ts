// A render thread: takes segments until none is left, and writes each straight to its place in the files.
import { parentPort } from "node:worker_threads";
import { writeFully } from "../../adm/node/atomic-output.js";
import { readFully } from "../../adm/node/file-source.js";
import { PeriphonError } from "../../findings/finding.js";
import { type Assignment, renderShare, type WorkerReport } from "./thread-work.js";

const report = (message: WorkerReport) => parentPort?.postMessage(message);

parentPort?.on("message", async ({ input, outputs, ...work }: Assignment) => {
  try {
    const source = { read: (target: Uint8Array, offset: number) => readFully(input, target, offset) };
    const sinks = outputs.map((file) => ({
      write: (bytes: Uint8Array, offset: number) => writeFully(file, bytes, offset),
    }));
    await renderShare(work, source, sinks, report);
  } catch (error) {
    // Anything else ends the thread, and reaches the main one as its error.
    if (!(error instanceof PeriphonError)) throw error;
    const { code, element, message, remedy } = error;
    report({ problem: { code, element, message, remedy } });
  }
});
