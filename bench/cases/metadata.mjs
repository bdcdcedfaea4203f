// Time and memory against the size of the metadata.
import { join } from "node:path";
import { writeMetadataMaster } from "../metadata-master.mjs";
import { folder, render } from "../renders.mjs";
import { against, pairedRuns, printTable, ROUNDS, time } from "../timing.mjs";

export default async function () {
  const rows = [];
  async function prepare(shape, leastMegabytes = 0) {
    const path = join(folder, `metadata-${shape.objects}-${shape.blocks}.wav`);
    const megabytes = (await writeMetadataMaster(path, shape)) / 1e6;
    if (megabytes < leastMegabytes) throw new Error(`The master has ${megabytes} MB of XML, not ${leastMegabytes}`);
    const blocks = `${(shape.objects * shape.blocks).toLocaleString("en")}${shape.quirky ? ", each repaired" : ""}`;
    const cells = [shape.objects.toLocaleString("en"), blocks, `${megabytes.toFixed(0)} MB`];
    const addRow = (result, growth = "") => rows.push([...cells, time(result), growth, result.megabytes.toFixed(0)]);
    return { task: render(path, "-s", "4+7+0"), addRow };
  }
  for (const [shape, tenTimes] of [
    [{ objects: 16, blocks: 2000 }, { blocks: 20_000 }],
    [{ objects: 16, blocks: 2000, quirky: true }, { blocks: 20_000 }],
    [{ objects: 1000, blocks: 10 }, { objects: 10_000 }],
  ]) {
    const [small, large] = [await prepare(shape), await prepare({ ...shape, ...tenTimes })];
    const [before, after] = pairedRuns(Math.min(ROUNDS, 3), small.task, [large.task]);
    small.addRow(before);
    large.addRow(after, against(after.ratio, 12, 1));
  }
  const film = await prepare({ objects: 100, blocks: 17_000 }, 600);
  film.addRow(film.task());
  printTable("Large metadata, to 4+7+0", ["Objects", "Blocks", "XML", "Time", "Of the row above", "MB"], rows);
}
