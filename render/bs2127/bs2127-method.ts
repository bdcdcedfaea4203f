import { type Layout, loudspeakerIndices } from "../../layouts/layout.js";
import { Convolver } from "../dsp/convolver.js";
import { createPolarPanner } from "../panners/polar-panner.js";
import { overAllowed } from "../panners/room-subsets.js";
import type { Method } from "../pipeline/method.js";
import { decorrelatorTaps } from "./decorrelator.js";
import { PolarExtent } from "./polar-extent.js";
import { createRoomExtent } from "./room-extent.js";

/** Objects as ITU-R BS.2127 renders them. */
export function createBs2127Method(layout: Layout): Method {
  const speakers = loudspeakerIndices(layout);
  const polar = new PolarExtent(createPolarPanner(layout).pan, speakers.length);
  const room = overAllowed(layout, createRoomExtent);
  const seeds = layout.channels.map(({ name }) => name).sort();
  let filters: (Float64Array | undefined)[] | undefined;
  return {
    bandCount: 1,
    order: 0,
    keepsLevel: true,
    pan({ position, width, height, depth, allowed }, _band, gains) {
      if ("azimuth" in position) {
        polar.gains(position, width, height, depth, gains);
        return;
      }
      // The reference pairs height with Y and depth with Z here, unlike in its conversion.
      room({ position: [position.X, position.Y, position.Z], sizes: [width, height, depth] }, allowed, gains);
    },
    createDiffuser(workspace) {
      // A zero in front puts tap 255 in the middle of 513.
      filters ??= layout.channels.map(({ name, lfe }) =>
        lfe ? undefined : Float64Array.of(0, ...decorrelatorTaps(seeds.indexOf(name))),
      );
      return { filter: new Convolver(workspace, filters), inputs: speakers };
    },
  };
}
