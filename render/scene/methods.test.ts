// What must hold of both methods, for any block and wherever BS.2051 lets the loudspeakers stand.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { mirrorLabel } from "../../layouts/labels.js";
import { loudspeakersOf } from "../../layouts/layout.js";
import { between } from "../../testkit/layouts.js";
import { namedLayouts } from "../../testkit/panners.js";
import { inner, largestGap } from "../../testkit/scene.js";
import { Target } from "./target.js";

/** Moves each left-hand loudspeaker to these shares of its ranges, and its twin to the mirror image. */
function moved(layout, shares) {
  const channels = layout.channels.map((channel) => {
    const index = layout.channels.findIndex(({ name }) => name === channel.name.replace("-", "+"));
    const { azimuthRange, elevationRange, nominal } = layout.channels[index];
    const within = ([from, to], share) => from + share * (to - from);
    const paired = mirrorLabel(channel.name) !== channel.name;
    const azimuth = paired ? within(azimuthRange, shares[2 * index]) : nominal.azimuth;
    const elevation = within(elevationRange, shares[2 * index + 1]);
    return { ...channel, real: { azimuth: channel.name.includes("-") ? -azimuth : azimuth, elevation } };
  });
  return { ...layout, channels };
}

const standard = namedLayouts().filter(({ kind }) => kind === "bs2051");
const share = fc.integer({ min: 0, max: 8 }).map((eighths) => eighths / 8);
const moves = fc.sample(fc.array(share, { minLength: 48, maxLength: 48 }), 30);
/** Some ranges overlap, but loudspeakers may not meet or change places. */
const inOrder = ({ channels }) =>
  channels.every((a) =>
    channels.every(
      (b) =>
        a.name[0] + b.name[0] !== "MM" || a.nominal.azimuth >= b.nominal.azimuth || a.real.azimuth < b.real.azimuth,
    ),
  );
const layouts = [...standard, ...moves.map((shares, index) => moved(standard[index % 10], shares)).filter(inOrder)]
  // So that a failure prints the directions alone.
  .map((layout) => ({
    ...layout,
    [fc.toStringMethod]: () =>
      layout.channels.map(({ name, real }) => `${name} ${real.azimuth}/${real.elevation}`).join(", "),
  }));
const targets = new Map();

function gainsOf(method, layout, source) {
  const key = `${method} ${layouts.indexOf(layout)}`;
  if (!targets.has(key)) targets.set(key, new Target(layout, { method }, 48000));
  const gains = new Float64Array(loudspeakersOf(layout).length).fill(Number.NaN);
  targets.get(key).panner.pan({ centre: source }, 0, gains);
  return gains;
}

/** Whole thousandths: fast-check's doubles crowd around zero. */
const even = (low, high) => fc.integer({ min: 1000 * low, max: 1000 * high }).map((value) => value / 1000);
const sized = (high) => fc.oneof(fc.constant(0), even(0, high));
const polarPosition = (distance) => fc.record({ azimuth: even(-180, 180), elevation: even(-90, 90), distance });
const roomPosition = fc.record({ X: even(-1, 1), Y: even(-1, 1), Z: even(-1, 1) });
const polarSource = fc.record({
  position: polarPosition(fc.oneof(fc.constant(1), even(0, 3), between(0, 1))),
  width: sized(360),
  height: sized(360),
  depth: sized(1),
});
const roomSource = fc.record({ position: roomPosition, width: sized(1), height: sized(1), depth: sized(1) });
const anySource = fc.oneof(polarSource, roomSource);
const point = (position) => ({ position, width: 0, height: 0, depth: 0 });
const anyLayout = fc.constantFrom(...layouts);

/** Follows the largest change along a path of gains down to a 2⁻³⁰th of it. A step stays; a slope vanishes. */
function largestStep(gainsAt) {
  const samples = Array.from({ length: 33 }, (_, index) => gainsAt(index / 32));
  let largest = 0;
  for (let index = 0; index < 32; index++) {
    let [from, to, first, last] = [index / 32, (index + 1) / 32, samples[index], samples[index + 1]];
    for (let halving = 0; halving < 25 && largestGap(first, last) > 1e-3; halving++) {
      const middle = gainsAt((from + to) / 2);
      if (largestGap(first, middle) > largestGap(middle, last)) [to, last] = [(from + to) / 2, middle];
      else [from, first] = [(from + to) / 2, middle];
    }
    largest = Math.max(largest, largestGap(first, last));
  }
  return largest;
}

test("the search for steps finds one", () => {
  expect(largestStep((along) => [0.2 * along + (along > 0.3 ? 0.01 : 0)])).toBeCloseTo(0.01, 6);
});

describe.each(["ambisonic", "bs2127"])("%s", (method) => {
  test("gains have unit power, less the fall with distance and stereo's 3 dB behind", () => {
    fc.assert(
      fc.property(anyLayout, anySource, (layout, source) => {
        const gains = gainsOf(method, layout, source);
        const fall = method === "ambisonic" ? Math.max(1, source.position.distance ?? 1) : 1;
        const power = inner(gains, gains) * fall ** 2;
        expect(power).toBeLessThan(1 + 1e-9);
        expect(power).toBeGreaterThan((layout.name === "0+2+0" ? 0.5 : 1) - 1e-9);
      }),
      { numRuns: 1000 },
    );
  });

  test("a mirrored source has mirrored gains", () => {
    fc.assert(
      fc.property(anyLayout, anySource, (layout, source) => {
        const { position } = source;
        const opposite =
          "X" in position ? { ...position, X: -position.X } : { ...position, azimuth: -position.azimuth };
        const names = loudspeakersOf(layout).map(({ name }) => name);
        const mirrored = gainsOf(method, layout, { ...source, position: opposite });
        const swapped = names.map((name) => mirrored[names.indexOf(mirrorLabel(name))]);
        // AllRAD's lattice is not itself symmetric.
        expect(largestGap(gainsOf(method, layout, source), swapped)).toBeLessThan(method === "bs2127" ? 1e-6 : 2e-3);
      }),
      { numRuns: 500 },
    );
  });

  // The standard's room extent has thresholds, and so steps of its own.
  const smooth = method === "bs2127" ? fc.oneof(polarSource, roomPosition.map(point)) : anySource;

  test("no step as the position moves", () => {
    fc.assert(
      fc.property(anyLayout, smooth, roomPosition, polarPosition(even(0, 2)), (layout, source, inRoom, onSphere) => {
        const from = source.position;
        const to = "X" in from ? inRoom : onSphere;
        // The standard gives a source in the centre, or on a pole, the azimuth 0.
        fc.pre([from, to].every(({ distance = 1, elevation = 0 }) => distance > 1e-6 && Math.abs(elevation) < 90));
        const at = (along) =>
          Object.fromEntries(Object.keys(from).map((axis) => [axis, from[axis] + along * (to[axis] - from[axis])]));
        expect(largestStep((along) => gainsOf(method, layout, { ...source, position: at(along) }))).toBeLessThan(2e-3);
      }),
      { numRuns: 40 },
    );
  });

  test.each(["width", "height", "depth"])("no step as the %s grows from nothing", (size) => {
    fc.assert(
      fc.property(anyLayout, method === "bs2127" ? polarSource : anySource, (layout, source) => {
        const full = size === "depth" || "X" in source.position ? 1 : 360;
        const step = largestStep((along) => gainsOf(method, layout, { ...source, [size]: full * along }));
        expect(step).toBeLessThan(2e-3);
      }),
      { numRuns: 15 },
    );
  });
});

test("no step as the distance goes from the centre to 2", () => {
  fc.assert(
    fc.property(anyLayout, polarSource, (layout, source) => {
      const at = (along) => ({ ...source, position: { ...source.position, distance: 2 * along } });
      expect(largestStep((along) => gainsOf("ambisonic", layout, at(along)))).toBeLessThan(2e-3);
    }),
    { numRuns: 30 },
  );
});

test("a point source comes out of the default method as out of the standard's", () => {
  fc.assert(
    fc.property(anyLayout, fc.oneof(polarPosition(fc.constant(1)), roomPosition), (layout, position) => {
      const [ours, standards] = ["ambisonic", "bs2127"].map((method) => gainsOf(method, layout, point(position)));
      expect(largestGap(ours, standards)).toBeLessThan(1e-12);
    }),
    { numRuns: 500 },
  );
});
