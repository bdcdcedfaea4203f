import { type Finding, PeriphonError, UsageError } from "../findings/finding.js";
import { FindingLog } from "../findings/log.js";
import { type ByteSource, readBytes, readPieces } from "./bw64/bytes.js";
import { type ChnaRow, decodeChna, LARGEST_CHNA_BYTES } from "./bw64/chna.js";
import { findChunk, readWaveFile, type WaveFile } from "./bw64/wave-file.js";
import { describeInputLayout } from "./input-layout.js";
import { type AdmDocument, emptyDocument } from "./model/document.js";
import { type RepairOptions, readRepairedDocument } from "./read-document.js";

/** A file's format and repaired metadata. The audio stays in the file. */
export interface Master extends WaveFile {
  readonly document: AdmDocument;
  readonly chna: readonly ChnaRow[];
  /** What was repaired, and any warnings. */
  readonly findings: readonly Finding[];
}

export interface ReadOptions extends RepairOptions {
  /** Refuse whatever would otherwise be repaired. */
  readonly strict?: boolean | undefined;
  /** ADM XML to use in place of the file's own. */
  readonly adm?: ByteSource | undefined;
  /** Takes the tracks as the channels of this layout, such as `5.1`, `mono` or `ambix`, whatever metadata there is. */
  readonly inputLayout?: string | undefined;
}

export async function readMasterWithLog(source: ByteSource, options: ReadOptions, log: FindingLog): Promise<Master> {
  const file = await readWaveFile(source, log);
  if (options.inputLayout !== undefined) {
    if (options.adm)
      throw new UsageError({
        code: "metadata-given-twice",
        message: "both ADM XML and an input layout are given",
        remedy: "Give one of them.",
      });
    return { ...file, ...describeInputLayout(options.inputLayout, file.format, log), findings: log.findings };
  }
  const [axml, chnaChunk] = [findChunk(file, "axml"), findChunk(file, "chna")];
  const chna = chnaChunk
    ? decodeChna(await readBytes(source, chnaChunk.offset, Math.min(chnaChunk.size, LARGEST_CHNA_BYTES)))
    : [];
  const { adm } = options;
  if (!adm && !axml && chna.length === 0) {
    throw new PeriphonError({
      code: "adm-missing",
      message: "the file has no ADM metadata: neither an axml nor a chna chunk",
      remedy: "Give it with --adm file.xml, or name the channels with --input-layout, such as --input-layout 5.1.",
    });
  }
  const document = adm
    ? await readRepairedDocument(() => readPieces(adm, 0, adm.size), options, log)
    : axml
      ? await readRepairedDocument(() => readPieces(source, axml.offset, axml.size), options, log)
      : emptyDocument();
  if (chna.length === 0)
    chna.push(...document.trackUids.map(({ id }) => ({ track: Number.parseInt(id.slice(4), 16), uid: id })));
  return { ...file, document, chna, findings: log.findings };
}

/** Reads a master's container and metadata. */
export function readMaster(source: ByteSource, options: ReadOptions = {}): Promise<Master> {
  return readMasterWithLog(source, options, new FindingLog({ strict: options.strict }));
}
