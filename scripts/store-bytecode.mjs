// Runs the built command line on short masters, and stores the bytecode that V8 compiled on the way.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Each run starts from the last one's bytecode, and adds to it. */
const RUN_AND_STORE = `
  const { script } = require("./dist/periphon.cjs");
  process.on("exit", () => require("node:fs").writeFileSync("dist/command-line.v8cache", script.createCachedData()));
`;

const run = (...args) =>
  execFileSync(process.execPath, ["--eval", RUN_AND_STORE, "periphon", ...args], { stdio: "pipe" });

export async function storeBytecode() {
  // Imported late, as it uses the library that has just been built.
  const { writeWorkload } = await import("../bench/workloads.mjs");
  const folder = mkdtempSync(join(tmpdir(), "periphon-build-"));
  const [input, output] = [join(folder, "in.wav"), join(folder, "out.wav")];
  try {
    run("--help");
    for (const workload of ["broadcast", "cinema"]) {
      await writeWorkload(workload, input, 1);
      for (const method of ["ambisonic", "bs2127"]) run("render", "-s", "0+2+0", "--method", method, input, output);
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
