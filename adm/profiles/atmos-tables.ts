// The bed channels, zones and ramp of the Dolby Atmos Master ADM Profile.
// biome-ignore-all lint/suspicious/noApproximativeNumericConstant: the profile gives 0.707
import type { Zone } from "../model/blocks.js";

/** Seconds: 250 samples at 48 kHz, as Dolby's tools write it, and as one writes it to five decimals. */
export const RAMP = { seconds: 0.005208, least: 0.0052075, most: 0.0052105 };

/** MediaInfo's allowance on the programme's length. */
export const LENGTH_TOLERANCE = 0.002;

export const OBJECT_IDS = { firstBed: 0x1001, firstObject: 0x100b, last: 0x1080 };

interface BedChannel {
  readonly name: string;
  /** X, Y and Z. */
  readonly positions: readonly (readonly number[])[];
}

function pair(suffix: string, name: string, ...places: [Y: number, Z: number][]): [string, BedChannel][] {
  return [
    [`RC_L${suffix}`, { name: `RoomCentricLeft${name}`, positions: places.map((place) => [-1, ...place]) }],
    [`RC_R${suffix}`, { name: `RoomCentricRight${name}`, positions: places.map((place) => [1, ...place]) }],
  ];
}

/** By label. The second place of the 5.1 surrounds is MediaInfo's. */
export const BED_CHANNELS = new Map<string, BedChannel>([
  ...pair("", "", [1, 0]),
  ["RC_C", { name: "RoomCentricCenter", positions: [[0, 1, 0]] }],
  ["RC_LFE", { name: "RoomCentricLFE", positions: [[-1, 1, -1]] }],
  ...pair("s", "Surround", [-1, 0], [-0.36397, 0]),
  ...pair("ss", "SideSurround", [0, 0]),
  ...pair("rs", "RearSurround", [-1, 0]),
  ...pair("ts", "TopSurround", [0, 1]),
]);

/** On the labels without `RC_`, with spaces between them. */
export const BED_ORDER = /^L R( C(( LFE)? (Ls Rs|Lss Rss Lrs Rrs( Lts Rts)?))?)?$/;

export const ZONE_BOUNDS = ["minX", "maxX", "minY", "maxY", "minZ", "maxZ"] as const;
const ZONE_TOLERANCE = 1e-4;

const ZONES = Object.entries({
  ZM1: [-1, 1, -1, -0.41934, -0.499, 0.499],
  ZM2L: [-1, -0.75806, -0.41934, 0.83871, -0.499, 0.499],
  ZM2R: [0.75806, 1, -0.41934, 0.83871, -0.499, 0.499],
  ZM3L: [-1, -0.16129, 0.5, 1, -0.499, 0.499],
  ZM3R: [0.16129, 1, 0.5, 1, -0.499, 0.499],
  ZM3Lss: [-1, -0.51611, -0.707, 0.49999, -0.499, 0.499],
  ZM3Rss: [0.51611, 1, -0.707, 0.49999, -0.499, 0.499],
  ZM4: [-1, 1, -1, 0.83871, -0.499, 0.499],
  ZM5: [-1, 1, 0.5, 1, -0.499, 0.499],
  ZB: [-1, 1, -1, 1, -1, -0.4995],
  ZT: [-1, 1, -1, 1, 0.4995, 1],
});

/** The name of the profile's zone that has these bounds. */
export function zoneName(zone: Zone): string | undefined {
  const fits = (bounds: readonly number[]) =>
    ZONE_BOUNDS.every((bound, index) => Math.abs(Number(zone[bound]) - Number(bounds[index])) < ZONE_TOLERANCE);
  return ZONES.find(([, bounds]) => fits(bounds))?.[0];
}
