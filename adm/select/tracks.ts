// From a track UID to the track that carries it and the channel that it stands for.
import { PeriphonError } from "../../findings/finding.js";
import type { ChnaRow } from "../bw64/chna.js";
import { type DataTrack, notAudio } from "../bw64/data-tracks.js";
import { type DocumentIndex, danglingReference } from "../model/document-index.js";
import { SILENT_TRACK_UID } from "../model/ids.js";

export interface Track {
  readonly uid: string;
  /** Counted from 0. */
  readonly index: number;
  readonly channelId: string;
  readonly packId: string | undefined;
}

export class TrackResolver {
  readonly #rows = new Map<string, ChnaRow>();
  /** Later rows that contradict the first of their UID. */
  readonly #rivals = new Map<string, ChnaRow>();

  constructor(
    private readonly index: DocumentIndex,
    chna: readonly ChnaRow[],
    private readonly trackCount: number,
    private readonly dataTracks: readonly DataTrack[] = [],
  ) {
    for (const row of chna) {
      const other = this.#rows.get(row.uid);
      if (!other) this.#rows.set(row.uid, row);
      else if (other.track !== row.track || other.formatId !== row.formatId) this.#rivals.set(row.uid, row);
    }
  }

  get uids(): string[] {
    return [...this.#rows.keys()];
  }

  /** The tracks of these UIDs, but for the silent one. `from` is as in `resolve`. */
  resolveAll(uids: readonly string[], from: string): Track[] {
    return uids.filter((uid) => uid !== SILENT_TRACK_UID).map((uid) => this.resolve(uid, from));
  }

  /** `from` is the ID of the element that names the UID. */
  resolve(uid: string, from: string): Track {
    this.index.trackUids.refuseIfFaulty(uid);
    const row = this.#rows.get(uid);
    const element = this.index.trackUids.find(uid);
    if (!row && !element) throw danglingReference(uid, from);
    if (!row) {
      throw new PeriphonError({
        code: "track-unassigned",
        element: uid,
        message: "chna does not say which track carries it",
        remedy: "Add its row to chna.",
      });
    }
    const rival = this.#rivals.get(uid);
    if (rival) {
      throw new PeriphonError({
        code: "duplicate-id",
        element: uid,
        message: `chna has two different rows for it, on track ${row.track} and track ${rival.track}`,
        remedy: "Give each row its own UID.",
      });
    }
    if (row.track > this.trackCount) {
      throw new PeriphonError({
        code: "track-beyond-file",
        element: uid,
        message: `it is on track ${row.track}, but the file has only ${this.trackCount} tracks`,
        remedy: "Check that the metadata belongs to this audio.",
      });
    }
    const data = this.dataTracks.find(({ track }) => track === row.track);
    if (data) throw notAudio(data, uid);
    const formatId = element?.channelId ?? element?.trackFormatId;
    const channelId = this.#agreed(
      uid,
      formatId && this.channelOf(formatId, uid),
      row.formatId && row.formatId !== formatId ? this.channelOf(row.formatId, uid) : undefined,
    );
    if (!channelId) throw this.#noChannel(uid);
    const packId = this.#agreed(uid, element?.packId, row.packId);
    if (packId) this.index.packs.get(packId, uid);
    return { uid, index: row.track - 1, channelId, packId };
  }

  /** The channel that a track format, or a channel's own ID, leads to. */
  channelOf(formatId: string, uid: string): string {
    if (formatId.startsWith("AC_")) return this.index.channels.get(formatId, uid).id;
    const trackFormat = this.index.trackFormats.get(formatId, uid);
    const stream = this.index.streamOf(trackFormat);
    const coding = [trackFormat, stream].find((element) => {
      const { formatDefinition, formatLabel } = element ?? {};
      return formatDefinition ? formatDefinition.toUpperCase() !== "PCM" : formatLabel && Number(formatLabel) !== 1;
    });
    if (coding || (stream?.packId && !stream.channelId)) {
      throw new PeriphonError({
        code: "track-coded",
        element: uid,
        message: `it carries coded audio (${coding?.formatDefinition ?? coding?.formatLabel ?? "a whole pack in one stream"}), not PCM`,
        remedy: "Decode the track, or choose a programme that does not use it.",
      });
    }
    if (!stream?.channelId) throw this.#noChannel(uid);
    return this.index.channels.get(stream.channelId, stream.id).id;
  }

  #noChannel(uid: string): PeriphonError {
    return new PeriphonError({
      code: "track-without-channel",
      element: uid,
      message: "it does not lead to an audioChannelFormat",
      remedy: "Link it to a channel, directly or through a track format and a stream.",
    });
  }

  #agreed(uid: string, inXml: string | undefined, inChna: string | undefined): string | undefined {
    if (inXml && inChna && inXml !== inChna) {
      throw new PeriphonError({
        code: "chna-disagrees",
        element: uid,
        message: `the XML leads it to ${inXml}, but chna to ${inChna}`,
        remedy: "Correct whichever is wrong.",
      });
    }
    return inXml ?? inChna;
  }
}
