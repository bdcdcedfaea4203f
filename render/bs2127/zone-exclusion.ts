// Which loudspeakers a block's zones exclude, and where their power goes.
import type { Zone } from "../../adm/model/blocks.js";
import { at } from "../../findings/expect.js";
import { azimuthWithin, distanceBetween, unitVector } from "../../layouts/geometry.js";
import { mirrorLabel } from "../../layouts/labels.js";
import type { LayoutChannel } from "../../layouts/layout.js";

const TOLERANCE = 1e-6;

export interface Exclusion {
  readonly allowed: readonly number[];
  /** Each excluded loudspeaker, and those that share its power. */
  readonly transfers: readonly { readonly from: number; readonly to: readonly number[] }[];
}

function inZone({ nominal }: LayoutChannel, zone: Zone): boolean {
  const within = (value: number, low = -Infinity, high = Infinity) =>
    value > low - TOLERANCE && value < high + TOLERANCE;
  const { minAzimuth = -180, maxAzimuth = 180 } = zone;
  const [x, y, z] = unitVector(nominal);
  const atPole = Math.abs(nominal.elevation) > 90 - TOLERANCE;
  return (
    within(x, zone.minX, zone.maxX) &&
    within(y, zone.minY, zone.maxY) &&
    within(z, zone.minZ, zone.maxZ) &&
    within(nominal.elevation, zone.minElevation, zone.maxElevation) &&
    (atPole || azimuthWithin(nominal.azimuth, minAzimuth, maxAzimuth, TOLERANCE))
  );
}

const hasBounds = ({ label, extra, ...bounds }: Zone) => Object.values(bounds).some((bound) => bound !== undefined);

/** For each layer (bottom, middle, upper, top), its rank of each layer as a place to send power. */
const LAYER_RANKS = [
  [0, 1, 2, 3],
  [3, 0, 1, 2],
  [3, 2, 0, 1],
  [3, 2, 1, 0],
];

/** Among equally distant loudspeakers, rounding makes the reference renderer rank these last. */
const RANKED_LAST = new Map([
  ["M+SC", ["M+000"]],
  ["M+135", ["M-060"]],
  ["T+000", ["U+045", "U-045", "U+135", "U-135", "M+135", "M-135"]],
]);

/** Lower is better, compared in turn. */
function rankKey(from: LayoutChannel, to: LayoutChannel): number[] {
  const layer = ({ nominal: { elevation } }: LayoutChannel) =>
    elevation < -10 ? 0 : elevation < 10 ? 1 : elevation < 75 ? 2 : 3;
  const side = (y: number) => (Math.abs(y) <= TOLERANCE ? 0 : Math.sign(y));
  const [a, b] = [unitVector(from.nominal), unitVector(to.nominal)];
  const last =
    RANKED_LAST.get(from.name)?.includes(to.name) ||
    RANKED_LAST.get(mirrorLabel(from.name))?.includes(mirrorLabel(to.name));
  return [
    at(at(LAYER_RANKS, layer(from)), layer(to)),
    Math.abs(side(a[1]) - side(b[1])),
    distanceBetween(a, b),
    last ? 1 : 0,
    Math.abs(a[1] - b[1]),
  ];
}

function bestRanked(speakers: readonly LayoutChannel[], from: number, allowed: readonly number[]): number[] {
  let best = allowed.map((index) => ({ index, key: rankKey(at(speakers, from), at(speakers, index)) }));
  for (const criterion of at(best, 0).key.keys()) {
    const least = Math.min(...best.map(({ key }) => at(key, criterion)));
    best = best.filter(({ key }) => at(key, criterion) < least + TOLERANCE);
  }
  return best.map(({ index }) => index);
}

/** `undefined` if the zones exclude no loudspeaker, or all. `inRoom` widens the exclusion as the room panner needs. */
export function findExclusion(
  speakers: readonly LayoutChannel[],
  zones: readonly Zone[],
  inRoom: boolean,
): Exclusion | undefined {
  const bounded = zones.filter(hasBounds);
  const hit = speakers.filter((speaker) => bounded.some((zone) => inZone(speaker, zone)));
  const onSideWall = inRoom ? hit.filter(({ room }) => Math.abs(room[0]) === 1 && Math.abs(room[1]) !== 1) : [];
  const excluded = speakers.map(
    (speaker) =>
      hit.includes(speaker) ||
      onSideWall.some(({ room }) => room[1] === speaker.room[1] && room[2] === speaker.room[2]),
  );
  const allowed = excluded.flatMap((out, index) => (out ? [] : [index]));
  if (allowed.length === 0 || allowed.length === speakers.length) return undefined;
  const transfers = excluded.flatMap((out, from) => (out ? [{ from, to: bestRanked(speakers, from, allowed) }] : []));
  return { allowed, transfers };
}

export function transferPower({ transfers }: Exclusion, powers: Float64Array): void {
  for (const { from, to } of transfers) {
    const share = (powers[from] ?? 0) / to.length;
    powers[from] = 0;
    for (const speaker of to) powers[speaker] = (powers[speaker] ?? 0) + share;
  }
}
