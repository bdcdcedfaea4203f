// Gerzon's first-order horizontal decoder in two bands, as the 5.1 paper (see docs/reference/panners.md) states it.
import { at } from "../../findings/expect.js";
import { add, DEGREE, dot, elevationOf, scale, toVector, unit, type Vector } from "../../layouts/geometry.js";
import { atUnitMeanPower } from "../ambisonics/basis.js";
import { modeMatchingMatrix } from "../ambisonics/inverse-decoders.js";
import { type Cost, minimise } from "../ambisonics/minimise.js";
import { applyMatrix, type DecoderMatrix, innerProduct, type PanLaw, scaleGains } from "../dsp/gain-vector.js";
import { EAR_LEVEL, isFlat, mirrorPartners, onHorizon } from "./directions.js";
import { vbap } from "./vbap.js";

const AZIMUTH_STEP = 5;
/** What a sideways error of rE, and a change of loudness, cost beside a shortfall of rE. */
const DIRECTION_COST = 400;
const LOUDNESS_COST = 0.2;
/** How much an azimuth counts that no pair of loudspeakers spans. There rE cannot be aimed. */
const UNCOVERED_WEIGHT = 0.05;

/** W, Y and X, as the circular basis of order 1 has them. */
const firstOrder = ([x, y]: Vector) => Float64Array.of(1, -Math.SQRT2 * x, Math.SQRT2 * y);

function energyVectorCost(speakers: readonly Vector[]): Cost {
  const { pan } = vbap(speakers);
  const gains = new Float64Array(speakers.length);
  const targets = Array.from({ length: 360 / AZIMUTH_STEP }, (_, i) => {
    const source = toVector(AZIMUTH_STEP * i, 0);
    pan(source, gains);
    const spanned = unit(speakers.map((speaker, k) => scale(speaker, at(gains, k))).reduce(add));
    const covered = dot(onHorizon(spanned), source) > Math.cos(0.01 * DEGREE);
    return { x: source[0], y: source[1], weight: covered ? 1 : UNCOVERED_WEIGHT, aim: covered ? DIRECTION_COST : 0 };
  });
  const xs = Float64Array.from(speakers, (speaker) => speaker[0]);
  const ys = Float64Array.from(speakers, (speaker) => speaker[1]);
  return (matrix, gradient) => {
    gradient.fill(0);
    let cost = 0;
    for (const { x, y, weight, aim } of targets) {
      const left = -Math.SQRT2 * x;
      const front = Math.SQRT2 * y;
      let energy = 0;
      let sumX = 0;
      let sumY = 0;
      for (let i = 0; i < gains.length; i++) {
        const gain = (matrix[3 * i] ?? 0) + (matrix[3 * i + 1] ?? 0) * left + (matrix[3 * i + 2] ?? 0) * front;
        gains[i] = gain;
        energy += gain * gain;
        sumX += gain * gain * (xs[i] ?? 0);
        sumY += gain * gain * (ys[i] ?? 0);
      }
      const along = (sumX * x + sumY * y) / energy;
      const aside = (sumX * y - sumY * x) / energy;
      const level = Math.log(energy);
      cost += weight * (1 - along) ** 2 + aim * aside * aside + LOUDNESS_COST * level * level;
      for (let i = 0; i < gains.length; i++) {
        const ownAlong = (xs[i] ?? 0) * x + (ys[i] ?? 0) * y;
        const ownAside = (xs[i] ?? 0) * y - (ys[i] ?? 0) * x;
        const byPower =
          weight * (along - 1) * (ownAlong - along) + LOUDNESS_COST * level + aim * aside * (ownAside - aside);
        const slope = (4 * byPower * (gains[i] ?? 0)) / energy;
        gradient[3 * i] = (gradient[3 * i] ?? 0) + slope;
        gradient[3 * i + 1] = (gradient[3 * i + 1] ?? 0) + slope * left;
        gradient[3 * i + 2] = (gradient[3 * i + 2] ?? 0) + slope * front;
      }
    }
    return cost;
  };
}

/** Keeps the search among symmetric decoders on a symmetric layout, which rounding would let it leave. */
function symmetric(cost: Cost, partners: readonly number[] | undefined): Cost {
  if (!partners) return cost;
  const raw = new Float64Array(3 * partners.length);
  return (matrix, gradient) => {
    const value = cost(matrix, raw);
    for (let i = 0; i < raw.length; i++) {
      const mirrored = at(raw, 3 * at(partners, Math.floor(i / 3)) + (i % 3));
      gradient[i] = (at(raw, i) + (i % 3 === 1 ? -mirrored : mirrored)) / 2;
    }
    return value;
  };
}

function highBand(speakers: readonly Vector[]): Float64Array[] {
  const maxRe = speakers.map((speaker) => firstOrder(scale(speaker, Math.SQRT1_2)));
  const start = Float64Array.from(atUnitMeanPower(maxRe).flatMap((row) => [...row]));
  const best = minimise(symmetric(energyVectorCost(speakers), mirrorPartners(speakers)), start);
  // The cost is blind to polarity, and the bands must not cancel at the crossover.
  const ownDirections = Float64Array.from(speakers.flatMap((speaker) => [...firstOrder(speaker)]));
  if (innerProduct(best, ownDirections) < 0) scaleGains(best, -1);
  return speakers.map((_, i) => best.slice(3 * i, 3 * i + 3));
}

/**
 * Columns W, Y and X of the circular basis. Below the crossover rV is 1 and points at the source; above, rE does and
 * is as long as it can be. Only the loudspeakers at ear level play, if they form a ring or an arc.
 */
export function gerzonMatrices(all: readonly Vector[]): readonly [low: DecoderMatrix, high: DecoderMatrix] {
  const level = all.filter((speaker) => Math.abs(elevationOf(speaker)) <= EAR_LEVEL);
  const used = level.length >= 3 && isFlat(level) ? level : all;
  const speakers = isFlat(used) ? used.map(onHorizon) : used;
  const onAll = (rows: DecoderMatrix) => all.map((speaker) => rows[used.indexOf(speaker)] ?? new Float64Array(3));
  return [onAll(modeMatchingMatrix(speakers.map(firstOrder))), onAll(highBand(speakers))];
}

/** Pans with one band's matrix. The energy that Z would carry goes to W, so a source overhead is everywhere. */
export function gerzonLaw(matrix: DecoderMatrix): PanLaw {
  const harmonics = new Float64Array(3);
  return (direction, gains) => {
    harmonics[0] = Math.sqrt(1 + 2 * direction[2] ** 2);
    harmonics[1] = -Math.SQRT2 * direction[0];
    harmonics[2] = Math.SQRT2 * direction[1];
    applyMatrix(matrix, harmonics, gains);
  };
}
