import fc from "fast-check";
import { expect, test } from "vitest";
import { objectStateAt } from "../../adm/select/object-state.js";
import { selectItems } from "../../adm/select/select-items.js";
import { block, cartesian, polar, programme, readElements, sound, timed } from "../../testkit/master.js";
import { bandPath } from "./band-path.js";
import { Envelope } from "./envelope.js";
import { traceObject } from "./object-trace.js";

const RATE = 48000;
const JUMP = "<jumpPosition>1</jumpPosition>";
const seconds = (start, end) => ({ start: start * RATE, end: end * RATE, sampleRate: RATE });

async function itemOf(blocks, options) {
  const master = await readElements(programme(["AO_1001"]) + sound(1, blocks.join(""), options));
  return selectItems(master)[0];
}

test("a millisecond's excursion and a one-frame gap show in 50 seconds", async () => {
  const item = await itemOf([
    block(polar(30), timed(0, 20.5)),
    block(`${polar(30, 80)}<diffuse>1</diffuse>${JUMP}`, timed(20.5, 0.001)),
    block(polar(30) + JUMP, timed(20.501, 19.999)),
    block(polar(30), timed(40.50003, 9.49997)),
  ]);
  const { values, gaps } = traceObject(item, seconds(0, 50), 50);
  expect([...values.second[0].highs]).toEqual(Array.from({ length: 50 }, (_, column) => (column === 20 ? 80 : 0)));
  expect(values.diffuse[0].merged(10).highs[4]).toBe(1);
  expect(gaps.runs()).toEqual([[40, 41]]);
});

test("a turn behind the listener leaves at 180° and comes back at −180°", async () => {
  const item = await itemOf([block(polar(170), timed(0, 1)), block(polar(-170), timed(1, 2))]);
  const [left, right] = traceObject(item, seconds(0, 3), 3).values.first;
  expect([left.range(), left.runs()]).toEqual([[170, 180], [[0, 2]]]);
  expect([right.range(), right.runs()]).toEqual([[-180, -170], [[2, 3]]]);
});

test("a jump across the front is joined, and one across the back is not", async () => {
  const rangesOf = async (azimuth) => {
    const item = await itemOf([block(polar(azimuth), timed(0, 1)), block(polar(-azimuth) + JUMP, timed(1, 1))]);
    return traceObject(item, seconds(0, 2), 7).values.first.flatMap((side) => side.range().map(Math.abs));
  };
  expect(await rangesOf(30)).toEqual([0, 30, 30, 0]);
  expect(await rangesOf(150)).toEqual([150, 150, 150, 150]);
});

test("only the stretch is traced, with a ramp cut where it enters and leaves", async () => {
  const item = await itemOf([block(cartesian(-1, 1), timed(0, 2)), block(cartesian(1, 1), timed(2, 4))]);
  const { system, values, gaps } = traceObject(item, seconds(3, 5), 8);
  expect([system, values.first[0].range(), gaps.runs()]).toEqual(["cartesian", [-0.5, 0.5], []]);
});

test("an object that uses both systems is polar", async () => {
  const item = await itemOf([block(polar(10), timed(0, 1)), block(cartesian(-1, 1) + JUMP, timed(1, 1))]);
  const { system, values } = traceObject(item, seconds(0, 2), 2);
  expect(system).toBe("polar");
  expect(values.first[0].highs[1]).toBeCloseTo(30);
});

test("every state of an object lies within its column, and every silence in a gap", async () => {
  const step = fc.record({
    azimuth: fc.integer({ min: -180, max: 180 }),
    width: fc.integer({ min: 0, max: 360 }),
    length: fc.integer({ min: 1, max: 200 }),
    pause: fc.constantFrom(0, 0, 0, 7),
    jump: fc.constantFrom("", JUMP),
  });
  const property = fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 12 }), async (steps) => {
    let end = 0;
    const blocks = steps.map(({ azimuth, width, length, pause, jump }) => {
      end += pause + length;
      return block(`${polar(azimuth)}<width>${width}</width>${jump}`, timed((end - length) / 100, length / 100));
    });
    const item = await itemOf(blocks, { inner: '<positionOffset coordinate="azimuth">25</positionOffset>' });
    const { values, gaps } = traceObject(item, seconds(0, 25), 25);
    for (let time = 0.003; time < 25; time += 0.05) {
      const [state, column] = [objectStateAt(item, time), Math.floor(time)];
      const holds = (envelopes, value) =>
        envelopes.some(({ lows, highs }) => lows[column] - 1e-6 <= value && value <= highs[column] + 1e-6);
      if (!state) expect(holds([gaps], 0)).toBe(true);
      else {
        const { azimuth } = state.polar;
        expect(holds(values.first, azimuth) || (Math.abs(azimuth) === 180 && holds(values.first, -azimuth))).toBe(true);
        expect(holds(values.width, state.extent.width)).toBe(true);
      }
    }
  });
  await fc.assert(property, { numRuns: 60 });
});

test("a band keeps a spike, drops points on a straight line, and breaks at a gap", () => {
  const envelope = new Envelope(100);
  envelope.add(0, 50, 10, 10);
  envelope.add(20.2, 20.3, 40, 40);
  envelope.add(70, 71, 5, 6);
  expect(bandPath(envelope, (value) => value / 2)).toBe("M0 10l19 0 1 30 1-30 28 0 0 0-49 0zM69.5 6h1V5h-1z");
});
