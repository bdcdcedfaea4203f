// Every effect against real time.
import { master, renderTo22 } from "../renders.mjs";
import { against, pairedRuns, printTable, ROUNDS } from "../timing.mjs";
import { WORKLOADS } from "../workloads.mjs";

export default async function () {
  const input = await master("broadcast");
  const effects = [
    "--rotate 30,10,0",
    "--widening dispersive",
    "--widening dispersive-causal",
    "--room 8x6x3 --reverb-time 0.8",
  ];
  const [, ...results] = pairedRuns(
    Math.min(ROUNDS, 3),
    renderTo22(input),
    effects.map((flags) => renderTo22(input, ...flags.split(" "))),
  );
  const { seconds } = WORKLOADS.broadcast;
  const rows = results.map((result, index) => [
    effects[index],
    against(result.seconds, seconds / 10),
    `${Math.round(seconds / result.seconds)}×`,
  ]);
  printTable("Effects, on broadcast to 9+10+3", ["Flags", "Seconds", "Real time"], rows);
}
