// From measured impulse responses to the filters that take an Ambisonic bus to the ears.
import { at } from "../../findings/expect.js";
import { fromN3d, harmonicCount, orderOf } from "../ambisonics/harmonics.js";
import { createTransform } from "../dsp/fourier.js";
import { COVERED_WITHIN, weighDirections } from "./directions.js";
import { fitHarmonics } from "./fit.js";
import { type EarFilters, HIGHEST_ORDER, REACH, TAP_COUNT } from "./head.js";
import type { Measurements } from "./measurements.js";
import { unusableSofa } from "./sofa-errors.js";
import { BIN_COUNT, DESIGN_SIZE, targetResponses } from "./targets.js";

const LEAST_COVERED = 0.5;

/** 1 over the inner half of the taps, and then a raised cosine. */
const taper = (time: number) => Math.sin(Math.PI * Math.max(0.5, Math.abs(time) / REACH)) ** 2;

function toFilters(bins: readonly Float32Array[], order: number): EarFilters {
  const transform = createTransform(DESIGN_SIZE);
  const filterOf = (acn: number, ear: number) => {
    // The Hartley transform is its own inverse, and takes the real part less the imaginary part.
    const hartley = new Float64Array(DESIGN_SIZE);
    for (const [bin, quads] of bins.entries()) {
      const re = at(quads, 4 * acn + 2 * ear);
      const im = bin === 0 || bin === BIN_COUNT - 1 ? 0 : at(quads, 4 * acn + 2 * ear + 1);
      hartley[bin] = re - im;
      hartley[(DESIGN_SIZE - bin) % DESIGN_SIZE] = re + im;
    }
    const { real, imaginary } = transform(hartley);
    const scale = 1 / (DESIGN_SIZE * fromN3d("SN3D", orderOf(acn), 0));
    return new Float32Array(TAP_COUNT).map((_, tap) => {
      const index = (tap - REACH + DESIGN_SIZE) % DESIGN_SIZE;
      return scale * taper(tap - REACH) * (at(real, index) - at(imaginary, index));
    });
  };
  const earOf = (ear: number) => Array.from({ length: harmonicCount(order) }, (_, acn) => filterOf(acn, ear));
  return { left: earOf(0), right: earOf(1) };
}

/** The filters for each order from 1 on. */
export function designFilters(measurements: Measurements): EarFilters[] {
  const { directions, covered } = weighDirections(measurements.measured.map(({ direction }) => direction));
  if (covered < LEAST_COVERED) {
    throw unusableSofa(
      `has ${measurements.measured.length} directions that cover only ${Math.floor(100 * covered)}% of the sphere, as a ring or a set of loudspeakers does`,
      `Use a set that comes within ${COVERED_WITHIN}° of at least half of all directions.`,
    );
  }
  const targets = targetResponses(measurements, directions);
  return Array.from({ length: HIGHEST_ORDER }, (_, index) =>
    toFilters(fitHarmonics(targets, directions, index + 1), index + 1),
  );
}
