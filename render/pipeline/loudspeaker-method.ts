// The pipeline, played on loudspeakers through a fifth-order AllRAD decoder.
import { type Layout, loudspeakerIndices } from "../../layouts/layout.js";
import { compileMatrix } from "../dsp/matrix-kernel.js";
import { directionsOf } from "../panners/directions.js";
import type { Panner } from "../panners/panner.js";
import { decoderFor } from "../panners/stored-decoders.js";
import { createFdnDiffuser } from "./diffusion.js";
import type { Method } from "./method.js";
import { createPipeline, type Playback } from "./pipeline.js";
import { createPointSource } from "./point-source.js";

const ORDER = 5;

export function createLoudspeakerMethod(layout: Layout, panner: Panner): Method {
  const speakers = loudspeakerIndices(layout);
  let decoder: Playback["decode"] | undefined;
  return createPipeline({
    channelCount: speakers.length,
    bandCount: panner.bands.length,
    order: ORDER,
    weightOrder: ORDER,
    pointSource: createPointSource(layout, panner),
    decode(harmonics, gains) {
      decoder ??= compileMatrix(decoderFor("spread", layout, ORDER));
      decoder(harmonics, gains);
    },
    createDiffuser: (workspace, sampleRate) => createFdnDiffuser(workspace, sampleRate, speakers, directionsOf(layout)),
  });
}
