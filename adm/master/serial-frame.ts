// The header of a Serial ADM frame (ITU-R BS.2125).
import { PeriphonError } from "../../findings/finding.js";
import type { ChnaRow } from "../bw64/chna.js";
import type { AdmDocument } from "../model/document.js";
import { canonicalId } from "../model/ids.js";
import { childElements, localName, textOf, type XmlElement } from "../model/xml-element.js";

export interface SerialFrame {
  readonly id: string | undefined;
  /** `header`, `full` or `all` for a frame that stands alone; `divided` or `intermediate` for one that does not. */
  readonly type: string | undefined;
  /** As written. */
  readonly start: string | undefined;
  readonly duration: string | undefined;
  /** From transportTrackFormat, which stands in for chna. */
  readonly rows: readonly ChnaRow[];
}

export const isPartialFrame = (frame: SerialFrame | undefined): boolean =>
  frame?.type === "divided" || frame?.type === "intermediate";

export function serialRefusal(): PeriphonError {
  return new PeriphonError({
    code: "serial-adm",
    message: "the metadata is Serial ADM, a flow of frames, which is not rendered",
    remedy: "Convert the flow to one ADM document. periphon info and validate do read a frame, given as XML.",
  });
}

const descendants = (element: XmlElement | undefined, name: string): XmlElement[] =>
  (element ? childElements(element) : []).flatMap((child) =>
    localName(child.name) === name ? [child] : descendants(child, name),
  );

export function serialFrameOf({ envelope }: AdmDocument): SerialFrame {
  const [header] = descendants(envelope, "frameHeader");
  const { frameFormatID, type, start, duration } = descendants(header, "frameFormat")[0]?.attributes ?? {};
  const rows = descendants(header, "audioTrack").flatMap((audioTrack) => {
    const track = Number(audioTrack.attributes.trackID);
    const references = Number.isInteger(track) && track > 0 ? descendants(audioTrack, "audioTrackUIDRef") : [];
    return references.map((reference) => ({ track, uid: canonicalId(textOf(reference)) }));
  });
  return { id: frameFormatID, type: type?.trim(), start, duration, rows };
}
