// What the metadata says of the audio, and what it leaves to the chna chunk where there is no audio.
import type { FindingLog } from "../../findings/log.js";
import type { ChnaRow } from "../bw64/chna.js";
import type { AdmDocument } from "../model/document.js";
import { SILENT_TRACK_UID } from "../model/ids.js";

interface Tracked {
  readonly document: AdmDocument;
  readonly chna: readonly ChnaRow[];
}

export function checkSampleRates({ document, chna }: Tracked, audioRate: number, log: FindingLog): void {
  const carried = new Set(chna.map(({ uid }) => uid));
  for (const { id, sampleRate } of document.trackUids) {
    if (!sampleRate || sampleRate === audioRate || !carried.has(id)) continue;
    log.warn({
      code: "sample-rate-differs",
      element: id,
      message: `the UID says ${sampleRate} Hz, but the audio is at ${audioRate} Hz, which is used`,
      remedy: "Check that the metadata belongs to this audio, and that the audio plays at the right speed.",
    });
  }
}

/**
 * For checking XML on its own. A UID's number is no track number there, so each UID gets a track of its own; one
 * that only chna could lead to a channel stands in as a silent track.
 */
export function withoutChna<Xml extends Tracked & { damaged: { has(id: string): boolean } }>(
  xml: Xml,
  log: FindingLog,
): Xml {
  const { document, damaged } = xml;
  const linked = document.trackUids.filter(({ channelId, trackFormatId }) => channelId ?? trackFormatId);
  const known = new Set([SILENT_TRACK_UID, ...linked.map(({ id }) => id)]);
  const named = new Set(document.objects.flatMap(({ trackUids }) => trackUids));
  const candidates = document.objects.length > 0 ? [...named] : document.trackUids.map(({ id }) => id);
  const unlinked = new Set(candidates.filter((id) => id.startsWith("ATU_") && !known.has(id) && !damaged.has(id)));
  for (const element of unlinked) {
    log.warn({
      code: "links-in-chna",
      element,
      message: "the XML does not say which channel the UID carries; only the chna chunk of its master can",
      remedy: "Validate the master to check that too.",
    });
  }
  const objects = document.objects.map((object) => ({
    ...object,
    trackUids: object.trackUids.map((uid) => (unlinked.has(uid) ? SILENT_TRACK_UID : uid)),
  }));
  const chna = linked.map(({ id, packId }, index) => ({ track: index + 1, uid: id, packId }));
  return { ...xml, document: { ...document, objects }, chna };
}
