// Gives a repaired document the IDs and references of the Atmos profile. IDs that conform stay as they are.
import type { ChnaRow } from "../bw64/chna.js";
import { COLUMN, ROW_LENGTH } from "../model/block-table.js";
import type { AdmDocument, AudioObject, Channel } from "../model/document.js";
import { DocumentIndex } from "../model/document-index.js";
import { hex, typeLabelOf } from "../model/ids.js";
import { type Track, TrackResolver } from "../select/tracks.js";
import { faultOf } from "../validate/structure.js";
import { OBJECT_IDS } from "./atmos-tables.js";
import type { WrittenAudio } from "./written-document.js";

const FIRST_NUMBER = 0x1001;
const PCM = { formatDefinition: "PCM", formatLabel: "0001" };

type Renaming = [from: string, to: string][];

function objectIds({ objects, packs }: AdmDocument): Renaming {
  const isBed = ({ packIds }: AudioObject) => packs.find(({ id }) => id === packIds[0])?.type === "DirectSpeakers";
  let next = OBJECT_IDS.firstBed;
  return [...objects.filter(isBed), ...objects.filter((object) => !isBed(object))].map((object) => {
    const number = isBed(object) ? next : Math.max(next, OBJECT_IDS.firstObject);
    next = number + Math.max(1, object.trackUids.length);
    return [object.id, `AO_${hex(number, 4)}`];
  });
}

function formatIds(prefix: string, formats: readonly Pick<Channel, "id" | "type">[]): Renaming {
  const counts = new Map<string, number>();
  return formats.map(({ id, type }) => {
    const count = counts.get(type) ?? 0;
    counts.set(type, count + 1);
    return [id, `${prefix}_${typeLabelOf(type)}${hex(FIRST_NUMBER + count, 4)}`];
  });
}

function rename(document: AdmDocument, renamed: (id: string) => string): void {
  const { programmes, contents, objects, packs, channels } = document;
  for (const element of [...programmes, ...contents, ...objects, ...packs, ...channels])
    element.id = renamed(element.id);
  for (const programme of programmes) programme.contentIds = programme.contentIds.map(renamed);
  for (const content of contents) content.objectIds = content.objectIds.map(renamed);
  for (const object of objects)
    for (const key of ["packIds", "objectIds", "complementaryIds", "trackUids"] as const)
      object[key] = object[key].map(renamed);
  for (const pack of packs) for (const key of ["channelIds", "packIds"] as const) pack[key] = pack[key].map(renamed);
}

function numberBlocks(channel: Channel): void {
  const number = channel.id.slice("AC_".length);
  if (channel.type !== "Objects") {
    for (const [index, block] of channel.blocks.entries()) block.id = `AB_${number}_${hex(index + 1, 8)}`;
    return;
  }
  for (let index = 0; index < channel.blocks.length; index++)
    channel.blocks.rows.set([Number.parseInt(number, 16), index + 1], index * ROW_LENGTH + COLUMN.id);
}

/** One stream and one track format for each channel, named as Dolby's tools name them. */
function rebuildStreams(document: AdmDocument): void {
  const parts = document.channels.map(({ id, name }) => {
    const number = id.slice("AC_".length);
    const packId = document.packs.find(({ channelIds }) => channelIds.includes(id))?.id;
    const [streamId, trackFormatId, common] = [`AS_${number}`, `AT_${number}_01`, { name: `PCM_${name}`, ...PCM }];
    return {
      stream: { ...common, id: streamId, channelId: id, packId, trackFormatIds: [trackFormatId] },
      trackFormat: { ...common, id: trackFormatId, streamId },
    };
  });
  document.streams = parts.map(({ stream }) => stream);
  document.trackFormats = parts.map(({ trackFormat }) => trackFormat);
}

/** In the order of the file's tracks; `undefined` if any leads to no channel, as coded audio does. */
function tracksOf(document: AdmDocument, chna: readonly ChnaRow[]): Track[] | undefined {
  const resolver = new TrackResolver(new DocumentIndex(document), chna, Infinity);
  let tracks: Track[] | undefined;
  faultOf(() => {
    tracks = resolver.resolveAll(
      [...new Set([...resolver.uids, ...document.objects.flatMap(({ trackUids }) => trackUids)])],
      "chna",
    );
  });
  return tracks?.sort((a, b) => a.index - b.index);
}

/** Returns the rows of the new chna chunk, and the new ID for each old one. */
export function renumberForAtmos(
  document: AdmDocument,
  chna: readonly ChnaRow[],
  { format }: WrittenAudio,
  isBroken: (rule: string) => boolean,
): { chna: readonly ChnaRow[]; renamed: (id: string) => string } {
  const tracks = tracksOf(document, chna);
  if (!tracks) return { chna, renamed: (id) => id };
  const { programmes, contents, objects, packs, channels } = document;
  const counted = (prefix: string, elements: readonly { id: string }[]): Renaming =>
    elements.map(({ id }, index) => [id, `${prefix}_${hex(FIRST_NUMBER + index, 4)}`]);
  const newIds = new Map([
    ...counted("APR", programmes),
    ...counted("ACO", contents),
    ...(isBroken("object-ids") ? objectIds(document) : []),
    ...(isBroken("format-ids") ? [...formatIds("AP", packs), ...formatIds("AC", channels)] : []),
    ...tracks.map(({ uid }, index): [string, string] => [uid, `ATU_${hex(index + 1, 8)}`]),
  ]);
  const renamed = (id: string) => newIds.get(id) ?? id;
  const rows = tracks.map(({ uid, index, channelId, packId }) => {
    const pack = packId ?? objects.find(({ trackUids }) => trackUids.includes(uid))?.packIds[0];
    const formatId = `AT_${renamed(channelId).slice("AC_".length)}_01`;
    return { track: index + 1, uid: renamed(uid), formatId, ...(pack && { packId: renamed(pack) }) };
  });
  rename(document, renamed);
  for (const element of [...programmes, ...contents, ...objects, ...packs, ...channels]) element.name ||= element.id;
  for (const channel of channels) numberBlocks(channel);
  rebuildStreams(document);
  const stated = { sampleRate: format.sampleRate, bitDepth: Number(format.sampleFormat.slice(1)) };
  document.trackUids = rows.map(({ uid, formatId, packId }) => ({
    id: uid,
    ...stated,
    trackFormatId: formatId,
    packId,
  }));
  return { chna: rows, renamed };
}
