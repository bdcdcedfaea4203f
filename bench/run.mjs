// The speed benchmarks. Usage: node bench/run.mjs [all | case…], where a case is a file of cases/; by default "render".
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";

const CASES = readdirSync(new URL("cases", import.meta.url)).map((file) => file.replace(/\.mjs$/, ""));

const asked = process.argv.slice(2);
const chosen = asked.includes("all") ? CASES : asked.length > 0 ? asked : ["render"];
if (chosen.every((name) => CASES.includes(name))) {
  console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
  for (const name of chosen) await (await import(`./cases/${name}.mjs`)).default();
} else {
  console.error(`Usage: npm run bench -- [all | ${CASES.join(" | ")}]`);
  process.exitCode = 2;
}
