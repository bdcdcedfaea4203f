import type { FindingLog } from "../findings/log.js";
import type { AdmDocument } from "./model/document.js";
import { repairAtmosBeds } from "./repairs/atmos-beds.js";
import { repairReferences } from "./repairs/references.js";
import { repairTiming } from "./repairs/timing.js";
import { parseDocument, type XmlBytes } from "./xml/parse-document.js";

export interface RepairOptions {
  /** Stretch every block to the next one, closing real gaps too: the reference renderer's block duration fix. */
  readonly fixBlockDurations?: boolean | undefined;
}

/** Parses ADM XML and repairs what has a plain meaning. */
export async function readRepairedDocument(
  bytes: XmlBytes,
  options: RepairOptions,
  log: FindingLog,
): Promise<AdmDocument> {
  const { document, fractionsAreDecimal } = await parseDocument(bytes, log);
  if (fractionsAreDecimal) {
    log.repair({
      code: "times-decimal",
      message: "times such as 37.99362S48000 count more samples than a second has, so all are read as decimals",
      remedy: "Run periphon repair to write them as decimals.",
    });
  }
  repairReferences(document, log);
  repairAtmosBeds(document, log);
  repairTiming(document, options.fixBlockDurations ?? false, log);
  return document;
}
