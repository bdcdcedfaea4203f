// Times whole processes, start-up included.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const beside = (path) => fileURLToPath(new URL(path, import.meta.url));
export const CLI = beside("../dist/periphon.cjs");
export const ROUNDS = Number(process.env.ROUNDS ?? 5);

/** With this set, Node spends longer loading certificates than starting, which would blur every ratio. */
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

export function timeProcess(program, args) {
  const start = performance.now();
  const { status, error, output } = spawnSync(program, args, { env, stdio: ["ignore", "ignore", "pipe", "pipe"] });
  const seconds = (performance.now() - start) / 1000;
  if (error?.code === "ENOENT") throw new Error(`The benchmark needs ${program} on the PATH`);
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} failed: ${error ?? output[2]}`);
  return { seconds, megabytes: Number(output[3]) / 1000 };
}

/** Times Node, and gives its peak memory too. */
export const timeNode = (...args) => timeProcess(process.execPath, ["--require", beside("report-memory.cjs"), ...args]);
export const timePeriphon = (...args) => timeNode(CLI, ...args);
export const time = ({ seconds }) => `${seconds.toFixed(2)} s`;

export function median(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * Runs the baseline and then every task, round after round, so that a slow spell of the machine hits both sides of a
 * pair. Gives each task's median time, its median ratio to the baseline of the same round, and its peak memory.
 */
export function pairedRuns(rounds, baseline, tasks) {
  const runs = Array.from({ length: rounds }, () => [baseline, ...tasks].map((task) => task()));
  return runs[0].map((_, task) => ({
    seconds: median(runs.map((round) => round[task].seconds)),
    ratio: median(runs.map((round) => round[task].seconds / round[0].seconds)),
    megabytes: Math.max(...runs.map((round) => round[task].megabytes)),
  }));
}

/** A figure beside its limit. A miss is marked, and makes the benchmark exit with 1. */
export function against(value, limit, digits = 2) {
  if (!(value <= limit)) process.exitCode = 1;
  return `${value.toFixed(digits)} (${value <= limit ? "≤" : "MISSES"} ${limit})`;
}

export function printTable(title, header, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  console.log(`\n${title}\n\n${[header, header.map(() => "---"), ...rows].map(line).join("\n")}`);
}
