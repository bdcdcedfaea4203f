import { FindingLog } from "../../findings/log.js";
import { type Master, type ReadOptions, readMasterWithLog } from "../master/master.js";
import { type FileSource, withSource } from "./file-source.js";

export interface ReadFileOptions extends Omit<ReadOptions, "adm"> {
  /** The path of an XML file to use in place of the master's own metadata. */
  readonly adm?: string | undefined;
}

/** Keeps the XML file that the options name open for the length of one task. */
export function withReadOptions<Result>(
  options: ReadFileOptions,
  task: (options: ReadOptions) => Promise<Result>,
): Promise<Result> {
  if (options.adm === undefined) return task({ ...options, adm: undefined });
  return withSource(options.adm, (adm) => task({ ...options, adm }));
}

/** For callers that keep the file open to read its audio. */
export function readOpenMaster(source: FileSource, options: ReadFileOptions, log: FindingLog): Promise<Master> {
  return withReadOptions(options, (opened) => readMasterWithLog(source, opened, log));
}

/** Reads the container and metadata of the master at a path. */
export function readMasterFile(path: string, options: ReadFileOptions = {}): Promise<Master> {
  return withSource(path, (source) => readOpenMaster(source, options, new FindingLog({ strict: options.strict })));
}
