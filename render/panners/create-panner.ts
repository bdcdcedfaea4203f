// The panners and decoders by name.
import { UsageError } from "../../findings/finding.js";
import type { Layout } from "../../layouts/layout.js";
import { allradMatrix } from "../ambisonics/allrad.js";
import { createDefaultPanner, requireLoudspeakers } from "./default-panner.js";
import { directionsOf } from "./directions.js";
import { innerProduct, scaleGains } from "./gain-vector.js";
import type { Decoder, Panner } from "./panner.js";
import { type Choice, parseSpec } from "./panner-spec.js";
import { imaginaryVbap } from "./vbap-imaginary.js";

const PANNERS: Choice[] = [
  { name: "bs2127", keys: [] },
  { name: "vbap-imaginary", keys: ["dispose", "normalise"] },
];
const DECODERS: Choice[] = [{ name: "allrad", keys: [] }];

export const checkPannerSpec = (spec: string): void => void parseSpec(spec, PANNERS, "panner");
export const checkDecoderSpec = (spec: string): void => void parseSpec(spec, DECODERS, "decoder");

export function createPanner(layout: Layout, spec?: string): Panner {
  if (spec === undefined) return createDefaultPanner(layout);
  const { choice, settings } = parseSpec(spec, PANNERS, "panner");
  requireLoudspeakers(layout);
  if (choice.name === "bs2127") {
    if (layout.kind === "bs2051") return createDefaultPanner(layout);
    throw new UsageError({ code: "panner-needs-standard-layout", message: "bs2127 needs a layout of BS.2051" });
  }
  const { pan, mesh } = imaginaryVbap(directionsOf(layout), settings);
  return { bands: [pan], mesh };
}

export function createDecoder(layout: Layout, spec: string, order: number): Decoder {
  checkDecoderSpec(spec);
  requireLoudspeakers(layout);
  const speakers = directionsOf(layout);
  const rows = allradMatrix(imaginaryVbap(speakers).pan, speakers.length, order);
  const power = rows.reduce((sum, row) => sum + innerProduct(row, row), 0);
  for (const row of rows) scaleGains(row, 1 / Math.sqrt(power));
  return { bands: [rows] };
}
