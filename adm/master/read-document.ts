import type { FindingLog } from "../../findings/log.js";
import type { XmlBytes } from "../bw64/xml-chunks.js";
import type { AdmDocument } from "../model/document.js";
import { withAtmosRemedies } from "../profiles/usual-repairs.js";
import { repairAtmosBeds } from "../repairs/atmos-beds.js";
import { repairDuplicates } from "../repairs/duplicates.js";
import { repairRanges } from "../repairs/ranges.js";
import { repairReferences } from "../repairs/references.js";
import { repairSpeakerPositions } from "../repairs/speaker-positions.js";
import { repairTiming, type TimingOptions } from "../repairs/timing.js";
import { reportUnknownNames } from "../validate/unknown-names.js";
import { type ParsedDocument, parseDocument } from "../xml/parse-document.js";
import { respell } from "../xml/spelling.js";

/** Parses ADM XML and repairs what has a plain meaning. */
export async function readDocument(bytes: XmlBytes, options: TimingOptions, log: FindingLog): Promise<ParsedDocument> {
  const parsed = await parseDocument(bytes, log, respell);
  const { document } = parsed;
  if (parsed.fractionsAreDecimal) {
    log.repair({
      code: "times-decimal",
      message: "times such as 37.99362S48000 count more samples than a second has, so all are read as decimals",
      remedy: "Run periphon repair to write them as decimals.",
    });
  }
  // A frame's blocks are a window on a longer timeline, with times of their own kind.
  repairDocument(document, parsed.isFrame ? undefined : options, log);
  return parsed;
}

/** With no `timing`, the blocks' times stay as they are. */
export function repairDocument(document: AdmDocument, timing: TimingOptions | undefined, log: FindingLog): void {
  withAtmosRemedies(document, log, () => {
    repairDuplicates(document, log);
    repairReferences(document, log);
    repairAtmosBeds(document, log);
    repairSpeakerPositions(document, log);
    repairRanges(document, log);
    if (timing) repairTiming(document, timing, log);
    reportUnknownNames(document, log);
  });
}

export async function readRepairedDocument(
  bytes: XmlBytes,
  options: TimingOptions,
  log: FindingLog,
): Promise<AdmDocument> {
  return (await readDocument(bytes, options, log)).document;
}
