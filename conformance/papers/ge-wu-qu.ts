// Ge, Wu and Qu, "Improvements to the matching projection decoding method for Ambisonic system with irregular
// loudspeaker layouts".
import { toVector } from "../../layouts/geometry.js";
import { decibels } from "../analysis/measures.js";
import { designed, horizon, mean, observe, type PaperResult } from "./evidence.js";

const SOURCE = "Ge, Wu and Qu, section 4";
const ORDERS = [4, 8];

/** The paper's list of angles lost its minus signs; this is one reading. */
function onHalfCircle(name: string, order: number) {
  const speakers = [-90, -70, -45, 15, 30, 45, 60, 75, 90].map((azimuth) => toVector(azimuth, 0));
  const observations = observe(designed(name, speakers, { order }).bands[0], speakers, horizon(-90, 90));
  return {
    loss: -Math.min(...observations.map(({ energy }) => decibels(energy))),
    rvError: mean(observations.map(({ rvError }) => rvError)),
    reError: mean(observations.map(({ reError }) => reError)),
  };
}

const compared = () =>
  ORDERS.map((order) => ({ order, mpd: onHalfCircle("mpd", order), pmpd: onHalfCircle("pmpd", order) }));

export const GE_WU_QU_RESULTS: readonly PaperResult[] = [
  {
    name: "mpd-energy-gaps",
    shows: "on a half circle at orders 4 and 8, mpd loses energy in the gaps and pmpd does not",
    source: SOURCE,
    run() {
      const results = compared();
      return {
        // A loss means half the energy or more.
        error: Math.max(...results.flatMap(({ mpd, pmpd }) => [3 / mpd.loss, pmpd.loss / 1e-6])),
        tolerance: 1,
        detail: results
          .map(
            ({ order, mpd, pmpd }) =>
              `order ${order}: up to ${mpd.loss.toFixed(1)} dB against ${pmpd.loss.toFixed(1)} dB`,
          )
          .join("; "),
      };
    },
  },
  {
    name: "pmpd-angle-error",
    shows: "on a half circle at orders 4 and 8, pmpd has smaller mean errors of rV and rE than mpd",
    source: SOURCE,
    run() {
      const results = compared();
      const errors = (of: { rvError: number; reError: number }) =>
        `${of.rvError.toFixed(1)}° and ${of.reError.toFixed(1)}°`;
      return {
        error: Math.max(
          ...results.flatMap(({ mpd, pmpd }) => [pmpd.rvError / mpd.rvError, pmpd.reError / mpd.reError]),
        ),
        tolerance: 1,
        detail: results
          .map(({ order, mpd, pmpd }) => `order ${order}: ${errors(pmpd)} against ${errors(mpd)}`)
          .join("; "),
      };
    },
  },
];
