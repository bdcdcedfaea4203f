// Time and memory against the length of the audio.
import { rmSync } from "node:fs";
import { master, renderTo22 } from "../renders.mjs";
import { against, pairedRuns, printTable, ROUNDS, time } from "../timing.mjs";

export default async function () {
  const [short, long] = pairedRuns(Math.min(ROUNDS, 3), renderTo22(await master("broadcast", 65)), [
    renderTo22(await master("broadcast", 650)),
  ]);
  rmSync(await master("broadcast", 650));
  printTable(
    "Ten times the length; the longer master is over 4 GiB",
    ["Broadcast", "Time", "Of the shorter", "MB"],
    [
      ["65 s", time(short), "", short.megabytes.toFixed(0)],
      ["650 s", time(long), against(long.ratio, 11), long.megabytes.toFixed(0)],
    ],
  );
}
