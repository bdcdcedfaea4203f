// Dispersive widening (Romanov 2018, 2.3.6): the source turns by φ·cos ωT, so each frequency has its own direction.
import { at } from "../../findings/expect.js";
import { DEGREE } from "../../layouts/geometry.js";
import type { Placement } from "../bs2127/placement.js";
import type { PlacementPanner } from "../bs2127/placement-panner.js";
import { addPower, addScaled, innerProduct, scaleGains } from "../dsp/gain-vector.js";
import { onSphere } from "../pipeline/sphere-source.js";
import type { Widening } from "./widening-modes.js";

/** T: short enough to widen without being heard as reverberation. */
const STEP_SECONDS = 0.0015;

/**
 * How many steps the taps reach: beyond ⌈α⌉ + 5 the Bessel function of α has died away. Height swings twice as fast, so
 * its taps lie twice as far apart and need a wider margin.
 */
const reachOf = (order: number, width: number, height: number) =>
  Math.ceil(order * (width / 2 + 1.25 * height) * DEGREE) + 5;

/**
 * The gains are periodic and even in ωT, so they are a cosine series, and its coefficients are the taps at ±qT. For
 * plain harmonics those are the thesis's J_q(m·φ). Taking them from the method's gains at sampled frequencies keeps
 * power the same at every frequency, and brings distance, divergence and zone exclusion along.
 */
export class DispersiveWidening implements Widening {
  readonly delays: number[] = [0];
  readonly #sample: Float64Array;
  readonly #powers: Float64Array;
  readonly #series: Float64Array[];

  constructor(
    private readonly panner: PlacementPanner,
    sampleRate: number,
    private readonly causal: boolean,
  ) {
    const step = Math.max(1, Math.round(STEP_SECONDS * sampleRate));
    const furthest = reachOf(panner.method.order, 360, 360);
    for (let q = 1; q <= furthest; q++) this.delays.push(...(causal ? [q * step] : [q * step, -q * step]));
    this.#sample = new Float64Array(panner.speakerCount);
    this.#powers = new Float64Array(panner.speakerCount);
    this.#series = Array.from({ length: furthest + 1 }, () => new Float64Array(panner.speakerCount));
  }

  fill(placement: Placement, band: number, rows: readonly Float64Array[]): number {
    const { width, height } = onSphere(placement.centre);
    if (width === 0 && height === 0) {
      this.panner.pan(placement, band, at(rows, 0));
      return 1;
    }
    const series = this.#series.slice(0, reachOf(this.panner.method.order, width, height) + 1);
    const nodes = series.length + 2;
    for (const coefficients of series) coefficients.fill(0);
    this.#powers.fill(0);
    for (let node = 0; node < nodes; node++) {
      const phase = (Math.PI * (node + 0.5)) / nodes;
      this.panner.pan(placement, band, this.#sample, phase);
      addPower(this.#powers, this.#sample, 1 / nodes);
      for (const [q, coefficients] of series.entries())
        addScaled(coefficients, this.#sample, Math.cos(q * phase) / nodes);
    }
    if (this.causal) this.#makeUpEachChannel(series);
    else this.#makeUpTruncation(series);
    const count = this.causal ? series.length : 2 * series.length - 1;
    for (let row = 0; row < count; row++) at(rows, row).set(at(series, this.causal ? row : Math.ceil(row / 2)));
    return count;
  }

  #makeUpTruncation(series: readonly Float64Array[]): void {
    const kept = series.reduce((sum, taps, q) => sum + (q === 0 ? 1 : 2) * innerProduct(taps, taps), 0);
    const wanted = this.#powers.reduce((sum, power) => sum + power, 0);
    for (const taps of series) scaleGains(taps, kept > 0 ? Math.sqrt(wanted / kept) : 0);
  }

  /** Dropping the early taps loses up to half of a channel's energy. */
  #makeUpEachChannel(series: readonly Float64Array[]): void {
    this.#powers.forEach((wanted, channel) => {
      const kept = series.reduce((sum, taps) => sum + (taps[channel] ?? 0) ** 2, 0);
      for (const taps of series) taps[channel] = kept > 0 ? (taps[channel] ?? 0) * Math.sqrt(wanted / kept) : 0;
    });
  }
}
