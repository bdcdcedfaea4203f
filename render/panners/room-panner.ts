// The point-source panner of ITU-R BS.2127 for Cartesian positions.
import type { Vector } from "../../layouts/geometry.js";
import type { PanLaw } from "../dsp/gain-vector.js";

/** A loudspeaker's coordinate on one axis, between those of its neighbours; a missing neighbour is at infinity. */
export interface AxisSpan {
  readonly below: number;
  readonly own: number;
  readonly above: number;
}

export type RoomSpans = readonly [x: AxisSpan, y: AxisSpan, z: AxisSpan];

function spanAmong(position: Vector, others: readonly Vector[], axis: 0 | 1 | 2): AxisSpan {
  const own = position[axis];
  const coordinates = others.map((other) => other[axis]);
  return {
    below: Math.max(...coordinates.filter((coordinate) => coordinate < own)),
    own,
    above: Math.min(...coordinates.filter((coordinate) => coordinate > own)),
  };
}

/** Places each loudspeaker within its row, its row within its plane, and its plane among all planes. */
export function roomSpans(positions: readonly Vector[]): RoomSpans[] {
  return positions.map((position) => {
    const plane = positions.filter((other) => other[2] === position[2]);
    const row = plane.filter((other) => other[1] === position[1]);
    return [spanAmong(position, row, 0), spanAmong(position, plane, 1), spanAmong(position, positions, 2)];
  });
}

/** Constant-power weight of a loudspeaker for a source at `value` on one axis. */
export function axisWeight({ below, own, above }: AxisSpan, value: number): number {
  if (value <= below || value >= above) return 0;
  // An infinite neighbour makes the ratio 0, and so the weight 1.
  return Math.cos((Math.PI / 2) * ((value - own) / ((value < own ? below : above) - own)));
}

export function createRoomPanner(positions: readonly Vector[]): PanLaw {
  const spans = roomSpans(positions);
  return (position, gains) => {
    for (let speaker = 0; speaker < spans.length; speaker++) {
      const span = spans[speaker];
      if (!span) continue;
      const height = axisWeight(span[2], position[2]);
      gains[speaker] = height && height * axisWeight(span[1], position[1]) * axisWeight(span[0], position[0]);
    }
  };
}
