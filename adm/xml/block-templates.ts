// Nearly all of a master's XML is Objects blocks that differ only in their numbers. Once the full parser has read one,
// its text becomes a template, and the blocks that match it go straight into the table, some twenty times faster.
// Whatever does not match goes to the full parser, so this never changes what a document means.
import { type BlockShape, type BlockTableBuilder, COLUMN } from "../model/block-table.js";
import { AsciiText, isAscii, type Literal, literalOf } from "./ascii-text.js";
import { type Scanner, scanBlockId, scanDecimalTime, scanNumber, scanTime } from "./scanners.js";

interface Slot {
  readonly before: Literal;
  readonly scan: Scanner;
  readonly column: number;
}

interface Template {
  readonly slots: readonly Slot[];
  readonly tail: Literal;
  readonly lineBreaks: number;
  /** The values of the columns that have no slot. */
  readonly row: Float64Array;
  readonly shape: BlockShape;
  readonly shapeKey: string;
}

const MOST_TEMPLATES = 12;

/** Finds the text just before each value that has a column, and names it. */
const VALUE_START =
  /\s(audioBlockFormatID|rtime|duration|interpolationLength)=["']|<(?:[\w.-]+:)?(width|height|depth|diffuse|gain)>|\scoordinate=["'](\w+)["'][^<>]*>/g;

/** In a shape's JSON: a vendor's element or attribute that could be taken for such a value. */
const KEPT_LOOKALIKE =
  /[":](width|height|depth|diffuse|gain|coordinate|rtime|duration|interpolationLength|audioBlockFormatID)"/;

const SLOT_KINDS = new Map<string, readonly [Scanner, number]>([
  ["audioBlockFormatID", [scanBlockId, COLUMN.id]],
  ["rtime", [scanTime, COLUMN.rtime]],
  ["duration", [scanTime, COLUMN.duration]],
  ["azimuth", [scanNumber, COLUMN.position]],
  ["elevation", [scanNumber, COLUMN.position + 1]],
  ["distance", [scanNumber, COLUMN.position + 2]],
  ["X", [scanNumber, COLUMN.position]],
  ["Y", [scanNumber, COLUMN.position + 1]],
  ["Z", [scanNumber, COLUMN.position + 2]],
  ...(["interpolationLength", "width", "height", "depth", "diffuse", "gain"] as const).map(
    (name): [string, readonly [Scanner, number]] => [name, [scanNumber, COLUMN[name]]],
  ),
]);

/** Returns the position after the block, or −1. */
function match({ slots, tail }: Template, input: AsciiText, start: number, rows: Float64Array, row: number): number {
  let position = start;
  for (const { before, scan, column } of slots) {
    position = input.skip(before, position);
    if (position >= 0) position = scan(input, position, rows, row + column);
    if (position < 0) return -1;
  }
  return input.skip(tail, position);
}

export class BlockTemplates {
  /** Line breaks in the text that was read here, unseen by the full parser. */
  lineBreaks = 0;
  #templates: Template[] = [];
  readonly #input = new AsciiText();

  constructor(private readonly fractionsAreDecimal: boolean) {}

  /** `text` runs from the end of the previous block to the end of this one, which gave `row` and `shape`. */
  learn(text: string, row: Float64Array, shape: BlockShape): void {
    const shapeKey = JSON.stringify(shape);
    if (/<[!?]|xmlns/.test(text) || !isAscii(text) || KEPT_LOOKALIKE.test(shapeKey)) return;
    const slots: Slot[] = [];
    const scanned = row.slice();
    const input = new AsciiText().load(text);
    let end = 0;
    for (const found of text.matchAll(VALUE_START)) {
      const [usual, column] = SLOT_KINDS.get(found[1] ?? found[2] ?? found[3] ?? "") ?? [];
      const scan = usual === scanTime && this.fractionsAreDecimal ? scanDecimalTime : usual;
      if (!scan || column === undefined || slots.some((slot) => slot.column === column)) return;
      const start = found.index + found[0].length;
      const after = scan(input, start, scanned, column);
      // Where more of the value follows, as in 0S48000, the digits alone are not what it means.
      if (after < 0 || /[^\s"'<]/.test(text.charAt(after))) continue;
      slots.push({ before: literalOf(text.slice(end, start)), scan, column });
      end = after;
    }
    if (!scanned.every((value, column) => Object.is(value, row[column]))) return;
    const lineBreaks = text.split("\n").length - 1;
    const template = { slots, tail: literalOf(text.slice(end)), lineBreaks, row: scanned, shape, shapeKey };
    this.#templates = [template, ...this.#templates.slice(0, MOST_TEMPLATES - 1)];
  }

  /** Reads as many blocks as match from `start` on, and returns where it stopped. */
  readRun(text: string, start: number, builder: BlockTableBuilder): number {
    if (this.#templates.length === 0) return start;
    const input = this.#input.load(text);
    let position = start;
    let previous: Template | undefined;
    let shapeNumber = 0;
    for (let index = 0, template = this.#templates[0]; template; template = this.#templates[index]) {
      const row = builder.openRow();
      const { rows } = builder;
      rows.set(template.row, row);
      const end = match(template, input, position, rows, row);
      if (end < 0) {
        index++;
        continue;
      }
      if (template !== previous) shapeNumber = builder.shapeNumber(template.shape, template.shapeKey);
      rows[row + COLUMN.shape] = shapeNumber;
      builder.commitRow();
      this.lineBreaks += template.lineBreaks;
      if (index > 0) this.#templates.unshift(...this.#templates.splice(index, 1));
      previous = template;
      position = end;
      index = 0;
    }
    return position;
  }
}
