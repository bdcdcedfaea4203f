// Each message goes on from "the SOFA file".
import { PeriphonError } from "../../findings/finding.js";

export const invalidSofa = (fault: string, remedy = "Export it again as SimpleFreeFieldHRIR."): PeriphonError =>
  new PeriphonError({ code: "sofa-invalid", message: `the SOFA file ${fault}`, remedy });

export const unusableSofa = (
  fault: string,
  remedy = "Use a file of the convention SimpleFreeFieldHRIR.",
): PeriphonError => new PeriphonError({ code: "sofa-unusable", message: `the SOFA file ${fault}`, remedy });

export function checkSofaLimit(what: string, count: number, limit: number): void {
  if (count <= limit) return;
  throw new PeriphonError({
    code: "sofa-too-large",
    message: `the SOFA file has ${count} ${what}, and the limit is ${limit}`,
    remedy: "Use a version with fewer directions or shorter responses: 4000 directions and 20 ms are all that is used.",
  });
}
