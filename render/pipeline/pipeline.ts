// The default method: point-source panning, distance coding, order-reduction widening and FDN diffusion, in turn.
import { clamp } from "../../layouts/geometry.js";
import { addScaled, lengthOf, normalise, scaleGains } from "../dsp/gain-vector.js";
import { distancesOf, exteriorGain, interiorWeights, nearness } from "./distance.js";
import type { Method } from "./method.js";
import type { PointSource } from "./point-source.js";
import { onSphere } from "./sphere-source.js";
import { OrderWidening, wideness } from "./widening.js";

/** What loudspeakers and Ambisonic output do differently. */
export interface Playback extends Omit<Method, "pan"> {
  readonly channelCount: number;
  /** The order whose max-rE weights stand for a point. */
  readonly weightOrder: number;
  /** Without one, even a point is played through its harmonics. */
  readonly pointSource?: PointSource;
  /** From N3D harmonics to gains, at any level. */
  decode(harmonics: Float64Array, gains: Float64Array): void;
  /** From gains whose length is the source's level to the output's own scale. */
  toOutput?(gains: Float64Array): void;
}

/** The first three stages are linear, so they come to one vector of gains. The fourth is `createDiffuser`'s filter. */
export function createPipeline(playback: Playback): Method {
  const widening = new OrderWidening(playback.order, playback.weightOrder);
  const orders = new Float64Array(playback.order + 1);
  const point = new Float64Array(playback.channelCount);
  const spread = new Float64Array(playback.channelCount);

  const pan: Method["pan"] = (source, band, gains, phase) => {
    const sphere = onSphere(source);
    const inRoom = playback.pointSource?.(source, sphere, band, point, phase);
    const pointLength = lengthOf(point);
    const distances = distancesOf(sphere);
    let length = 0;
    gains.fill(0);
    for (const distance of distances) {
      // The room panner already places a source inside the room.
      const blend = playback.pointSource ? clamp(Math.max(wideness(sphere), inRoom ? 0 : nearness(distance)), 0, 1) : 1;
      const level = (1 - blend) * pointLength + blend;
      if (blend > 0) {
        interiorWeights(distance, orders);
        playback.decode(widening.encode(sphere, phase, orders), spread);
        normalise(spread, blend);
        addScaled(spread, point, 1 - blend);
        normalise(spread, level);
      }
      addScaled(gains, blend > 0 ? spread : point, 1);
      length += level / distances.length;
    }
    if (distances.length > 1) normalise(gains, length);
    scaleGains(gains, exteriorGain(sphere.distance));
    playback.toOutput?.(gains);
  };
  return { ...playback, pan };
}
