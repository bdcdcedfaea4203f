import type { FindingLog } from "../../findings/log.js";
import type { AdmDocument } from "../model/document.js";

const LFE_LOW_PASS_HERTZ = 120;

/** Atmos beds label their LFE `RC_LFE` and give it no frequency, so by the letter it would be panned to the left. */
export function repairAtmosBeds(document: AdmDocument, log: FindingLog): void {
  for (const channel of document.channels) {
    if (channel.type !== "DirectSpeakers" || channel.lowPass !== undefined) continue;
    if (!channel.blocks.some(({ speakerLabels }) => speakerLabels.some((label) => label.toUpperCase() === "RC_LFE")))
      continue;
    channel.lowPass = LFE_LOW_PASS_HERTZ;
    log.repair({
      code: "lfe-unmarked",
      element: channel.id,
      message: "RC_LFE has no frequency element; it is taken as LFE1",
      remedy: "Run periphon repair to mark it.",
    });
  }
}
