// Time and memory to read a flow of Serial ADM, against its length.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { folder } from "../renders.mjs";
import { writeSerialFlows } from "../serial-flow.mjs";
import { against, printTable, timePeriphon } from "../timing.mjs";

function measure(minutes) {
  const paths = { sxml: join(folder, "serial-sxml.wav"), bursts: join(folder, "serial-bursts.wav") };
  const xmlBytes = writeSerialFlows(paths, 60 * minutes);
  return Object.entries(paths).map(([carrier, path]) => {
    const result = timePeriphon("validate", "--strict", path);
    rmSync(path);
    return { ...result, cells: [carrier, minutes, `${(xmlBytes / 1e6).toFixed(0)} MB`] };
  });
}

export default async function () {
  const [short, long] = [measure(6), measure(60)];
  const rows = short.flatMap((small, index) => {
    const { cells, seconds, megabytes } = long[index];
    return [
      [...small.cells, small.seconds.toFixed(1), "", small.megabytes.toFixed(0)],
      [...cells, against(seconds, 60, 1), against(seconds / small.seconds, 12, 1), against(megabytes, 400, 0)],
    ];
  });
  const header = ["Carrier", "Minutes", "XML", "Seconds", "Of the row above", "MB"];
  printTable("Serial ADM: gzipped frames of 40 ms with 16 moving objects, read and validated", header, rows);
}
