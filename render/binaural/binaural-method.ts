// The Ambisonic pipeline, at the levels that suit the ears' filters and not a loudspeaker decoder.
import { at } from "../../findings/expect.js";
import type { Layout } from "../../layouts/layout.js";
import { harmonicCount, orderOf } from "../ambisonics/harmonics.js";
import { scaleGains } from "../dsp/gain-vector.js";
import { createAmbixDiffuser } from "../pipeline/ambix-diffusion.js";
import { createAmbixMethod } from "../pipeline/ambix-method.js";
import { exteriorGain } from "../pipeline/distance.js";
import type { Method } from "../pipeline/method.js";
import { onSphere } from "../pipeline/sphere-source.js";
import { HIGHEST_ORDER } from "./head.js";

/** Each order's share in the loudness of a point source, measured with K-weighted pink noise on the built-in head. */
const LOUDNESS_SHARES = [36, 27, 14, 8, 5, 4, 3, 1];

/**
 * A max-rE decoder spreads the energy over all orders, but at the ears the lowest carry most of it. By the decoder's
 * rule a wide or near source, which has little else, would be up to 8 LU too loud. `bus` has the highest order.
 */
export function createBinauralMethod(bus: Layout): Method {
  const ambix = createAmbixMethod(bus);
  const total = LOUDNESS_SHARES.reduce((sum, share) => sum + share);
  const weights = Float64Array.from(
    { length: harmonicCount(HIGHEST_ORDER) },
    (_, acn) => at(LOUDNESS_SHARES, orderOf(acn)) / total,
  );
  const decodedPower = (gains: Float64Array) => {
    let power = 0;
    for (let acn = 0; acn < gains.length; acn++) power += (weights[acn] ?? 0) * (gains[acn] ?? 0) ** 2;
    return power;
  };
  return {
    ...ambix,
    decodedPower,
    pan(source, band, gains, phase) {
      ambix.pan(source, band, gains, phase);
      const power = decodedPower(gains);
      if (power > 0) scaleGains(gains, exteriorGain(onSphere(source).distance) / Math.sqrt(power));
    },
    createDiffuser: (workspace, sampleRate) => createAmbixDiffuser(workspace, sampleRate, HIGHEST_ORDER, decodedPower),
  };
}
