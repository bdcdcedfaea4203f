// The default method: point-source panning, distance coding, order-reduction widening and FDN diffusion, in turn.
import { clamp } from "../../layouts/geometry.js";
import { addScaled, lengthOf, normalise, scaleGains } from "../dsp/gain-vector.js";
import { type Anchor, needsAnchor } from "./anchor.js";
import { distancesOf, exteriorGain, interiorWeights, nearness } from "./distance.js";
import type { Method } from "./method.js";
import type { PointSource } from "./point-source.js";
import { onSphere, type SphereSource } from "./sphere-source.js";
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

/** Overwrites `gains` with those of the source's harmonics at one distance, at any level. */
type Spread = (
  sphere: SphereSource,
  anchor: Anchor | undefined,
  distance: number,
  phase: number | undefined,
  gains: Float64Array,
) => void;

function createSpread(playback: Playback): Spread {
  const widening = new OrderWidening(playback.order, playback.weightOrder);
  const orders = new Float64Array(playback.order + 1);
  const converted = new Float64Array(playback.channelCount);
  return (sphere, anchor, distance, phase, gains) => {
    interiorWeights(distance, orders);
    playback.decode(widening.encode(anchor?.sphere ?? sphere, phase, orders), gains);
    if (!anchor || anchor.share === 1) return;
    playback.decode(widening.encode(sphere, phase, orders), converted);
    normalise(converted, 1 - anchor.share);
    normalise(gains, anchor.share);
    addScaled(gains, converted, 1);
  };
}

/** The first three stages are linear, so they come to one vector of gains. The fourth is `createDiffuser`'s filter. */
export function createPipeline(playback: Playback): Method {
  const fillSpread = createSpread(playback);
  const point = new Float64Array(playback.channelCount);
  const spread = new Float64Array(playback.channelCount);

  const pan: Method["pan"] = (source, band, gains, phase) => {
    const sphere = onSphere(source);
    const needsPoint = wideness(sphere) < 1 || needsAnchor(source);
    const panned = needsPoint ? playback.pointSource?.(source, sphere, band, point, phase) : undefined;
    const pointLength = panned ? lengthOf(point) : 0;
    const distances = distancesOf(sphere);
    let length = 0;
    gains.fill(0);
    for (const distance of distances) {
      // The room panner already places a source inside the room.
      const blend = panned ? clamp(Math.max(wideness(sphere), panned.inRoom ? 0 : nearness(distance)), 0, 1) : 1;
      const level = (1 - blend) * pointLength + blend;
      if (blend > 0) {
        fillSpread(sphere, panned?.anchor, distance, phase, spread);
        normalise(spread, blend);
        addScaled(spread, point, 1 - blend);
        normalise(spread, level);
      }
      addScaled(gains, blend > 0 ? spread : point, 1);
      length += level / distances.length;
    }
    if (distances.length > 1) normalise(gains, length);
    if (phase === undefined) panned?.anchor?.limitDrift(gains);
    scaleGains(gains, exteriorGain(sphere.distance));
    playback.toOutput?.(gains);
  };
  return { ...playback, pan };
}
