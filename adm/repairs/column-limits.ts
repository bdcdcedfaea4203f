// The ranges of values, and of each column of a block table.
import { COLUMN, ROW_LENGTH } from "../model/block-table.js";
import { LIMITS } from "../model/limits.js";

export type Range = readonly [low: number, high: number];

/** Stands in for "no upper bound": far beyond any real value, and small enough to square. */
const FAR = 1e6;
/** The one range that wraps. */
export const AZIMUTH: Range = [-180, 180];
export const ELEVATION: Range = [-90, 90];
export const CUBE: Range = [-1, 1];
export const UNIT: Range = [0, 1];
const ANGLE: Range = [0, 360];
export const POSITIVE: Range = [0, FAR];
export const ANY: Range = [-FAR, FAR];

export type ColumnLimits = ReturnType<typeof columnLimits>;

export function columnLimits(polar: boolean, cube: Range) {
  const columns: (readonly [name: string, column: number, Range])[] = [
    [polar ? "azimuth" : "X", COLUMN.position, polar ? AZIMUTH : cube],
    [polar ? "elevation" : "Y", COLUMN.position + 1, polar ? ELEVATION : cube],
    [polar ? "distance" : "Z", COLUMN.position + 2, polar ? POSITIVE : cube],
    ["width", COLUMN.width, polar ? ANGLE : UNIT],
    ["height", COLUMN.height, polar ? ANGLE : UNIT],
    ["depth", COLUMN.depth, UNIT],
    ["diffuse", COLUMN.diffuse, UNIT],
    ["interpolationLength", COLUMN.interpolationLength, POSITIVE],
  ];
  const [lows, highs] = [new Float64Array(ROW_LENGTH), new Float64Array(ROW_LENGTH)];
  for (const [, column, range] of columns) [lows[column], highs[column]] = range;
  [lows[COLUMN.gain], highs[COLUMN.gain]] = [-LIMITS.gain, LIMITS.gain];
  return { columns, lows, highs };
}

/** How many rows after this one have its shape and are within their limits, and so need no closer look. */
export function countSound(rows: Float64Array, row: number, lows: Float64Array, highs: Float64Array): number {
  let next = row + ROW_LENGTH;
  for (; next < rows.length && rows[next + COLUMN.shape] === rows[row + COLUMN.shape]; next += ROW_LENGTH) {
    for (let column = COLUMN.interpolationLength; column < ROW_LENGTH; column++) {
      const value = rows[next + column] ?? 0;
      if (value < (lows[column] ?? 0) || value > (highs[column] ?? 0)) return (next - row) / ROW_LENGTH - 1;
    }
  }
  return (next - row) / ROW_LENGTH - 1;
}
