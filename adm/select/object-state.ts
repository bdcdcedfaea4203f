// Where an object is, how large and how diffuse, at any time.

import { polarToRoom, roomToPolar } from "../../layouts/conversion.js";
import { clamp, type Polar, type Vector, wrapAzimuth } from "../../layouts/geometry.js";
import { requireArgument } from "../../settings/arguments.js";
import { blockAt } from "../model/block-table.js";
import type { Coordinates, Position } from "../model/values.js";
import { type BlockSpans, firstSpanEndingAfter, objectSpans } from "./block-spans.js";
import type { ObjectsItem } from "./item.js";

export interface ObjectState {
  /** The system that the metadata is written in. The position is given in both. */
  readonly system: "polar" | "cartesian";
  readonly polar: Polar;
  readonly cartesian: { readonly X: number; readonly Y: number; readonly Z: number };
  /** As written: degrees, degrees and distance in the polar system; sizes of 0–1 in the Cartesian one. */
  readonly extent: { readonly width: number; readonly height: number; readonly depth: number };
  readonly diffuse: number;
  /** Linear, of the block and the object together. */
  readonly gain: number;
}

/** Adds an object's positionOffset, coordinate by coordinate. */
export function offsetPosition(position: Position, offset: Coordinates = {}): Position {
  if ("X" in position) {
    const moved = (axis: "X" | "Y" | "Z") => clamp(position[axis] + (offset[axis] ?? 0), -1, 1);
    return { X: moved("X"), Y: moved("Y"), Z: moved("Z") };
  }
  const azimuth = position.azimuth + (offset.azimuth ?? 0);
  const elevation = position.elevation + (offset.elevation ?? 0);
  const distance = position.distance + (offset.distance ?? 0);
  // A negative distance has passed through the listener, to the other side.
  return distance < 0
    ? { azimuth: wrapAzimuth(azimuth + 180), elevation: -elevation, distance: -distance }
    : { azimuth, elevation, distance };
}

const spansInSeconds = new WeakMap<ObjectsItem, BlockSpans>();

function inBothSystems(position: Position): { polar: Polar; room: Vector } {
  if ("azimuth" in position) return { polar: position, room: polarToRoom(position) };
  const room: Vector = [position.X, position.Y, position.Z];
  return { polar: roomToPolar(room), room };
}

/**
 * The state of an Objects item at a time from the start of the file, or `undefined` where it has no block and so is
 * silent. While the renderer ramps between two blocks' gains, this moves linearly between their values.
 */
export function objectStateAt(item: ObjectsItem, seconds: number): ObjectState | undefined {
  requireArgument(item?.type === "Objects", "objectStateAt needs an item of the type Objects", item);
  requireArgument(typeof seconds === "number", "objectStateAt needs a time in seconds", seconds);
  const spans = spansInSeconds.get(item) ?? objectSpans(item, 1);
  spansInSeconds.set(item, spans);
  const index = firstSpanEndingAfter(spans, seconds);
  const [start = Infinity, rampEnd = 0] = [spans.starts[index], spans.rampEnds[index]];
  if (!(seconds >= start)) return undefined;
  const to = blockAt(item.blocks, index);
  const from = seconds < rampEnd ? blockAt(item.blocks, index - 1) : to;
  const progress = seconds < rampEnd ? (seconds - start) / (rampEnd - start) : 1;
  const mix = (a: number, b: number) => (progress === 1 ? b : a + progress * (b - a));
  const before = inBothSystems(offsetPosition(from.position, item.positionOffset));
  const after = inBothSystems(offsetPosition(to.position, item.positionOffset));
  const turn = wrapAzimuth(after.polar.azimuth - before.polar.azimuth);
  const azimuth = after.polar.azimuth - (1 - progress) * turn;
  const { polar, room } = inBothSystems(
    "X" in to.position
      ? {
          X: mix(before.room[0], after.room[0]),
          Y: mix(before.room[1], after.room[1]),
          Z: mix(before.room[2], after.room[2]),
        }
      : {
          azimuth: Math.abs(azimuth) > 180 ? wrapAzimuth(azimuth) : azimuth,
          elevation: mix(before.polar.elevation, after.polar.elevation),
          distance: mix(before.polar.distance, after.polar.distance),
        },
  );
  const sized = "X" in from.position === "X" in to.position ? from : to;
  return {
    system: "X" in to.position ? "cartesian" : "polar",
    polar,
    cartesian: { X: room[0], Y: room[1], Z: room[2] },
    extent: {
      width: mix(sized.width, to.width),
      height: mix(sized.height, to.height),
      depth: mix(sized.depth, to.depth),
    },
    diffuse: mix(from.diffuse, to.diffuse),
    gain: mix(from.gain, to.gain) * item.gain,
  };
}
