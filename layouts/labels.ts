// Loudspeaker labels of ITU-R BS.2051, and the directions and room positions that they stand for.
import { polarToRoom } from "./conversion.js";
import type { Direction, Vector } from "./geometry.js";

const LAYER_ELEVATIONS = new Map([
  ["B", -30],
  ["M", 0],
  ["U", 30],
  ["UH", 45],
  ["T", 90],
]);

const NAMED_DIRECTIONS = new Map([
  ["LFE1", { azimuth: 45, elevation: -30 }],
  ["LFE2", { azimuth: -45, elevation: -30 }],
  ["M+SC", { azimuth: 15, elevation: 0 }],
  ["M-SC", { azimuth: -15, elevation: 0 }],
]);

/** The room's X and Y on the left-hand side, by azimuth. */
const FLOOR_PLAN = new Map<number, readonly [number, number]>([
  [0, [0, 1]],
  [30, [-1, 1]],
  [45, [-1, 1]],
  [60, [-1, 0.414214]],
  [90, [-1, 0]],
  [110, [-1, -1]],
  [135, [-1, -1]],
  [180, [0, -1]],
]);

const LFE_ALIASES = new Map([
  ["LFE", "LFE1"],
  ["LFEL", "LFE1"],
  ["LFER", "LFE2"],
  // An Atmos bed's, whatever frequency and position it is given.
  ["RC_LFE", "LFE1"],
]);

/** Drops the URN prefix, and spells the LFEs as LFE1 and LFE2. */
export function plainLabel(label: string): string {
  const bare = label.replace(/^urn:itu:bs:2051:\d+:speaker:/, "");
  return LFE_ALIASES.get(bare) ?? bare;
}

export const isLfeLabel = (plain: string): boolean => plain === "LFE1" || plain === "LFE2";

/** The nominal direction that a plain label spells out, if it is of the BS.2051 form. */
export function labelDirection(plain: string): Direction | undefined {
  const [, layer = "", azimuth] = /^(B|M|U|UH|T)([+-]\d{3})$/.exec(plain) ?? [];
  const elevation = LAYER_ELEVATIONS.get(layer);
  if (elevation === undefined || Math.abs(Number(azimuth)) > 180) return NAMED_DIRECTIONS.get(plain);
  return { azimuth: Number(azimuth), elevation };
}

export const isLabel = (plain: string): boolean => labelDirection(plain) !== undefined;

/** The same label on the other side; a label on the median plane stays. */
export function mirrorLabel(plain: string): string {
  if (/[+-](000|180)$/.test(plain)) return plain;
  return plain.replace(/[+-]/, (sign) => (sign === "+" ? "-" : "+"));
}

/** The room position of a loudspeaker of a named layout. */
export function nominalRoomPosition({ azimuth, elevation }: Direction): Vector {
  const plan = FLOOR_PLAN.get(Math.abs(azimuth));
  if (elevation === 90) return [0, 0, 1];
  if (!plan) return screenSpeakerRoomPosition(azimuth);
  return [azimuth < 0 ? -plan[0] : plan[0], plan[1], Math.sign(elevation)];
}

/** M±SC have no fixed place in the room: it follows their real azimuth. */
export function screenSpeakerRoomPosition(azimuth: number): Vector {
  const [x, y] = polarToRoom({ azimuth: Math.abs(azimuth), elevation: 0, distance: 1 });
  const snappedX = Math.abs(x + 1) < 1e-10 ? -1 : x;
  return [azimuth < 0 ? -snappedX : snappedX, Math.abs(y - 1) < 1e-10 ? 1 : y, 0];
}
