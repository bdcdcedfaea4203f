// An object's metadata over a stretch of time, reduced to the columns of a chart in one pass over its blocks.
import { COLUMN, ROW_LENGTH, shapeAt } from "../../adm/model/block-table.js";
import { objectSpans } from "../../adm/select/block-spans.js";
import type { ObjectsItem } from "../../adm/select/item.js";
import { offsetPosition } from "../../adm/select/object-state.js";
import { at } from "../../findings/expect.js";
import { extentToPolar, roomToPolar } from "../../layouts/conversion.js";
import { wrapAzimuth } from "../../layouts/geometry.js";
import { Envelope } from "./envelope.js";

/** In frames from the start of the file. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly sampleRate: number;
}

/** In the order of a block's row. The first three are azimuth, elevation and distance, or X, Y and Z. */
const QUANTITIES = ["first", "second", "third", "width", "height", "depth", "diffuse", "gain"] as const;
export type Quantity = (typeof QUANTITIES)[number];

export interface ObjectTrace {
  /** An object that uses both systems is traced in the polar one. */
  readonly system: "polar" | "cartesian";
  /** One envelope each; but azimuth has one for the left and one for the right, so that nothing spans ±180°. */
  readonly values: Readonly<Record<Quantity, readonly Envelope[]>>;
  /** Has a value wherever at least one frame has no block. */
  readonly gaps: Envelope;
}

function readValues(item: ObjectsItem, block: number, system: ObjectTrace["system"], values: Float64Array): void {
  const { blocks, positionOffset, gain } = item;
  const row = block * ROW_LENGTH + COLUMN.position;
  for (let index = 0; index < values.length; index++) values[index] = blocks.rows[row + index] ?? 0;
  values[COLUMN.gain - COLUMN.position] = (values[COLUMN.gain - COLUMN.position] ?? 1) * gain;
  const written = shapeAt(blocks, block).system;
  if (written === system && !positionOffset) return;
  const [first = 0, second = 0, third = 0, width = 0, height = 0, depth = 0] = values;
  const position = offsetPosition(
    written === "polar" ? { azimuth: first, elevation: second, distance: third } : { X: first, Y: second, Z: third },
    positionOffset,
  );
  if ("azimuth" in position) values.set([position.azimuth, position.elevation, position.distance]);
  else if (system === "cartesian") values.set([position.X, position.Y, position.Z]);
  else {
    const polar = roomToPolar([position.X, position.Y, position.Z]);
    const extent = extentToPolar(polar, [width, depth, height]);
    values.set([polar.azimuth, polar.elevation, polar.distance, extent.width, extent.height, extent.depth]);
  }
}

/** Goes the short way round, and changes sides in front of the listener or behind. */
function addTurn(left: Envelope, right: Envelope, start: number, end: number, from: number, to: number): void {
  const turn = wrapAzimuth(to - from);
  const first = Math.abs(from) > 180 ? wrapAzimuth(from) : from;
  const last = first + turn;
  const behind = Math.abs(last) > 180;
  if (!behind && first * last >= 0) {
    (first + last >= 0 ? left : right).add(start, end, first, last);
    return;
  }
  const edge = behind ? 180 * Math.sign(last) : 0;
  const crossing = start + ((end - start) * (edge - first)) / turn;
  (first > 0 ? left : right).add(start, crossing, first, edge);
  (first > 0 ? right : left).add(crossing, end, -edge, last - 2 * edge);
}

export function traceObject(item: ObjectsItem, stretch: Stretch, columns: number): ObjectTrace {
  const system = item.blocks.shapes.every((shape) => shape.system === "cartesian") ? "cartesian" : "polar";
  const envelopes = QUANTITIES.map(() => new Envelope(columns));
  const [left, right, gaps] = [at(envelopes, 0), new Envelope(columns), new Envelope(columns)];
  const columnOf = (frame: number) => ((frame - stretch.start) * columns) / (stretch.end - stretch.start);
  const addLines = (start: number, end: number, from: Float64Array, to: Float64Array) => {
    if (!(end > start)) return;
    if (system === "polar") addTurn(left, right, start, end, from[0] ?? 0, to[0] ?? 0);
    for (let index = system === "polar" ? 1 : 0; index < envelopes.length; index++)
      envelopes[index]?.add(start, end, from[index] ?? 0, to[index] ?? 0);
  };
  const addGap = (start: number, end: number) => gaps.add(columnOf(Math.ceil(start)), columnOf(Math.ceil(end)), 0, 0);

  const { starts, ends, rampEnds } = objectSpans(item, stretch.sampleRate);
  const [before, current] = [new Float64Array(QUANTITIES.length), new Float64Array(QUANTITIES.length)];
  let covered = stretch.start;
  for (let block = 0; block < starts.length && (starts[block] ?? 0) < stretch.end; block++) {
    const start = starts[block] ?? 0;
    const end = Math.min(ends[block] ?? 0, stretch.end);
    const rampEnd = columnOf(rampEnds[block] ?? 0);
    before.set(current);
    readValues(item, block, system, current);
    const jumps = block > 0 && start === ends[block - 1] && start === rampEnds[block] && start > stretch.start;
    // Within one side a band joins the two ends of a jump; across the front they need joining here.
    if (jumps && system === "polar" && Math.abs((before[0] ?? 0) - (current[0] ?? 0)) < 180)
      addTurn(left, right, columnOf(start), columnOf(start + 1), before[0] ?? 0, current[0] ?? 0);
    addLines(columnOf(start), rampEnd, before, current);
    addLines(rampEnd, columnOf(end), current, current);
    addGap(covered, start);
    covered = Math.max(covered, end);
  }
  addGap(covered, stretch.end);

  const only = (quantity: Quantity) => [at(envelopes, QUANTITIES.indexOf(quantity))];
  const values = {
    first: system === "polar" ? [left, right] : [left],
    second: only("second"),
    third: only("third"),
    width: only("width"),
    height: only("height"),
    depth: only("depth"),
    diffuse: only("diffuse"),
    gain: only("gain"),
  };
  return { system, values, gaps };
}
