// Checks of what JavaScript callers pass, where the types cannot stop them. Options have their own, in option.ts.
import { invalidOption } from "../findings/finding.js";

/** `needs` is a whole sentence, such as "bytesSource needs a Uint8Array". */
export function requireArgument(isRight: boolean, needs: string, given: unknown): void {
  if (isRight) return;
  throw invalidOption(needs, given instanceof Promise ? "It was given a promise: await that first." : undefined);
}

/** Unlike `instanceof`, this holds for the arrays of another realm, such as a frame of a page. */
export const isBytes = (value: unknown): boolean =>
  ArrayBuffer.isView(value) && "BYTES_PER_ELEMENT" in value && value.BYTES_PER_ELEMENT === 1;

/** Whether it is a list of `count` typed arrays of one length. */
export const isBlock = (channels: readonly Float32Array[], count: number): boolean =>
  Array.isArray(channels) &&
  channels.length === count &&
  channels.every((channel: Float32Array) => ArrayBuffer.isView(channel) && channel.length === channels[0]?.length);
