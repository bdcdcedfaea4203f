// Batke and Keiler, "Using VBAP-derived panning functions for 3D Ambisonics decoding", 2010.
import { at } from "../../findings/expect.js";
import { angleBetween, sphereLattice, toVector, type Vector } from "../../layouts/geometry.js";
import type { Settings } from "../../render/panners/panner-spec.js";
import { decibels } from "../analysis/measures.js";
import { designed, mean, observe, type PaperResult } from "./evidence.js";

const SOURCE = "Batke and Keiler 2010, section 4";

/**
 * Eight around, and four above and below in columns. The paper gives no elevations: these are a cube's corners. Each
 * angle is off by a fixed amount of up to `misplacement` degrees.
 */
function sixteenLoudspeakers(misplacement: number): Vector[] {
  const ring = (count: number, elevation: number) =>
    Array.from({ length: count }, (_, i) => ({ azimuth: 45 + (360 * i) / count, elevation }));
  return [...ring(8, 0), ...ring(4, 35), ...ring(4, -35)].map(({ azimuth, elevation }, i) =>
    toVector(azimuth + misplacement * Math.sin(i * i), elevation + misplacement * Math.cos(i * i)),
  );
}

/** For each loudspeaker's panning function: how far its peak lies from it, and its largest side lobe in dB. */
function beams(name: string, speakers: readonly Vector[], settings: Settings = {}) {
  const [pan] = designed(name, speakers, { order: 3, weights: "none", normalise: false, ...settings }).bands;
  const observations = observe(pan, speakers, sphereLattice(3000));
  return speakers.map((speaker, i) => {
    const samples = observations.map(({ source, gains }) => ({
      gain: at(gains, i),
      off: angleBetween(source, speaker),
    }));
    const peak = samples.reduce((a, b) => (Math.abs(b.gain) > Math.abs(a.gain) ? b : a));
    const outside = samples.filter(({ gain, off }) => gain < 0 || off > 90);
    return { miss: peak.off, sideLobe: decibels(Math.max(...outside.map(({ gain }) => (gain / peak.gain) ** 2))) };
  });
}

export const BATKE_KEILER_RESULTS: readonly PaperResult[] = [
  {
    name: "vbap-derived-side-lobes",
    shows: "at third order on 16 loudspeakers, vbap-derived has smaller side lobes than regularised mode-matching",
    source: SOURCE,
    run() {
      const speakers = sixteenLoudspeakers(0);
      const derived = beams("vbap-derived", speakers).map(({ sideLobe }) => sideLobe);
      const matched = beams("mode-matching", speakers, { regularise: 1 }).map(({ sideLobe }) => sideLobe);
      return {
        error: Math.max(...derived.map((level, i) => 10 ** ((level - at(matched, i)) / 20))),
        tolerance: 1,
        detail: `the largest side lobe averages ${mean(derived).toFixed(1)} dB against ${mean(matched).toFixed(1)} dB`,
      };
    },
  },
  {
    name: "mode-matching-misses",
    shows: "unregularised, a panning function does not point at its loudspeaker (with placement errors of up to 1°)",
    source: SOURCE,
    run() {
      // The paper inverts a badly scaled matrix. With exact angles it is singular, which is the pseudo-inverse's easy case.
      const miss = (misplacement: number, regularise: number) =>
        mean(beams("mode-matching", sixteenLoudspeakers(misplacement), { regularise }).map((beam) => beam.miss));
      const [plain, regularised, exact] = [miss(1, 0), miss(1, 1), miss(0, 0)];
      // A peak farther off than this is nearer to the next loudspeaker of the ring.
      const halfSpacing = 22.5;
      return {
        error: Math.max(halfSpacing / plain, regularised / halfSpacing),
        tolerance: 1,
        detail:
          `the peaks miss by a mean of ${plain.toFixed(0)}°, and by ${regularised.toFixed(0)}° when regularised; ` +
          `with exact angles by only ${exact.toFixed(0)}°`,
      };
    },
  },
];
