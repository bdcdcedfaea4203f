// A folder of Serial ADM frames, one to a file.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { PeriphonError } from "../../findings/finding.js";
import type { ByteSource } from "../bw64/bytes.js";
import { wholeSource } from "../bw64/xml-chunks.js";
import { FRAME_NAME, framesSource, startsWithFrame } from "../serial/loose-frames.js";
import { withSource } from "./file-source.js";
import { nextTurn } from "./next-turn.js";
import { withFile } from "./system-error.js";

const FILES_BETWEEN_PAUSES = 256;

/** The names of the frames in a folder; `undefined` if the path is not one that can be listed. */
function frameNamesIn(path: string): string[] | undefined {
  try {
    return readdirSync(path).filter((name) => FRAME_NAME.test(name));
  } catch {
    return undefined;
  }
}

/** The path of an XML file, or the paths of a folder and its frames: all that an output must not replace. */
export const metadataPaths = (path: string): string[] => [
  path,
  ...(frameNamesIn(path) ?? []).map((name) => join(path, name)),
];

/** Changes whenever a frame is added, removed, renamed or written to. `undefined` if the path is no folder. */
export function stampOfFrames(path: string): string | undefined {
  function stampOf(name: string): string {
    try {
      const { size, mtimeMs, ctimeMs } = statSync(join(path, name));
      return `${name} ${size} ${mtimeMs} ${ctimeMs}`;
    } catch {
      // The reader says why it cannot be read.
      return name;
    }
  }
  return frameNamesIn(path)?.sort().map(stampOf).join("/");
}

/** Each frame is open only while it is read. */
async function frameFolder(path: string, names: readonly string[]): Promise<ByteSource> {
  let reads = 0;
  const files = names.map((name) => {
    const file = join(path, name);
    async function read(target: Uint8Array, offset: number) {
      await withSource(file, async (source) => source.read(target, offset));
      if (++reads % FILES_BETWEEN_PAUSES === 0) await nextTurn();
    }
    return { name, source: { size: withFile("read", file, () => statSync(file).size), read } };
  });
  for (const { name, source } of files)
    if (/\.gz$/i.test(name) || (await startsWithFrame(wholeSource(source)))) return framesSource(files);
  const message = "cannot read it: it is a folder, and holds no frames of Serial ADM as .xml files";
  throw new PeriphonError({ code: "read-failed", element: path, message, remedy: "Give the path of a file." });
}

/** Opens a file, or a folder of frames, for the length of one task. */
export async function withFileOrFrames<Result>(path: string, task: (source: ByteSource) => Promise<Result>) {
  const names = frameNamesIn(path);
  return names ? task(await frameFolder(path, names)) : withSource(path, task);
}
