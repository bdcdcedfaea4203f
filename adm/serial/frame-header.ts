// The header of a Serial ADM frame (ITU-R BS.2125).
import { quoted } from "../../findings/describe.js";
import type { ChnaRow } from "../bw64/chna.js";
import type { AdmDocument } from "../model/document.js";
import { canonicalId } from "../model/ids.js";
import { parseTime, toSeconds } from "../model/time.js";
import { childElements, localName, textOf, type XmlElement } from "../model/xml-element.js";
import { frameDamaged } from "./carrier.js";

type Attributes = Readonly<Record<string, string | undefined>>;

/** One audio interface. Its rows stand in for chna. */
export interface Transport {
  readonly id: string;
  readonly name: string | undefined;
  readonly rows: readonly ChnaRow[];
}

export interface FrameHeader {
  /** The attributes of frameFormat, as written. */
  readonly format: Attributes;
  readonly transports: readonly Transport[];
  /** The status of each element that changedIDs names. */
  readonly changes: ReadonlyMap<string, string>;
}

export const descendants = (element: XmlElement | undefined, name: string): XmlElement[] =>
  (element ? childElements(element) : []).flatMap((child) =>
    localName(child.name) === name ? [child] : descendants(child, name),
  );

function transportOf(element: XmlElement): Transport {
  const rows = descendants(element, "audioTrack").flatMap((audioTrack) => {
    const track = Number(audioTrack.attributes.trackID);
    const references = Number.isInteger(track) && track > 0 ? descendants(audioTrack, "audioTrackUIDRef") : [];
    return references.map((reference) => ({ track, uid: canonicalId(textOf(reference)) }));
  });
  const { transportID = "", transportName } = element.attributes;
  return { id: canonicalId(transportID), name: transportName, rows };
}

export function frameHeaderOf({ envelope }: AdmDocument): FrameHeader {
  const [header] = descendants(envelope, "frameHeader");
  const changes = descendants(header, "changedIDs")
    .flatMap(childElements)
    .map((change) => [canonicalId(textOf(change)), change.attributes.status?.trim().toLowerCase() ?? ""] as const);
  return {
    format: descendants(header, "frameFormat")[0]?.attributes ?? {},
    transports: descendants(header, "transportTrackFormat").map(transportOf),
    changes: new Map(changes),
  };
}

const FRAME_TYPES = ["full", "header", "all", "intermediate", "divided"] as const;

/** What frameFormat says. Times are in seconds. */
export interface FrameFormat {
  /** Without the number of its part. */
  readonly id: string | undefined;
  readonly type: (typeof FRAME_TYPES)[number];
  readonly start: number | undefined;
  readonly duration: number | undefined;
  /** Which part of a divided frame it is, and of how many. */
  readonly part: number | undefined;
  readonly partCount: number | undefined;
}

export const buildsOnOthers = (type: string | undefined): boolean => type === "divided" || type === "intermediate";

/** `undefined` if the text is no time. A block may start before its frame. */
export function secondsOf(text: string): number | undefined {
  const time = parseTime(text.startsWith("-") ? text.slice(1) : text);
  return time && (text.startsWith("-") ? -toSeconds(time) : toSeconds(time));
}

export function timeAttribute(attributes: Attributes, name: string, owner: string | undefined): number | undefined {
  const text = attributes[name]?.trim();
  const seconds = text ? secondsOf(text) : undefined;
  if (!text || (seconds !== undefined && (seconds >= 0 || name === "lstart"))) return seconds;
  throw frameDamaged(`${name} is ${quoted(text)}, which is not a time such as 00:00:01.50000`, owner);
}

export function frameFormatOf(attributes: Attributes): FrameFormat {
  const { frameFormatID, type: written = "full", numMetadataChunks } = attributes;
  const type = FRAME_TYPES.find((name) => name === written.trim().toLowerCase());
  if (!type) throw frameDamaged(`the frame's type is ${quoted(written)}, which is unknown`, frameFormatID);
  const [, id = frameFormatID, part] = /^\s*(FF_[\da-f]+)_([\da-f]+)\s*$/i.exec(frameFormatID ?? "") ?? [];
  return {
    id,
    type,
    start: timeAttribute(attributes, "start", frameFormatID),
    duration: timeAttribute(attributes, "duration", frameFormatID),
    part: part && type === "divided" ? Number.parseInt(part, 16) : undefined,
    partCount: Number(numMetadataChunks) || undefined,
  };
}
