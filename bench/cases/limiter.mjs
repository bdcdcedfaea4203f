// What the limiter adds to a render. The broadcast workload peaks at −18.6 dBTP in 9+10+3.
import { master, renderTo22 } from "../renders.mjs";
import { against, pairedRuns, printTable, ROUNDS, time } from "../timing.mjs";

const CEILINGS = [
  ["-1", "never"],
  ["-21", "now and then"],
  ["-30", "all the time"],
];

export default async function () {
  const input = await master("broadcast");
  const tasks = CEILINGS.map(([ceiling]) => renderTo22(input, "--limit", ceiling));
  const [plain, ...limited] = pairedRuns(ROUNDS, renderTo22(input), tasks);
  printTable(
    "The limiter, on broadcast to 9+10+3",
    ["Run", "It acts", "Time", "Ratio"],
    [
      ["without", "", time(plain), ""],
      ...limited.map((run, index) => {
        const [ceiling, acts] = CEILINGS[index];
        return [`--limit ${ceiling}`, acts, time(run), against(run.ratio, 1.5)];
      }),
    ],
  );
}
