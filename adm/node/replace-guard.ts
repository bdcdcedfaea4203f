// A glob or a slip of the hand can put a master where an output is expected.
import { statSync } from "node:fs";
import { PeriphonError, UsageError } from "../../findings/finding.js";
import { FindingLog } from "../../findings/log.js";
import { onOff } from "../../settings/kinds.js";
import { option } from "../../settings/option.js";
import type { ByteSource } from "../bw64/bytes.js";
import { readWaveFile } from "../bw64/wave-file.js";
import { type FileKind, kindOfFile } from "../master/file-kind.js";
import { refuseToOverwrite } from "./atomic-output.js";
import { withSource } from "./file-source.js";
import { withFile } from "./system-error.js";

export const REPLACE_OPTIONS = {
  force: option(onOff, {
    group: "Output",
    flag: "--force",
    help: "let an output replace an ADM master, or a report replace audio",
  }),
};

function refusal(path: string, message: string): UsageError {
  const remedy = "Choose another name, or add --force (force: true in a job file or the library) to replace it.";
  return new UsageError({ code: "output-protected", element: path, message, remedy });
}

async function kindAt(path: string): Promise<FileKind | undefined> {
  if (!withFile("write", path, () => statSync(path, { throwIfNoEntry: false }))?.isFile()) return undefined;
  return withSource(path, kindOfFile).catch((error: unknown) => {
    if (!(error instanceof PeriphonError)) throw error;
    throw refusal(path, `the output would replace a file that may be a master: ${error.message}`);
  });
}

/** For a render. */
export async function refuseToReplaceMaster(path: string): Promise<void> {
  if ((await kindAt(path)) !== "master") return;
  throw refusal(path, "the output would replace an ADM file that is not a periphon render");
}

/** For a page, a picture or any other report. */
export async function refuseToReplaceAudio(path: string): Promise<void> {
  const kind = await kindAt(path);
  if (kind === undefined || kind === "text") return;
  throw refusal(path, `the report would replace ${kind === "master" ? "an ADM file" : "audio or other binary data"}`);
}

/** For a report that is written by itself. `force` does not extend to the inputs. */
export async function guardReport(path: string, inputs: readonly string[], force = false): Promise<void> {
  refuseToOverwrite(path, inputs);
  if (!force) await refuseToReplaceAudio(path);
}

async function shapeOf(source: ByteSource): Promise<string> {
  const { format, frameCount } = await readWaveFile(source, new FindingLog());
  return `${format.channelCount} × ${format.sampleFormat} at ${format.sampleRate} Hz, ${frameCount} frames`;
}

/** For a rewritten master, which may replace an earlier copy of itself. */
export async function refuseToReplaceOtherMaster(path: string, input: ByteSource): Promise<void> {
  if ((await kindAt(path)) !== "master") return;
  const own = await shapeOf(input);
  const other = await withSource(path, shapeOf).catch((error: unknown) => {
    if (!(error instanceof PeriphonError)) throw error;
    return "no audio that can be read";
  });
  if (other !== own) throw refusal(path, `the output would replace another master: it has ${other}, not ${own}`);
}
