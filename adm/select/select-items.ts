// From a document to the channels to render.

import { describeFinding } from "../../findings/describe.js";
import { FindingLog } from "../../findings/log.js";
import { requireArgument } from "../../settings/arguments.js";
import { listOf, text } from "../../settings/kinds.js";
import { checkOptions, type Options, option } from "../../settings/option.js";
import type { AdmDocument, Content, Programme } from "../model/document.js";
import { danglingReference } from "../model/document-index.js";
import { groupBy } from "./allocation.js";
import type { Item } from "./item.js";
import { ItemBuilder, type Selectable } from "./item-builder.js";
import { checkDurations, checkStartsInTime, reportUnusedObjects, reportUnusedTracks } from "./left-out.js";
import { chooseProgramme, type ObjectPath, objectPaths } from "./object-paths.js";
import { referenceScreenOf } from "./reference-screen.js";

export type { Selectable };

export const SELECTION_OPTIONS = {
  programme: option(text, {
    group: "Content",
    flag: "--programme <id>",
    aliases: ["program"],
    help: "the audioProgramme, by ID or name",
    default: "the lowest ID",
  }),
  complementaryObjects: option(listOf(text), {
    group: "Content",
    flag: "--comp-object <id>",
    help: "play this member of a complementary group, by ID or name",
  }),
};

export interface SelectionOptions extends Options<typeof SELECTION_OPTIONS> {}

function checkValueSets({ objects }: AdmDocument, owners: Iterable<Programme | Content | undefined>): void {
  const known = new Set(objects.flatMap(({ alternativeValueSets }) => alternativeValueSets.map(({ id }) => id)));
  for (const owner of owners) {
    const missing = owner?.alternativeValueSetIds.find((id) => !known.has(id));
    if (owner && missing) throw danglingReference(missing, owner.id);
  }
}

/** As in the reference renderer, each way to an object plays it; that is seldom what was meant. */
function reportRepeats(paths: readonly ObjectPath[], log: FindingLog): void {
  for (const [object, { length }] of groupBy(paths, ({ objects }) => objects.at(-1))) {
    if (length === 1 || !object?.trackUids.length) continue;
    log.warn({
      code: "object-repeated",
      element: object.id,
      message: `the programme reaches the object ${length} times, and plays it as often`,
      remedy: "Unless it is meant to be that much louder, refer to it once.",
    });
  }
}

/** The items of one programme: each channel on its own, and each HOA pack as one. */
export function selectItems(master: Selectable, given: SelectionOptions = {}): Item[] {
  const log = new FindingLog();
  const options = checkOptions(SELECTION_OPTIONS, given, log);
  // A list of items has no place for findings, and a misspelt option would select the wrong programme unnoticed.
  for (const finding of log.findings) console.warn(`periphon: ${describeFinding(finding)}`);
  return selectItemsWithLog(master, options, log);
}

/** For options that are checked already. `log` learns what is left out. */
export function selectItemsWithLog(master: Selectable, options: SelectionOptions = {}, log = new FindingLog()): Item[] {
  const isMaster =
    Array.isArray(master?.document?.objects) &&
    Array.isArray(master.chna) &&
    Number.isInteger(master.format?.channelCount);
  requireArgument(isMaster, "the master must have a document, chna and a format, as readMaster gives it", master);
  const { document, format, frameCount = 0 } = master;
  const builder = new ItemBuilder(master, log);
  const programme = chooseProgramme(builder.index, options.programme);
  builder.screen = referenceScreenOf(programme);
  const paths = objectPaths(builder.index, programme, options.complementaryObjects ?? []);
  checkValueSets(document, new Set([programme, ...paths.map(({ content }) => content)]));
  for (const path of paths) builder.addObject(path, programme);
  if (!programme && document.objects.length === 0) builder.addAllTracks();
  if (format.sampleRate) checkStartsInTime(builder.items, frameCount / format.sampleRate, log);
  if (frameCount > 0) checkDurations(builder.items, log);
  reportRepeats(paths, log);
  const played = new Set(paths.map(({ objects }) => objects.at(-1)));
  const unplayed = document.objects.filter((object) => !played.has(object));
  reportUnusedObjects(unplayed, "the render", log);
  reportUnusedTracks(format.channelCount, builder.usedTracks, "the render", log);
  return builder.items;
}
