// Every reference of a document, whether or not a render would follow it.
import type { FindingLog } from "../../findings/log.js";
import type { ChnaRow } from "../bw64/chna.js";
import { type BlockTable, blockIdAt, COLUMN, ROW_LENGTH } from "../model/block-table.js";
import type { Channel } from "../model/document.js";
import type { DocumentIndex } from "../model/document-index.js";
import { SILENT_TRACK_UID } from "../model/ids.js";

interface Finder {
  find(id: string): unknown;
}

export interface Reference {
  readonly from: string;
  readonly to: string;
}

export function danglingReferences(index: DocumentIndex, chna: readonly ChnaRow[]): Reference[] {
  const { document, contents, objects, packs, channels, streams, trackFormats, trackUids } = index;
  const dangling: Reference[] = [];
  const check = (from: string, target: Finder, ids: readonly (string | undefined)[]) => {
    for (const to of ids) if (to !== undefined && !target.find(to)) dangling.push({ from, to });
  };
  const setIds = new Set(
    document.objects.flatMap(({ alternativeValueSets }) => alternativeValueSets.map(({ id }) => id)),
  );
  const rowUids = new Set([SILENT_TRACK_UID, ...chna.map(({ uid }) => uid)]);
  for (const { id, alternativeValueSetIds } of [...document.programmes, ...document.contents])
    check(id, { find: (set) => setIds.has(set) }, alternativeValueSetIds);
  for (const { id, contentIds } of document.programmes) check(id, contents, contentIds);
  for (const { id, objectIds } of document.contents) check(id, objects, objectIds);
  for (const object of document.objects) {
    check(object.id, objects, [...object.objectIds, ...object.complementaryIds]);
    check(object.id, packs, object.packIds);
    check(object.id, { find: (uid) => rowUids.has(uid) || trackUids.find(uid) }, object.trackUids);
  }
  for (const { id, channelIds, packIds, inputPackId, outputPackId, encodePackIds, decodePackIds } of document.packs) {
    check(id, channels, channelIds);
    check(id, packs, [...packIds, inputPackId, outputPackId, ...encodePackIds, ...decodePackIds]);
  }
  for (const channel of document.channels) {
    for (const { outputChannelId, matrix } of channel.type === "Matrix" ? channel.blocks : [])
      check(channel.id, channels, [
        outputChannelId,
        ...(matrix?.coefficients ?? []).map((term) => term.inputChannelId),
      ]);
  }
  for (const { id, channelId, packId, trackFormatIds } of document.streams) {
    check(id, channels, [channelId]);
    check(id, packs, [packId]);
    check(id, trackFormats, trackFormatIds);
  }
  for (const { id, streamId } of document.trackFormats) check(id, streams, [streamId]);
  for (const { id, trackFormatId, channelId, packId } of document.trackUids) {
    check(id, trackFormats, [trackFormatId]);
    check(id, channels, [channelId]);
    check(id, packs, [packId]);
  }
  for (const { uid, formatId, packId } of chna) {
    check(uid, formatId?.startsWith("AC_") ? channels : trackFormats, [formatId]);
    check(uid, packs, [packId]);
  }
  return dangling;
}

/** As nearly all do. Seeing that spares the text of a million IDs. */
function idsCountUp({ rows, length }: BlockTable): boolean {
  const counter = (index: number) => rows[index * ROW_LENGTH + COLUMN.id + 1] ?? Number.NaN;
  for (let index = 0; index < length; index++) {
    const isUsual = !Number.isNaN(rows[index * ROW_LENGTH + COLUMN.id]);
    if (!isUsual || (index > 0 && !(counter(index) > counter(index - 1)))) return false;
  }
  return true;
}

/** Nothing refers to a block, so a repeated ID leaves the meaning plain. */
export function reportRepeatedBlockIds(channel: Channel, log: FindingLog): void {
  if (channel.type === "Objects" && idsCountUp(channel.blocks)) return;
  const seen = new Set<string>();
  for (let index = 0; index < channel.blocks.length; index++) {
    const id = channel.type === "Objects" ? blockIdAt(channel.blocks, index) : channel.blocks[index]?.id;
    if (id === undefined) continue;
    if (seen.has(id)) {
      const message = "an earlier block of the channel has the same ID";
      log.warn({ code: "block-id-repeated", element: id, message, remedy: "Number the blocks in order." });
    }
    seen.add(id);
  }
}
