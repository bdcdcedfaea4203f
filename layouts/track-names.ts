// The loudspeakers that a file's header gives its tracks, by the bits of a channel mask or by name.
import { MASK_BITS } from "./channel-order.js";
import { isLabel, mirrorLabel, plainLabel } from "./labels.js";

/** The BS.2051 labels that a track may stand for, the likeliest first; none if the header leaves it out. */
export type TrackLabels = readonly string[];

const [SIDE, BACK, SURROUND] = ["M+090", "M+110 M+135", "M+110"];

/** Names in use for the left-hand and central loudspeakers. `#` stands for the side: L or Left. */
const NAMES: readonly (readonly [labels: string, names: string])[] = [
  ["M+030", "# f# #f front# #front"],
  ["M+000", "c fc cf centre frontcentre centrefront"],
  ["LFE1", "lfe lfe1 sub subwoofer sw lowfrequency lowfrequencyeffects"],
  ["LFE2", "lfe2 lowfrequency2"],
  [SURROUND, "#s #sur #surround surround#"],
  [SIDE, "#ss s# ss# side# #side #sidesurround #surroundside sidesurround# surroundside#"],
  [BACK, "#rs #sr #bs #b b# sb# #r back# #back rear# #rear #rearsurround #surroundrear #backsurround surroundback#"],
  ["M+180", "s cs bc cb backcentre rearcentre centresurround centrerear"],
  ["M+SC", "#c f#c #centre front#ofcentre"],
  ["M+060", "#w w# #wide wide#"],
  ["U+030 U+045", "#tf tf# #fh #h topfront# #topfront"],
  ["U+090", "#ts #tm ts# tm# topside# #topside topmiddle# #topmiddle"],
  ["U+110 U+135", "#tr #tb tb# tr# #rh topback# #topback toprear# #toprear"],
  ["U+000", "tfc ctf topfrontcentre"],
  ["U+180 UH+180", "tbc ctr topbackcentre"],
  ["T+000", "tc topcentre"],
];

const LABELS_BY_NAME = new Map(
  NAMES.flatMap(([labels, names]) =>
    names.split(" ").flatMap((name): [string, string][] => {
      if (!name.includes("#")) return [[name, labels]];
      const mirrored = labels.split(" ").map(mirrorLabel).join(" ");
      return ["l", "left", "r", "right"].map((side) => [name.replace("#", side), /^l/.test(side) ? labels : mirrored]);
    }),
  ),
);

/** Which loudspeakers the surrounds are depends on how many pairs there are. */
function settle(tracks: readonly TrackLabels[]): TrackLabels[] {
  const leftHand = (labels: TrackLabels) => labels.join(" ").replaceAll("-", "+");
  const has = (kind: string) => tracks.some((labels) => leftHand(labels) === kind);
  const [hasSides, hasBacks, hasSurrounds] = [has(SIDE), has(BACK) || has("M+135"), has(SURROUND)];
  const twoPairs = [hasSides, hasBacks, hasSurrounds].filter(Boolean).length === 2;
  const meanings = new Map(
    twoPairs
      ? [
          [SURROUND, hasSides ? "M+135 M+110" : SIDE],
          [BACK, "M+135 M+110"],
          ["U+030 U+045", "U+045 U+030"],
          ["U+110 U+135", "U+135 U+110"],
        ]
      : [
          [SIDE, hasSurrounds ? SIDE : "M+090 M+110"],
          [BACK, hasSurrounds ? "M+135" : BACK],
        ],
  );
  return tracks.map((labels) => {
    const meant = meanings.get(leftHand(labels))?.split(" ");
    return meant ? (labels[0]?.includes("-") ? meant.map(mirrorLabel) : meant) : labels;
  });
}

/** As WAVE has it, tracks take the set bits in turn, and those beyond the bits feed no loudspeaker. */
export function labelsOfMask(mask: number, trackCount: number): TrackLabels[] | undefined {
  const everySpeaker = mask >= 2 ** 31;
  const bits = MASK_BITS.filter((_, bit) => mask & (1 << bit));
  if (everySpeaker || bits.length === 0) return undefined;
  return settle(Array.from({ length: trackCount }, (_, track) => bits[track] ?? []));
}

function labelsOfName(name: string): TrackLabels | undefined {
  const label = plainLabel(name.trim().replace(/^[a-z]+[+-](\d+|sc)$/i, (bare) => bare.toUpperCase()));
  if (isLabel(label)) return [label];
  const lower = name.trim().toLowerCase().replace(/^rc_/, "").replace("center", "centre");
  // L-R and LR are a mix of two, where Lr is a rear loudspeaker.
  if (/^L\W*R$/.test(name.trim())) return undefined;
  return LABELS_BY_NAME.get(lower.replace(/[\s._()-]/g, ""))?.split(" ");
}

/** `undefined` unless every name is that of a loudspeaker, and each of another. */
export function labelsOfNames(names: readonly string[]): TrackLabels[] | undefined {
  const named = names.map(labelsOfName).filter((labels) => labels !== undefined);
  const settled = settle(named);
  return new Set(settled.map(([label]) => label)).size === names.length ? settled : undefined;
}
