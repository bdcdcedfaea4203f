// What the checks of the papers' results share.
import { at } from "../../findings/expect.js";
import { toVector, type Vector } from "../../layouts/geometry.js";
import type { PanLaw } from "../../render/dsp/gain-vector.js";
import { ambisonicDesigns } from "../../render/panners/ambisonic-designs.js";
import type { Panner } from "../../render/panners/panner.js";
import type { Settings } from "../../render/panners/panner-spec.js";
import { angleError, type Measures, measure } from "../analysis/measures.js";

/** It passes when `error` ≤ `tolerance`. A claim that A is less than B has the error A/B and the tolerance 1. */
export interface PaperOutcome {
  readonly error: number;
  readonly tolerance: number;
  /** The measured figures. */
  readonly detail: string;
}

export interface PaperResult {
  readonly name: string;
  /** The paper's claim. */
  readonly shows: string;
  readonly source: string;
  run(): PaperOutcome;
}

export interface Observation extends Measures {
  readonly source: Vector;
  readonly gains: Float64Array;
  readonly rvError: number;
  readonly reError: number;
}

export function observe(pan: PanLaw, speakers: readonly Vector[], sources: readonly Vector[]): Observation[] {
  return sources.map((source) => {
    const gains = new Float64Array(speakers.length);
    pan(source, gains);
    const measures = measure(gains, speakers);
    const [rvError, reError] = [angleError(measures.velocityVector, source), angleError(measures.energyVector, source)];
    return { ...measures, source, gains, rvError, reError };
  });
}

/** Every degree between two azimuths. */
export const horizon = (from = -180, to = 179): Vector[] =>
  Array.from({ length: to - from + 1 }, (_, i) => toVector(from + i, 0));

export const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value) / values.length;

/** A design on bare directions, and at any order. */
export function designed(name: string, speakers: readonly Vector[], settings: Settings = {}): Panner {
  const matches = ambisonicDesigns().filter((design) => design.name === name);
  return at(matches, 0).panner(speakers, settings);
}
