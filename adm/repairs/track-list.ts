// The chna rows of a file that has none, or whose rows were written for other XML.
import type { Problem } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import type { ChnaRow } from "../bw64/chna.js";
import type { AdmDocument, TrackUid } from "../model/document.js";
import { DocumentIndex } from "../model/document-index.js";

export const CHNA_MISSING: Problem = {
  code: "chna-missing",
  message: "no chna chunk says where the tracks are, so ATU_00000001 is taken as track 1, and so on",
  remedy: "Check that the tracks are in that order; periphon repair or pack writes the chunk.",
};

const rowOf = ({ id, trackFormatId, channelId, packId }: TrackUid, track: number): ChnaRow => ({
  track,
  uid: id,
  formatId: trackFormatId ?? channelId,
  packId,
});

/** UID n is track n, in hexadecimal like every ADM ID. One past the last track that no object names gets no row. */
export function rowsByNumber({ trackUids, objects }: AdmDocument, trackCount = Infinity): ChnaRow[] {
  const named = new Set(objects.flatMap((object) => object.trackUids));
  return trackUids.flatMap((element) => {
    const track = Number.parseInt(/^ATU_([0-9a-f]{1,8})$/.exec(element.id)?.[1] ?? "0", 16);
    const isSpare = track > trackCount && objects.length > 0 && !named.has(element.id);
    return track > 0 && !isSpare ? [rowOf(element, track)] : [];
  });
}

/** XML that is given beside a file says what its UIDs are; the file's own rows say only where they lie. */
export function rowsForGivenXml(document: AdmDocument, rows: readonly ChnaRow[]): ChnaRow[] {
  const elements = new Map(document.trackUids.map((element) => [element.id, element]));
  const named = new Set(document.objects.flatMap(({ trackUids }) => trackUids));
  return rows.flatMap((row) => {
    const element = elements.get(row.uid);
    if (element?.trackFormatId || element?.channelId) return [rowOf(element, row.track)];
    return element || named.has(row.uid) || document.objects.length === 0 ? [row] : [];
  });
}

/** Since BS.2076-2 a UID may name its channel directly, but some writers still put a track format's ID in chna. */
export function repairRowFormats(document: AdmDocument, rows: readonly ChnaRow[], log: FindingLog): ChnaRow[] {
  const index = new DocumentIndex(document);
  return rows.map((row) => {
    const channelId = index.trackUids.find(row.uid)?.channelId;
    const { formatId = "" } = row;
    if (!channelId || !formatId.startsWith(`AT${channelId.slice(2)}_`) || index.trackFormats.find(formatId)) return row;
    log.repair({
      code: "chna-format-undefined",
      element: row.uid,
      message: `chna names ${formatId}, which is not defined; the UID's own channel is used`,
      remedy: "Run periphon repair to name the channel in chna.",
    });
    return { ...row, formatId: channelId };
  });
}
