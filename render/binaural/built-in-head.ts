// The KEMAR dummy head as measured by Bill Gardner and Keith Martin, © 1994 MIT Media Laboratory.
// scripts/make-head.mjs designs kemar.bin, and the build embeds it.
import { harmonicCount, mirrorSign } from "../ambisonics/harmonics.js";
import { fromBase64 } from "../kernels/base64.js";
import { type EarFilters, TAP_COUNT } from "./head.js";
import { KEMAR_BASE64 } from "./kemar.generated.js";
import { STEPS_PER_UNIT } from "./stored-filters.js";

let stored: DataView | undefined;

/** The head is symmetric, so only the left ear is stored. */
export function builtInFilters(order: number): EarFilters {
  stored ??= new DataView(fromBase64(KEMAR_BASE64).buffer);
  const view = stored;
  let first = 0;
  for (let lower = 1; lower < order; lower++) first += harmonicCount(lower);
  const left = Array.from({ length: harmonicCount(order) }, (_, acn) =>
    new Float32Array(TAP_COUNT).map(
      (_, tap) => view.getInt16(2 * ((first + acn) * TAP_COUNT + tap), true) / STEPS_PER_UNIT,
    ),
  );
  return { left, right: left.map((taps, acn) => taps.map((tap) => tap * mirrorSign(acn))) };
}
