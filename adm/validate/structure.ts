// The structural faults of a whole document: every programme, object, pack and track, each fault once.
import { PeriphonError } from "../../findings/finding.js";
import { FindingLog } from "../../findings/log.js";
import type { WaveFile } from "../bw64/wave-file.js";
import type { AudioObject } from "../model/document.js";
import { type DocumentIndex, danglingReference } from "../model/document-index.js";
import { SILENT_TRACK_UID } from "../model/ids.js";
import { LIMITS, limitExceeded } from "../model/limits.js";
import { cycleError } from "../select/cycles.js";
import { type Item, inputsOf } from "../select/item.js";
import { ItemBuilder, type Selectable } from "../select/item-builder.js";
import { reportUnusedObjects, reportUnusedTracks } from "../select/left-out.js";
import { objectPaths } from "../select/object-paths.js";
import { slotsOf } from "../select/pack-slots.js";
import { referenceScreenOf } from "../select/reference-screen.js";
import { selectItemsWithLog } from "../select/select-items.js";
import { danglingReferences, reportRepeatedBlockIds } from "./references.js";

/** Valid ADM that is not rendered: an error only where a render with no options meets it. */
export const UNRENDERABLE: ReadonlySet<string> = new Set(["track-coded", "matrix-unrenderable", "hoa-unrenderable"]);

const SEEN_IN_A_RENDER = new Set(["starts-after-audio", "duration-zero", "object-repeated"]);

function checkObjectNesting(index: DocumentIndex, log: FindingLog): void {
  const done = new Set<AudioObject>();
  const visit = (object: AudioObject, above: readonly AudioObject[]): void => {
    if (above.includes(object)) log.error(cycleError("object", above.slice(above.indexOf(object))));
    else if (!done.has(object)) {
      if (above.length >= LIMITS.objectNesting)
        throw limitExceeded("the nesting of objects", LIMITS.objectNesting, object.id);
      for (const inner of object.objectIds.flatMap((id) => index.objects.find(id) ?? []))
        visit(inner, [...above, object]);
      done.add(object);
    }
  };
  for (const object of index.document.objects) visit(object, []);
}

/** With no programme, all objects play. */
function unreachableObjects({ document, contents, objects }: DocumentIndex): AudioObject[] {
  if (document.programmes.length === 0) return [];
  const contentIds = new Set(document.programmes.flatMap((programme) => programme.contentIds));
  const reached = new Set([...contentIds].flatMap((id) => contents.find(id)?.objectIds ?? []));
  for (const id of reached) for (const inner of objects.find(id)?.objectIds ?? []) reached.add(inner);
  return document.objects.filter(({ id }) => !reached.has(id));
}

export function faultOf(check: () => unknown): PeriphonError | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    if (error instanceof PeriphonError && error.code !== "limit-exceeded") return error;
    throw error;
  }
}

function unplacedSpeaker(item: Item): PeriphonError | undefined {
  const block = item.type === "DirectSpeakers" ? item.blocks.find(({ position }) => !position) : undefined;
  if (!block) return undefined;
  return new PeriphonError({
    code: "bed-without-position",
    element: block.id ?? item.id,
    message: "the channel has neither a position nor a label that stands for one",
    remedy: "Give it a position, or a BS.2051 label such as M+030.",
  });
}

/** Tries each part on its own, so that one fault does not hide the next. */
function* faultsOfParts(builder: ItemBuilder): Generator<PeriphonError | undefined> {
  const { index, tracks } = builder;
  const { programmes, objects, packs } = index.document;
  for (const pack of packs) yield faultOf(() => slotsOf(index, pack));
  const named = new Set(objects.flatMap(({ trackUids }) => trackUids));
  for (const uid of new Set([...tracks.uids, ...named])) {
    const fault = uid === SILENT_TRACK_UID ? undefined : faultOf(() => tracks.resolve(uid, "chna"));
    // A track that no object plays need not say what it holds.
    if (named.has(uid) || fault?.code !== "track-without-channel") yield fault;
  }
  for (const object of objects)
    yield faultOf(() => builder.addObject({ content: undefined, objects: [object] }, undefined));
  if (objects.length + programmes.length === 0) yield faultOf(() => builder.addAllTracks());
  yield* builder.items.map(unplacedSpeaker);
  let steps = 0;
  for (const programme of programmes) {
    yield faultOf(() => referenceScreenOf(programme));
    yield faultOf(() => {
      steps += objectPaths(index, programme, []).length;
    });
    steps += objects.length;
    if (steps > LIMITS.allocationSteps)
      throw limitExceeded("the number of objects over all programmes", LIMITS.allocationSteps, programme.id);
  }
}

/** What only a render shows: the same as for one with no options. */
function defaultRenderFault(master: Selectable, hasAudio: boolean, log: FindingLog): PeriphonError | undefined {
  const notes = new FindingLog();
  const fault = faultOf(() => {
    const plays = (item: Item) => inputsOf(item).length > 0 && (item.type === "HOA" || item.blocks.length > 0);
    if (selectItemsWithLog(master, {}, notes).some(plays) || !hasAudio) return;
    const message = "the first programme plays no track, so its render would be silent";
    throw new PeriphonError({
      code: "nothing-to-render",
      message,
      remedy: "Link its contents to objects with tracks.",
    });
  });
  for (const note of notes.findings.filter(({ code }) => SEEN_IN_A_RENDER.has(code))) log.warn(note, note.count);
  return fault;
}

/**
 * `log` must collect errors. A limit that is exceeded is thrown, and ends the check. `damaged` holds the IDs of the
 * elements that errors have left out or made incomplete.
 */
export function checkStructure(
  metadata: Pick<Selectable, "document" | "chna"> & { readonly damaged: ReadonlySet<string> },
  file: (WaveFile & Pick<Selectable, "dataTracks">) | undefined,
  log: FindingLog,
): void {
  const { document, chna, damaged } = metadata;
  const highestTrack = chna.reduce((highest, { track }) => Math.max(highest, track), 0);
  const master = { format: { channelCount: highestTrack }, ...file, document, chna };
  const notes = new FindingLog();
  const builder = new ItemBuilder(master, notes);
  for (const { from, to } of danglingReferences(builder.index, chna))
    if (!damaged.has(to)) log.error(danglingReference(to, from));
  checkObjectNesting(builder.index, log);
  for (const channel of document.channels) reportRepeatedBlockIds(channel, log);
  const unrenderable = new Map<string, PeriphonError>();
  const unreachable = new Set(unreachableObjects(builder.index));
  const playable = new Set(document.objects.flatMap((object) => (unreachable.has(object) ? [] : object.trackUids)));
  for (const fault of faultsOfParts(builder)) {
    if (!fault || fault.code === "reference-missing" || damaged.has(fault.element ?? "")) continue;
    if (UNRENDERABLE.has(fault.code)) unrenderable.set(`${fault.code} ${fault.element}`, fault);
    // Metadata may describe more than the file carries, as long as no programme plays it.
    else if (fault.code === "track-unassigned" && !playable.has(fault.element ?? "")) log.warn(fault);
    else log.error(fault);
  }
  // That is a fault of a render's layout, and none of the file.
  notes.withdraw("binaural-on-loudspeakers");
  for (const note of notes.findings) if (!damaged.has(note.element ?? "")) log.warn(note, note.count);
  const isSound = damaged.size === 0 && !log.findings.some(({ severity }) => severity === "error");
  const refusal = isSound ? defaultRenderFault(master, file !== undefined, log) : undefined;
  if (refusal) log.error(refusal);
  unrenderable.delete(`${refusal?.code} ${refusal?.element}`);
  for (const fault of unrenderable.values()) log.warn(fault);
  // Past a fault it cannot be told what was meant to be played.
  if (!isSound) return;
  reportUnusedObjects([...unreachable], "every programme", log);
  if (file && !refusal && unrenderable.size === 0)
    reportUnusedTracks(file.format.channelCount, builder.usedTracks, "the metadata", log);
}
