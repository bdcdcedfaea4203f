// The stated figures and properties of widening and distance coding (after Romanov 2018, Eq. 24–28).
import { at } from "../../findings/expect.js";
import { DEGREE } from "../../layouts/geometry.js";
import { loudspeakerIndices } from "../../layouts/layout.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { directionsOf } from "../../render/panners/directions.js";
import { OrderReduction } from "../../render/pipeline/widening.js";
import { measure } from "../analysis/measures.js";
import { type Fixture, type Outcome, Worst } from "../fixture.js";
import { measureGains } from "../probe.js";
import { standardLayouts } from "../standard-layouts.js";
import { type BlockValues, describeBlock, gainsOf, masterOf } from "./blocks.js";

/** Spread σE in degrees of a frontal source on 4+5+0, from a separate trial of the formulas. */
const SPREAD_BY_SIZE = { 0: 0, 15: 11, 30: 23, 60: 43, 90: 72, 120: 98, 180: 149, 270: 170, 360: 168 };
const SPREAD_BY_DISTANCE = { 1: 0, 0.9: 32, 0.75: 121, 0.5: 160, 0.25: 171, 0: 168 };
/** The order whose max-rE pattern is as wide as a cap of this diameter, to two decimals. */
const ORDER_BY_SIZE = { 60: 5, 90: 2.66, 120: 1.59, 180: 0.58, 270: 0.13, 360: 0 };

async function checkSpreads(table: Record<number, number>, blockAt: (value: number) => BlockValues): Promise<Outcome> {
  const layout = getLayout("4+5+0");
  const blocks = Object.keys(table).map((value) => blockAt(Number(value)));
  const worst = new Worst();
  (await gainsOf(blocks, layout)).forEach((gains, index) => {
    const speakerGains = loudspeakerIndices(layout).map((channel) => at(gains, channel));
    const place = { layout: layout.name, block: describeBlock(at(blocks, index)) };
    worst.compare(measure(speakerGains, directionsOf(layout)).spread, at(Object.values(table), index), 3, place);
  });
  return worst.outcome;
}

function legendre(degree: number, x: number): number {
  if (degree < 2) return degree === 0 ? 1 : x;
  return ((2 * degree - 1) * x * legendre(degree - 1, x) - (degree - 1) * legendre(degree - 2, x)) / degree;
}

/** The top order fades in linearly, so the share that it has of its full max-rE weight is the fraction. */
function checkOrders(): Outcome {
  const worst = new Worst();
  const weights = new Float64Array(6);
  for (const [size, expected] of Object.entries(ORDER_BY_SIZE)) {
    new OrderReduction(5).weightsFor(Number(size), weights);
    const top = weights.findLastIndex((weight) => weight !== 0);
    const fullWeight = legendre(top, Math.cos((137.9 * DEGREE) / (top + 1.51)));
    worst.compare(top - 1 + at(weights, top) / at(weights, 0) / fullWeight, expected, 0.005, { block: `size ${size}` });
  }
  return worst.outcome;
}

/** Points that fill the range of every parameter evenly, by steps of unrelated irrational sizes. */
function scatteredBlocks(count: number): BlockValues[] {
  return Array.from({ length: count }, (_, index) => {
    const share = (prime: number) => ((index + 1) * Math.sqrt(prime)) % 1;
    if (index % 4 === 3) {
      const position = { X: 2 * share(2) - 1, Y: 2 * share(3) - 1, Z: 2 * share(5) - 1 };
      return { ...position, width: share(7), height: share(11), depth: share(13) };
    }
    const position = { azimuth: 360 * share(2) - 180, elevation: 180 * share(3) - 90 };
    const sizes = { width: 360 * share(7) ** 3, height: 360 * share(11) ** 3, depth: index % 2 ? share(13) : 0 };
    return { ...position, distance: Math.min(1, 1.5 * share(5)), ...sizes };
  });
}

async function checkPower(): Promise<Outcome> {
  const blocks = scatteredBlocks(120);
  const master = await masterOf(blocks);
  const worst = new Worst();
  for (const layout of standardLayouts()) {
    // The standard's stereo law lowers a point source by up to 3 dB towards the back, until it is 60° wide.
    const mayBeLower = ({ width = 0, height = 0 }: BlockValues) =>
      layout.name === "0+2+0" && Math.max(width, height) < 60;
    measureGains(master, layout, "ambisonic").forEach((gains, index) => {
      const block = at(blocks, index);
      const power = Math.hypot(...gains) ** 2;
      const expected = mayBeLower(block) ? Math.min(1, Math.max(0.5, power)) : 1;
      worst.compare(power, expected, 1e-6, { layout: layout.name, block: describeBlock(block) });
    });
  }
  return worst.outcome;
}

async function checkExteriorDistance(): Promise<Outcome> {
  const distances = [1, 1.01, 1.5, 2, 10];
  const sources = [{ azimuth: 20 }, { azimuth: -100, elevation: 25, width: 30 }, { width: 120, height: 70 }];
  const blocks = sources.flatMap((source): BlockValues[] =>
    distances.map((distance) => ({ width: 0, height: 0, azimuth: 0, elevation: 0, ...source, distance })),
  );
  const master = await masterOf(blocks);
  const worst = new Worst();
  for (const layout of standardLayouts()) {
    const measured = measureGains(master, layout, "ambisonic");
    measured.forEach((gains, index) => {
      const step = index % distances.length;
      const block = describeBlock(at(blocks, index));
      for (const [channel, { name }] of layout.channels.entries()) {
        const expected = at(at(measured, index - step), channel) / at(distances, step);
        worst.compare(at(gains, channel), expected, 1e-6, { layout: layout.name, channel: name, block });
      }
    });
  }
  return worst.outcome;
}

const fixture = (name: string, shows: string, run: Fixture["run"]): Fixture => ({
  suite: "ambisonic",
  name,
  shows,
  run,
});

export const GAIN_FIXTURES: readonly Fixture[] = [
  fixture("widening/spread", "Spread by width and height on 4+5+0, in degrees", () =>
    checkSpreads(SPREAD_BY_SIZE, (size) => ({ width: size, height: size })),
  ),
  fixture("widening/order", "The fractional order for each size", checkOrders),
  fixture("distance/spread", "Spread by distance on 4+5+0, in degrees", () =>
    checkSpreads(SPREAD_BY_DISTANCE, (distance) => ({ distance })),
  ),
  fixture("distance/exterior", "Beyond distance 1, gains fall as 1/distance", checkExteriorDistance),
  fixture("gains/power", "Size, depth and nearness keep the power", checkPower),
];
