// The panners and decoders by name.
import { UsageError } from "../../findings/finding.js";
import { unitVector, type Vector } from "../../layouts/geometry.js";
import { isNamed, type Layout, loudspeakersOf } from "../../layouts/layout.js";
import { harmonicCount } from "../ambisonics/harmonics.js";
import type { DecoderMatrix } from "../dsp/gain-vector.js";
import { ambisonicDesigns } from "./ambisonic-designs.js";
import { dbap } from "./dbap.js";
import { createDefaultPanner, createStandardPanner, requireLoudspeakers } from "./default-panner.js";
import { directionsOf, evenlySpaced } from "./directions.js";
import { l1Panner, symmetricVbap } from "./l1.js";
import type { Decoder, MeshPanner, Panner } from "./panner.js";
import { type Choice, parseSpec, type Settings } from "./panner-spec.js";
import { intensityLaw, vbap } from "./vbap.js";
import { imaginaryVbap } from "./vbap-imaginary.js";

interface PannerChoice extends Choice {
  panner(speakers: readonly Vector[], settings: Settings, layout: Layout): Panner;
}

const oneBand = ({ pan, mesh }: MeshPanner): Panner => ({ bands: [pan], mesh });

function standardPanner(layout: Layout): Panner {
  if (isNamed(layout)) return createStandardPanner(layout);
  throw new UsageError({
    code: "panner-needs-standard-layout",
    element: layout.name,
    message: "the panner bs2127 needs a named layout",
    remedy: "Use vbap-imaginary, which is the default on a free layout.",
  });
}

const GEOMETRIC_PANNERS: readonly PannerChoice[] = [
  { name: "bs2127", keys: [], panner: (_speakers, _settings, layout) => standardPanner(layout) },
  {
    name: "vbap",
    keys: ["triangulation", "idealise"],
    panner: (speakers, { triangulation }) => oneBand(vbap(speakers, triangulation)),
  },
  {
    name: "vbap-imaginary",
    keys: ["dispose", "normalise", "idealise"],
    panner: (speakers, settings) => oneBand(imaginaryVbap(speakers, settings)),
  },
  {
    name: "vbip",
    keys: ["triangulation", "idealise"],
    panner(speakers, { triangulation }) {
      const { pan, mesh } = symmetricVbap(speakers, triangulation);
      return { bands: [intensityLaw(pan)], mesh };
    },
  },
  {
    name: "vbp",
    keys: ["triangulation", "idealise"],
    panner(speakers, { triangulation }) {
      const { pan, mesh } = symmetricVbap(speakers, triangulation);
      return { bands: [pan, intensityLaw(pan)], mesh };
    },
  },
  { name: "l1", keys: ["idealise"], panner: (speakers) => oneBand(l1Panner(speakers)) },
  {
    name: "dbap",
    keys: ["rolloff", "blur", "idealise"],
    panner: (speakers, { rolloff, blur }) => ({ bands: [dbap(speakers, rolloff, blur)] }),
  },
];

const pannerChoices = (): PannerChoice[] => [...GEOMETRIC_PANNERS, ...ambisonicDesigns()];

/** A matrix cannot normalise each source, so that option is the panners' alone. */
const decoderChoices = () =>
  ambisonicDesigns().map((design) => ({ ...design, keys: design.keys.filter((key) => key !== "normalise") }));

export const pannerNames = (): string[] => pannerChoices().map(({ name }) => name);
export const decoderNames = (): string[] => decoderChoices().map(({ name }) => name);

/** Throws a UsageError for a name, option or value that no layout could make right. */
export function checkPannerSpec(spec: string): void {
  parseSpec(spec, pannerChoices(), "panner");
}

export function checkDecoderSpec(spec: string): void {
  parseSpec(spec, decoderChoices(), "decoder");
}

/** The directions to design with, which an idealised layout sets apart from those that play. */
function designDirections(layout: Layout, { idealise }: Settings): Vector[] {
  requireLoudspeakers(layout);
  if (idealise === "nominal") return loudspeakersOf(layout).map(({ nominal }) => unitVector(nominal));
  return idealise === "even" ? evenlySpaced(directionsOf(layout)) : directionsOf(layout);
}

/** `spec` is `name:key=value,…`; without it the layout's default panner. */
export function createPanner(layout: Layout, spec?: string): Panner {
  if (layout.channels.length === 1) {
    const message = "mono has no panner of its own, since it is folded from stereo";
    throw new UsageError({ code: "panner-needs-loudspeakers", message, remedy: "Choose stereo." });
  }
  if (spec === undefined) return createDefaultPanner(layout);
  const { choice, settings } = parseSpec(spec, pannerChoices(), "panner");
  return choice.panner(designDirections(layout, settings), settings, layout);
}

/**
 * A decoder for content of the given order, with (order + 1)² N3D columns. A unit plane wave comes out at a mean power
 * of 1 over the sphere, or over the horizon if the design is circular.
 */
export function createDecoder(layout: Layout, spec: string, order: number): Decoder {
  const { choice, settings } = parseSpec(spec, decoderChoices(), "decoder");
  const [low, high] = choice.decoder(designDirections(layout, settings), settings, order).bands;
  const padded = (matrix: DecoderMatrix) =>
    matrix.map((row) => Float64Array.from({ length: harmonicCount(order) }, (_, acn) => row[acn] ?? 0));
  return { bands: high ? [padded(low), padded(high)] : [padded(low)] };
}
