import { isBytes, requireArgument } from "../../settings/arguments.js";

/** Random access to a file, wherever it lives. */
export interface ByteSource {
  readonly size: number;
  /** Fills `target` from `offset`. The range always lies within `size`. */
  read(target: Uint8Array, offset: number): void | Promise<void>;
}

/** Takes the bytes of a file. `bytes` may be reused once the write has finished. */
export interface ByteSink {
  write(bytes: Uint8Array, offset: number): void | Promise<void>;
}

export function bytesSource(bytes: Uint8Array): ByteSource {
  requireArgument(isBytes(bytes), "bytesSource needs a Uint8Array, such as new Uint8Array(arrayBuffer)", bytes);
  return { size: bytes.length, read: (target, offset) => target.set(bytes.subarray(offset, offset + target.length)) };
}

/** Reads up to `length` bytes; fewer at the end of the source. */
export async function readBytes(source: ByteSource, offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = new Uint8Array(Math.max(0, Math.min(length, source.size - offset)));
  if (bytes.length > 0) await source.read(bytes, offset);
  return bytes;
}

/** Decoded, a larger piece would land in V8's large-object space, whose fresh pages cost more than the parsing. */
const PIECE_BYTES = 1 << 16;

/** A range of the source, piece by piece. */
export async function* readPieces(
  source: ByteSource,
  offset: number,
  length: number,
): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  for (let done = 0; done < length; done += PIECE_BYTES) {
    yield await readBytes(source, offset + done, Math.min(PIECE_BYTES, length - done));
  }
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export const readAscii = (bytes: Uint8Array, offset: number, length: number): string =>
  Reflect.apply(String.fromCharCode, undefined, bytes.subarray(offset, offset + length));

export function writeAscii(bytes: Uint8Array, offset: number, text: string): void {
  for (let i = 0; i < text.length; i++) bytes[offset + i] = text.charCodeAt(i);
}

export function concatenate(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}
