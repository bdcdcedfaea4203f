// What metering and further layouts add to a render.
import { master, render, renderTo22 } from "../renders.mjs";
import { against, pairedRuns, printTable, ROUNDS, time } from "../timing.mjs";

export default async function () {
  const input = await master("broadcast");
  const [, metered] = pairedRuns(ROUNDS, renderTo22(input), [renderTo22(input, "--loudness")]);
  const layouts = ["0+2+0", "0+5+0", "4+7+0"];
  const separately = () => ({
    seconds: layouts.reduce((sum, layout) => sum + render(input, "-s", layout)().seconds, 0),
  });
  const [, together] = pairedRuns(ROUNDS, separately, [render(input, ...layouts.flatMap((layout) => ["-s", layout]))]);
  printTable(
    "Deliverables from broadcast",
    ["Run", "Time", "Compared with", "Ratio"],
    [
      ["9+10+3 with --loudness", time(metered), "without", against(metered.ratio, 1.4)],
      [`${layouts.join(", ")} in one pass`, time(together), "three runs", against(together.ratio, 0.75)],
    ],
  );
}
