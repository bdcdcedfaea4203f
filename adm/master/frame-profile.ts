// Holds each frame of a flow against a profile. The flow's one document cannot serve: it has lost the frames' headers,
// and gained the times and copies of objects that the emission profile bars.
import { type Finding, PeriphonError } from "../../findings/finding.js";
import { FindingLog } from "../../findings/log.js";
import { checkProfile, type Written } from "../profiles/check-profile.js";
import type { ProfileName } from "../profiles/profile-names.js";
import { unpacked } from "../serial/carrier.js";
import { type Carrier, framesOf } from "./serial-metadata.js";

/** Values that count up from frame to frame, and that no rule of the emission profile reads. */
const COUNTERS = /(\s(?:frameFormatID|audioBlockFormatID|start)=)"[\w:.]*"/g;

/** A frame that cannot be read has been reported with the lost ones. */
function skipDamaged(error: unknown): undefined {
  if (!(error instanceof PeriphonError)) throw error;
}

/** One finding for each broken rule. It names the first frame and element that break it, and counts the frames. */
export async function checkFrames(
  carrier: Carrier,
  written: Omit<Written, "xml">,
  profile: ProfileName,
): Promise<Finding[]> {
  const decoder = new TextDecoder();
  const breaches = new Map<string, { first: Finding; frames: number }>();
  let last: { text: string; findings: Finding[] | undefined } | undefined;
  let checked = 0;
  for await (const { content, place } of unpacked(framesOf(carrier, new FindingLog()))) {
    if (content instanceof PeriphonError) continue;
    const text = decoder.decode(content).replace(COUNTERS, "$1");
    if (text !== last?.text) {
      const xml = async function* () {
        yield content;
      };
      last = { text, findings: await checkProfile({ ...written, xml }, profile).catch(skipDamaged) };
    }
    if (last.findings) checked++;
    for (const finding of last.findings ?? []) {
      const breach = breaches.get(finding.code);
      if (breach) breach.frames++;
      else breaches.set(finding.code, { first: { ...finding, element: `${place}, ${finding.element}` }, frames: 1 });
    }
  }
  return Array.from(breaches.values(), ({ first, frames }) => ({
    ...first,
    message: checked > 1 ? `${first.message}; ${frames} of ${checked} frames break this rule` : first.message,
    count: 1,
  }));
}
