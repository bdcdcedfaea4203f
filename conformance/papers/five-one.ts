// The paper that compares vector base panning and Ambisonics on 5.1, and introduces VBIP.
import { at } from "../../findings/expect.js";
import { norm, toVector } from "../../layouts/geometry.js";
import { intensityLaw, vbap } from "../../render/panners/vbap.js";
import { designed, horizon, mean, type Observation, observe, type PaperResult } from "./evidence.js";

const SOURCE = "The paper on vector base panning and Ambisonics on 5.1, section 3.1";

/** The paper's layout has its front pair at ±45°, and its rear pair 50° from the back. */
function fourLaws() {
  const speakers = [0, 45, -45, 130, -130].map((azimuth) => toVector(azimuth, 0));
  const { pan } = vbap(speakers);
  const { bands } = designed("gerzon", speakers);
  return {
    vbap: observe(pan, speakers, horizon()),
    vbip: observe(intensityLaw(pan), speakers, horizon()),
    low: observe(at(bands, 0), speakers, horizon()),
    high: observe(at(bands, 1), speakers, horizon()),
  };
}

export const FIVE_ONE_RESULTS: readonly PaperResult[] = [
  {
    name: "vector-base-directions",
    shows: "vbap points rV at the source, and vbip rE",
    source: SOURCE,
    run() {
      const laws = fourLaws();
      const velocity = Math.max(...laws.vbap.map(({ rvError }) => rvError));
      const energy = Math.max(...laws.vbip.map(({ reError }) => reError));
      const detail = `largest errors ${velocity.toExponential(0)}° and ${energy.toExponential(0)}°`;
      return { error: Math.max(velocity, energy), tolerance: 1e-9, detail };
    },
  },
  {
    name: "gerzon-velocity",
    shows: "only the low band of gerzon has rV = 1 everywhere",
    source: SOURCE,
    run() {
      const laws = fourLaws();
      const shortfall = (list: Observation[]) => Math.max(...list.map((one) => Math.abs(1 - norm(one.velocityVector))));
      const others = [laws.high, laws.vbap, laws.vbip].map(shortfall);
      return {
        error: Math.max(shortfall(laws.low) / 1e-9, 0.1 / Math.min(...others)),
        tolerance: 1,
        detail:
          `rV misses 1 by up to ${shortfall(laws.low).toExponential(0)}; ` +
          `in the high band, vbap and vbip by ${others.map((value) => value.toFixed(2)).join(", ")}`,
      };
    },
  },
  {
    name: "vector-base-energy-vector",
    shows: "vbap and vbip have a longer rE than either band of gerzon, at every azimuth",
    source: SOURCE,
    run() {
      const laws = fourLaws();
      const lengths = [laws.vbap, laws.vbip, laws.low, laws.high].map((list) =>
        list.map((one) => norm(one.energyVector)),
      );
      const ratios = horizon().map((_, i) => {
        const here = lengths.map((list) => at(list, i));
        return Math.max(...here.slice(2)) / Math.min(...here.slice(0, 2));
      });
      const means = lengths.map((list) => mean(list).toFixed(2)).join(", ");
      return { error: Math.max(...ratios), tolerance: 1, detail: `mean rE of vbap, vbip, low and high band: ${means}` };
    },
  },
];
