import type { Position } from "../../adm/model/values.js";
import { distanceBetween, subtract, toVector, unitVector, type Vector } from "../../layouts/geometry.js";
import type { LayoutChannel } from "../../layouts/layout.js";

const TOLERANCE = 1e-5;

/** Decides between equally near loudspeakers: the lowest, then the most frontal, then the one on the right. */
function byPriority({ real: a }: LayoutChannel, { real: b }: LayoutChannel): number {
  return (
    Math.abs(a.elevation) - Math.abs(b.elevation) ||
    a.elevation - b.elevation ||
    Math.abs(a.azimuth) - Math.abs(b.azimuth) ||
    a.azimuth - b.azimuth
  );
}

/** In the room, a difference in height counts most and one from side to side least. */
function roomDistance(a: Vector, b: Vector): number {
  const [x, y, z] = subtract(a, b);
  return Math.sqrt((x * x) / 16 + 4 * y * y + 32 * z * z);
}

/** Moves a position onto the nearest loudspeaker, if there is one within `maxDistance`. */
export function lockToChannel(
  position: Position,
  speakers: readonly LayoutChannel[],
  maxDistance = Infinity,
): Position {
  const polar = "azimuth" in position;
  const source: Vector = polar
    ? toVector(position.azimuth, position.elevation, position.distance)
    : [position.X, position.Y, position.Z];
  const candidates = speakers.flatMap((speaker) => {
    const place = polar ? unitVector(speaker.real) : speaker.room;
    const distance = distanceBetween(place, source);
    return distance < maxDistance + TOLERANCE
      ? [{ speaker, distance: polar ? distance : roomDistance(place, source) }]
      : [];
  });
  const least = Math.min(...candidates.map(({ distance }) => distance));
  const [nearest] = candidates
    .filter(({ distance }) => distance < least + TOLERANCE)
    .map(({ speaker }) => speaker)
    .sort(byPriority);
  if (!nearest) return position;
  return polar ? { ...nearest.real, distance: 1 } : { X: nearest.room[0], Y: nearest.room[1], Z: nearest.room[2] };
}
