import { PeriphonError } from "../../findings/finding.js";

/** Caps that lie above anything real, so that a hostile or corrupt file is refused quickly. */
export const LIMITS = {
  chunks: 2 ** 20,
  xmlNesting: 256,
  /** Characters from one tag to the next. */
  xmlText: 2 ** 25,
  /** Elements within one ADM element, its blocks aside, or in a row outside any. */
  xmlElements: 2 ** 20,
  objectNesting: 64,
  packNesting: 64,
  tracks: 4096,
  hoaOrder: 15,
  gunzippedBytes: 2 ** 31,
  /** Holds only past `gunzippedBytesAtAnyRatio`. */
  gunzipRatio: 200,
  gunzippedBytesAtAnyRatio: 2 ** 24,
  /** Linear: 120 dB. */
  gain: 1e6,
  hours: 999,
  matrixDelayMilliseconds: 10_000,
  matrixTerms: 65_536,
  items: 65_536,
  allocationSteps: 2_000_000,
} as const;

export function limitExceeded(what: string, limit: number, element?: string): PeriphonError {
  return new PeriphonError({
    code: "limit-exceeded",
    element,
    message: `${what} exceeds the limit of ${limit}`,
    remedy: "No real master comes near this limit; check the tool that wrote the file.",
  });
}
