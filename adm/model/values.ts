// Schemas of the values that several ADM elements share.
import * as z from "zod/mini";
import { canonicalId } from "./ids.js";
import { fromSeconds, type Time } from "./time.js";
import type { XmlElement } from "./xml-element.js";

export const id = z.pipe(z.string().check(z.minLength(1)), z.transform(canonicalId));
export const optionalText = z.optional(z.string());
export const optionalNumber = z.optional(z.number());
export const optionalInteger = z.optional(z.int());
export const optionalFlag = z.optional(z.boolean());
export const listOf = <Schema extends z.ZodMiniType>(schema: Schema) => z._default(z.array(schema), () => []);
export const numberOr = (fallback: number) => z._default(z.number(), fallback);

const exactTime = z.object({ numerator: z.int().check(z.nonnegative()), denominator: z.int().check(z.positive()) });

/** A document that is being built may give seconds as a plain number. */
export const optionalTime = z.optional(
  z.pipe(
    z.union([exactTime, z.number().check(z.nonnegative())]),
    z.transform((time): Time => (typeof time === "number" ? fromSeconds(time) : time)),
  ),
);

/** Attributes and children that the model does not interpret, kept so that writing loses nothing. */
export interface Extra {
  attributes: Record<string, string>;
  children: XmlElement[];
  /** The same of children that hold just one value. `key` tells such a child from its siblings. */
  leaves?: (XmlElement & { key: string })[];
}

export const extra = z.optional(z.custom<Extra>());

export const polarPosition = z.object({ azimuth: z.number(), elevation: z.number(), distance: numberOr(1) });
export const cartesianPosition = z.object({ X: z.number(), Y: z.number(), Z: numberOr(0) });
export const position = z.union([polarPosition, cartesianPosition]);
export type Position = z.output<typeof position>;

/** A value for any of the coordinates: an offset, or one end of a range. */
export const coordinates = z.object({
  azimuth: optionalNumber,
  elevation: optionalNumber,
  distance: optionalNumber,
  X: optionalNumber,
  Y: optionalNumber,
  Z: optionalNumber,
});
export type Coordinates = z.output<typeof coordinates>;

export const screenEdgeLock = z.object({
  horizontal: z.optional(z.enum(["left", "right"])),
  vertical: z.optional(z.enum(["top", "bottom"])),
});
export type ScreenEdgeLock = z.output<typeof screenEdgeLock>;

export const normalization = z.optional(z.enum(["SN3D", "N3D", "FuMa"]));
