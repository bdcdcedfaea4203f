// Validation, description, repair and packing, by path.
import type { Finding } from "../../findings/finding.js";
import { checkOptions, type Options } from "../../settings/option.js";
import type { ByteSink, ByteSource } from "../bw64/bytes.js";
import { otherFormatProblem } from "../bw64/other-extensions.js";
import type { ProfileOptions, ReadOptions } from "../master/options.js";
import { packMaster, repairMaster } from "../master/rewrite.js";
import { type Summary, summarise } from "../master/summary.js";
import { type Validation, validate } from "../master/validate.js";
import { refuseToOverwrite, writeAtomically } from "./atomic-output.js";
import { type FileSource, withSource } from "./file-source.js";
import { metadataPaths, withFileOrFrames } from "./frame-folder.js";
import { watchInputs } from "./input-watch.js";
import { removeAbandoned } from "./partial-files.js";
import { type ReadFileOptions, withReadOptions } from "./read-master-file.js";
import { REPLACE_OPTIONS, refuseToReplaceOtherMaster } from "./replace-guard.js";

export interface RewriteFileOptions extends ReadFileOptions, ProfileOptions, Options<typeof REPLACE_OPTIONS> {}

function withInput<Result>(
  path: string,
  options: ReadFileOptions,
  task: (source: ByteSource, options: ReadOptions) => Promise<Result>,
): Promise<Result> {
  return withFileOrFrames(path, (source) => withReadOptions(options, (opened) => task(source, opened)));
}

async function rewriteFile(
  rewrite: (source: ByteSource, sink: ByteSink, options: ReadOptions) => Promise<Finding[]>,
  input: string,
  output: string,
  given: RewriteFileOptions,
): Promise<Finding[]> {
  const { force } = checkOptions(REPLACE_OPTIONS, given);
  const { force: _, ...options } = { ...given };
  const inputs = options.adm ? [input, ...metadataPaths(options.adm)] : [input];
  async function write(source: FileSource, opened: ReadOptions): Promise<Finding[]> {
    const requireUnchanged = watchInputs(source, options.adm);
    refuseToOverwrite(output, inputs);
    if (!force) await refuseToReplaceOtherMaster(output, source);
    removeAbandoned([output]);
    const findings = await writeAtomically(output, inputs, async (sink) => {
      const found = await rewrite(source, sink, opened);
      requireUnchanged();
      return found;
    });
    const misnamed = otherFormatProblem(output, "Name it .wav: other formats cannot hold ADM.");
    return misnamed ? [...findings, { ...misnamed, severity: "warning", count: 1 }] : findings;
  }
  return withSource(input, (source) => withReadOptions(options, (opened) => write(source, opened)));
}

/** All findings of a master, an ADM XML file or a folder of frames. */
export function validateFile(path: string, options: ReadFileOptions & ProfileOptions = {}): Promise<Validation> {
  return withInput(path, options, validate);
}

/** What a master, a plain WAVE file, an ADM XML file or a folder of frames holds. */
export function summariseFile(path: string, options: ReadFileOptions = {}): Promise<Summary> {
  return withInput(path, options, summarise);
}

/** Writes a clean copy, whole or not at all, and returns what was repaired. */
export function repairFile(
  input: string,
  output: string,
  options: Omit<RewriteFileOptions, "strict"> = {},
): Promise<Finding[]> {
  return rewriteFile(repairMaster, input, output, options);
}

/** Writes the audio with the metadata of `options.adm` or `options.inputLayout`, whole or not at all. */
export function packFile(audio: string, output: string, options: RewriteFileOptions): Promise<Finding[]> {
  return rewriteFile(packMaster, audio, output, options);
}
