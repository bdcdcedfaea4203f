// The blocks of one channel over a whole flow. They are rows of a block table, but with a start and an end in seconds.
import { at } from "../../findings/expect.js";
import { wrapAzimuth } from "../../layouts/geometry.js";
import { allocateRows, COLUMN, ROW_LENGTH } from "../model/block-table.js";
import { SAME_INSTANT } from "../model/time.js";
import { type FrameBlock, RAMP, type Shape, START } from "./frame-block.js";

export const END = COLUMN.duration;
/** Times of five decimals leave gaps of 10 µs; anything longer than this is meant. */
const ROUNDING_GAP = 20e-6 + SAME_INSTANT;
/** A frame's place may be a sample away from where the last one's duration puts it, as at 29.97 frames a second. */
export const FRAME_JITTER = 35e-6;

export class BlockTimeline {
  length = 0;
  readonly shapes: Shape[] = [];
  rows = allocateRows(4);
  readonly #shapeNumbers = new Map<string, number>();

  /** `seconds` is the audio's length, by which the room that the rows need is foreseen. */
  constructor(private readonly seconds: number) {}

  get(index: number, column: number): number {
    return this.rows[index * ROW_LENGTH + column] ?? Number.NaN;
  }

  shapeAt(index: number): Shape {
    return at(this.shapes, this.get(index, COLUMN.shape));
  }

  get end(): number {
    return this.length > 0 ? this.get(this.length - 1, END) : -Infinity;
  }

  /** Puts a block in the place of whatever lay from its start on. One that changes nothing lengthens the last. */
  add({ shape, row }: FrameBlock, start: number, end: number): void {
    const isInstant = end - start <= SAME_INSTANT;
    if (isInstant && !("system" in shape.fields)) return;
    this.#dropFrom(start, !isInstant);
    const last = this.length - 1;
    if (start - this.end <= ROUNDING_GAP) {
      this.#set(last, END, start);
      if (
        this.#soundsLike(last, shape, row, 0) &&
        (isInstant || this.rampEnd(last, Infinity) <= start + SAME_INSTANT)
      ) {
        this.#set(last, END, end);
        return;
      }
    }
    const number = this.#shapeNumbers.get(shape.key) ?? this.shapes.push(shape) - 1;
    this.#shapeNumbers.set(shape.key, number);
    this.#append(row, start, end);
    this.#set(last + 1, COLUMN.shape, number);
  }

  /** Keeps the last values until then. */
  hold(until: number): void {
    const [last, end] = [this.length - 1, this.end];
    if (last < 0 || until <= end) return;
    if (until - end <= FRAME_JITTER || this.rampEnd(last, Infinity) <= end + SAME_INSTANT) this.#set(last, END, until);
    else {
      this.#append(this.rows.slice(last * ROW_LENGTH, this.length * ROW_LENGTH), end, until);
      this.#set(last + 1, RAMP, Number.NaN);
    }
  }

  /** Ends the blocks there. A ramp that is under way keeps its pace, and so stops short of its values. */
  cutAt(time: number): void {
    this.#dropFrom(time, false);
    const last = this.length - 1;
    if (this.end <= time) return;
    if (this.rampEnd(last) > time + FRAME_JITTER) this.#takeValuesAt(last, time, last);
    if (this.get(last, RAMP) > time - this.get(last, START)) this.#set(last, RAMP, time - this.get(last, START));
    this.#set(last, END, time);
  }

  /** When a block has reached its values, if it were to last until `end`. */
  rampEnd(index: number, end = this.get(index, END)): number {
    const [start, { fields }] = [this.get(index, START), this.shapeAt(index)];
    if (index === 0 || !("system" in fields) || this.get(index - 1, END) !== start) return start;
    if (this.#soundsLike(index - 1, this.shapeAt(index), this.rows, index * ROW_LENGTH)) return start;
    return fields.jumpPosition?.value ? Math.min(end, start + (this.get(index, RAMP) || 0)) : end;
  }

  /** The blocks between two times. `inPlace` spends this timeline, and saves a copy of its rows. */
  slice(from: number, to: number, inPlace: boolean): BlockTimeline {
    const firstHeard = this.#firstWhere((index) => this.get(index, END) > from + SAME_INSTANT);
    const stop = this.#firstWhere((index) => this.get(index, START) >= to - SAME_INSTANT);
    const part = new BlockTimeline(0);
    if (stop <= firstHeard) return part;
    const ramps = this.rampEnd(firstHeard) > Math.max(from, this.get(firstHeard, START)) + SAME_INSTANT;
    const rows = this.rows.subarray((firstHeard - Number(ramps)) * ROW_LENGTH, stop * ROW_LENGTH);
    part.length = rows.length / ROW_LENGTH;
    part.rows = inPlace ? rows : allocateRows(part.length);
    if (!inPlace) part.rows.set(rows);
    const numbers = new Map<Shape, number>();
    for (let index = 0; index < part.length; index++) {
      const shape = at(this.shapes, part.get(index, COLUMN.shape));
      if (!numbers.has(shape)) numbers.set(shape, part.shapes.push(shape) - 1);
      part.#set(index, COLUMN.shape, numbers.get(shape) ?? 0);
    }
    part.cutAt(to);
    part.#startAt(from, ramps);
    return part;
  }

  /** With `ramps`, the first block only gives the values from which the second ramps. */
  #startAt(time: number, ramps: boolean): void {
    const heard = Number(ramps);
    const late = time - this.get(heard, START);
    if (ramps && late > SAME_INSTANT) this.#takeValuesAt(heard, time, 0);
    if (late > 0) {
      this.#set(heard, RAMP, Math.max(0, this.get(heard, RAMP) - late));
      this.#set(heard, START, time);
    }
    if (!ramps) return;
    for (const column of [START, END]) this.#set(0, column, this.get(heard, START));
    this.#set(0, RAMP, Number.NaN);
  }

  /** Gives `target` the values that a block's ramp passes at a time. */
  #takeValuesAt(index: number, time: number, target: number): void {
    const [before, after] = [this.shapeAt(index - 1).fields, this.shapeAt(index).fields];
    if (!("system" in before && "system" in after)) return;
    const progress = (time - this.get(index, START)) / (this.rampEnd(index) - this.get(index, START));
    const first = before.system === after.system ? COLUMN.position : COLUMN.diffuse;
    for (let column: number = first; column < ROW_LENGTH; column++) {
      const [from, to] = [this.get(index - 1, column), this.get(index, column)];
      const turns = column === COLUMN.position && after.system === "polar";
      this.#set(
        target,
        column,
        turns ? wrapAzimuth(from + progress * wrapAzimuth(to - from)) : from + progress * (to - from),
      );
    }
  }

  #set(index: number, column: number, value: number): void {
    this.rows[index * ROW_LENGTH + column] = value;
  }

  #soundsLike(index: number, shape: Shape, row: ArrayLike<number>, offset: number): boolean {
    for (let column: number = COLUMN.position; column < ROW_LENGTH; column++)
      if (this.get(index, column) !== row[offset + column]) return false;
    return this.shapeAt(index).soundKey === shape.soundKey;
  }

  /** A block of no length right there may stay, as the start of the next ramp. */
  #dropFrom(time: number, keepsInstant: boolean): void {
    while (this.length > 0 && this.get(this.length - 1, START) >= time - SAME_INSTANT) {
      if (keepsInstant && this.end <= time + SAME_INSTANT) return;
      this.length--;
    }
  }

  #firstWhere(test: (index: number) => boolean): number {
    let [low, high] = [0, this.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (test(middle)) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  #append(row: ArrayLike<number>, start: number, end: number): void {
    if (this.length * ROW_LENGTH === this.rows.length) this.#grow(start);
    this.rows.set(row, this.length * ROW_LENGTH);
    this.#set(this.length, START, start);
    this.#set(this.length++, END, end);
  }

  /** Doubling would hold an hour's rows twice, whereas room that is never written to costs nothing. */
  #grow(now: number): void {
    const foreseen = (1.02 * this.seconds) / Math.max(now, 1e-3);
    const grown = allocateRows(Math.ceil(this.length * Math.min(Math.max(foreseen, 1.5), 256)));
    grown.set(this.rows);
    this.rows = grown;
  }
}
