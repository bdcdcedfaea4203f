import { innerProduct } from "../dsp/gain-vector.js";
import { DESIGN_RATE, type EarFilters, REACH, TAP_COUNT } from "./head.js";

/** Zero crossings on each side of the windowed sinc. */
const LOBES = 32;

const windowedSinc = (u: number) =>
  (u === 0 ? 1 : Math.sin(Math.PI * u) / (Math.PI * u)) * Math.cos((Math.PI * u) / (2 * LOBES)) ** 2;

/** Filters with the same frequency response at another sample rate, up to half of the lower rate. */
export function resampleFilters(filters: EarFilters, sampleRate: number): EarFilters {
  if (sampleRate === DESIGN_RATE) return filters;
  const band = Math.min(sampleRate, DESIGN_RATE);
  const span = (LOBES * DESIGN_RATE) / band;
  const reach = Math.floor(((REACH + span) * sampleRate) / DESIGN_RATE);
  const rows = Array.from({ length: 2 * reach + 1 }, (_, tap) => {
    const centre = REACH + ((tap - reach) * DESIGN_RATE) / sampleRate;
    const first = Math.max(0, Math.ceil(centre - span));
    const length = Math.min(TAP_COUNT - 1, Math.floor(centre + span)) - first + 1;
    const weight = (index: number) =>
      (band / sampleRate) * windowedSinc(((centre - first - index) * band) / DESIGN_RATE);
    return { first, weights: Float64Array.from({ length }, (_, index) => weight(index)) };
  });
  const resample = (taps: Float32Array) => {
    const exact = Float64Array.from(taps);
    return Float32Array.from(rows, ({ first, weights }) => innerProduct(weights, exact.subarray(first)));
  };
  return { left: filters.left.map(resample), right: filters.right.map(resample) };
}
