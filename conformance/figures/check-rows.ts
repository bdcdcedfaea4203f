// Holds the renderer against the rows of a .jsonl fixture.
import { at } from "../../findings/expect.js";
import { PeriphonError } from "../../findings/finding.js";
import { extentToPolar, extentToRoom, polarToRoom, roomToPolar } from "../../layouts/conversion.js";
import { wrapAzimuth } from "../../layouts/geometry.js";
import { type Layout, loudspeakerIndices } from "../../layouts/layout.js";
import { decorrelatorTaps } from "../../render/bs2127/decorrelator.js";
import type { MethodName } from "../../render/scene/settings.js";
import { invalidFixture, type Outcome, Worst } from "../fixture.js";
import * as probe from "../probe.js";
import { type ConversionRow, type DecoderRow, type GainsRow, isBed, type Row, type TapsRow } from "./rows.js";

const TOLERANCES = { gains: 1e-6, decoder: 3e-4, taps: 1e-7, conversion: 1e-5 } as const;

export interface RowContext {
  readonly method: MethodName;
  /** The layout behind the name of a target. */
  layoutOf(target: string): Promise<Layout>;
}

function checkCount(what: string, given: number, wanted: number): void {
  if (given !== wanted) throw invalidFixture(`the number of ${what} is ${given}, and must be ${wanted}`);
}

function probeOf(row: GainsRow): probe.Probe {
  if (Object.keys(row.gains).length === 0) throw invalidFixture("the row has gains for no target");
  if ("pack" in row) return probe.commonProbe(row.pack, row.channel);
  if (Number(/<diffuse>([^<]*)/.exec(row.block)?.[1] ?? 0) !== 0)
    throw invalidFixture("a diffuse block has no single set of gains, so it belongs in a file case");
  return isBed(row) ? probe.bedProbe(row.block, row.channelExtra ?? "") : probe.objectProbe(row.block);
}

async function checkGains(rows: readonly GainsRow[], context: RowContext, worst: Worst): Promise<void> {
  const master = await probe.probeMaster(rows.map(probeOf));
  for (const target of new Set(rows.flatMap(({ gains }) => Object.keys(gains)))) {
    const layout = await context.layoutOf(target);
    const measured = probe.measureGains(master, layout, context.method);
    rows.forEach((row, track) => {
      const expected = row.gains[target];
      if (!expected) return;
      checkCount(`gains for ${target}`, expected.length, layout.channels.length);
      const block = "block" in row ? row.block : `${row.channel} in ${row.pack}`;
      layout.channels.forEach(({ name }, channel) => {
        const place = { layout: target, channel: name, line: row.line, block };
        worst.compare(
          at(at(measured, track), channel),
          at(expected, channel),
          row.tolerance ?? TOLERANCES.gains,
          place,
        );
      });
    });
  }
}

async function checkDecoder(row: DecoderRow, context: RowContext, worst: Worst): Promise<void> {
  const layout = await context.layoutOf(row.layout);
  const speakers = loudspeakerIndices(layout);
  checkCount("loudspeakers in the decoder", row.decoder.length, speakers.length);
  const master = await probe.probeMaster([probe.hoaProbe(row.order, row.normalization)]);
  const measured = probe.measureGains(master, layout, context.method);
  for (const coefficients of row.decoder) checkCount("columns in the decoder", coefficients.length, measured.length);
  measured.forEach((gains, acn) => {
    layout.channels.forEach(({ name, lfe }, channel) => {
      const expected = lfe ? 0 : at(at(row.decoder, speakers.indexOf(channel)), acn);
      const block = `ACN ${acn} of order ${row.order}, ${row.normalization}`;
      const place = { layout: row.layout, channel: name, line: row.line, block };
      worst.compare(at(gains, channel), expected, row.tolerance ?? TOLERANCES.decoder, place);
    });
  });
}

function checkTaps({ seed, taps, line, tolerance = TOLERANCES.taps }: TapsRow, worst: Worst): void {
  const actual = decorrelatorTaps(seed);
  checkCount("taps", taps.length, actual.length);
  for (const [tap, expected] of taps.entries())
    worst.compare(at(actual, tap), expected, tolerance, { line, block: `tap ${tap} of seed ${seed}` });
}

/** The name, the result and the expected value of each coordinate. */
function converted({ direction, polar, cartesian }: ConversionRow): [string[], number[], readonly number[]] {
  if (direction === "toCartesian") {
    const [azimuth, elevation, distance, width, height, depth] = polar;
    const position = { azimuth, elevation, distance };
    const actual = [...polarToRoom(position), ...extentToRoom(position, { width, height, depth })];
    return [["X", "Y", "Z", "size along X", "size along Y", "size along Z"], actual, cartesian];
  }
  const [x, y, z, ...sizes] = cartesian;
  const position = roomToPolar([x, y, z]);
  const { width, height, depth } = extentToPolar(position, sizes);
  const azimuth = polar[0] + wrapAzimuth(position.azimuth - polar[0]);
  const actual = [azimuth, position.elevation, position.distance, width, height, depth];
  return [["azimuth", "elevation", "distance", "width", "height", "depth"], actual, polar];
}

function checkConversion(row: ConversionRow, worst: Worst): void {
  const [names, actual, expected] = converted(row);
  const { line, tolerance = TOLERANCES.conversion } = row;
  for (const [index, block] of names.entries())
    worst.compare(at(actual, index), at(expected, index), tolerance, { line, block });
}

async function checkRow(row: Row, context: RowContext, worst: Worst): Promise<void> {
  try {
    if ("gains" in row) await checkGains([row], context, worst);
    else if ("decoder" in row) await checkDecoder(row, context, worst);
    else if ("taps" in row) checkTaps(row, worst);
    else checkConversion(row, worst);
  } catch (error) {
    if (!(error instanceof PeriphonError)) throw error;
    const { code, message, remedy } = error;
    throw new PeriphonError({ code, message, remedy, element: `line ${row.line}` }, { cause: error });
  }
}

export async function checkRows(rows: readonly Row[], context: RowContext): Promise<Outcome> {
  const worst = new Worst();
  const gainsRows = rows.filter((row) => "gains" in row);
  for (let first = 0; first < gainsRows.length; first += probe.PROBES_PER_RENDER) {
    const batch = gainsRows.slice(first, first + probe.PROBES_PER_RENDER);
    try {
      await checkGains(batch, context, worst);
    } catch (error) {
      // Rows are rendered together for speed, and one by one only to find the line at fault.
      for (const row of batch) await checkRow(row, context, worst);
      throw error;
    }
  }
  for (const row of rows) if (!("gains" in row)) await checkRow(row, context, worst);
  return worst.outcome;
}
