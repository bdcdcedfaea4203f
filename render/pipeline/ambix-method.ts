// The pipeline with no decoder: the channels are spherical harmonics, ACN and SN3D.
import { type Layout, loudspeakerIndices } from "../../layouts/layout.js";
import { fromN3d, maxReWeights, orderOf } from "../ambisonics/harmonics.js";
import { lengthOf } from "../dsp/gain-vector.js";
import { createAmbixDiffuser } from "./ambix-diffusion.js";
import type { Method } from "./method.js";
import { createPipeline } from "./pipeline.js";

/**
 * Every output order is widened on one scale, so that an extent looks alike in all of them. A cap that is narrower than
 * this order's pattern, 12°, is a point.
 */
const WEIGHT_ORDER = 31;

/**
 * A point source is the plain encoding, since the listener's decoder brings its own order weights. A wide or near one is
 * weighted relative to that, and keeps the energy that a max-rE decoder gives a point source.
 */
export function createAmbixMethod(layout: Layout): Method {
  const channels = loudspeakerIndices(layout);
  const order = orderOf(channels.length - 1);
  const perChannel = (value: (order: number) => number) => Float64Array.from(channels, (acn) => value(orderOf(acn)));
  const [encoded, decoded] = [maxReWeights(WEIGHT_ORDER), maxReWeights(order)];
  const toDecoded = perChannel((n) => (decoded[n] ?? 0) / (encoded[n] ?? 1));
  const toOutput = perChannel((n) => fromN3d("SN3D", n, 0) / (decoded[n] ?? 1));
  const pointLength = lengthOf(perChannel((n) => decoded[n] ?? 0));
  const decodedPower = (gains: Float64Array) =>
    gains.reduce((sum, gain, acn) => sum + (gain / (toOutput[acn] ?? 1) / pointLength) ** 2, 0);

  return createPipeline({
    channelCount: channels.length,
    bandCount: 1,
    order,
    weightOrder: WEIGHT_ORDER,
    decodedPower,
    decode(harmonics, gains) {
      for (let acn = 0; acn < gains.length; acn++) gains[acn] = (harmonics[acn] ?? 0) * (toDecoded[acn] ?? 0);
    },
    toOutput(gains) {
      for (let acn = 0; acn < gains.length; acn++) gains[acn] = (gains[acn] ?? 0) * pointLength * (toOutput[acn] ?? 0);
    },
    createDiffuser: (workspace, sampleRate) => createAmbixDiffuser(workspace, sampleRate, order, decodedPower),
  });
}
