// The files behind the master that `periphon view` was given.
import { createReadStream, statSync } from "node:fs";
import { join } from "node:path";
import { withSource } from "../../adm/node/file-source.js";
import { withFileOrFrames } from "../../adm/node/frame-folder.js";
import type { ReadFileOptions } from "../../adm/node/read-master-file.js";
import { isFrameFolder } from "../../adm/serial/loose-frames.js";
import type { Origin } from "../engine/messages.js";

const BYTES_PER_READ = 1 << 20;

/** One file, or several that lie end to end. */
export class ServedFile {
  readonly size: number;
  readonly #parts: readonly { path: string; offset: number; size: number; stamp: string }[];

  constructor(files: readonly { path: string; size: number }[]) {
    let offset = 0;
    this.#parts = files.map(({ path, size }) => {
      offset += size;
      return { path, size, offset: offset - size, stamp: stampOf(path) };
    });
    this.size = offset;
  }

  /** The page holds the old file's metadata, which must not be played with a new export's audio. */
  hasChanged(start: number, end: number): boolean {
    return this.#within(start, end).some(({ path, stamp }) => stampOf(path) !== stamp);
  }

  async *read(start: number, end: number): AsyncGenerator<Uint8Array> {
    for (const { path, offset, size } of this.#within(start, end)) {
      const range = { start: Math.max(start - offset, 0), end: Math.min(end - offset, size) - 1 };
      yield* createReadStream(path, { ...range, highWaterMark: BYTES_PER_READ });
    }
  }

  #within(start: number, end: number) {
    return this.#parts.filter(({ offset, size }) => size > 0 && offset < end && offset + size > start);
  }
}

function stampOf(path: string): string {
  const status = statSync(path, { throwIfNoEntry: false });
  return `${status?.ino} ${status?.size} ${status?.mtimeMs}`;
}

export interface ServedMaster {
  readonly origin: Origin;
  /** By their names under the page's address. */
  readonly files: ReadonlyMap<string, ServedFile>;
}

/** Throws if the file cannot be read. */
const measure = (path: string) => withSource(path, async ({ size }) => ({ path, size }));

export async function servedMaster(path: string, { adm, ...options }: ReadFileOptions): Promise<ServedMaster> {
  const audio = new ServedFile([await measure(path)]);
  const files = new Map([["master", audio]]);
  const origin = { path, audio: { url: "master", size: audio.size }, options };
  if (adm === undefined) return { origin, files };
  const frames = await withFileOrFrames(adm, async (given) =>
    isFrameFolder(given) ? given.frames.map(({ name, source }) => ({ name, size: source.size })) : undefined,
  );
  const xml = new ServedFile(
    frames?.map(({ name, size }) => ({ path: join(adm, name), size })) ?? [await measure(adm)],
  );
  return {
    origin: { ...origin, adm: { path: adm, bytes: { url: "adm", size: xml.size }, frames } },
    files: files.set("adm", xml),
  };
}
