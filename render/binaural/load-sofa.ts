import { invalidOption, type Problem } from "../../findings/finding.js";
import { designFilters } from "./design.js";
import type { Head } from "./head.js";
import { readSofaVariables } from "./sofa-file.js";
import { measurementsOf } from "./sofa-measurements.js";

export { checkSofaSize } from "./sofa-file.js";

/** Designs a head from the bytes of a SOFA file. That takes a second or more, so keep the result for every render. */
export async function loadSofa(bytes: Uint8Array | ArrayBuffer): Promise<Head> {
  if (!(ArrayBuffer.isView(bytes) || bytes instanceof ArrayBuffer))
    throw invalidOption("a SOFA file must be given as its bytes, in a Uint8Array or an ArrayBuffer");
  const warnings: Problem[] = [];
  const variables = await readSofaVariables(bytes instanceof ArrayBuffer ? new Uint8Array(bytes) : bytes);
  return { filters: designFilters(measurementsOf(variables, warnings)), warnings };
}
