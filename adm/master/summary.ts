// What a file holds, as plain data for people and scripts.
import type { Finding } from "../../findings/finding.js";
import type { FrameRate } from "../../settings/timecode.js";
import type { SampleFormat } from "../bw64/audio-format.js";
import { readBext } from "../bw64/bext.js";
import type { ByteSource } from "../bw64/bytes.js";
import type { ContainerTag } from "../bw64/chunks.js";
import type { DolbySettings } from "../bw64/dbmd.js";
import type { WaveFile } from "../bw64/wave-file.js";
import { type AudioObject, emptyDocument } from "../model/document.js";
import { DocumentIndex } from "../model/document-index.js";
import { type FormatType, SILENT_TRACK_UID } from "../model/ids.js";
import { type Time, toSeconds } from "../model/time.js";
import { TrackResolver } from "../select/tracks.js";
import { faultOf } from "../validate/structure.js";
import type { Metadata } from "./metadata.js";
import type { ReadOptions } from "./options.js";
import { type BextSummary, frameRateOf, summariseTimecode, type TimecodeSummary } from "./timecode-summary.js";
import { headerAsMissingAdm, inspect } from "./validate.js";

interface Named {
  readonly id: string;
  readonly name: string | null;
}

export interface FormatSummary {
  readonly container: ContainerTag;
  readonly sampleFormat: SampleFormat;
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly channelMask: number;
  readonly frameCount: number;
  readonly duration: number;
  /** Each ID once, in the file's order. */
  readonly chunks: readonly string[];
}

export interface ObjectSummary extends Named {
  readonly types: readonly FormatType[];
  readonly start: number | null;
  readonly duration: number | null;
  readonly packs: readonly string[];
  /** Counted from 1; 0 for a silent track, and `null` for one that is not in the file. */
  readonly tracks: readonly (number | null)[];
  readonly objects: readonly string[];
  readonly complementaryObjects: readonly string[];
}

export interface TrackSummary {
  /** Counted from 1. */
  readonly track: number;
  readonly uid: string;
  readonly pack: string | null;
  readonly channel: (Named & { readonly type: FormatType; readonly blockCount: number }) | null;
}

/** Times are in seconds; what a file does not state is `null`. */
export interface Summary {
  /** `null` for bare XML. */
  readonly format: FormatSummary | null;
  /** `null` if there is none that can be read. */
  readonly metadata: {
    readonly source:
      | "axml"
      | "bxml"
      | "chna"
      | "xml"
      | "input-layout"
      | "b-format"
      | "mask"
      | "ixml"
      | "sxml"
      | "bursts"
      | "frames";
    readonly admVersion: string | null;
    readonly serialFrame: Readonly<Record<"id" | "type" | "start" | "duration", string | null>> | null;
    /** For Serial ADM: the frames read, those lost or damaged, and the track of the bursts. */
    readonly serialFlow: { readonly frames: number; readonly lost: number; readonly track: number | null } | null;
  } | null;
  /** `null` without a `dbmd` chunk. */
  readonly dolby: DolbySettings | null;
  /** `null` for bare XML. */
  readonly timecode: TimecodeSummary | null;
  readonly bext: BextSummary | null;
  /** The default one first. */
  readonly programmes: readonly (Named & {
    readonly language: string | null;
    readonly start: number | null;
    readonly end: number | null;
    readonly contents: readonly string[];
  })[];
  readonly contents: readonly (Named & {
    readonly language: string | null;
    /** 0 no dialogue, 1 dialogue, 2 mixed. */
    readonly dialogue: number | null;
    readonly objects: readonly string[];
  })[];
  readonly objects: readonly ObjectSummary[];
  readonly tracks: readonly TrackSummary[];
  readonly findings: readonly Finding[];
}

const named = ({ id, name }: { id: string; name?: string | undefined }): Named => ({ id, name: name ?? null });
const seconds = (time: Time | undefined) => (time ? toSeconds(time) : null);

function formatSummary({ container, format, frameCount, chunks }: WaveFile): FormatSummary {
  const ids = [...new Set(chunks.map(({ id }) => id))];
  const duration = frameCount / format.sampleRate;
  const { sampleFormat, sampleRate, channelCount, channelMask = 0 } = format;
  return { container, sampleFormat, sampleRate, channelCount, channelMask, frameCount, duration, chunks: ids };
}

function metadataSummary({ xml: wholeXml, flow, document, frame, channelsFrom }: Metadata): Summary["metadata"] {
  const carrier = flow?.carrier;
  const xml = carrier?.kind === "xml" ? carrier : wholeXml;
  const track = carrier?.kind === "bursts" ? carrier.data.track : null;
  const withoutXml = channelsFrom === "option" ? "input-layout" : (channelsFrom ?? "chna");
  const { id = null, type = null, start = null, duration = null } = frame ?? {};
  return {
    source: !xml ? (carrier?.kind ?? withoutXml) : !xml.chunk ? "xml" : xml.chunk.id === "axml" ? "axml" : "bxml",
    admVersion: document.version ?? null,
    serialFrame: frame ? { id, type, start, duration } : null,
    serialFlow: flow ? { frames: flow.frameCount, lost: flow.lostFrames, track } : null,
  };
}

function objectSummary(object: AudioObject, index: DocumentIndex, trackOf: ReadonlyMap<string, number>): ObjectSummary {
  return {
    ...named(object),
    types: [...new Set(object.packIds.flatMap((id) => index.packs.find(id)?.type ?? []))],
    start: seconds(object.start),
    duration: seconds(object.duration),
    packs: object.packIds,
    tracks: object.trackUids.map((uid) => (uid === SILENT_TRACK_UID ? 0 : (trackOf.get(uid) ?? null))),
    objects: object.objectIds,
    complementaryObjects: object.complementaryIds,
  };
}

function trackSummaries(index: DocumentIndex, chna: Metadata["chna"]): TrackSummary[] {
  const resolver = new TrackResolver(index, chna, Infinity);
  const summaries = chna.map(({ track, uid, packId }) => {
    let channelId = "";
    faultOf(() => {
      channelId = resolver.resolve(uid, "chna").channelId;
    });
    const found = index.channels.find(channelId);
    const channel = found ? { ...named(found), type: found.type, blockCount: found.blocks.length } : null;
    return { track, uid, pack: packId ?? index.trackUids.find(uid)?.packId ?? null, channel };
  });
  return summaries.sort((a, b) => a.track - b.track);
}

export interface SummaryOptions extends ReadOptions {
  /** For timecode, in place of the master's own. */
  readonly frameRate?: FrameRate | number | undefined;
}

/** Describes a master, a plain WAVE file or bare XML, as far as it can be read. Its faults are among the findings. */
export async function summarise(source: ByteSource, given: SummaryOptions = {}): Promise<Summary> {
  const { frameRate, ...options } = { ...given };
  const { file, metadata, dolby = null, findings } = await inspect(source, options);
  const { document = emptyDocument(), chna = [] } = metadata ?? {};
  const index = new DocumentIndex(document);
  const trackOf = new Map(chna.map(({ uid, track }) => [uid, track]));
  const programmes = document.programmes.toSorted((a, b) => (a.id < b.id ? -1 : 1));
  const placed =
    file && summariseTimecode(file, await readBext(source, file), programmes[0], frameRateOf(dolby, frameRate));
  return {
    format: file ? formatSummary(file) : null,
    metadata: metadata ? metadataSummary(metadata) : null,
    dolby,
    ...(placed ?? { timecode: null, bext: null }),
    programmes: programmes.map((programme) => ({
      ...named(programme),
      language: programme.language ?? null,
      start: seconds(programme.start),
      end: seconds(programme.end),
      contents: programme.contentIds,
    })),
    contents: document.contents.map((content) => ({
      ...named(content),
      language: content.language ?? null,
      dialogue: content.dialogue?.value ?? null,
      objects: content.objectIds,
    })),
    objects: document.objects.map((object) => objectSummary(object, index, trackOf)),
    tracks: trackSummaries(index, chna),
    // A plain WAVE file is no faulty file.
    findings: findings
      .map(headerAsMissingAdm("warning"))
      .map((finding) =>
        file && ["adm-missing", "xml-not-adm"].includes(finding.code) ? { ...finding, severity: "warning" } : finding,
      ),
  };
}
