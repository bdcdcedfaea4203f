// Decides where a chunk really ends and the next begins, when its size, its pad or what follows it is wrong.
import type { Problem } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { readAscii } from "./bytes.js";
import type { SourceWindow } from "./chunk-headers.js";
import { chunkLikelihood, findNextChunk, isUsualId, isVitalChunk, LOOK_BACK_BYTES, skipZeros } from "./chunk-search.js";

export interface StatedChunk {
  readonly id: string;
  /** Of the body. */
  readonly offset: number;
  /** `undefined` where the header defers to a ds64 chunk that does not give it. */
  readonly size: number | undefined;
}

interface Bounds {
  readonly size: number;
  readonly next: number;
}

const REMEDY = "Run periphon repair to write a clean file.";
/** Four characters of text, read as a size, give at least this. */
const TEXT_AS_SIZE = 0x09000000;
/** Fewer stray bytes than this after the audio are more likely rubbish. */
const LEAST_STRAY_AUDIO_BYTES = 1024;
/** What tagging tools append to a file without making a chunk of it. */
const TAG_OR_TEXT = /^\0?(ID3|TAG|APETAGEX|[\t-\r -~]{32})/;

export class ChunkBounds {
  /** As the fmt chunk states it, once that has been met. */
  frameBytes = 0;
  /** Whether the file's own size is already known to be off. */
  #unfinished = false;
  #hasAudio = false;

  constructor(
    private readonly window: SourceWindow,
    private readonly log: FindingLog,
  ) {}

  /** Where the first chunk begins. */
  async first(offset: number): Promise<number> {
    if (await this.#begins(offset)) return offset;
    return (await this.#pastZeros(offset)) ?? this.#skip(offset, await this.#search(offset));
  }

  async of(chunk: StatedChunk): Promise<Bounds> {
    const { id, offset, size } = chunk;
    this.#hasAudio ||= id === "data";
    const fileSize = this.window.source.size;
    if (size === undefined || offset + size > fileSize) return this.#bySearch(chunk);
    if (id === "data" && size === 0 && (await chunkLikelihood(this.window, offset)) < 2) return this.#bySearch(chunk);
    const end = offset + size;
    // A RIFF file that grew past 4 GiB keeps only the low 32 bits of its size.
    for (let wrapped = size + 2 ** 32; id === "data" && offset + wrapped <= fileSize; wrapped += 2 ** 32) {
      const next = Math.min(offset + wrapped + (size % 2), fileSize);
      if ((await chunkLikelihood(this.window, next)) >= 2) return this.#resized(chunk, next, wrapped);
    }
    const padded = size % 2 === 0 ? end : await this.#afterPad(id, end);
    const next = (await this.#begins(padded)) ? padded : await this.#pastZeros(padded);
    if (next !== undefined) return { size, next };
    const found = await this.#search(Math.max(offset, end - LOOK_BACK_BYTES));
    // XML says itself where it ends, so it may safely take in what follows.
    if (found < end || id === "axml") return this.#resized(chunk, found);
    if (id === "data" && (await this.#isMoreAudio(size, end, found))) return this.#resized(chunk, found);
    return { size, next: this.#skip(end, found, id) };
  }

  /** A recorder that updates its header now and then leaves a size that is too small when it stops early. */
  async #isMoreAudio(size: number, end: number, next: number): Promise<boolean> {
    const { frameBytes } = this;
    if (!frameBytes || next - end < LEAST_STRAY_AUDIO_BYTES) return false;
    const whole = size + next - end;
    const mayBePadded = whole % 2 === 0 && (whole - 1) % frameBytes === 0;
    if (whole % frameBytes !== 0 && !mayBePadded) return false;
    return !TAG_OR_TEXT.test(readAscii(await this.window.from(end, 64), 0, 64));
  }

  checkFileSize(stated: number): void {
    const actual = this.window.source.size - 8;
    if (stated === actual || this.#unfinished) return;
    const message = `the header states ${stated} bytes but ${actual} follow; the file is read to its real end`;
    this.#report(4, { code: "riff-size-wrong", message });
  }

  /** The size in ds64 wins over one that is written in the data chunk's own header. */
  noteUnmarkedSize(offset: number, written: number, large: number): void {
    const message = `the data chunk states ${written} bytes but ds64 states ${large}, which is used`;
    this.#report(offset - 8, { code: "data-size-unmarked", message });
  }

  #report(position: number, problem: Problem): void {
    this.log.repair({ element: `byte ${position}`, remedy: REMEDY, ...problem });
  }

  #search(from: number): Promise<number> {
    return findNextChunk(this.window, from, this.#hasAudio);
  }

  /** Whether a chunk, perhaps a cut-off one, or the end of the file is at this position. */
  async #begins(position: number): Promise<boolean> {
    const left = this.window.source.size - position;
    const header = await this.window.header(position);
    if (!header) return left <= 0;
    const { id, size } = header;
    return size <= left - 8 || isVitalChunk(id) || (isUsualId(id) && size < TEXT_AS_SIZE);
  }

  async #afterPad(id: string, end: number): Promise<number> {
    const [pad, afterPad] = await this.window.from(end, 2);
    if (pad === 0) return end + 1;
    const [without, withPad] = [await chunkLikelihood(this.window, end), await chunkLikelihood(this.window, end + 1)];
    if (without === 0 && withPad === 0 && afterPad !== 0) return end;
    const missing = without > withPad;
    const message = `the pad byte after the ${id.trim()} chunk is ${missing ? "missing" : "not zero"}`;
    this.#report(end, { code: "chunk-pad", message });
    return missing ? end : end + 1;
  }

  async #pastZeros(from: number): Promise<number | undefined> {
    const next = await skipZeros(this.window, from);
    return next > from && (await this.#begins(next)) ? this.#skip(from, next) : undefined;
  }

  #skip(from: number, next: number, after?: string): number {
    if (next === from) return next;
    const doubt = after === "data" ? "; if they are audio, the data chunk's size is too small" : "";
    const message = `${next - from} bytes belong to no chunk and are skipped${doubt}`;
    this.#report(from, { code: "bytes-between-chunks", message });
    return next;
  }

  #resized({ id, offset, size: stated }: StatedChunk, next: number, size = next - offset): Bounds {
    const message = `the ${id.trim()} chunk states ${stated} bytes but holds ${size}`;
    this.#report(offset - 8, { code: "chunk-size-wrong", message });
    return { size, next };
  }

  async #bySearch(chunk: StatedChunk): Promise<Bounds> {
    const { id, offset, size: stated } = chunk;
    const next = await this.#search(offset);
    const size = next - offset;
    if (stated && next < this.window.source.size) return this.#resized(chunk, next);
    this.#unfinished = true;
    const name = `the ${id.trim()} chunk`;
    this.#report(
      offset - 8,
      stated
        ? {
            code: "chunk-cut-short",
            message: `${name} is cut short: it states ${stated} bytes but the file ends after ${size}`,
            remedy: "Check that the copy or export finished.",
          }
        : { code: "chunk-size-unset", message: `the size of ${name} was never filled in; it holds ${size} bytes` },
    );
    return { size, next };
  }
}
