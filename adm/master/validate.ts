// Reads a master or a bare XML file as far as it can be read, and lists everything that is wrong with it.

import { type Finding, PeriphonError, UsageError } from "../../findings/finding.js";
import { FindingLog } from "../../findings/log.js";
import { checkOptions } from "../../settings/option.js";
import type { ByteSource } from "../bw64/bytes.js";
import { type DolbySettings, readDolbySettings } from "../bw64/dbmd.js";
import { readWaveFile, type WaveFile } from "../bw64/wave-file.js";
import { isFrameFolder } from "../serial/loose-frames.js";
import { withoutChna } from "../validate/audio-agreement.js";
import { checkStructure } from "../validate/structure.js";
import { xmlHeadOf } from "./master.js";
import { type Metadata, readBareXml, readMetadata } from "./metadata.js";
import { type ProfileOptions, READ_OPTIONS, type ReadOptions, splitProfile } from "./options.js";
import { isPartialFrame } from "./serial-frame.js";

export interface Inspection {
  /** Absent for bare XML, and where the container cannot be read. */
  readonly file: WaveFile | undefined;
  readonly metadata: Metadata | undefined;
  readonly dolby: DolbySettings | undefined;
  /** Errors first, then repairs, then warnings. */
  readonly findings: Finding[];
}

export interface Validation {
  /** Whether there is no error. */
  readonly valid: boolean;
  readonly findings: readonly Finding[];
}

const SEVERITIES = ["error", "repair", "warning"];

const sorted = (findings: readonly Finding[]) =>
  findings.toSorted((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));

/** For the commands that are asked about the ADM itself. */
export const headerAsMissingAdm =
  (severity: Finding["severity"]) =>
  (finding: Finding): Finding =>
    finding.code === "channels-from-header" ? { ...finding, code: "adm-missing", severity } : finding;

function checkFrame({ frame }: Metadata, log: FindingLog): void {
  if (!frame || !isPartialFrame(frame)) return;
  log.warn({
    code: "frame-partial",
    element: frame.id,
    message: "the frame builds on others, so its references are not checked",
    remedy: "Validate a frame of the type full or header.",
  });
}

/** Throws only for wrong usage and for a read that fails; every fault of the file itself is a finding. */
export async function inspect(source: ByteSource, given: ReadOptions): Promise<Inspection> {
  const log = new FindingLog({ collectErrors: true });
  const options = checkOptions(READ_OPTIONS, given, log);
  let file: WaveFile | undefined;
  let metadata: Metadata | undefined;
  let dolby: DolbySettings | undefined;
  try {
    if ((await xmlHeadOf(source)) === undefined && !isFrameFolder(source)) file = await readWaveFile(source, log);
    else if (options.adm || options.inputLayout !== undefined || options.inputOrder) {
      const message = "the input is XML, so there is no audio for other metadata to describe";
      throw new UsageError({ code: "metadata-given-twice", message, remedy: "Give a WAVE file as the input." });
    }
    dolby = file && (await readDolbySettings(source, file, log));
    if (file?.frameCount === 0)
      log.error({
        code: "no-audio",
        message: "the file holds no audio frames",
        remedy: "Check that the export finished.",
      });
    metadata = await (file ? readMetadata(source, file, options, log) : readBareXml(source, options, log));
    checkFrame(metadata, log);
    // Serial ADM lists its tracks itself.
    const hasTracks = file || metadata.frame || metadata.flow;
    if (!isPartialFrame(metadata.frame))
      checkStructure(
        hasTracks ? metadata : withoutChna(metadata, log),
        file && { ...file, dataTracks: metadata.dataTracks },
        log,
      );
  } catch (error) {
    if (!(error instanceof PeriphonError) || error instanceof UsageError || error.code === "read-failed") throw error;
    log.error(error);
  }
  const findings = sorted(
    log.findings.map(
      (finding): Finding =>
        options.strict && finding.severity === "repair" ? { ...finding, severity: "error" } : finding,
    ),
  );
  return { file, metadata, dolby, findings };
}

/** All findings of a master, or of ADM XML on its own. */
export async function validate(source: ByteSource, given: ReadOptions & ProfileOptions = {}): Promise<Validation> {
  const { profile, options } = splitProfile(given);
  const { file, metadata, findings: own } = await inspect(source, options);
  const breaches =
    profile && metadata
      ? await (await import("./profile.js")).profileFindings({ file, metadata, findings: own }, profile)
      : [];
  // The header is enough for a render, but a file that has lost its ADM is no valid master.
  const findings = sorted([...own.map(headerAsMissingAdm("error")), ...breaches]);
  return { valid: findings.every(({ severity }) => severity !== "error"), findings };
}
