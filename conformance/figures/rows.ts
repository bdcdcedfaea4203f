// The kinds of row in a .jsonl fixture. A row's fields say which kind it is.
import * as z from "zod/mini";
import { invalidFixture } from "../fixture.js";
import { checkShape, parseFixtureJson, toleranceSchema } from "../format.js";

const numbers = z.array(z.number());
const common = { about: z.optional(z.string()), tolerance: z.optional(toleranceSchema) };
const gains = z.record(z.string(), numbers);
const six = z.tuple([z.number(), z.number(), z.number(), z.number(), z.number(), z.number()]);

const blockRow = z.strictObject({ ...common, block: z.string(), channelExtra: z.optional(z.string()), gains });
const commonRow = z.strictObject({ ...common, pack: z.string(), channel: z.string(), gains });
const decoderRow = z.strictObject({
  ...common,
  layout: z.string(),
  order: z.int().check(z.gte(0), z.lte(10)),
  normalization: z.enum(["SN3D", "N3D", "FuMa"]),
  decoder: z.array(numbers),
});
const tapsRow = z.strictObject({ ...common, seed: z.uint32(), taps: numbers });
const conversionRow = z.strictObject({
  ...common,
  direction: z.enum(["toCartesian", "toPolar"]),
  polar: six,
  cartesian: six,
});

type Numbered<Schema> = z.infer<Schema> & { readonly line: number };
export type GainsRow = Numbered<typeof blockRow> | Numbered<typeof commonRow>;
export type DecoderRow = Numbered<typeof decoderRow>;
export type TapsRow = Numbered<typeof tapsRow>;
export type ConversionRow = Numbered<typeof conversionRow>;
export type Row = GainsRow | DecoderRow | TapsRow | ConversionRow;

function parseRow(text: string, line: number): Row {
  const element = `line ${line}`;
  const fields = parseFixtureJson(text, element);
  if ("block" in fields) return { ...checkShape(blockRow, fields, element), line };
  if ("pack" in fields) return { ...checkShape(commonRow, fields, element), line };
  if ("decoder" in fields) return { ...checkShape(decoderRow, fields, element), line };
  if ("taps" in fields) return { ...checkShape(tapsRow, fields, element), line };
  if ("direction" in fields) return { ...checkShape(conversionRow, fields, element), line };
  throw invalidFixture("the row is of no known kind: it has no block, pack, decoder, taps or direction", element);
}

export function parseRows(text: string): Row[] {
  const rows = text.split("\n").flatMap((line, index) => (line.trim() === "" ? [] : [parseRow(line, index + 1)]));
  if (rows.length === 0) throw invalidFixture("the file has no rows");
  return rows;
}

export const isBed = (row: z.infer<typeof blockRow>): boolean =>
  row.channelExtra !== undefined || /<speakerLabel[\s>]/.test(row.block);

const OBJECT_FEATURES = [
  ["extent", /<(width|height|depth)>/],
  ["divergence", /<objectDivergence/],
  ["lock", /<channelLock/],
  ["zones", /<zoneExclusion/],
  ["screen", /<screenRef|screenEdgeLock/],
] as const;

function describeObjects(blocks: readonly string[]): string {
  const cartesian = blocks.filter((block) => /coordinate=.X/.test(block)).length;
  const system = cartesian === 0 ? "Polar objects" : cartesian === blocks.length ? "Cartesian objects" : "Objects";
  const features = OBJECT_FEATURES.filter(([, pattern]) => blocks.some((block) => pattern.test(block)));
  return `${system}: ${features.map(([name]) => name).join(", ") || "points"}`;
}

/** What the rows show, from their content, so that a file may have any name. */
export function describeRows(rows: readonly Row[]): string {
  const objects = rows.flatMap((row) => ("block" in row && !isBed(row) ? [row.block] : []));
  const objectsShow = describeObjects(objects);
  const kinds = rows.map((row) => {
    if ("block" in row) return isBed(row) ? "Beds by label, bounds or position" : objectsShow;
    if ("pack" in row) return "Beds of the common packs";
    if ("decoder" in row) return "HOA decoders";
    return "taps" in row ? "Decorrelation filters" : "Conversion between polar and Cartesian";
  });
  const about = rows.find((row) => row.about)?.about ?? [...new Set(kinds)].join("; ");
  return `${about} (${rows.length} ${rows.length === 1 ? "row" : "rows"})`;
}
