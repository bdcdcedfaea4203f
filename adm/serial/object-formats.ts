// All that one audioObject is made of at one moment: its packs, channels and tracks.
import type { ChnaRow } from "../bw64/chna.js";
import type { AudioObject, Channel, Pack, TrackUid } from "../model/document.js";
import type { DocumentIndex } from "../model/document-index.js";
import { SILENT_TRACK_UID } from "../model/ids.js";
import { TrackResolver } from "../select/tracks.js";
import { faultOf } from "../validate/structure.js";

export interface TrackFormats {
  readonly uid: string;
  readonly element: TrackUid | undefined;
  readonly rows: readonly ChnaRow[];
  /** Where the UID leads, directly or through a stream. */
  readonly channelId: string | undefined;
}

export interface Formats {
  readonly packs: ReadonlyMap<string, Pack>;
  readonly channels: ReadonlyMap<string, Channel>;
  readonly tracks: readonly TrackFormats[];
  /** The channels that the flow defines, and that so have blocks in it. */
  readonly ownChannelIds: readonly string[];
  /** IDs that are referred to, but that nothing has defined yet. */
  readonly missing: readonly string[];
}

export function channelOfFormat(index: DocumentIndex, formatId: string | undefined): string | undefined {
  let channelId = formatId?.startsWith("AC_") ? formatId : undefined;
  if (formatId && !channelId)
    faultOf(() => {
      channelId = new TrackResolver(index, [], 0).channelOf(formatId, "");
    });
  return channelId;
}

export function formatsOf(
  { packIds, trackUids }: Pick<AudioObject, "packIds" | "trackUids">,
  index: DocumentIndex,
  rowsByUid: ReadonlyMap<string, readonly ChnaRow[]>,
): Formats {
  const tracks = trackUids
    .filter((uid) => uid !== SILENT_TRACK_UID)
    .map((uid) => {
      const [element, rows = []] = [index.trackUids.find(uid), rowsByUid.get(uid)];
      const formatId = element?.channelId ?? element?.trackFormatId ?? rows[0]?.formatId;
      return { uid, element, rows, channelId: channelOfFormat(index, formatId) };
    });
  const [packs, channels] = [new Map<string, Pack>(), new Map<string, Channel>()];
  const missing: string[] = [];
  const channelIds = new Set(tracks.flatMap(({ channelId }) => channelId ?? []));
  const reached = new Set([...packIds, ...tracks.flatMap(({ element }) => element?.packId ?? [])]);
  for (const id of reached) {
    const pack = index.packs.find(id);
    if (!pack) missing.push(id);
    else packs.set(id, pack);
    const { inputPackId, outputPackId, encodePackIds = [], packIds: nested = [] } = pack ?? {};
    for (const inner of [...nested, inputPackId, outputPackId, ...encodePackIds]) if (inner) reached.add(inner);
    for (const channelId of pack?.channelIds ?? []) channelIds.add(channelId);
  }
  for (const id of channelIds) {
    const channel = index.channels.find(id);
    if (channel) channels.set(id, channel);
    else missing.push(id);
  }
  const ownChannelIds = [...channels.keys()].filter((id) => index.channels.isOwn(id));
  return { packs, channels, tracks, ownChannelIds, missing };
}

/** The same for two moments at which the formats sound alike, their blocks aside. */
export function formatsKey({ packs, channels, tracks, ownChannelIds }: Formats): string {
  return JSON.stringify([
    [...packs.values()].map((pack) => ({ ...pack, name: undefined })),
    [...channels.values()].map((channel) => ({ ...channel, name: undefined, blocks: undefined })),
    tracks.map(({ uid, element, rows, channelId }) => [
      uid,
      element?.packId,
      channelId,
      rows.map(({ track }) => track),
    ]),
    ownChannelIds,
  ]);
}
