// The two AllRAD matrices that a render with no options can need.
import { type Layout, loudspeakersOf } from "../../layouts/layout.js";
import { allradMatrix } from "../ambisonics/allrad.js";
import { createDefaultPanner } from "./default-panner.js";
import { createImaginaryVbap } from "./vbap-imaginary.js";

/** `hoa` decodes HOA content over the layout's default panner; `spread` plays wide and near objects. */
export const DECODER_USES = ["hoa", "spread"] as const;
export type DecoderUse = (typeof DECODER_USES)[number];

export function designDecoder(use: DecoderUse, layout: Layout, order: number): Float64Array[] {
  const pan = use === "hoa" ? createDefaultPanner(layout).bands[0] : createImaginaryVbap(layout).pan;
  return allradMatrix(pan, loudspeakersOf(layout).length, order);
}

/** All that the design depends on, so that a moved loudspeaker gives another key. */
export function designKey(use: DecoderUse, layout: Layout): string {
  const places = loudspeakersOf(layout).map(({ name, nominal, real }) =>
    [name, nominal.azimuth, nominal.elevation, real.azimuth, real.elevation].join(),
  );
  return [use, layout.kind, layout.name, ...places].join(" ");
}
