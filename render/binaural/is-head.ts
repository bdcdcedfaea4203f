// Apart from head.ts, so that a render thread need not load the schema library.
import { isRecord } from "../../settings/schema.js";
import { harmonicCount } from "../ambisonics/harmonics.js";
import { type Head, HIGHEST_ORDER, TAP_COUNT } from "./head.js";

export function isHead(value: unknown): value is Head {
  if (!isRecord(value) || !Array.isArray(value.filters) || !Array.isArray(value.warnings)) return false;
  const isFilter = (taps: unknown) => taps instanceof Float32Array && taps.length === TAP_COUNT;
  const isEar = (ear: unknown, order: number) =>
    Array.isArray(ear) && ear.length === harmonicCount(order) && ear.every(isFilter);
  const isPair = (pair: unknown, index: number) =>
    isRecord(pair) && isEar(pair.left, index + 1) && isEar(pair.right, index + 1);
  return value.filters.length === HIGHEST_ORDER && value.filters.every(isPair);
}
