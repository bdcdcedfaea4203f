// The common definitions of ITU-R BS.2094, which a file may refer to without holding them.
import { labelDirection, plainLabel } from "../../layouts/labels.js";
import type { Channel, Pack } from "./document.js";
import { type FormatType, hex } from "./ids.js";

/** Label and name of AC_00010001 and on. */
const LOUDSPEAKERS = [
  ["M+030", "FrontLeft"],
  ["M-030", "FrontRight"],
  ["M+000", "FrontCentre"],
  ["LFE", "LowFrequencyEffects"],
  ["M+110", "SurroundLeft"],
  ["M-110", "SurroundRight"],
  ["M+022", "FrontLeftOfCentre"],
  ["M-022", "FrontRightOfCentre"],
  ["M+180", "BackCentre"],
  ["M+090", "SideLeft"],
  ["M-090", "SideRight"],
  ["T+000", "TopCentre"],
  ["U+030", "TopFrontLeft"],
  ["U+000", "TopFrontCentre"],
  ["U-030", "TopFrontRight"],
  ["U+110", "TopSurroundLeft"],
  ["U+180", "TopBackCentre"],
  ["U-110", "TopSurroundRight"],
  ["U+090", "TopSideLeft"],
  ["U-090", "TopSideRight"],
  ["B+000", "BottomFrontCentre"],
  ["B+045", "BottomFrontLeftMid"],
  ["B-045", "BottomFrontRightMid"],
  ["M+060", "FrontLeftWide"],
  ["M-060", "FrontRightWide"],
  ["M+135_Diff", "BackLeftMidDiffuse"],
  ["M-135_Diff", "BackRightMidDiffuse"],
  ["M+135", "BackLeftMid"],
  ["M-135", "BackRightMid"],
  ["U+135", "TopBackLeftMid"],
  ["U-135", "TopBackRightMid"],
  ["LFEL", "LowFrequencyEffectsL"],
  ["LFER", "LowFrequencyEffectsR"],
  ["U+045", "TopFrontLeftMid"],
  ["U-045", "TopFrontRightMid"],
  ["M+SC", "FrontLeftScreen"],
  ["M-SC", "FrontRightScreen"],
  ["M+045", "FrontLeftMid"],
  ["M-045", "FrontRightMid"],
  ["UH+180", "UpperTopBackCentre"],
] as const;

/** Where the direction is not the one that the label spells. */
const ODD_DIRECTIONS = new Map([
  ["LFE", { azimuth: 0, elevation: -30 }],
  ["M+022", { azimuth: 22.5, elevation: 0 }],
  ["M-022", { azimuth: -22.5, elevation: 0 }],
  ["M+SC", { azimuth: 25, elevation: 0 }],
  ["M-SC", { azimuth: -25, elevation: 0 }],
]);

/** Number, name and channel labels of the DirectSpeakers packs. */
const BEDS = [
  [0x01, "urn:itu:bs:775:3:pack:mono_(0+1+0)", "M+000"],
  [0x02, "urn:itu:bs:2051:0:pack:stereo_(0+2+0)", "M+030 M-030"],
  [0x03, "urn:itu:bs:2051:0:pack:5.1_(0+5+0)", "M+030 M-030 M+000 LFE M+110 M-110"],
  [0x04, "urn:itu:bs:2051:0:pack:7.1top_(2+5+0)", "M+030 M-030 M+000 LFE M+110 M-110 U+030 U-030"],
  [0x05, "urn:itu:bs:2051:0:pack:9.1_5.1.4_(4+5+0)", "M+030 M-030 M+000 LFE M+110 M-110 U+030 U-030 U+110 U-110"],
  [
    0x07,
    "urn:itu:bs:2051:0:pack:10.2_(3+7+0)",
    "M+000 M+030 M-030 U+045 U-045 M+090 M-090 M+135 M-135 UH+180 LFEL LFER",
  ],
  [
    0x08,
    "urn:itu:bs:2051:0:pack:13.1_(4+9+0)",
    "M+030 M-030 M+000 LFE M+090 M-090 M+135 M-135 U+045 U-045 U+135 U-135 M+SC M-SC",
  ],
  [
    0x09,
    "urn:itu:bs:2051:0:pack:22.2_(9+10+3)",
    "M+060 M-060 M+000 LFEL M+135 M-135 M+030 M-030 M+180 LFER M+090 M-090 U+045 U-045 U+000 T+000 U+135 U-135 U+090 U-090 U+180 B+000 B+045 B-045",
  ],
  [0x0a, "urn:itu:bs:775:3:pack:3.0_(0+3+0)", "M+030 M-030 M+000"],
  [0x0b, "urn:itu:bs:775:3:pack:4.0_(0+4+0)", "M+030 M-030 M+000 M+180"],
  [0x0c, "urn:itu:bs:2051:0:pack:5.0_(0+5+0)", "M+030 M-030 M+000 M+110 M-110"],
  [0x0d, "6.1_(0+6+0)", "M+030 M-030 M+000 LFE M+110 M-110 M+180"],
  [0x0e, "7.1front_(0+7+0)", "M+030 M-030 M+000 LFE M+110 M-110 M+045 M-045"],
  [0x0f, "7.1back_(0+7+0)", "M+030 M-030 M+000 LFE M+090 M-090 M+135 M-135"],
  [0x10, "urn:itu:bs:2051:0:pack:10.1_(4+5+1)", "M+030 M-030 M+000 LFE M+110 M-110 U+030 U-030 U+110 U-110 B+000"],
  [
    0x11,
    "Auro-3D_(9+9+0)",
    "M+030 M-030 M+000 LFE M+110 M-110 M+090 M-090 M+135_Diff M-135_Diff U+030 U-030 U+000 U+110 U-110 U+090 U-090 U+135 U-135",
  ],
  [0x12, "7.1side_5.1+sc_(0+7+0)", "M+030 M-030 M+000 LFE M+110 M-110 M+SC M-SC"],
  [0x13, "7.1topside_5.1.2_(2+5+0)", "M+030 M-030 M+000 LFE M+110 M-110 U+090 U-090"],
  [0x14, "9.1screen_5.1.2+sc_(2+7+0)", "M+030 M-030 M+000 LFE M+110 M-110 U+090 U-090 M+SC M-SC"],
  [0x15, "11.1_5.1.4+sc_(4+7+0)", "M+030 M-030 M+000 LFE M+110 M-110 U+030 U-030 U+110 U-110 M+SC M-SC"],
  [0x16, "9.1_7.1.2_(2+7+0)", "M+030 M-030 M+000 LFE M-090 T+000 M+135 M-135 U+090 U-090"],
  [0x17, "11.1_7.1.4_(4+7+0)", "M+030 M-030 M+000 LFE M+090 M-090 M+135 M-135 U+045 U-045 U+135 U-135"],
] as const;

/** Number, name, N3D channels by ACN, and nested pack of the mixed-order HOA packs. */
const MIXED_ORDERS = [
  [0x111, "2D_Order1_N3D_ACN", [0, 1, 3], undefined],
  [0x112, "2D_Order2_N3D_ACN", [4, 8], 0x111],
  [0x210, "2H1P_N3D_ACN", [4, 8], 0x11],
  [0x211, "3H1P_N3D_ACN", [9, 15], 0x210],
  [0x310, "2H1V_N3D_ACN", [4, 5, 7, 8], 0x11],
] as const;

const HOA_FAMILIES = [
  { normalization: "SN3D", firstChannel: 0x001, packBase: 0x00, channelOrder: 10, packOrder: 6 },
  { normalization: "N3D", firstChannel: 0x101, packBase: 0x10, channelOrder: 10, packOrder: 6 },
  { normalization: "FuMa", firstChannel: 0x201, packBase: 0x20, channelOrder: 3, packOrder: 3 },
] as const;
/** By ACN. */
export const FUMA_LETTERS = "WYZXVTRSUQOMKLNP";

const speakerId = (label: string) => `AC_0001${hex(LOUDSPEAKERS.findIndex(([known]) => known === label) + 1, 4)}`;
const hoaId = (prefix: "AC" | "AP", number: number) => `${prefix}_0004${hex(number, 4)}`;
const range = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i);

function pack(id: string, name: string, type: FormatType, channelIds: string[], packIds: string[] = []): Pack {
  return { id, name, type, channelIds, packIds, encodePackIds: [], decodePackIds: [] };
}

function speakerChannel([label, name]: (typeof LOUDSPEAKERS)[number]): Channel {
  const direction = ODD_DIRECTIONS.get(label) ?? labelDirection(plainLabel(label.replace("_Diff", "")));
  const horizontal = label === "M+SC" ? "left" : "right";
  const block = {
    gain: 1,
    speakerLabels: [`urn:itu:bs:2051:0:speaker:${label}`],
    position: direction && { ...direction, distance: 1 },
    screenEdgeLock: label.endsWith("SC") ? ({ horizontal } as const) : undefined,
  };
  const lowPass = label.startsWith("LFE") ? 120 : undefined;
  return { id: speakerId(label), name, type: "DirectSpeakers", lowPass, blocks: [block] };
}

function hoaChannels({ normalization, firstChannel, channelOrder }: (typeof HOA_FAMILIES)[number]): Channel[] {
  return range(0, (channelOrder + 1) ** 2).map((acn) => {
    const order = Math.floor(Math.sqrt(acn));
    return {
      id: hoaId("AC", firstChannel + acn),
      name: normalization === "FuMa" ? `FuMa_${FUMA_LETTERS[acn]}` : `${normalization}_ACN_${acn}`,
      type: "HOA",
      blocks: [{ gain: 1, order, degree: acn - order * (order + 1), normalization }],
    };
  });
}

/** Each pack holds the channels of its own order, and nests the pack of the order below. */
function hoaPacks({ normalization, firstChannel, packBase, packOrder }: (typeof HOA_FAMILIES)[number]): Pack[] {
  return range(1, packOrder + 1).map((order) =>
    pack(
      hoaId("AP", packBase + order),
      `3D_order${order}_${normalization}${normalization === "FuMa" ? "" : "_ACN"}`,
      "HOA",
      range(order === 1 ? 0 : order ** 2, (order + 1) ** 2).map((acn) => hoaId("AC", firstChannel + acn)),
      order === 1 ? [] : [hoaId("AP", packBase + order - 1)],
    ),
  );
}

export interface CommonDefinitions {
  readonly packs: ReadonlyMap<string, Pack>;
  readonly channels: ReadonlyMap<string, Channel>;
}

function build(): CommonDefinitions {
  const ears = ["LeftEar", "RightEar"].map(
    (name, index): Channel => ({ id: `AC_0005000${index + 1}`, name, type: "Binaural", blocks: [{ gain: 1 }] }),
  );
  const channels = [...LOUDSPEAKERS.map(speakerChannel), ...ears, ...HOA_FAMILIES.flatMap(hoaChannels)];
  const packs = [
    ...BEDS.map(([number, name, labels]) =>
      pack(`AP_0001${hex(number, 4)}`, name, "DirectSpeakers", labels.split(" ").map(speakerId)),
    ),
    pack("AP_00050001", "Binaural", "Binaural", ["AC_00050001", "AC_00050002"]),
    ...HOA_FAMILIES.flatMap(hoaPacks),
    ...MIXED_ORDERS.map(([number, name, acns, nested]) => {
      const channelIds = acns.map((acn) => hoaId("AC", 0x101 + acn));
      return pack(hoaId("AP", number), name, "HOA", channelIds, nested ? [hoaId("AP", nested)] : []);
    }),
  ];
  return {
    packs: new Map(packs.map((entry) => [entry.id, entry])),
    channels: new Map(channels.map((entry) => [entry.id, entry])),
  };
}

let definitions: CommonDefinitions | undefined;

/** Shared between documents: never change what this returns. */
export function commonDefinitions(): CommonDefinitions {
  definitions ??= build();
  return definitions;
}
