// Stage 4: diffusion (Romanov 2018, 2.3.7; Pulkki and Lokki). An object sends √diffuse of its gains here, and
// √(1 − diffuse) straight to the output. Each channel has a lossless network of its own: in one network across the
// channels, the coherent feeds of a source would interfere and move it.
import type { Vector } from "../../layouts/geometry.js";
import { AllpassNetworks } from "../dsp/allpass-networks.js";
import type { Workspace } from "../kernels/workspace.js";
import type { Diffuser } from "./method.js";
import { candidate, choiceKey, chooseCandidates, JUNCTION_ANGLE } from "./network-design.js";
import { STORED_CHOICES } from "./networks.generated.js";

/** Degrees. A fixed matrix sounds metallic, and a larger angle traps energy in the lines. */
const SWING = 6;
const MEMORY_SECONDS = 0.8;

/** `channels` are the outputs, in the order of the feeds, and `speakers` their directions. */
export function createFdnDiffuser(
  workspace: Workspace,
  sampleRate: number,
  channels: readonly number[],
  speakers: readonly Vector[],
): Diffuser {
  const chosen = STORED_CHOICES.get(choiceKey(speakers, sampleRate)) ?? chooseCandidates(speakers, sampleRate);
  const networks = chosen.map((nth) => candidate(nth, sampleRate));
  // Below 1 kHz the lines cannot be as short as they should, and ring for longer.
  const memory = Math.ceil(MEMORY_SECONDS * Math.max(sampleRate, 1000));
  const design = { networks, junctionAngle: JUNCTION_ANGLE, swing: SWING, memory, sampleRate };
  return { filter: new AllpassNetworks(workspace, design, channels), inputs: [...channels.keys()] };
}
