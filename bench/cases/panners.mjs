// Every panner against the default.
import { master, renderTo22 } from "../renders.mjs";
import { against, pairedRuns, printTable, ROUNDS, time } from "../timing.mjs";

export default async function () {
  const input = await master("broadcast");
  const names =
    "vbap vbap-imaginary vbip vbp l1 dbap allrad allrad2 sampling mode-matching vbap-derived epad mpd pmpd gerzon".split(
      " ",
    );
  const [, ...results] = pairedRuns(
    Math.min(ROUNDS, 3),
    renderTo22(input),
    names.map((name) => renderTo22(input, "--panner", name)),
  );
  const rows = results.map((result, index) => [names[index], time(result), against(result.ratio, 2)]);
  printTable("Panners, on broadcast to 9+10+3", ["Panner", "Time", "Of the default"], rows);
}
