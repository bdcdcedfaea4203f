import { expect, test } from "vitest";
import { COLUMN, ROW_LENGTH } from "../../adm/model/block-table.js";
import { TIME_ZERO } from "../../adm/model/time.js";
import { PLOT_WIDTH, TimeCharts } from "./charts.js";
import { drawObject } from "./object-chart.js";
import { traceObject } from "./object-trace.js";

const HOURS = 3;

/** Every value leaps at random, and every hundredth block ends early. */
function restlessObject(count) {
  let seed = 1;
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  const rows = new Float64Array(count * ROW_LENGTH);
  const length = (HOURS * 3600 * 48000) / count;
  for (let block = 0; block < count; block++) {
    const row = block * ROW_LENGTH;
    rows.set([block * length, 48000, block % 100 ? length : length - 9, 48000], row + COLUMN.rtime);
    rows.set([360 * random() - 180, 90 * random(), random(), 360 * random(), 90 * random()], row + COLUMN.position);
    rows.set([random(), random(), random()], row + COLUMN.depth);
  }
  return { blocks: { length: count, rows, shapes: [{ system: "polar" }] }, start: TIME_ZERO, gain: 1 };
}

test.each([1000, 100_000])("%i restless blocks fit the share of one object in 128", (count) => {
  const charts = new TimeCharts({ start: 0, end: HOURS * 3600 * 48000, sampleRate: 48000 }, { timeReference: 0 });
  const trace = traceObject(restlessObject(count), charts.stretch, PLOT_WIDTH);
  const markup = drawObject(trace, charts, 11_000);
  expect(drawObject(trace, charts, Infinity).length).toBeGreaterThan(2 * 11_000);
  expect(markup.length).toBeLessThan(11_500);
  expect(markup.match(/class="band/g)).toHaveLength(8);
  expect(markup).not.toMatch(/NaN|Infinity/);
  expect(charts.definitions()).toContain(">03:00:00<");
});
