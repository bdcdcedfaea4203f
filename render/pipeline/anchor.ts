// Keeps a Cartesian source where its point gains put it while it grows. The room's corners are not at the same angles
// in every layout, so the converted direction alone would let it slide by 36° and more.
import { clamp, DEGREE, norm, toPolar, type Vector } from "../../layouts/geometry.js";
import { innerProduct, lengthOf, normalise } from "../dsp/gain-vector.js";
import { nearness } from "./distance.js";
import type { Source } from "./method.js";
import { onSphere, type SphereSource } from "./sphere-source.js";

/** A shorter energy vector says less and less about direction, and gives way to the converted one. */
const CLEAR_LENGTH = 0.7;
/** The tangent of the most that the energy vector's azimuth may turn. */
const MOST_TURN = Math.tan(12 * DEGREE);
/** The share of the power by which a source's own loudspeaker stays ahead of any other. */
const LEAST_LEAD = 0.05;

/** 0 up to `from` and 1 from `to` on. Every rule here fades in and out, so that no gain has a step. */
const rising = (value: number, from: number, to: number) => clamp((value - from) / (to - from), 0, 1);

/** The least share of `enough` in a mix with `own` that is not negative. */
const shareToMeet = (own: number, enough: number) => (own < 0 ? own / (own - enough) : 0);

function energyVector(gains: Float64Array, speakers: readonly Vector[]): Vector {
  const energy = innerProduct(gains, gains) || 1;
  let x = 0;
  let y = 0;
  let z = 0;
  for (let index = 0; index < speakers.length; index++) {
    const speaker = speakers[index];
    const power = (gains[index] ?? 0) ** 2;
    if (!speaker || power === 0) continue;
    x += power * speaker[0];
    y += power * speaker[1];
    z += power * speaker[2];
  }
  return [x / energy, y / energy, z / energy];
}

export const needsAnchor = ({ position, width, height, depth }: Source): boolean =>
  "X" in position && (width > 0 || height > 0 || depth > 0);

export class Anchor {
  /** The source as it is seen along the energy vector of its point gains. */
  readonly sphere: SphereSource;
  /** How much of the spread is centred there, 0 to 1. The rest stays on the converted direction. */
  readonly share: number;
  readonly #heard: Vector;
  readonly #size: number;
  readonly #strength: number;

  /** `inRoom` says that the room panner gave the point gains. */
  constructor(
    source: Source,
    private readonly point: Float64Array,
    private readonly speakers: readonly Vector[],
    inRoom: boolean,
  ) {
    this.#heard = energyVector(point, speakers);
    this.#size = Math.max(source.width, source.height, source.depth);
    this.sphere = onSphere(source, toPolar(this.#heard));
    // Other panners leave it to the spread to bring a source inside the room, which it does with no size too.
    this.#strength = inRoom ? 1 : rising(this.#size, 0, 0.05) * (1 - rising(nearness(this.sphere.distance), 0, 1));
    this.share = this.#strength * rising(norm(this.#heard), 0, CLEAR_LENGTH);
  }

  /**
   * Where loudspeakers are sparse on one side, even a centred spread leans to the other. This mixes the power of the
   * point gains back in, as little as will do. The gains keep their length. `point` must still hold those gains.
   */
  limitDrift(gains: Float64Array): void {
    const share = this.#strength * Math.max(this.#toKeepAzimuth(gains), this.#toKeepLoudspeaker(gains));
    if (share === 0) return;
    const length = lengthOf(gains);
    const pointLength = lengthOf(this.point);
    const signedPower = (gain: number) => gain * Math.abs(gain);
    gains.forEach((gain, index) => {
      const power =
        (1 - share) * signedPower(gain / length) + share * signedPower((this.point[index] ?? 0) / pointLength);
      gains[index] = Math.sign(power) * Math.sqrt(Math.abs(power));
    });
    normalise(gains, length);
  }

  /** Not for a source with no clear azimuth, nor for one that fills much of the room. */
  #toKeepAzimuth(gains: Float64Array): number {
    const x = this.#heard[0];
    const y = this.#heard[1];
    const horizontal = Math.hypot(x, y);
    const applies = rising(horizontal, 0.05, 0.25) * (1 - rising(this.#size, 0.4, 0.8));
    if (applies === 0) return 0;
    const now = energyVector(gains, this.speakers);
    const along = (now[0] * x + now[1] * y) / horizontal;
    const aside = Math.abs(now[0] * y - now[1] * x) / horizontal;
    return applies * shareToMeet(MOST_TURN * along - aside, MOST_TURN * horizontal);
  }

  /** Only for a small source that one loudspeaker plays almost alone. */
  #toKeepLoudspeaker(gains: Float64Array): number {
    const { point } = this;
    let own = 0;
    for (let index = 1; index < point.length; index++) if ((point[index] ?? 0) > (point[own] ?? 0)) own = index;
    const ownShare = (point[own] ?? 0) ** 2 / (innerProduct(point, point) || 1);
    const applies = rising(ownShare, 0.8, 1) * (1 - rising(this.#size, 0.25, 0.5));
    if (applies === 0) return 0;
    const rival = gains.reduce((most, gain, index) => (index === own ? most : Math.max(most, gain * gain)), 0);
    const lead = ((gains[own] ?? 0) ** 2 - rival) / innerProduct(gains, gains);
    return applies * shareToMeet(lead - LEAST_LEAD, 2 * ownShare - 1 - LEAST_LEAD);
  }
}
