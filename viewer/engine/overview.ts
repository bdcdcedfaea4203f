// What the page is told of a master.
import { readBext } from "../../adm/bw64/bext.js";
import type { Master } from "../../adm/master/master.js";
import { startTimecode } from "../../adm/master/start-timecode.js";
import { frameRateOf } from "../../adm/master/timecode-summary.js";
import { DocumentIndex } from "../../adm/model/document-index.js";
import type { Named } from "../../adm/select/item.js";
import { chooseProgramme } from "../../adm/select/object-paths.js";
import type { Overview } from "./messages.js";
import type { OpenMaster } from "./sources.js";

const named = ({ id, name }: { id: string; name?: string | undefined }): Named => ({ id, name });

function alternativesOf({ document }: Master): Named[][] {
  const { objects } = new DocumentIndex(document);
  const listed = new Set<string>();
  return document.objects.flatMap(({ id, complementaryIds }) => {
    // The members of a group may all name each other.
    if (complementaryIds.length === 0 || listed.has(id)) return [];
    const members = [id, ...complementaryIds].flatMap((member) => objects.find(member) ?? []);
    for (const member of members) listed.add(member.id);
    return [members.map(named)];
  });
}

export function overviewOf(master: Master): Overview {
  const { format, frameCount, findings, document } = master;
  return {
    format,
    frameCount,
    findings,
    programmes: document.programmes.toSorted((a, b) => (a.id < b.id ? -1 : 1)).map(named),
    alternatives: alternativesOf(master),
    frameRate: frameRateOf(master.dolby),
  };
}

/** The timecode of the first frame, in samples since midnight. */
export async function startOf({ source, master }: OpenMaster, programme: string | undefined): Promise<number> {
  const chosen = chooseProgramme(new DocumentIndex(master.document), programme);
  return startTimecode(await readBext(source, master), chosen, master.format.sampleRate);
}
