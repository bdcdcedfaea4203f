// Stage 1: the gains of a source with no size, from the chosen panner.
import { at } from "../../findings/expect.js";
import { polarToRoom } from "../../layouts/conversion.js";
import { toVector } from "../../layouts/geometry.js";
import type { Layout } from "../../layouts/layout.js";
import type { Panner } from "../panners/panner.js";
import { createRoomPanner } from "../panners/room-panner.js";
import { overAllowed } from "../panners/room-subsets.js";
import type { Source } from "./method.js";
import type { SphereSource } from "./sphere-source.js";
import { swungPolar } from "./widening.js";

/** Overwrites `gains`, and returns whether the source was placed inside the room. `phase` is as in Method.pan. */
export type PointSource = (
  source: Source,
  sphere: SphereSource,
  band: number,
  gains: Float64Array,
  phase?: number,
) => boolean;

export function createPointSource(layout: Layout, panner: Panner): PointSource {
  const room = panner.room && overAllowed(layout, createRoomPanner);
  return ({ position, allowed }, sphere, band, gains, phase) => {
    const swung = phase === undefined ? sphere : swungPolar(sphere, phase);
    if (room && "X" in position) {
      room(phase === undefined ? [position.X, position.Y, position.Z] : polarToRoom(swung), allowed, gains);
      return true;
    }
    at(panner.bands, band)(toVector(swung.azimuth, swung.elevation), gains);
    return false;
  };
}
