// Preloaded into a timed process: hands its peak resident memory, in kB, to the benchmark.
if (require("node:worker_threads").isMainThread) {
  process.on("exit", () => require("node:fs").writeSync(3, String(process.resourceUsage().maxRSS)));
}
