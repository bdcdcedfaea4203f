import { at } from "../../findings/expect.js";
import type { Vector } from "../../layouts/geometry.js";
import { normalise, type PanLaw } from "../dsp/gain-vector.js";

/**
 * Distance-based amplitude panning (Lossius, Baltazar and de la Hogue 2009) on the unit sphere. `rolloff` is in dB for
 * each doubling of the distance; `blur` is a distance that keeps a source from collapsing into one loudspeaker.
 */
export function dbap(speakers: readonly Vector[], rolloff = 20, blur = 0.2): PanLaw {
  const exponent = rolloff / (20 * Math.log10(2)) / 2;
  return (direction, gains) => {
    let nearest = Infinity;
    for (let i = 0; i < speakers.length; i++) {
      const speaker = at(speakers, i);
      const squared =
        (speaker[0] - direction[0]) ** 2 + (speaker[1] - direction[1]) ** 2 + (speaker[2] - direction[2]) ** 2;
      gains[i] = squared + blur * blur;
      nearest = Math.min(nearest, squared + blur * blur);
    }
    // Taken relative to the nearest loudspeaker, the gains stay finite at distance zero.
    for (let i = 0; i < speakers.length; i++) {
      const squared = gains[i] ?? 0;
      gains[i] = squared === nearest ? 1 : (nearest / squared) ** exponent;
    }
    normalise(gains);
  };
}
