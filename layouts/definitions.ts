// The named layouts: channel order, and where ITU-R BS.2051 allows each loudspeaker to stand.

export interface LayoutDefinition {
  readonly name: string;
  readonly kind: "bs2051" | "room";
  readonly aliases: readonly string[];
  /** Labels in channel order. */
  readonly channels: string;
  /**
   * Least and greatest azimuth, then elevation, for the left-hand and central loudspeakers that may move.
   * The right-hand ones mirror them.
   */
  readonly ranges: Readonly<Record<string, readonly [number, number, number, number]>>;
}

const ANYWHERE = [-180, 180, -90, 90] as const;

export const LAYOUT_DEFINITIONS: readonly LayoutDefinition[] = [
  { name: "0+2+0", kind: "bs2051", aliases: ["A", "stereo", "2.0"], channels: "M+030 M-030", ranges: {} },
  {
    name: "0+5+0",
    kind: "bs2051",
    aliases: ["B", "5.1"],
    channels: "M+030 M-030 M+000 LFE1 M+110 M-110",
    ranges: { LFE1: ANYWHERE, "M+110": [100, 120, 0, 15] },
  },
  {
    name: "2+5+0",
    kind: "bs2051",
    aliases: ["C", "5.1.2"],
    channels: "M+030 M-030 M+000 LFE1 M+110 M-110 U+030 U-030",
    ranges: { LFE1: ANYWHERE, "M+110": [100, 120, 0, 15], "U+030": [30, 45, 30, 55] },
  },
  {
    name: "4+5+0",
    kind: "bs2051",
    aliases: ["D", "5.1.4"],
    channels: "M+030 M-030 M+000 LFE1 M+110 M-110 U+030 U-030 U+110 U-110",
    ranges: { LFE1: ANYWHERE, "M+110": [100, 120, 0, 0], "U+030": [30, 45, 30, 55], "U+110": [100, 135, 30, 55] },
  },
  {
    name: "4+5+1",
    kind: "bs2051",
    aliases: ["E"],
    channels: "M+030 M-030 M+000 LFE1 M+110 M-110 U+030 U-030 U+110 U-110 B+000",
    ranges: {
      LFE1: ANYWHERE,
      "M+110": [100, 120, 0, 0],
      "U+030": [30, 45, 30, 55],
      "U+110": [100, 135, 30, 55],
      "B+000": [0, 0, -30, -15],
    },
  },
  {
    name: "3+7+0",
    kind: "bs2051",
    aliases: ["F"],
    channels: "M+000 M+030 M-030 U+045 U-045 M+090 M-090 M+135 M-135 UH+180 LFE1 LFE2",
    ranges: {
      "U+045": [30, 45, 30, 45],
      "M+090": [60, 150, 0, 0],
      "M+135": [60, 150, 0, 0],
      "UH+180": [180, 180, 45, 90],
      LFE1: [30, 90, -30, -15],
      LFE2: [-90, -30, -30, -15],
    },
  },
  {
    name: "4+9+0",
    kind: "bs2051",
    aliases: ["G"],
    channels: "M+030 M-030 M+000 LFE1 M+090 M-090 M+135 M-135 U+045 U-045 U+135 U-135 M+SC M-SC",
    ranges: {
      "M+030": [30, 45, 0, 0],
      LFE1: ANYWHERE,
      "M+090": [85, 110, 0, 0],
      "M+135": [120, 150, 0, 0],
      "U+045": [30, 45, 30, 55],
      "U+135": [100, 150, 30, 55],
      "M+SC": [5, 60, 0, 0],
    },
  },
  {
    name: "9+10+3",
    kind: "bs2051",
    aliases: ["H", "22.2"],
    channels:
      "M+060 M-060 M+000 LFE1 M+135 M-135 M+030 M-030 M+180 LFE2 M+090 M-090 U+045 U-045 U+000 T+000 U+135 U-135 U+090 U-090 U+180 B+000 B+045 B-045",
    ranges: {
      "M+060": [45, 60, 0, 5],
      "M+000": [0, 0, 0, 5],
      LFE1: [30, 90, -30, -15],
      "M+135": [110, 135, 0, 15],
      "M+030": [22.5, 30, 0, 5],
      "M+180": [180, 180, 0, 15],
      LFE2: [-90, -30, -30, -15],
      "M+090": [90, 90, 0, 15],
      "U+045": [45, 60, 30, 45],
      "U+000": [0, 0, 30, 45],
      "U+135": [110, 135, 30, 45],
      "U+090": [90, 90, 30, 45],
      "U+180": [180, 180, 30, 45],
      "B+000": [0, 0, -30, -15],
      "B+045": [45, 60, -30, -15],
    },
  },
  {
    name: "0+7+0",
    kind: "bs2051",
    aliases: ["I", "7.1"],
    channels: "M+030 M-030 M+000 LFE1 M+090 M-090 M+135 M-135",
    ranges: { "M+030": [30, 45, 0, 0], LFE1: ANYWHERE, "M+090": [85, 110, 0, 0], "M+135": [120, 150, 0, 0] },
  },
  {
    name: "4+7+0",
    kind: "bs2051",
    aliases: ["J", "7.1.4"],
    channels: "M+030 M-030 M+000 LFE1 M+090 M-090 M+135 M-135 U+045 U-045 U+135 U-135",
    ranges: {
      "M+030": [30, 45, 0, 0],
      LFE1: ANYWHERE,
      "M+090": [85, 110, 0, 0],
      "M+135": [120, 150, 0, 0],
      "U+045": [30, 45, 30, 55],
      "U+135": [100, 150, 30, 55],
    },
  },
  { name: "3.1.2", kind: "room", aliases: [], channels: "M+030 M-030 M+000 LFE1 U+045 U-045", ranges: {} },
  {
    name: "7.1.2",
    kind: "room",
    aliases: [],
    channels: "M+030 M-030 M+000 LFE1 M+090 M-090 M+135 M-135 U+090 U-090",
    ranges: {},
  },
  {
    name: "9.1.6",
    kind: "room",
    aliases: [],
    channels: "M+030 M-030 M+000 LFE1 M+090 M-090 M+135 M-135 M+060 M-060 U+045 U-045 U+090 U-090 U+135 U-135",
    ranges: {},
  },
  { name: "mono", kind: "room", aliases: ["1.0", "0+1+0"], channels: "M+000", ranges: {} },
  { name: "3.0", kind: "room", aliases: ["LCR", "0+3+0"], channels: "M+030 M-030 M+000", ranges: {} },
  { name: "quad", kind: "room", aliases: [], channels: "M+030 M-030 M+110 M-110", ranges: {} },
  { name: "5.0", kind: "room", aliases: [], channels: "M+030 M-030 M+000 M+110 M-110", ranges: {} },
  { name: "7.0", kind: "room", aliases: [], channels: "M+030 M-030 M+000 M+090 M-090 M+135 M-135", ranges: {} },
  {
    name: "7.1.6",
    kind: "room",
    aliases: [],
    channels: "M+030 M-030 M+000 LFE1 M+090 M-090 M+135 M-135 U+045 U-045 U+090 U-090 U+135 U-135",
    ranges: {},
  },
  {
    name: "9.1.4",
    kind: "room",
    aliases: [],
    channels: "M+030 M-030 M+000 LFE1 M+090 M-090 M+135 M-135 M+060 M-060 U+045 U-045 U+135 U-135",
    ranges: {},
  },
];
