// The default method: point-source panning, distance coding, order-reduction widening and FDN diffusion.
import { at } from "../../findings/expect.js";
import { polarToRoom } from "../../layouts/conversion.js";
import { clamp, toVector } from "../../layouts/geometry.js";
import { type Layout, loudspeakerIndices } from "../../layouts/layout.js";
import { addScaled, applyMatrix, lengthOf, normalise, scaleGains } from "../dsp/gain-vector.js";
import type { Panner } from "../panners/panner.js";
import { createRoomPanner } from "../panners/room-panner.js";
import { overAllowed } from "../panners/room-subsets.js";
import { decoderFor } from "../panners/stored-decoders.js";
import { createFdnDiffuser } from "./diffusion.js";
import type { Method } from "./method.js";
import { distancesOf, onSphere, SpreadEncoder, swungPolar } from "./sphere-source.js";

const ORDER = 5;
/** Fifth order cannot be narrower than this, in degrees; below it the point gains are blended in. */
const NARROWEST = 60;
/** How far inside the sphere the point gains have faded out. */
const NEAR_FADE = 0.25;

export function createAmbisonicMethod(layout: Layout, panner: Panner): Method {
  const speakers = loudspeakerIndices(layout);
  const room = panner.room && overAllowed(layout, createRoomPanner);
  const encoder = new SpreadEncoder(ORDER);
  const point = new Float64Array(speakers.length);
  const blended = new Float64Array(speakers.length);
  let decoder: Float64Array[] | undefined;

  return {
    bandCount: panner.bands.length,
    order: ORDER,
    pan(source, band, gains, phase) {
      const sphere = onSphere(source);
      const swung = phase === undefined ? sphere : swungPolar(sphere, phase);
      const { position } = source;
      const inRoom = room !== undefined && "X" in position;
      if (inRoom)
        room(phase === undefined ? [position.X, position.Y, position.Z] : polarToRoom(swung), source.allowed, point);
      else at(panner.bands, band)(toVector(swung.azimuth, swung.elevation), point);

      const pointLength = lengthOf(point);
      const wide = Math.max(sphere.width, sphere.height) / NARROWEST;
      const distances = distancesOf(sphere);
      let encoded = false;
      let length = 0;
      gains.fill(0);
      for (const distance of distances) {
        // The room panner already places a source inside the room.
        const blend = clamp(Math.max(wide, inRoom ? 0 : (1 - distance) / NEAR_FADE), 0, 1);
        if (blend === 0) blended.set(point);
        else {
          decoder ??= decoderFor("spread", layout, ORDER);
          if (!encoded) encoder.encode(sphere, phase);
          encoded = true;
          applyMatrix(decoder, encoder.atDistance(distance), blended);
          normalise(blended, blend);
          addScaled(blended, point, 1 - blend);
          normalise(blended, (1 - blend) * pointLength + blend);
        }
        addScaled(gains, blended, 1);
        length += ((1 - blend) * pointLength + blend) / distances.length;
      }
      if (distances.length > 1) normalise(gains, length);
      if (sphere.distance > 1) scaleGains(gains, 1 / sphere.distance);
    },
    createDiffuser: (workspace, sampleRate) => createFdnDiffuser(workspace, sampleRate, speakers),
  };
}
