import type { FindingLog } from "../../findings/log.js";
import { filePath } from "../../settings/kinds.js";
import { checkOptions, type Options, option } from "../../settings/option.js";
import { type Master, readMaster, readMasterWithLog } from "../master/master.js";
import { READ_OPTIONS, type ReadOptions } from "../master/options.js";
import { type FileSource, withSource } from "./file-source.js";
import { withFileOrFrames } from "./frame-folder.js";

export const READ_FILE_OPTIONS = {
  ...READ_OPTIONS,
  adm: option(filePath, {
    group: "Input",
    flag: "--adm <file>",
    help: "take the metadata from this XML file, or folder of Serial ADM frames",
  }),
};

export interface ReadFileOptions extends Options<typeof READ_FILE_OPTIONS> {}

/** Keeps the XML file that the options name open for the length of one task. */
export function withReadOptions<Result>(
  options: ReadFileOptions,
  task: (options: ReadOptions) => Promise<Result>,
): Promise<Result> {
  const { adm: path } = checkOptions(READ_FILE_OPTIONS, options);
  if (path === undefined) return task({ ...options, adm: undefined });
  return withFileOrFrames(path, (adm) => task({ ...options, adm }));
}

/** For callers that keep the file open to read its audio. */
export function readOpenMaster(source: FileSource, options: ReadFileOptions, log: FindingLog): Promise<Master> {
  return withReadOptions(options, (opened) => readMasterWithLog(source, opened, log));
}

/** Reads the container and metadata of the master at a path. */
export async function readMasterFile(path: string, options: ReadFileOptions = {}): Promise<Master> {
  return withSource(path, (source) => withReadOptions(options, (opened) => readMaster(source, opened)));
}
