// A master's bytes, from a dropped file or from the server, read ahead in a few pages.
import { blobSource } from "../../adm/bw64/blob-source.js";
import { type ByteSource, readBytes } from "../../adm/bw64/bytes.js";
import { type Master, readMaster } from "../../adm/master/master.js";
import { framesSource } from "../../adm/serial/loose-frames.js";
import { PeriphonError } from "../../findings/finding.js";
import type { Origin, OutsideAdm, Resource } from "./messages.js";

const PAGE_BYTES = 2 << 20;
const PAGES_AHEAD = 3;
const PAGES_KEPT = 8;

type ReadRange = (offset: number, length: number) => Promise<Uint8Array>;

function fromServer(url: string): ReadRange {
  return async (offset, length) => {
    const headers = { range: `bytes=${offset}-${offset + length - 1}` };
    const response = await fetch(url, { headers, cache: "no-store" }).catch(() => undefined);
    const bytes = response?.status === 206 ? await response.arrayBuffer().catch(() => undefined) : undefined;
    if (bytes?.byteLength === length) return new Uint8Array(bytes);
    throw new PeriphonError({
      code: "read-failed",
      message:
        response?.status === 409
          ? "the file has changed since it was opened"
          : "the file cannot be fetched, so periphon view may have been stopped",
      remedy: "Start periphon view again.",
    });
  };
}

/** Every read in a browser is a round trip, so reads are large, and those that come next are already under way. */
export function readAhead(size: number, readRange: ReadRange, pageBytes = PAGE_BYTES): ByteSource {
  const pages = new Map<number, Promise<Uint8Array>>();

  function pageAt(index: number): Promise<Uint8Array> {
    let page = pages.get(index);
    if (!page) {
      page = readRange(index * pageBytes, Math.min(pageBytes, size - index * pageBytes));
      page.catch(() => pages.delete(index));
    }
    // A map keeps its order, so the first key is the page that was used longest ago.
    pages.delete(index);
    pages.set(index, page);
    for (const oldest of pages.keys()) if (pages.size > PAGES_KEPT) pages.delete(oldest);
    return page;
  }

  return {
    size,
    async read(target, offset) {
      for (let done = 0; done < target.length; ) {
        const index = Math.floor((offset + done) / pageBytes);
        const inSequence = pages.has(index - 1);
        const page = pageAt(index);
        const last = inSequence ? Math.min(index + PAGES_AHEAD, Math.ceil(size / pageBytes) - 1) : index;
        for (let next = index + 1; next <= last; next++) pageAt(next);
        const from = offset + done - index * pageBytes;
        const part = (await page).subarray(from, from + target.length - done);
        if (part.length === 0) throw new RangeError(`Byte ${offset + done} lies past the end of the source`);
        target.set(part, done);
        done += part.length;
      }
    },
  };
}

function sourceOf(resource: Resource): ByteSource {
  if ("url" in resource) return readAhead(resource.size, fromServer(resource.url));
  const source = blobSource(resource);
  return readAhead(resource.size, (offset, length) => readBytes(source, offset, length));
}

function admSource({ bytes, frames }: OutsideAdm): ByteSource {
  const whole = sourceOf(bytes);
  if (!frames) return whole;
  let end = 0;
  return framesSource(
    frames.map(({ name, size }) => {
      const start = end;
      end += size;
      return { name, source: { size, read: (target, offset) => whole.read(target, start + offset) } };
    }),
  );
}

export interface OpenMaster {
  readonly source: ByteSource;
  readonly master: Master;
}

export async function openMaster({ audio, adm, options }: Origin): Promise<OpenMaster> {
  const source = sourceOf(audio);
  return { source, master: await readMaster(source, { ...options, adm: adm && admSource(adm) }) };
}
