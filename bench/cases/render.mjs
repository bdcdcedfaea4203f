// The workloads against the last release, with a plain copy of the same bytes beside them.
import { fileURLToPath } from "node:url";
import { freshOutput, master, renderByRelease, renderTo22 } from "../renders.mjs";
import { against, pairedRuns, printTable, ROUNDS, time, timeNode } from "../timing.mjs";
import { WORKLOADS } from "../workloads.mjs";

/** The largest share of the release's time. */
const LIMITS = { broadcast: 0.9, cinema: 0.9, dense: 0.65 };
const OUTPUT_BYTES_PER_SECOND = 24 * 3 * 48000;
const PLAIN_COPY = fileURLToPath(new URL("../plain-copy.cjs", import.meta.url));

export default async function () {
  const rows = [];
  for (const [name, limit] of Object.entries(LIMITS)) {
    const [input, { seconds }] = [await master(name), WORKLOADS[name]];
    const plainCopy = () => timeNode(PLAIN_COPY, input, freshOutput("copy"), `${seconds * OUTPUT_BYTES_PER_SECOND}`);
    for (const method of ["ambisonic", "bs2127"]) {
      const [release, present, copy] = pairedRuns(ROUNDS, renderByRelease(input, "-s", "9+10+3", "--method", method), [
        renderTo22(input, "--method", method),
        plainCopy,
      ]);
      rows.push([
        name,
        method,
        time(present),
        `${Math.round(seconds / present.seconds)}×`,
        time(release),
        against(present.ratio, limit),
        time(copy),
        against(present.megabytes, 300, 0),
      ]);
    }
  }
  const header = ["Workload", "Method", "Time", "Real time", "Release", "Of the release", "Plain copy", "MB"];
  printTable("To 9+10+3", header, rows);
}
