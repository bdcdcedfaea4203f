// The masters and the timed renders that the cases share. A task is a function that runs once and gives its time.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { installRelease } from "../scripts/release.mjs";
import { CLI, timeNode } from "./timing.mjs";
import { WORKLOADS, writeWorkload } from "./workloads.mjs";

export const folder = mkdtempSync(join(tmpdir(), "periphon-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));

/** The path of a workload, written on first use. PERIPHON_WORKLOADS names a folder that keeps them between runs. */
export async function master(name, seconds = WORKLOADS[name].seconds) {
  const path = join(process.env.PERIPHON_WORKLOADS ?? folder, `${name}-${seconds}.wav`);
  if (!existsSync(path)) {
    await writeWorkload(name, path, seconds);
    // Pending writeback would slow the first runs.
    spawnSync("sync");
  }
  return path;
}

/** Each run writes a new file, and does not pay for removing the last one. */
export function freshOutput(name) {
  const outputs = join(folder, "out");
  rmSync(outputs, { recursive: true, force: true });
  mkdirSync(outputs);
  return join(outputs, name);
}

function renderBy(command, input, flags) {
  const name = flags.includes("--stems") ? "{layout}-{stem}.wav" : "{layout}.wav";
  return () => timeNode(command, "render", "--quiet", ...flags, input, freshOutput(name));
}

export const render = (input, ...flags) => renderBy(CLI, input, flags);
export const renderTo22 = (input, ...flags) => render(input, "-s", "9+10+3", ...flags);

let release;

/** As `render`, by the last release. */
export function renderByRelease(input, ...flags) {
  release ??= installRelease(folder);
  return renderBy(join(release, "dist/periphon.cjs"), input, flags);
}
