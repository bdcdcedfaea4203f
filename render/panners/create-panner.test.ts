import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { UsageError } from "../../findings/finding.js";
import { azimuthOf, toVector } from "../../layouts/geometry.js";
import { getLayout } from "../../layouts/named-layouts.js";
import {
  AWKWARD_LAYOUTS,
  freeLayout,
  gainsAt,
  largestDifference,
  namedLayouts,
  probeDirections,
  randomLayouts,
} from "../../testkit/panners.js";
import { checkDecoderSpec, checkPannerSpec, createDecoder, createPanner, pannerNames } from "./create-panner.js";
import { directionsOf, evenlySpaced, mirrorPartners } from "./directions.js";

const examples = [...namedLayouts(), ...AWKWARD_LAYOUTS].map((layout) => [layout]);
const powersOf = (layout, spec) =>
  createPanner(layout, spec).bands.flatMap((pan) =>
    probeDirections(layout).map((direction) => Math.hypot(...gainsAt(pan, layout, direction)) ** 2),
  );

describe("on named, awkward and random layouts, poles and seams included", () => {
  test.each([
    ...pannerNames().filter((name) => name !== "bs2127" && name !== "mpd"),
    "vbap:triangulation=pulkki",
    "vbap-imaginary:idealise=even",
    "dbap:blur=0,rolloff=60",
    "sampling:order=7,weights=in-phase",
    "mode-matching:order=4,regularise=1",
    "mpd:normalise=on",
  ])("%s has unit power", (spec) => {
    fc.assert(
      fc.property(randomLayouts, (layout) => {
        expect(Math.max(...powersOf(layout, spec).map((power) => Math.abs(power - 1)))).toBeLessThan(1e-9);
      }),
      { examples, numRuns: examples.length + 12 },
    );
  });

  test.each(["mpd", "vbap-imaginary:dispose=all", "vbap-imaginary:normalise=off"])("%s is bounded", (spec) => {
    fc.assert(
      fc.property(randomLayouts, (layout) => {
        const loudest = Math.max(...powersOf(layout, spec));
        expect(loudest).toBeGreaterThan(0.999);
        expect(loudest).toBeLessThan(3.001);
      }),
      { examples, numRuns: examples.length + 12 },
    );
  });
});

test("bs2127 has unit power, but for stereo's fade of up to 3 dB at the back", () => {
  for (const layout of namedLayouts().filter(({ kind }) => kind === "bs2051")) {
    const powers = powersOf(layout, "bs2127");
    expect(Math.max(...powers)).toBeCloseTo(1, 9);
    expect(Math.min(...powers)).toBeCloseTo(layout.name === "0+2+0" ? 0.5 : 1, 9);
  }
});

test.each(["dbap", "allrad", "allrad2", "sampling", "mode-matching", "epad", "mpd", "pmpd", "gerzon", "l1"])(
  "%s is left–right symmetric",
  (spec) => {
    for (const layout of ["0+5+0", "4+5+0", "9+10+3"].map(getLayout)) {
      const partners = mirrorPartners(directionsOf(layout));
      for (const pan of createPanner(layout, spec).bands) {
        for (const azimuth of [0, 17, 80, 143, 180]) {
          const right = gainsAt(pan, layout, toVector(-azimuth, 12));
          const mirrored = partners.map((partner) => right[partner]);
          // The lattice of virtual loudspeakers is not quite symmetric itself.
          const tolerance = spec.startsWith("allrad") ? 3e-3 : 1e-9;
          expect(largestDifference(gainsAt(pan, layout, toVector(azimuth, 12)), mirrored)).toBeLessThan(tolerance);
        }
      }
    }
  },
);

test("only the default on a named layout, and bs2127, pan in the room", () => {
  const hasRoom = (layout, spec) => createPanner(layout, spec).room !== undefined;
  expect([hasRoom(getLayout("D")), hasRoom(getLayout("D"), "bs2127"), hasRoom(getLayout("7.1.2"))]).not.toContain(
    false,
  );
  expect([hasRoom(getLayout("D"), "vbap"), hasRoom(AWKWARD_LAYOUTS[0])]).not.toContain(true);
});

test("dbap falls by its rolloff for each doubling of the distance", () => {
  // Chords of 60° and 180° have lengths 1 and 2.
  const layout = freeLayout([
    [60, 0],
    [180, 0],
  ]);
  const [near, far] = gainsAt(createPanner(layout, "dbap:rolloff=9,blur=0").bands[0], layout, [0, 1, 0]);
  expect(20 * Math.log10(near / far)).toBeCloseTo(9, 9);
});

test("an idealised 0+5+0 is a regular pentagon", () => {
  const layout = getLayout("0+5+0");
  expect(largestDifference(evenlySpaced(directionsOf(layout)).map(azimuthOf), [72, -72, 0, 144, -144])).toBeLessThan(
    1e-9,
  );
  expect(gainsAt(createPanner(layout, "vbap:idealise=even").bands[0], layout, toVector(72, 0))[0]).toBeCloseTo(1, 9);
});

test("idealise=nominal ignores where the loudspeakers were moved to", () => {
  const layout = getLayout("0+2+0");
  const channels = layout.channels.map((channel) => {
    return { ...channel, real: { azimuth: 2 * channel.nominal.azimuth, elevation: 0 } };
  });
  const right = (spec) => gainsAt(createPanner({ ...layout, channels }, spec).bands[0], layout, toVector(30, 0))[1];
  expect(right("vbap:idealise=nominal")).toBe(0);
  expect(right("vbap")).toBeCloseTo(1 / Math.sqrt(5), 12);
});

test.each([
  [() => checkPannerSpec("vbapp"), "panner-unknown", /vbap-imaginary, vbip/],
  [() => checkPannerSpec("constructor"), "panner-unknown", /gerzon/],
  [() => checkDecoderSpec("vbap"), "panner-unknown", /from allrad/],
  [() => checkPannerSpec("dbap:order=3"), "panner-option-unknown", /rolloff, blur/],
  [() => checkPannerSpec("bs2127:order=3"), "panner-option-unknown", /no options/],
  [() => checkDecoderSpec("allrad:normalise=on"), "panner-option-unknown", /order, weights/],
  [() => checkPannerSpec("allrad:order=8"), "panner-option-invalid", /from 1 to 7/],
  [() => checkPannerSpec("allrad:order=2.5"), "panner-option-invalid", /whole number/],
  [() => checkPannerSpec("dbap:blur"), "panner-option-invalid", /from 0 to 10/],
  [() => checkPannerSpec("allrad:weights=max"), "panner-option-invalid", /none, max-re, in-phase/],
  [() => checkPannerSpec("allrad:order=1,order=2"), "panner-option-invalid", /once/],
  [() => createPanner(getLayout("mono")), "panner-needs-loudspeakers", /stereo/],
  [() => createPanner(AWKWARD_LAYOUTS[0], "bs2127"), "panner-needs-standard-layout", /vbap-imaginary/],
  [() => createPanner(getLayout("ambix:3"), "vbap"), "panner-needs-loudspeakers", /loudspeaker layout/],
  [() => createDecoder(getLayout("ambix:3"), "epad", 3), "panner-needs-loudspeakers", /loudspeaker layout/],
])("bad choice %# is a usage error that names the choices", (attempt, code, remedy) => {
  expect(attempt).toThrow(UsageError);
  expect(attempt).toThrow(expect.objectContaining({ code, remedy: expect.stringMatching(remedy) }));
});
