// Standard output and standard error. Node's stream classes take some 6 % of a short render's time to load, so they
// are loaded only when they are needed.
import { fstatSync, writeSync } from "node:fs";

const STDERR = 2;

let onOutputError: ((error: Error) => void) | undefined;
let output: NodeJS.WriteStream | undefined;
let errorStream: NodeJS.WriteStream | undefined;
let errorIsTerminal: boolean | undefined;

/** Call before the first use of `standardOutput`. */
export function handleOutputError(handler: (error: Error) => void): void {
  onOutputError = handler;
}

export function standardOutput(): NodeJS.WriteStream {
  output ??= process.stdout.on("error", (error) => onOutputError?.(error));
  return output;
}

function standardError(): NodeJS.WriteStream {
  errorStream ??= process.stderr.on("error", () => undefined);
  return errorStream;
}

export function standardErrorIsTerminal(): boolean {
  errorIsTerminal ??= fstatSync(STDERR).isCharacterDevice() && standardError().isTTY;
  return errorIsTerminal === true;
}

/** A message that cannot be delivered is dropped. */
export function writeStandardError(text: string): void {
  let bytes = Buffer.from(text);
  try {
    if (!standardErrorIsTerminal() && !errorStream) bytes = bytes.subarray(writeSync(STDERR, bytes));
  } catch {
    // The pipe is full or closed; the stream deals with both.
  }
  if (bytes.length > 0) standardError().write(bytes);
}
