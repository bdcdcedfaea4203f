// Contents and objects that a writer dropped and still refers to. If the programme plays every track without them,
// nothing of the sound can have been in them.
import type { FindingLog } from "../../findings/log.js";
import type { ChnaRow } from "../bw64/chna.js";
import type { AdmDocument, AudioObject, Content, Programme } from "../model/document.js";
import { LIMITS } from "../model/limits.js";

type Holder = Programme | Content | AudioObject;

const heldBy = (holder: Holder): string[] => ("contentIds" in holder ? holder.contentIds : holder.objectIds);

/** `fileTracks` is the number of tracks, if there is audio. */
export function dropAbsentElements(
  document: AdmDocument,
  chna: readonly ChnaRow[],
  fileTracks: number | undefined,
  log: FindingLog,
): void {
  const { programmes, contents, objects, faults } = document;
  const present = new Map([...contents, ...objects].map((element) => [element.id, element]));
  const isAbsent = (id: string) => /^(ACO|AO)_/.test(id) && !present.has(id) && !faults?.has(id);
  const incomplete = new Set([...programmes, ...contents, ...objects].filter((each) => heldBy(each).some(isAbsent)));
  if (incomplete.size === 0 || programmes.length * present.size > LIMITS.allocationSteps) return;
  const trackCount = fileTracks ?? new Set(chna.map(({ track }) => track)).size;
  const [whole, inDoubt] = [new Set<Holder>(), new Set<Holder>()];
  for (const roots of programmes.length > 0 ? programmes.map((programme) => [programme]) : [[...present.values()]]) {
    const reached = new Set<Holder>(roots);
    for (const holder of reached)
      for (const held of heldBy(holder).flatMap((id) => present.get(id) ?? [])) reached.add(held);
    const uids = new Set([...reached].flatMap((holder) => ("trackUids" in holder ? holder.trackUids : [])));
    const played = new Set(chna.flatMap(({ uid, track }) => (uids.has(uid) ? track : [])));
    for (const holder of reached) (played.size === trackCount && trackCount > 0 ? whole : inDoubt).add(holder);
  }
  for (const holder of [...incomplete].filter((each) => whole.has(each) && !inDoubt.has(each))) {
    const ids = heldBy(holder);
    for (const id of ids.filter(isAbsent)) {
      log.repair({
        code: "reference-dropped",
        element: holder.id,
        message: `it refers to ${id}, which is not in the document; every track is played without it`,
        remedy: "Run periphon repair to drop the reference.",
      });
    }
    if ("contentIds" in holder) holder.contentIds = ids.filter((id) => !isAbsent(id));
    else holder.objectIds = ids.filter((id) => !isAbsent(id));
  }
}
