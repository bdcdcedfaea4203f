// The blocks of one Objects channel as rows of numbers: a feature film has millions of them.

import { at } from "../../findings/expect.js";
import type { Problem } from "../../findings/finding.js";
import { requireArgument } from "../../settings/arguments.js";
import type { ObjectsBlock } from "./blocks.js";
import { hex } from "./ids.js";
import type { Time } from "./time.js";

/** Offsets within a row. A time takes two: numerator, then denominator. NaN marks what is absent. */
export const COLUMN = {
  shape: 0,
  /** The two hexadecimal parts of the ID. */
  id: 1,
  rtime: 3,
  duration: 5,
  interpolationLength: 7,
  /** Azimuth, elevation and distance, or X, Y and Z. From here on, the columns decide the gains. */
  position: 8,
  width: 11,
  height: 12,
  depth: 13,
  diffuse: 14,
  gain: 15,
} as const;
export const ROW_LENGTH = 16;

type ColumnFields = "rtime" | "duration" | "position" | "width" | "height" | "depth" | "diffuse" | "gain";

/** Repairs of a block's spelling. They stay in its shape only until its channel has been read. */
type Respelt = { respelt?: readonly Problem[] };

/** The rest of a block, which seldom changes and so is shared. `id` is set only if it is not of the usual form. */
export type BlockShape = Omit<ObjectsBlock, ColumnFields> & Respelt & { system: "polar" | "cartesian" };

export interface BlockTable {
  readonly length: number;
  readonly rows: Float64Array;
  readonly shapes: BlockShape[];
}

const BLOCK_ID = /^AB_([0-9a-f]{8})_([0-9a-f]{8})$/;

export function readTime(rows: Float64Array, offset: number): Time | undefined {
  const numerator = rows[offset] ?? Number.NaN;
  return Number.isNaN(numerator) ? undefined : { numerator, denominator: rows[offset + 1] ?? 1 };
}

export function writeTime(rows: Float64Array, offset: number, time: Time | undefined): void {
  rows[offset] = time?.numerator ?? Number.NaN;
  rows[offset + 1] = time?.denominator ?? Number.NaN;
}

export const shapeAt = (table: BlockTable, index: number): BlockShape =>
  at(table.shapes, table.rows[index * ROW_LENGTH + COLUMN.shape] ?? 0);

export function blockIdAt(table: BlockTable, index: number): string | undefined {
  const [channel = Number.NaN, counter = 0] = table.rows.subarray(index * ROW_LENGTH + COLUMN.id);
  return Number.isNaN(channel) ? shapeAt(table, index).id : `AB_${hex(channel, 8)}_${hex(counter, 8)}`;
}

/** Unpacks one block. */
export function blockAt(table: BlockTable, index: number): ObjectsBlock {
  const row = index * ROW_LENGTH;
  const number = (column: number) => at(table.rows, row + column);
  const { system, jumpPosition, ...rest } = shapeAt(table, index);
  const [first, second, third] = [number(COLUMN.position), number(COLUMN.position + 1), number(COLUMN.position + 2)];
  const ramp = number(COLUMN.interpolationLength);
  return {
    ...rest,
    id: blockIdAt(table, index),
    rtime: readTime(table.rows, row + COLUMN.rtime),
    duration: readTime(table.rows, row + COLUMN.duration),
    position:
      system === "polar" ? { azimuth: first, elevation: second, distance: third } : { X: first, Y: second, Z: third },
    width: number(COLUMN.width),
    height: number(COLUMN.height),
    depth: number(COLUMN.depth),
    diffuse: number(COLUMN.diffuse),
    gain: number(COLUMN.gain),
    jumpPosition: jumpPosition && { ...jumpPosition, interpolationLength: Number.isNaN(ramp) ? undefined : ramp },
  };
}

/** Shared memory, where there is any, lets render threads read the rows without a copy each. */
export function allocateRows(count: number): Float64Array {
  const bytes = count * ROW_LENGTH * 8;
  return new Float64Array(
    typeof SharedArrayBuffer === "undefined" ? new ArrayBuffer(bytes) : new SharedArrayBuffer(bytes),
  );
}

/** Collects one channel's blocks after another, in one buffer that it reuses. */
export class BlockTableBuilder {
  rows = new Float64Array(64 * ROW_LENGTH);
  #length = 0;
  #shapes: BlockShape[] = [];
  readonly #shapeNumbers = new Map<string, number>();

  /** The offset of the next row, which counts only once `commitRow` is called. */
  openRow(): number {
    const row = this.#length * ROW_LENGTH;
    if (row === this.rows.length) {
      const grown = new Float64Array(2 * row);
      grown.set(this.rows);
      this.rows = grown;
    }
    return row;
  }

  commitRow(): void {
    this.#length++;
  }

  /** The number under which rows refer to this shape; `key` is its JSON. */
  shapeNumber(shape: BlockShape, key: string): number {
    const known = this.#shapeNumbers.get(key);
    if (known !== undefined) return known;
    this.#shapeNumbers.set(key, this.#shapes.length);
    return this.#shapes.push({ ...shape }) - 1;
  }

  add(block: ObjectsBlock & Respelt): { row: Float64Array; shape: BlockShape } {
    const { id, rtime, duration, position, width, height, depth, diffuse, gain, jumpPosition, ...rest } = block;
    const [, channel, counter] = BLOCK_ID.exec(id ?? "") ?? [];
    const polar = "azimuth" in position;
    const shape: BlockShape = {
      ...rest,
      id: channel ? undefined : id,
      system: polar ? "polar" : "cartesian",
      jumpPosition: jumpPosition && { value: jumpPosition.value, extra: jumpPosition.extra },
    };
    const offset = this.openRow();
    const row = this.rows.subarray(offset, offset + ROW_LENGTH);
    row[COLUMN.shape] = this.shapeNumber(shape, JSON.stringify(shape));
    row.set([Number.parseInt(channel ?? "", 16), Number.parseInt(counter ?? "", 16)], COLUMN.id);
    writeTime(row, COLUMN.rtime, rtime);
    writeTime(row, COLUMN.duration, duration);
    row[COLUMN.interpolationLength] = jumpPosition?.interpolationLength ?? Number.NaN;
    const place = polar
      ? [position.azimuth, position.elevation, position.distance]
      : [position.X, position.Y, position.Z];
    row.set([...place, width, height, depth, diffuse, gain], COLUMN.position);
    this.commitRow();
    return { row, shape };
  }

  /** Hands over the blocks so far, and starts on the next channel. */
  finish(): BlockTable {
    const table = { length: this.#length, rows: allocateRows(this.#length), shapes: this.#shapes };
    table.rows.set(this.rows.subarray(0, table.rows.length));
    this.#length = 0;
    this.#shapes = [];
    this.#shapeNumbers.clear();
    return table;
  }
}

export function packBlocks(blocks: Iterable<ObjectsBlock>): BlockTable {
  const builder = new BlockTableBuilder();
  for (const block of blocks) builder.add(block);
  return builder.finish();
}

/** Unpacks the blocks of an Objects channel or item, one at a time. */
export function* blocksOf(table: BlockTable): Generator<ObjectsBlock> {
  requireArgument(
    table?.rows !== undefined,
    "blocksOf needs the blocks of an item or a channel of the type Objects",
    table,
  );
  for (let index = 0; index < table.length; index++) yield blockAt(table, index);
}
