// Looks for a step in the gains by closing in on the roughest part of a sweep: a slope shrinks away, and a step stays.
import { at } from "../../findings/expect.js";
import type { Layout } from "../../layouts/layout.js";
import { type Fixture, Worst } from "../fixture.js";
import { type BlockValues, describeBlock, gainsOf } from "./blocks.js";

export interface Sweep {
  readonly parameter: string;
  readonly from: number;
  readonly to: number;
  readonly rest: BlockValues;
}

const INTERVALS = 24;
/** The fractional order has an infinite slope just below each whole order, which takes this many to shrink away. */
const ROUNDS = 5;
/** −60 dB, between two values that lie 1/500,000 of the range apart. */
const TOLERANCE = 1e-3;

const SWEEPS: readonly Sweep[] = [
  { parameter: "width", from: 0, to: 360, rest: { azimuth: 20, elevation: 10 } },
  { parameter: "height", from: 0, to: 360, rest: { azimuth: -70, width: 100 } },
  { parameter: "distance", from: 0, to: 2, rest: { azimuth: 50, width: 10 } },
  { parameter: "depth", from: 0, to: 1, rest: { azimuth: 140, distance: 0.9 } },
  { parameter: "azimuth", from: -180, to: 180, rest: { elevation: 15, width: 40, height: 10 } },
  { parameter: "elevation", from: -90, to: 90, rest: { azimuth: 35, width: 80, height: 20 } },
  { parameter: "X", from: -1, to: 1, rest: { Y: 0.5, Z: 0.3, width: 0.2, height: 0.2, depth: 0.2 } },
  { parameter: "width", from: 0, to: 1, rest: { X: -0.4, Y: 0.8, Z: 0 } },
];

const valueAt = ({ from, to }: Sweep, point: number) => from + ((to - from) * point) / INTERVALS;
const blockAt = (sweep: Sweep, point: number) => ({ ...sweep.rest, [sweep.parameter]: valueAt(sweep, point) });

/** The two intervals around the point at which the gains bend most. */
function roughestPart(sweep: Sweep, gains: readonly number[][]): Sweep {
  const bends = gains.slice(2).map((after, index) => {
    const [before, middle] = [at(gains, index), at(gains, index + 1)];
    return Math.hypot(...after.map((gain, channel) => gain - 2 * at(middle, channel) + at(before, channel)));
  });
  const first = Math.max(0, bends.indexOf(Math.max(...bends)));
  return { ...sweep, from: valueAt(sweep, first), to: valueAt(sweep, first + 2) };
}

export async function findSteps(
  start: readonly Sweep[],
  layout: Layout,
  worst: Worst,
  measure: typeof gainsOf = gainsOf,
): Promise<void> {
  const points = Array.from({ length: INTERVALS + 1 }, (_, point) => point);
  let sweeps = start;
  for (let round = 1; round <= ROUNDS; round++) {
    const all = await measure(
      sweeps.flatMap((sweep) => points.map((point) => blockAt(sweep, point))),
      layout,
    );
    sweeps = sweeps.map((sweep, index) => {
      const gains = all.slice(index * points.length, (index + 1) * points.length);
      for (const point of round === ROUNDS ? points.slice(1) : []) {
        for (const [channel, { name }] of layout.channels.entries()) {
          worst.add(at(at(gains, point), channel) - at(at(gains, point - 1), channel), TOLERANCE, () => ({
            place: { layout: layout.name, channel: name, block: describeBlock(blockAt(sweep, point)) },
            detail: `as ${sweep.parameter} sweeps`,
          }));
        }
      }
      return roughestPart(sweep, gains);
    });
  }
}

export const noStepFixture = (layouts: readonly Layout[]): Fixture => ({
  suite: "ambisonic",
  name: "gains/no-step",
  shows: "No step as size, distance or position sweeps",
  async run() {
    const worst = new Worst();
    for (const layout of layouts) await findSteps(SWEEPS, layout, worst);
    return worst.outcome;
  },
});
