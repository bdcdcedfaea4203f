import fc from "fast-check";
import { expect } from "vitest";
import { PeriphonError } from "../findings/finding.js";

export const between = (min, max) => fc.double({ min, max, noNaN: true });
export const directions = fc.record({ azimuth: between(-180, 180), elevation: between(-90, 90) });
export const near = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));
export const namesOf = (layout) => layout.channels.map(({ name }) => name);

/** The error of ours that `action` throws. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof PeriphonError) return error;
    throw error;
  }
  throw new Error("Nothing was refused");
}
