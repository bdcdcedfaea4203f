// Designing a decoder takes longer than rendering a short file, so the build stores those of the named layouts.
import { type Layout, loudspeakersOf } from "../../layouts/layout.js";
import { harmonicCount } from "../ambisonics/harmonics.js";
import { fromBase64 } from "../kernels/base64.js";
import { STORED_DECODERS, STORED_ORDER } from "./decoders.generated.js";
import { type DecoderUse, designDecoder, designKey } from "./layout-decoders.js";

/** The same as `designDecoder`. With no order weights, a lower order's matrix is the first columns of a higher one's. */
export function decoderFor(use: DecoderUse, layout: Layout, order: number): Float64Array[] {
  const stored = order <= STORED_ORDER ? STORED_DECODERS.get(designKey(use, layout)) : undefined;
  if (stored === undefined) return designDecoder(use, layout, order);
  const values = new Float64Array(fromBase64(stored).buffer);
  return loudspeakersOf(layout).map((_, speaker) => {
    const first = speaker * harmonicCount(STORED_ORDER);
    return values.slice(first, first + harmonicCount(order));
  });
}
