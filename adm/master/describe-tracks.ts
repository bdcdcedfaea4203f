// Builds the ADM metadata of a file whose tracks are plain channels.
import type { ChnaRow } from "../bw64/chna.js";
import { type AdmDocument, type Channel, emptyDocument, type Programme } from "../model/document.js";
import { type FormatType, hex, typeLabelOf } from "../model/ids.js";

export interface Description {
  readonly document: AdmDocument;
  readonly chna: ChnaRow[];
}

/** The tracks of one audioObject. */
export interface TrackGroup {
  readonly name: string;
  readonly type: FormatType;
  /** A common pack of just these channels, if there is one. */
  readonly packId?: string | undefined;
  readonly headLocked?: boolean;
  /** `track` counts from 1, and `channel` is the ID of a common one or a channel to define. */
  readonly tracks: readonly { readonly track: number; readonly channel: string | Channel }[];
}

export const FIRST_CUSTOM = 0x1001;

/** Returns its ID. */
function define(channel: string | Channel, document: AdmDocument): string {
  if (typeof channel === "string") return channel;
  const number = channel.id.slice("AC_".length);
  const pcm = { name: `PCM_${channel.name}`, formatLabel: "0001", formatDefinition: "PCM" };
  document.channels.push(channel);
  document.streams.push({ ...pcm, id: `AS_${number}`, channelId: channel.id, trackFormatIds: [`AT_${number}_01`] });
  document.trackFormats.push({ ...pcm, id: `AT_${number}_01`, streamId: `AS_${number}` });
  return channel.id;
}

function addGroup(group: TrackGroup, number: string, document: AdmDocument): ChnaRow[] {
  const { name, type, headLocked, packId = `AP_${typeLabelOf(type)}${number}` } = group;
  const placed = group.tracks.map(({ track, channel }) => ({ track, channelId: define(channel, document) }));
  if (!group.packId) {
    const channelIds = placed.map(({ channelId }) => channelId);
    document.packs.push({ id: packId, name, type, channelIds, packIds: [], encodePackIds: [], decodePackIds: [] });
  }
  const rows = placed.map(({ track, channelId }) => {
    return { track, uid: `ATU_${hex(track, 8)}`, formatId: `AT_${channelId.slice("AC_".length)}_01`, packId };
  });
  document.objects.push({
    id: `AO_${number}`,
    name,
    headLocked,
    packIds: [packId],
    trackUids: rows.map(({ uid }) => uid),
    objectIds: [],
    complementaryIds: [],
    alternativeValueSets: [],
  });
  if (headLocked) document.version = "ITU-R_BS.2076-2";
  return rows;
}

/** One programme, with one content that holds an object for each group. */
export function describeTracks(
  groups: readonly TrackGroup[],
  programme: Partial<Pick<Programme, "name" | "start" | "loudness">> = {},
): Description {
  const document = emptyDocument();
  const chna = groups.flatMap((group, index) => addGroup(group, hex(FIRST_CUSTOM + index, 4), document));
  const { name = groups[0]?.name, start, loudness = [] } = programme;
  const objectIds = document.objects.map(({ id }) => id);
  document.programmes.push({
    id: "APR_1001",
    name,
    start,
    contentIds: ["ACO_1001"],
    loudness,
    alternativeValueSetIds: [],
  });
  document.contents.push({ id: "ACO_1001", name, objectIds, loudness: [], alternativeValueSetIds: [] });
  document.trackUids = chna.map(({ uid, formatId, packId }) => ({ id: uid, trackFormatId: formatId, packId }));
  return { document, chna };
}
