// The names that mixers use, such as 7.1.4 and Ls, to show beside those of BS.2051.
import { LAYOUT_DEFINITIONS } from "./definitions.js";

const PRO_TOOLS_NAMES = [
  ["L", "M+030", "LeftEar"],
  ["R", "M-030", "RightEar"],
  ["C", "M+000"],
  ["LFE", "LFE1"],
  ["Lw", "M+060"],
  ["Rw", "M-060"],
  ["Lss", "M+090"],
  ["Rss", "M-090"],
  ["Ls", "M+110"],
  ["Rs", "M-110"],
  ["Lsr", "M+135"],
  ["Rsr", "M-135"],
  ["Ltf", "U+030", "U+045"],
  ["Rtf", "U-030", "U-045"],
  ["Lts", "U+090"],
  ["Rts", "U-090"],
  ["Ltr", "U+110", "U+135"],
  ["Rtr", "U-110", "U-135"],
] as const;

/** Pro Tools' name for the loudspeaker of a plain label, if it has one. */
export const familiarChannelName = (label: string): string | undefined =>
  PRO_TOOLS_NAMES.find((row) => row.slice(1).some((known) => known === label))?.[0];

/** Such as `7.1.4` for `4+7+0`. A layout with no other name keeps its own. */
export function familiarLayoutName(name: string): string {
  const standard = LAYOUT_DEFINITIONS.find((definition) => definition.kind === "bs2051" && definition.name === name);
  // The first alias is the system's letter.
  return standard?.aliases[1] ?? name;
}

const beside = (familiar: string | undefined, own: string) =>
  familiar === undefined || familiar === own ? own : `${familiar} (${own})`;

/** Such as `Ls (M+110)`, or just `T+000`. */
export const channelTitle = (label: string): string => beside(familiarChannelName(label), label);

/** Such as `L R C (M+030 M-030 M+000)`. */
export const channelListTitle = (labels: readonly string[]): string =>
  beside(labels.map((label) => familiarChannelName(label) ?? label).join(" "), labels.join(" "));

/** Such as `7.1.4 (4+7+0)`, or just `9.1.6`. */
export const layoutTitle = (name: string): string => beside(familiarLayoutName(name), name);
