// Text as one byte a character, since bytes are read several times faster than the characters of a string.

/** Zeros after the text, so that a scanner may look this far ahead without a test. */
const PADDING = 32;

/** A stretch of ASCII to look for, in words of four characters and a rest. */
export interface Literal {
  readonly words: Int32Array;
  readonly rest: Uint8Array;
  readonly length: number;
}

export const isAscii = (text: string): boolean => !/[^\t-\x7f]/.test(text);

export function literalOf(text: string): Literal {
  const bytes = new TextEncoder().encode(text);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const words = Int32Array.from({ length: bytes.length >> 2 }, (_, word) => view.getInt32(4 * word, true));
  return { words, rest: bytes.subarray(4 * words.length), length: bytes.length };
}

export class AsciiText {
  text = "";
  /** Any other character is a zero, which XML cannot hold and so nothing matches. */
  bytes = new Uint8Array(PADDING);
  #view = new DataView(this.bytes.buffer);
  readonly #encoder = new TextEncoder();

  load(text: string): this {
    if (text === this.text) return this;
    this.text = text;
    if (this.bytes.length < text.length + PADDING) {
      this.bytes = new Uint8Array(2 * text.length + PADDING);
      this.#view = new DataView(this.bytes.buffer);
    }
    const { read, written } = this.#encoder.encodeInto(text, this.bytes);
    if (read !== written) this.#encoder.encodeInto(text.replace(/[\x80-\uffff]/g, "\0"), this.bytes);
    this.bytes.fill(0, text.length, text.length + PADDING);
    return this;
  }

  /** The position after `literal`, or −1 if it does not stand at `start`. */
  skip({ words, rest, length }: Literal, start: number): number {
    if (start + length > this.text.length) return -1;
    const view = this.#view;
    let position = start;
    for (let word = 0; word < words.length; word++, position += 4) {
      if (view.getInt32(position, true) !== words[word]) return -1;
    }
    for (let byte = 0; byte < rest.length; byte++, position++) if (this.bytes[position] !== rest[byte]) return -1;
    return position;
  }
}
