// Repairs the references between a document's elements.
import type { FindingLog } from "../../findings/log.js";
import type { AdmDocument } from "../model/document.js";

/** Every Dolby Atmos master does this; a pack belongs only on a stream of coded audio. */
function dropStreamPacks({ streams }: AdmDocument, log: FindingLog): void {
  for (const stream of streams.filter(({ packId, channelId }) => packId && channelId)) {
    log.repair({
      code: "stream-names-pack",
      element: stream.id,
      message: "the stream names a pack as well as its channel; the channel is used",
      remedy: "Run periphon repair to drop the pack reference.",
    });
    delete stream.packId;
  }
}

export function repairReferences(document: AdmDocument, log: FindingLog): void {
  dropStreamPacks(document, log);
}
