import { FindingLog } from "../../findings/log.js";
import { type Master, type ReadOptions, readMasterWithLog } from "../master.js";
import { type FileSource, withSource } from "./file-source.js";

export type ReadFileOptions = ReadOptions;

/** For callers that keep the file open to read its audio. */
export function readOpenMaster(source: FileSource, options: ReadFileOptions, log: FindingLog): Promise<Master> {
  return readMasterWithLog(source, options, log);
}

/** Reads the container and metadata of the master at a path. */
export function readMasterFile(path: string, options: ReadFileOptions = {}): Promise<Master> {
  return withSource(path, (source) => readOpenMaster(source, options, new FindingLog({ strict: options.strict })));
}
