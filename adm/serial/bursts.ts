// The frames that a PCM track carries as bursts (SMPTE ST 2116).
import type { FindingLog } from "../../findings/log.js";
import { readAudio } from "../bw64/audio-data.js";
import { frameBytes, SAMPLE_BYTES } from "../bw64/audio-format.js";
import { type ByteSource, viewOf } from "../bw64/bytes.js";
import type { DataTrack } from "../bw64/data-tracks.js";
import { dataTypeOf, EXTENDED_TYPE, SERIAL_ADM_TYPE, SYNC_WORDS, WORD_READERS } from "../bw64/data-words.js";
import type { WaveFile } from "../bw64/wave-file.js";
import { type CarriedFrame, frameDamaged, isGzip, unsupported } from "./carrier.js";

const [SYNC] = SYNC_WORDS;
/** Bits of the third word. */
const [ERROR, HAS_ASSEMBLY, HAS_FORMAT, STREAM_SHIFT] = [1 << 15, 1 << 17, 1 << 18, 21];
/** Sync, type and length; the length counts the bits that follow them. */
const PREAMBLE_WORDS = 4;
const TYPE_WORDS = 2;
const GZIP_FORMAT = 0x100;
const READ_BYTES = 1 << 20;
const ONE_TRACK = "Send each frame whole, as one burst of 24-bit words on one track; or give the frames with --adm.";

/** One track's words, a stretch at a time. The array is reused. */
async function* wordsOf(source: ByteSource, file: WaveFile, track: number): AsyncGenerator<Int32Array> {
  const { format, frameCount } = file;
  const [frame, read] = [frameBytes(format), WORD_READERS[format.sampleFormat]];
  const first = (track - 1) * SAMPLE_BYTES[format.sampleFormat];
  const words = new Int32Array(Math.ceil(READ_BYTES / frame));
  const bytes = new Uint8Array(words.length * frame);
  const view = viewOf(bytes);
  const pick = (count: number) => {
    for (let index = 0; index < count; index++) words[index] = read(view, first + index * frame);
    return words.subarray(0, count);
  };
  for (let done = 0; done < frameCount; done += words.length) {
    const count = Math.min(words.length, frameCount - done);
    await readAudio(source, file, bytes.subarray(0, count * frame), done * frame);
    yield pick(count);
  }
}

interface Burst {
  readonly sample: number;
  /** From the first sync word on. Fewer than its length says if the next burst, or the end of the file, cuts it. */
  readonly words: Int32Array;
}

const lengthInWords = (words: Int32Array) => PREAMBLE_WORDS + Math.ceil((words[3] ?? 0) / 24);

/** Cuts words into bursts. Sync words always start a new one, so that a wrong length costs only its own frame. */
class BurstCutter {
  /** As long as the 24-bit length can say. */
  readonly #words = new Int32Array(PREAMBLE_WORDS + Math.ceil(2 ** 24 / 24));
  #held = 0;
  #wanted = 0;
  #start = 0;
  #sample = 0;
  #previous = 0;

  cut(words: Int32Array): Burst[] {
    const bursts: Burst[] = [];
    for (let index = 0; index < words.length; index++) {
      const word = words[index] ?? 0;
      if (word === SYNC.second && this.#previous === SYNC.first) {
        if (this.#wanted > 0) bursts.push(this.#take(this.#held - 1));
        [this.#start, this.#held, this.#wanted] = [this.#sample + index - 1, 2, Infinity];
      } else if (this.#wanted > 0) {
        this.#words[this.#held++] = word;
        if (this.#held === PREAMBLE_WORDS) this.#wanted = lengthInWords(this.#words);
        if (this.#held >= this.#wanted) bursts.push(this.#take(this.#held));
      }
      this.#previous = word;
    }
    this.#sample += words.length;
    return bursts;
  }

  finish(): Burst[] {
    return this.#wanted > 0 ? [this.#take(this.#held)] : [];
  }

  #take(count: number): Burst {
    this.#wanted = 0;
    return { sample: this.#start, words: this.#words.slice(0, count) };
  }
}

async function* burstsOf(source: ByteSource, file: WaveFile, track: number): AsyncGenerator<Burst> {
  const cutter = new BurstCutter();
  for await (const words of wordsOf(source, file, track)) yield* cutter.cut(words);
  yield* cutter.finish();
}

/** Three bytes a word, the high one first. */
function payloadOf(words: Int32Array, firstWord: number): Uint8Array<ArrayBuffer> {
  const length = Math.ceil((words[3] ?? 0) / 8) - 3 * (firstWord - PREAMBLE_WORDS);
  const bytes = new Uint8Array(Math.max(0, length));
  for (let index = 0, word = firstWord; index < length; index += 3, word++) {
    const value = words[word] ?? 0;
    bytes[index] = value >> 16;
    bytes[index + 1] = value >> 8;
    bytes[index + 2] = value;
  }
  return bytes;
}

function contentOf({ words }: Burst, place: string): CarriedFrame["content"] {
  const info = words[2] ?? 0;
  if (words.length < lengthInWords(words)) return frameDamaged("its burst is cut short", place);
  if (info & ERROR) return frameDamaged("its burst is flagged as faulty", place);
  const first = PREAMBLE_WORDS + TYPE_WORDS;
  const extras = [...words.subarray(first, first + (info & HAS_ASSEMBLY ? 1 : 0) + (info & HAS_FORMAT ? 1 : 0))];
  const payload = payloadOf(words, first + extras.length);
  // Equipment differs on which of the two words comes first, so the payload shows which is the format.
  if (extras.length === 2 && extras[0] === (isGzip(payload) ? GZIP_FORMAT : 0)) extras.reverse();
  const assembly = info & HAS_ASSEMBLY ? (extras[0] ?? 0) : 0;
  const format = info & HAS_FORMAT ? ((extras.at(-1) ?? 0) >> 8) & 15 : 0;
  if ((assembly >> 10) & 63) return unsupported("Serial ADM frames are spread over several tracks", place, ONE_TRACK);
  if ((assembly >> 8) & 3) return unsupported("Serial ADM frames are spread over several bursts", place, ONE_TRACK);
  if (format > 1) return unsupported(`Serial ADM is coded in format ${format}`, place, "Send it as UTF-8 or gzip.");
  return payload;
}

export async function* burstFrames(
  source: ByteSource,
  file: WaveFile,
  { track, bits, paired }: DataTrack,
  log: FindingLog,
): AsyncGenerator<CarriedFrame> {
  if (bits !== SYNC.bits) throw unsupported(`Serial ADM comes in ${bits}-bit words`, `track ${track}`, ONE_TRACK);
  if (paired) throw unsupported("bursts of Serial ADM alternate over a pair of tracks", `track ${track}`, ONE_TRACK);
  let stream: number | undefined;
  for await (const burst of burstsOf(source, file, track)) {
    const [, , info = 0, , extendedType = SERIAL_ADM_TYPE] = burst.words;
    if (dataTypeOf(info) !== EXTENDED_TYPE || extendedType !== SERIAL_ADM_TYPE) continue;
    const place = `track ${track}, sample ${burst.sample}`;
    stream ??= info >> STREAM_SHIFT;
    if (stream === info >> STREAM_SHIFT)
      yield { content: contentOf(burst, place), place, position: burst.sample / file.format.sampleRate };
    else {
      const message = `the track carries several streams of Serial ADM; only stream ${stream} is read`;
      log.warn({ code: "documents-ignored", element: place, message, remedy: "Give another's frames with --adm." });
    }
  }
}
