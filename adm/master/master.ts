// Reads a master: its container, its metadata from whichever source, and its findings.
import { type Finding, PeriphonError } from "../../findings/finding.js";
import { FindingLog } from "../../findings/log.js";
import { checkOptions, checkValue } from "../../settings/option.js";
import { type ByteSource, readAscii, readBytes } from "../bw64/bytes.js";
import type { ChnaRow } from "../bw64/chna.js";
import { containerTagOf } from "../bw64/chunks.js";
import { type DataTrack, notAudio } from "../bw64/data-tracks.js";
import { type DolbySettings, readDolbySettings } from "../bw64/dbmd.js";
import { readWaveFile, type WaveFile } from "../bw64/wave-file.js";
import type { AdmDocument } from "../model/document.js";
import type { ChannelsFrom } from "./input-layout.js";
import { byteSource, READ_OPTIONS, type ReadOptions } from "./options.js";
import { frameWithoutAudio } from "./serial-frame.js";
import { readPlayableMetadata } from "./unplayed-faults.js";

/** A file's format and repaired metadata. The audio stays in the file. */
export interface Master extends WaveFile {
  readonly document: AdmDocument;
  readonly chna: readonly ChnaRow[];
  /** The settings in an Atmos master's `dbmd` chunk. */
  readonly dolby?: DolbySettings | undefined;
  /** What says what the channels are; absent where ADM does. */
  readonly channelsFrom?: ChannelsFrom | undefined;
  /** The tracks that hold SMPTE ST 337 data, which are never played. */
  readonly dataTracks?: readonly DataTrack[] | undefined;
  /** What was repaired, and any warnings. */
  readonly findings: readonly Finding[];
}

/** The start of a file that looks like XML and not like audio, with the zero bytes of UTF-16 taken out. */
export async function xmlHeadOf(source: ByteSource): Promise<string | undefined> {
  if (await containerTagOf(checkValue(byteSource.schema, source, "the source"))) return undefined;
  const head = readAscii(await readBytes(source, 0, 8192), 0, 8192).replaceAll("\0", "");
  return /^(ï»¿|ÿþ|þÿ)?\s*<[?!\w]|^[\t-\r -\xff]*<(\?xml|(\w+:)?(ebuCoreMain|audioFormatExtended))/.test(head)
    ? head
    : undefined;
}

/** For work that needs audio. */
export async function refuseBareXml(source: ByteSource): Promise<void> {
  const head = await xmlHeadOf(source);
  if (head === undefined) return;
  if (/<(\w+:)?frame(Header)?[\s>]/.test(head)) throw frameWithoutAudio();
  throw new PeriphonError({
    code: "not-wave",
    message: "the file is XML with no audio, not a WAVE file",
    remedy: "Give the audio as the input, and this file with --adm.",
  });
}

export async function readMasterWithLog(source: ByteSource, options: ReadOptions, log: FindingLog): Promise<Master> {
  await refuseBareXml(source);
  const file = await readWaveFile(source, log);
  let dataTracks: readonly DataTrack[] = [];
  const { document, chna, channelsFrom } = await readPlayableMetadata(source, file, options, log, (found) => {
    dataTracks = found;
  }).catch((error: unknown) => {
    // No name for the channels would make such a file playable.
    const hasNone = error instanceof PeriphonError && ["adm-missing", "xml-not-adm"].includes(error.code);
    throw hasNone && !options.adm && dataTracks[0] ? notAudio(dataTracks[0]) : error;
  });
  const dolby = await readDolbySettings(source, file, log);
  return { ...file, document, chna, channelsFrom, dataTracks, dolby, findings: log.findings };
}

/** Reads a master's container and metadata. */
export async function readMaster(source: ByteSource, options: ReadOptions = {}): Promise<Master> {
  const log = new FindingLog({ strict: options?.strict });
  return readMasterWithLog(source, checkOptions(READ_OPTIONS, options, log), log);
}
