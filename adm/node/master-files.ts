// Validation, description, repair and packing, by path.
import type { Finding } from "../../findings/finding.js";
import type { ByteSink, ByteSource } from "../bw64/bytes.js";
import type { ReadOptions } from "../master/options.js";
import { packMaster, repairMaster } from "../master/rewrite.js";
import { type Summary, summarise } from "../master/summary.js";
import { type Validation, validate } from "../master/validate.js";
import { writeAtomically } from "./atomic-output.js";
import { withSource } from "./file-source.js";
import { type ReadFileOptions, withReadOptions } from "./read-master-file.js";

function withInput<Result>(
  path: string,
  options: ReadFileOptions,
  task: (source: ByteSource, options: ReadOptions) => Promise<Result>,
): Promise<Result> {
  return withSource(path, (source) => withReadOptions(options, (opened) => task(source, opened)));
}

function rewriteFile(
  rewrite: (source: ByteSource, sink: ByteSink, options: ReadOptions) => Promise<Finding[]>,
  input: string,
  output: string,
  options: ReadFileOptions,
): Promise<Finding[]> {
  const inputs = options?.adm ? [input, options.adm] : [input];
  return withInput(input, options, (source, opened) =>
    writeAtomically(output, inputs, (sink) => rewrite(source, sink, opened)),
  );
}

/** All findings of a master, or of an ADM XML file. */
export function validateFile(path: string, options: ReadFileOptions = {}): Promise<Validation> {
  return withInput(path, options, validate);
}

/** What a master, a plain WAVE file or an ADM XML file holds. */
export function summariseFile(path: string, options: ReadFileOptions = {}): Promise<Summary> {
  return withInput(path, options, summarise);
}

/** Writes a clean copy, whole or not at all, and returns what was repaired. */
export function repairFile(
  input: string,
  output: string,
  options: Omit<ReadFileOptions, "strict"> = {},
): Promise<Finding[]> {
  return rewriteFile(repairMaster, input, output, options);
}

/** Writes the audio with the metadata of `options.adm` or `options.inputLayout`, whole or not at all. */
export function packFile(audio: string, output: string, options: ReadFileOptions): Promise<Finding[]> {
  return rewriteFile(packMaster, audio, output, options);
}
