// Binaural output against the last release's seventh-order bus, and what a SOFA file adds.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { master, render, renderByRelease } from "../renders.mjs";
import { against, pairedRuns, printTable, ROUNDS, time } from "../timing.mjs";
import { WORKLOADS } from "../workloads.mjs";

const SOFA_FILES = {
  "KEMAR, 710 directions": "/usr/share/libmysofa/MIT_KEMAR_normal_pinna.sofa",
  "KU100, 2354 directions": join(process.env.PERIPHON_TEST_DATA ?? ".", "sofa/FHK_HRIR_L2354.sofa"),
};

export default async function () {
  const input = await master("cinema");
  const [release, present] = pairedRuns(ROUNDS, renderByRelease(input, "-s", "ambix:7"), [
    render(input, "-s", "binaural"),
  ]);
  const speed = `${Math.round(WORKLOADS.cinema.seconds / present.seconds)}×`;
  printTable(
    "To binaural",
    ["Workload", "Time", "Real time", "Release to ambix:7", "Of the release", "MB"],
    [["cinema", time(present), speed, time(release), against(present.ratio, 1.5), against(present.megabytes, 300, 0)]],
  );

  const files = Object.entries(SOFA_FILES).filter(([, path]) => existsSync(path));
  const short = (...flags) => render(input, "-s", "binaural", "--duration", "1", ...flags);
  const [builtIn, ...designed] = pairedRuns(
    ROUNDS,
    short(),
    files.map(([, path]) => short("--sofa", path)),
  );
  printTable(
    "Designing a head from a SOFA file",
    ["File", "Seconds added", "MB"],
    designed.map(({ seconds, megabytes }, index) => [
      files[index][0],
      against(seconds - builtIn.seconds, 5),
      against(megabytes, 300, 0),
    ]),
  );
}
