// Only binaural output uses this element, so the model keeps it as XML, and a fault in it stops no other render.
import type { Block } from "../model/blocks.js";
import { childElements } from "../model/xml-element.js";
import { parseFlag, parseNumber } from "./codecs.js";

/** The default of DRR in BS.2076, which stands for no reverberation. */
export const DRY_DB = 130;

export interface HeadphoneVirtualise {
  readonly bypass: boolean;
  readonly directToReverberantDb: number;
  /** An attribute that has its default because it could not be read. */
  readonly unreadable: "bypass" | "DRR" | undefined;
}

export function headphoneVirtualiseOf({ extra }: Pick<Block, "extra">): HeadphoneVirtualise {
  const element = extra && childElements(extra).find(({ name, foreign }) => name === "headphoneVirtualise" && !foreign);
  const bypass = parseFlag(element?.attributes.bypass?.trim().toLowerCase() || "0");
  const ratio = parseNumber(element?.attributes.DRR?.trim() || `${DRY_DB}`);
  return {
    bypass: bypass ?? false,
    directToReverberantDb: ratio ?? DRY_DB,
    unreadable: bypass === undefined ? "bypass" : ratio === undefined ? "DRR" : undefined,
  };
}
