// An hour has up to 180,000 frames, and nearly all differ from an earlier one only in their times and in their blocks'
// numbers. Once the XML mapping has read a frame, its text becomes a template for those, some thirty times faster.
// Whatever does not match goes through the mapping, so this never changes what a frame means.
import { COLUMN } from "../model/block-table.js";
import { hasImproperFraction } from "../model/time.js";
import { parseNumber } from "../xml/codecs.js";
import { DURATION, type FrameBlock, RAMP, START } from "./frame-block.js";
import { secondsOf } from "./frame-header.js";

const PREFIX = String.raw`(?:[\w.-]+:)?`;
const FORMAT_TAG = new RegExp(`<${PREFIX}frameFormat\\s[^<>]*>`);
const ATTRIBUTE = /\s([\w:.-]+)=["']([^"'<&]*)(?=["'])/g;
const BLOCK = new RegExp(`\\s*<${PREFIX}audioBlockFormat\\b[^<>]*?(?:/>|>.*?</${PREFIX}audioBlockFormat\\s*>)`, "gs");
const OBJECTS_VALUE = new RegExp(
  `\\s(interpolationLength)=["']([^"'<]*)|<${PREFIX}(position|width|height|depth|diffuse|gain)(\\s[^<>]*)?>([^<]*)`,
  "g",
);
/** In a shape's key: a vendor's element or attribute that could be taken for one of those values. */
const LOOKALIKE = /[":](position|width|height|depth|diffuse|gain|interpolationLength)"/;
const PLAIN_VALUE = "([\\w\\s:.+-]*)";
const [MOST_PATTERNS, PATTERNS_PER_CHANNEL] = [1024, 8];

type Parse = (text: string) => number | undefined;

/** A stretch of a text that varies. */
interface Slot {
  readonly start: number;
  readonly length: number;
}

/** Matches the text at a given place, with any plain value in each slot. */
function patternSource(text: string, slots: readonly Slot[]): string {
  const literal = (from: number, to?: number) => text.slice(from, to).replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  let [source, end] = ["", 0];
  for (const { start, length } of slots) [source, end] = [source + literal(end, start) + PLAIN_VALUE, start + length];
  return source + literal(end);
}

const slotOf = (found: RegExpExecArray, value: string): Slot => ({
  start: found.index + found[0].length - value.length,
  length: value.length,
});

const attributeSlots = (tag: string) =>
  Array.from(tag.matchAll(ATTRIBUTE), (found) => ({ ...slotOf(found, found[2] ?? ""), name: found[1] ?? "" }));

/** An improper fraction changes how all the times of a frame are read, which the mapping decides. */
const time: Parse = (text) => (text.startsWith("-") || hasImproperFraction(text) ? undefined : secondsOf(text));
const decibels: Parse = (text) => {
  const level = parseNumber(text);
  return level === undefined ? undefined : 10 ** (level / 20);
};

const COLUMNS = new Map<string, number>([
  ...["azimuth", "elevation", "distance"].map((name, axis) => [name, COLUMN.position + axis] as const),
  ...["X", "Y", "Z"].map((name, axis) => [name, COLUMN.position + axis] as const),
  ...(["width", "height", "depth", "diffuse", "gain"] as const).map((name) => [name, COLUMN[name]] as const),
  ["interpolationLength", RAMP],
]);
const TIME_COLUMNS = new Map(Object.entries({ rtime: START, lstart: START, duration: DURATION, lduration: DURATION }));

/** One with no column, the ID, is passed over. */
interface BlockSlot extends Slot {
  readonly column: number | undefined;
  readonly parse: Parse;
}

function blockSlots(text: string, { shape }: FrameBlock): BlockSlot[] {
  const slots: BlockSlot[] = attributeSlots(text.slice(0, text.indexOf(">")))
    .filter(({ name }) => TIME_COLUMNS.has(name) || name === "audioBlockFormatID")
    .map((slot) => ({ ...slot, column: TIME_COLUMNS.get(slot.name), parse: time }));
  if (!("system" in shape.fields) || LOOKALIKE.test(JSON.stringify(shape.fields.extra ?? ""))) return slots;
  for (const found of text.matchAll(OBJECTS_VALUE)) {
    const [, attribute, attributeValue, element, attributes = "", value = attributeValue ?? ""] = found;
    const name = element === "position" ? /\scoordinate=["'](\w+)/.exec(attributes)?.[1] : (element ?? attribute);
    const column = COLUMNS.get(name ?? "");
    const parse = /\sgainUnit=["']\s*dB/i.test(attributes) ? decibels : parseNumber;
    if (column === undefined || /bound=|\/$/.test(attributes) || parse(value.trim()) === undefined) continue;
    slots.push({ ...slotOf(found, value), column, parse });
  }
  return slots;
}

class BlockPattern {
  /** Where the last match ended. */
  end = 0;
  readonly #pattern: RegExp;
  /** Most values are the same as in the last match. */
  readonly #lastTexts: string[] = [];
  readonly #lastValues: (number | undefined)[] = [];

  constructor(
    source: string,
    private readonly slots: readonly BlockSlot[],
    private readonly model: FrameBlock,
  ) {
    this.#pattern = new RegExp(source, "y");
  }

  match(text: string, position: number): FrameBlock | undefined {
    this.#pattern.lastIndex = position;
    const found = this.#pattern.exec(text);
    if (!found) return undefined;
    const row = this.model.row.slice();
    let index = 0;
    for (const { column, parse } of this.slots) {
      const written = found[++index] ?? "";
      if (column === undefined) continue;
      if (written !== this.#lastTexts[index]) this.#lastValues[index] = parse(written.trim());
      this.#lastTexts[index] = written;
      const value = this.#lastValues[index];
      if (value === undefined) return undefined;
      row[column] = value;
    }
    this.end = this.#pattern.lastIndex;
    return { shape: this.model.shape, initialises: this.model.initialises, isLocal: this.model.isLocal, row };
  }
}

/** A block with a vendor's subtree this long is left to the mapping. */
const LONGEST_BLOCK = 1 << 13;

/** The spellings of blocks that a flow has used. They outlast the templates of whole frames. */
export class BlockPatterns {
  readonly #bySource = new Map<string, BlockPattern>();
  readonly #byChannel = new Map<string, BlockPattern[]>();

  /** Returns false if the text cannot be told to mean this block. */
  learn(channel: string, text: string, block: FrameBlock): boolean {
    if (text.length > LONGEST_BLOCK || /<[!?]/.test(text)) return false;
    const slots = blockSlots(text, block);
    if (new Set(slots.map(({ column }) => column)).size < slots.length) return false;
    const source = patternSource(text, slots);
    const key = block.shape.key + source;
    const pattern = this.#bySource.get(key) ?? new BlockPattern(source, slots, block);
    if (!pattern.match(text, 0)?.row.every((value, column) => Object.is(value, block.row[column]))) return false;
    if (this.#bySource.size >= MOST_PATTERNS) this.#bySource.clear();
    this.#bySource.set(key, pattern);
    const others = (this.#byChannel.get(channel) ?? []).filter((other) => other !== pattern);
    this.#byChannel.set(channel, [pattern, ...others].slice(0, PATTERNS_PER_CHANNEL));
    return true;
  }

  /** Adds as many blocks as match from `start` on, and returns where they end. */
  read(channel: string, text: string, start: number, blocks: FrameBlock[]): number {
    const patterns = this.#byChannel.get(channel) ?? [];
    let position = start;
    for (let index = 0, pattern = patterns[0]; pattern; pattern = patterns[index]) {
      const block = pattern.match(text, position);
      index = block ? 0 : index + 1;
      if (!block) continue;
      blocks.push(block);
      position = pattern.end;
    }
    return position;
  }
}

export interface ChannelBlocks {
  readonly id: string;
  /** With the ID, what decides how the blocks' text is read. */
  readonly key: string;
  readonly blocks: readonly FrameBlock[];
}

export type FrameTemplate = (text: string) => { format: Record<string, string>; channels: ChannelBlocks[] } | undefined;

/** `channels` are what the mapping found in `text`, in order. `undefined` if their blocks cannot be found in it. */
export function learnFrame(
  text: string,
  format: Readonly<Record<string, string | undefined>>,
  channels: readonly ChannelBlocks[],
  patterns: BlockPatterns,
): FrameTemplate | undefined {
  const tag = FORMAT_TAG.exec(text);
  if (!tag || tag[0].length > LONGEST_BLOCK) return undefined;
  const slots = attributeSlots(tag[0]);
  const isHeader = slots.every(({ name, start, length }) => format[name] === tag[0].slice(start, start + length));
  if (!isHeader || slots.length !== Object.keys(format).length) return undefined;
  const [head, formatPattern] = [text.slice(0, tag.index), new RegExp(patternSource(tag[0], slots), "y")];
  const parts: { before: string; id: string; key: string }[] = [];
  let end = tag.index + tag[0].length;
  BLOCK.lastIndex = 0;
  for (const { id, key, blocks } of channels) {
    for (const [index, block] of blocks.entries()) {
      const found = BLOCK.exec(text);
      if (!found || (index > 0 ? found.index !== end : found.index <= end)) return undefined;
      if (index === 0) parts.push({ before: text.slice(end, found.index), id, key });
      end = BLOCK.lastIndex;
      if (!patterns.learn(key, found[0], block)) return undefined;
    }
  }
  if (BLOCK.test(text)) return undefined;
  const tail = text.slice(end);
  return (other) => {
    formatPattern.lastIndex = head.length;
    const values = other.slice(0, head.length) === head && formatPattern.exec(other);
    if (!values) return undefined;
    const read: ChannelBlocks[] = [];
    let position = formatPattern.lastIndex;
    for (const { before, id, key } of parts) {
      if (other.slice(position, position + before.length) !== before) return undefined;
      const blocks: FrameBlock[] = [];
      position = patterns.read(key, other, position + before.length, blocks);
      read.push({ id, key, blocks });
    }
    if (other.slice(position) !== tail) return undefined;
    return {
      format: Object.fromEntries(slots.map(({ name }, index) => [name, values[index + 1] ?? ""])),
      channels: read,
    };
  };
}
