// What `repair` changes for the sake of other tools, though a render has no need of it.
import type { Finding } from "../../findings/finding.js";
import { FindingLog } from "../../findings/log.js";
import type { WaveFile } from "../bw64/wave-file.js";
import { handValuesDown } from "../repairs/nested-objects.js";
import { repairTiming } from "../repairs/timing.js";
import { raiseVersion } from "../repairs/version.js";
import type { Metadata } from "./metadata.js";

interface Sound {
  readonly file: WaveFile;
  readonly metadata: Metadata;
  readonly findings: readonly Finding[];
}

/** Whether there is XML to write, and not `chna` alone. */
export const needsXml = ({ xml, flow, document }: Metadata): boolean =>
  Boolean(xml ?? flow) || document.objects.length + document.packs.length > 0;

/** Changes the document in place: values go to the objects that hold the tracks, and the version is one that fits. */
export function inStandardForm({ file, metadata, findings }: Sound): Sound {
  const { document, chna, xml } = metadata;
  const audioDuration = { numerator: file.frameCount, denominator: file.format.sampleRate };
  // An object that now ends sooner cuts its blocks short, which is no further fault of the input.
  if (handValuesDown(document, audioDuration)) repairTiming(document, { audioDuration }, new FindingLog());
  const raised = needsXml(metadata) && raiseVersion(document, chna, xml?.hasGainUnit ?? false);
  if (!raised) return { file, metadata, findings };
  const log = new FindingLog();
  log.repair(raised);
  const changed = xml ? { ...metadata, xml: { ...xml, isClean: false } } : metadata;
  return { file, metadata: changed, findings: [...findings, ...log.findings] };
}
