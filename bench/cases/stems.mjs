// A stem for each of 118 objects, to 64 channels with a room: 1.1 GB of output for one second.
import { master, render, renderByRelease } from "../renders.mjs";
import { against, pairedRuns, printTable, ROUNDS, time } from "../timing.mjs";

export default async function () {
  const input = await master("stems");
  const flags = "-s ambix:7 --stems content --room 8x6x3 --widening dispersive".split(" ");
  const [release, present] = pairedRuns(Math.min(ROUNDS, 3), renderByRelease(input, ...flags), [
    render(input, ...flags),
  ]);
  printTable(
    "118 stems to ambix:7 with a room",
    ["Version", "Time", "MB"],
    [
      ["Release", time(release), release.megabytes.toFixed(0)],
      ["Present", time(present), against(present.megabytes, 400, 0)],
    ],
  );
}
