// The loudspeakers that the channels of a Cartesian bed stand for. As directions, their room positions would put the
// side surrounds at 70° and the rear ones at 110°.
import type { DirectSpeakersBlock } from "./blocks.js";
import { commonPack } from "./later-definitions.js";

/** The labels of Atmos beds, and those of the Cartesian common definitions whose positions mislead. */
const LOUDSPEAKERS = new Map([
  ["RC_L", "M+030"],
  ["RC_R", "M-030"],
  ["RC_C", "M+000"],
  ["RC_Ls", "M+110"],
  ["RC_Rs", "M-110"],
  ["RC_Lss", "M+090"],
  ["RC_Rss", "M-090"],
  ["RC_Lrs", "M+135"],
  ["RC_Rrs", "M-135"],
  ["RC_Lts", "U+090"],
  ["RC_Rts", "U-090"],
  ["M_FL", "M+030"],
  ["M_FR", "M-030"],
  ["M_FC", "M+000"],
  ["M_FSL67", "M+060"],
  ["M_FSR67", "M-060"],
  ["M_SL", "M+090"],
  ["M_SR", "M-090"],
  ["M_BL", "M+110"],
  ["M_BR", "M-110"],
  ["U_SL", "U+090"],
  ["U_SR", "U-090"],
]);

/** In a bed with side loudspeakers, the corners stand for these. */
const BESIDE_SIDES = new Map([
  ["M_BL", "M+135"],
  ["M_BR", "M-135"],
  ["U_FL", "U+045"],
  ["U_FR", "U-045"],
  ["U_BL", "U+135"],
  ["U_BR", "U-135"],
]);
const SIDE_LEFT = "AC_0001080a";

/** The BS.2051 labels for the block's own; none if it is not of such a bed. */
export function loudspeakersOfRoom({ speakerLabels }: DirectSpeakersBlock, packId = ""): string[] {
  const hasSides = () => commonPack(packId)?.channelIds.includes(SIDE_LEFT);
  return speakerLabels.flatMap(
    (label) => (BESIDE_SIDES.has(label) && hasSides() ? BESIDE_SIDES : LOUDSPEAKERS).get(label) ?? [],
  );
}
