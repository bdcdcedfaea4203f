// Stage 1: the gains of a source with no size, from the chosen panner.
import { at } from "../../findings/expect.js";
import { polarToRoom } from "../../layouts/conversion.js";
import { type Polar, toVector } from "../../layouts/geometry.js";
import type { Layout } from "../../layouts/layout.js";
import { directionsOf } from "../panners/directions.js";
import type { Panner } from "../panners/panner.js";
import { createRoomPanner } from "../panners/room-panner.js";
import { overAllowed } from "../panners/room-subsets.js";
import { Anchor, needsAnchor } from "./anchor.js";
import type { Source } from "./method.js";
import type { SphereSource } from "./sphere-source.js";
import { swungPolar } from "./widening.js";

export interface Panned {
  /** Whether the source was placed inside the room. */
  readonly inRoom: boolean;
  /** What keeps a Cartesian source with a size in that place. */
  readonly anchor: Anchor | undefined;
}

/** Overwrites `gains`. `phase` is as in Method.pan. */
export type PointSource = (
  source: Source,
  sphere: SphereSource,
  band: number,
  gains: Float64Array,
  phase?: number,
) => Panned;

export function createPointSource(layout: Layout, panner: Panner): PointSource {
  const room = panner.room && overAllowed(layout, createRoomPanner);
  const speakers = directionsOf(layout);
  return (source, sphere, band, gains, phase) => {
    const { position, allowed } = source;
    const inRoom = room !== undefined && "X" in position;
    const panTo = (polar: Polar) => {
      if (inRoom) room(polar === sphere ? [position.X, position.Y, position.Z] : polarToRoom(polar), allowed, gains);
      else at(panner.bands, band)(toVector(polar.azimuth, polar.elevation), gains);
    };
    panTo(sphere);
    const anchor = needsAnchor(source) ? new Anchor(source, gains, speakers, inRoom) : undefined;
    if (phase !== undefined) panTo(swungPolar(sphere, phase));
    return { inRoom, anchor };
  };
}
