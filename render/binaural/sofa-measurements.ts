// Makes sense of a SOFA file's variables: which measurements to use, where they are, and which ear is which.
import { quoted } from "../../findings/describe.js";
import { at } from "../../findings/expect.js";
import type { Problem } from "../../findings/finding.js";
import { DEGREE, toVector, unit, type Vector } from "../../layouts/geometry.js";
import type { Measurement, Measurements } from "./measurements.js";
import { invalidSofa, unusableSofa } from "./sofa-errors.js";
import type { SofaVariables } from "./sofa-file.js";
import { BIN_HERTZ } from "./targets.js";

const SAMPLE_RATES = { lowest: 8000, highest: 768_000 };
/** Of what comes before the first sound, this much is kept. */
const LEAD_SECONDS = 0.002;
/** The share of the responses' energy that may be cut off without a word. */
const NEGLIGIBLE_TAIL = 0.02;

function sampleRateOf({ sampleRates }: SofaVariables): number {
  const rate = at(sampleRates, 0);
  if (!(rate >= SAMPLE_RATES.lowest && rate <= SAMPLE_RATES.highest))
    throw invalidSofa(
      `has a sample rate of ${rate} Hz, not one from ${SAMPLE_RATES.lowest} to ${SAMPLE_RATES.highest}`,
    );
  if (sampleRates.some((other) => other !== rate)) throw unusableSofa("has several sample rates");
  return rate;
}

/** SOFA's x is to the front and its y to the left. */
function placesOf({
  count,
  positions,
  positionType,
  positionUnits,
}: SofaVariables): { direction: Vector; radius: number }[] {
  const type = positionType.toLowerCase() || (/^met/i.test(positionUnits) ? "cartesian" : "spherical");
  if (type !== "cartesian" && type !== "spherical")
    throw unusableSofa(`has positions of the type ${quoted(positionType)}, not spherical or cartesian`);
  const toDegrees = /^rad/i.test(positionUnits) ? 1 / DEGREE : 1;
  return Array.from({ length: count }, (_, row) => {
    const [a = 0, b = 0, c = 0] = positions.subarray(3 * row);
    if (type === "spherical") return { direction: toVector(a * toDegrees, b * toDegrees), radius: c };
    const radius = Math.hypot(a, b, c);
    if (radius === 0) throw invalidSofa(`has a source with no direction, in row ${row + 1} of SourcePosition`);
    return { direction: unit([-b, a, c]), radius };
  });
}

/** The rows at the commonest radius, to 0.1 m; on a tie, at the largest. */
function rowsAtOneRadius(radii: readonly number[]): number[] {
  const rounded = radii.map((radius) => Math.round(10 * Math.fround(radius)));
  const counts = new Map<number, number>();
  for (const radius of rounded) counts.set(radius, (counts.get(radius) ?? 0) + 1);
  const [chosen] = at(
    [...counts].sort(([radiusA, countA], [radiusB, countB]) => countB - countA || radiusB - radiusA),
    0,
  );
  return rounded.flatMap((radius, row) => (radius === chosen ? [row] : []));
}

function energyOf(response: Float32Array): number {
  let energy = 0;
  for (let tap = 0; tap < response.length; tap++) energy += (response[tap] ?? 0) ** 2;
  return energy;
}

/** Older files give ReceiverPosition the wrong sign, so the left ear is the one that hears more of what is on the left. */
function withLeftFirst(measured: readonly Measurement[]): readonly Measurement[] {
  const leftness = measured.reduce(
    (sum, { direction, responses }) => sum - direction[0] * (energyOf(responses[0]) - energyOf(responses[1])),
    0,
  );
  if (leftness >= 0) return measured;
  return measured.map(({ direction, responses, delays }) => ({
    direction,
    responses: [responses[1], responses[0]],
    delays: [delays[1], delays[0]],
  }));
}

/** The design's bins tell times apart only within 21 ms. What comes later would fold back onto the direct sound. */
function directSound(
  measured: readonly Measurement[],
  sampleRate: number,
  warnings: Problem[],
): readonly Measurement[] {
  const all = measured.flatMap(({ responses }) => responses);
  const [length, longest] = [at(all, 0).length, Math.ceil(sampleRate / BIN_HERTZ)];
  if (length <= longest) return measured;
  const energies = new Float64Array(length);
  for (const response of all) {
    for (let tap = 0; tap < length; tap++) energies[tap] = (energies[tap] ?? 0) + (response[tap] ?? 0) ** 2;
  }
  const peak = energies.reduce((most, energy) => Math.max(most, energy), 0);
  const start = Math.max(
    0,
    energies.findIndex((energy) => energy >= peak / 100) - Math.round(LEAD_SECONDS * sampleRate),
  );
  const total = (part: Float64Array) => part.reduce((sum, energy) => sum + energy, 0);
  const lost = 1 - total(energies.subarray(start, start + longest)) / total(energies);
  if (lost > NEGLIGIBLE_TAIL) {
    warnings.push({
      code: "sofa-room-dropped",
      message: `the SOFA file's responses hold a room: ${Math.round(100 * lost)}% of their energy comes after the direct sound, and is left out`,
      remedy: "Use responses that were measured without a room, and add one with --room.",
    });
  }
  const cut = (response: Float32Array) => response.subarray(start, start + longest);
  return measured.map(({ responses, ...rest }) => ({ ...rest, responses: [cut(responses[0]), cut(responses[1])] }));
}

export function measurementsOf(variables: SofaVariables, warnings: Problem[]): Measurements {
  const { length, responses, positions, delays } = variables;
  const sampleRate = sampleRateOf(variables);
  for (const [name, values] of Object.entries({
    "Data.IR": responses,
    SourcePosition: positions,
    "Data.Delay": delays,
  })) {
    // NetCDF fills what was never written with 10³⁷.
    if (!values.every((value: number) => Math.abs(value) < 1e15))
      throw invalidSofa(`has missing or infinite values in ${name}`);
  }
  const places = placesOf(variables);
  const measured = rowsAtOneRadius(places.map(({ radius }) => radius)).map((row): Measurement => {
    const response = (ear: number) => responses.subarray((2 * row + ear) * length, (2 * row + ear + 1) * length);
    const delay = (ear: number) => at(delays, (2 * row + ear) % delays.length);
    return {
      direction: at(places, row).direction,
      responses: [response(0), response(1)],
      delays: [delay(0), delay(1)],
    };
  });
  if ([0, 1].some((ear) => measured.every(({ responses }) => energyOf(at(responses, ear)) === 0)))
    throw invalidSofa("has only silence for one ear or both");
  return { sampleRate, measured: directSound(withLeftFirst(measured), sampleRate, warnings) };
}
