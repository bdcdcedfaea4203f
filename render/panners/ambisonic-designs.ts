// The Ambisonic designs. Each serves as a panner for objects and as a decoder for HOA content.
import { at } from "../../findings/expect.js";
import type { Vector } from "../../layouts/geometry.js";
import { allrad2 } from "../ambisonics/allrad2.js";
import {
  atUnitMeanPower,
  type Basis,
  createBasis,
  matrixLaw,
  orderWeights,
  samplingMatrix,
  type Weighting,
  weighted,
} from "../ambisonics/basis.js";
import { mirrorSign } from "../ambisonics/harmonics.js";
import { energyPreservingMatrix, modeMatchingMatrix } from "../ambisonics/inverse-decoders.js";
import { matchingPursuit } from "../ambisonics/matching-pursuit.js";
import { type DecoderMatrix, lengthOf, normalise, type PanLaw } from "../dsp/gain-vector.js";
import { isFlat, mirrorPartners, onHorizon } from "./directions.js";
import { gerzonLaw, gerzonMatrices } from "./gerzon.js";
import { symmetricVbap } from "./l1.js";
import type { Decoder, Panner, PannerMesh } from "./panner.js";
import { type Choice, HIGHEST_ORDER, type Settings } from "./panner-spec.js";
import { imaginaryVbap } from "./vbap-imaginary.js";

export interface AmbisonicDesign extends Choice {
  panner(speakers: readonly Vector[], settings: Settings): Panner;
  /** Its rows reach to the design's order, which is at most `contentOrder`. */
  decoder(speakers: readonly Vector[], settings: Settings, contentOrder: number): Decoder;
}

interface Plan {
  readonly speakers: readonly Vector[];
  readonly basis: Basis;
  readonly weights: Float64Array;
  readonly settings: Settings;
}

interface Recipe extends Choice {
  readonly weighting: Weighting;
  /** The order when panning; without it, the highest that has no more harmonics than there are loudspeakers. */
  readonly order?: number;
  readonly unnormalised?: true;
  /** Its law has steps, so a matrix that is fitted to it depends on where the lattice's points fall. */
  readonly abrupt?: true;
  /** A matrix over the basis, before order weights; or, where the design is not linear, a law that includes them. */
  build(plan: Plan): ({ matrix: DecoderMatrix } | { law: PanLaw }) & { mesh?: PannerMesh };
}

/** Where a law gives silence, as one for a frontal layout can at the back, all loudspeakers share the source. */
function atUnitPower(law: PanLaw): PanLaw {
  return (direction, gains) => {
    law(direction, gains);
    if (lengthOf(gains) < 1e-12) gains.fill(1);
    normalise(gains);
  };
}

/** The sphere's lattice is not symmetric. On a symmetric layout, this is the mean of a fit and its mirror image. */
function mirrorMean(matrix: DecoderMatrix, speakers: readonly Vector[]): DecoderMatrix {
  const mean = (partner: number, own: number) =>
    at(matrix, own).map((value, acn) => (value + mirrorSign(acn) * at(at(matrix, partner), acn)) / 2);
  return mirrorPartners(speakers)?.map(mean) ?? matrix;
}

function designFrom(recipe: Recipe): AmbisonicDesign {
  const prepare = (real: readonly Vector[], settings: Settings, orderFor: (flat: boolean) => number) => {
    const flat = isFlat(real);
    const basis = createBasis(orderFor(flat), flat);
    const weights = orderWeights(settings.weights ?? recipe.weighting, basis);
    const built = recipe.build({ speakers: flat ? real.map(onHorizon) : real, basis, weights, settings });
    const rows = () => {
      if (!("law" in built)) return weighted(built.matrix, basis, weights);
      const fitted = basis.fit(built.law, real.length);
      return recipe.abrupt && !flat ? mirrorMean(fitted, real) : fitted;
    };
    return { built, matrix: () => basis.toN3d(atUnitMeanPower(rows())) };
  };
  return {
    name: recipe.name,
    keys: ["order", "weights", ...recipe.keys, "normalise", "idealise"],
    panner(speakers, settings) {
      const supported = (flat: boolean) =>
        Math.floor(flat ? (speakers.length - 1) / 2 : Math.sqrt(speakers.length) - 1);
      const { built, matrix } = prepare(speakers, settings, (flat) => {
        return settings.order ?? recipe.order ?? Math.min(Math.max(supported(flat), 1), HIGHEST_ORDER);
      });
      const law = "law" in built ? built.law : matrixLaw(matrix());
      return { bands: [(settings.normalise ?? !recipe.unnormalised) ? atUnitPower(law) : law], mesh: built.mesh };
    },
    decoder(speakers, settings, contentOrder) {
      const order = Math.min(settings.order ?? HIGHEST_ORDER, contentOrder);
      return { bands: [prepare(speakers, settings, () => order).matrix()] };
    },
  };
}

const RECIPES: readonly Recipe[] = [
  {
    name: "allrad",
    keys: ["dispose"],
    weighting: "max-re",
    order: 5,
    build({ speakers, basis, settings }) {
      const { pan, mesh } = imaginaryVbap(speakers, { dispose: settings.dispose });
      return { matrix: basis.fit(pan, speakers.length), mesh };
    },
  },
  {
    name: "allrad2",
    keys: [],
    weighting: "max-re",
    order: 5,
    build({ speakers, basis, weights }) {
      const { pan, mesh } = imaginaryVbap(speakers);
      return { law: allrad2(pan, speakers.length, basis, weights), mesh };
    },
  },
  {
    name: "sampling",
    keys: [],
    weighting: "max-re",
    build: ({ speakers, basis }) => ({ matrix: samplingMatrix(speakers, basis) }),
  },
  {
    name: "mode-matching",
    keys: ["regularise"],
    weighting: "none",
    build: ({ speakers, basis, settings }) => ({
      matrix: modeMatchingMatrix(samplingMatrix(speakers, basis), settings.regularise),
    }),
  },
  {
    name: "epad",
    keys: [],
    weighting: "max-re",
    build: ({ speakers, basis }) => ({ matrix: energyPreservingMatrix(samplingMatrix(speakers, basis)) }),
  },
  {
    name: "vbap-derived",
    keys: ["triangulation"],
    weighting: "none",
    order: 3,
    // Batke and Keiler's Eq. 15, D = W·pinv(Ξ). On a uniform grid the pseudo-inverse is the transpose over the count.
    build({ speakers, basis, settings }) {
      const { pan, mesh } = symmetricVbap(speakers, settings.triangulation);
      return { matrix: basis.fit(pan, speakers.length), mesh };
    },
  },
  {
    name: "mpd",
    keys: [],
    weighting: "none",
    unnormalised: true,
    abrupt: true,
    build: ({ speakers, basis, weights }) => ({ law: matchingPursuit(speakers, basis, weights, 1) }),
  },
  {
    name: "pmpd",
    keys: [],
    weighting: "in-phase",
    order: 5,
    abrupt: true,
    build({ speakers, basis, weights, settings }) {
      const law = matchingPursuit(speakers, basis, weights, basis.circular ? 1 / 2 : 1 / 3);
      return { law: settings.normalise === false ? law : atUnitPower(law) };
    },
  },
];

const GERZON: AmbisonicDesign = {
  name: "gerzon",
  keys: ["normalise", "idealise"],
  panner(speakers, settings) {
    const lawOf = (matrix: DecoderMatrix) => {
      const law = gerzonLaw(atUnitMeanPower(matrix));
      return settings.normalise === false ? law : atUnitPower(law);
    };
    const [low, high] = gerzonMatrices(speakers);
    return { bands: [lawOf(low), lawOf(high)] };
  },
  decoder(speakers) {
    const { toN3d } = createBasis(1, true);
    const [low, high] = gerzonMatrices(speakers);
    return { bands: [toN3d(atUnitMeanPower(low)), toN3d(atUnitMeanPower(high))] };
  },
};

export const ambisonicDesigns = (): AmbisonicDesign[] => [...RECIPES.map(designFrom), GERZON];
