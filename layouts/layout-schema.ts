// Version 1 of the layout file format, a superset of the EBU ADM Renderer's speakers file.
import * as z from "zod/mini";
import { flag, numberFromText, numeric } from "../settings/schema.js";
import { plainMinus } from "../settings/text.js";
import { wrapAzimuth } from "./geometry.js";
import { isLabel, plainLabel } from "./labels.js";
import type { Screen } from "./screen.js";

const MAX_OUTPUTS = 1024;
/** 60 dB: past any trim, and far from overflow. */
const MAX_GAIN = 1000;

/** The plain BS.2051 label that typed text stands for, such as M-030 for "m−30"; any other name is only trimmed. */
function tidyName(typed: string): string {
  const bare = plainLabel(
    plainMinus(typed)
      .toLowerCase()
      .replace(/[\s\u200b‘’“”]/g, ""),
  );
  const label = plainLabel(bare.toUpperCase())
    .replace(/(?<=[+-])\d{1,2}$/, (digits) => digits.padStart(3, "0"))
    .replace(/-(000|180)$/, "+$1");
  return isLabel(label) ? label : typed.trim();
}

function angle(...checks: z.core.$ZodCheck<number>[]) {
  const withoutUnit = (value: unknown) =>
    numberFromText(typeof value === "string" ? value.replace(/[°º]$/, "") : value);
  return z.pipe(z.transform(withoutUnit), z.number().check(...checks));
}

function polarPosition() {
  return z.pipe(
    z.strictObject({
      az: angle(z.gte(-360), z.lte(360)),
      el: angle(z.gte(-90), z.lte(90)),
      r: z.optional(numeric(z.gte(0))),
    }),
    z.transform(({ az, el, r = 1 }) => ({
      azimuth: Math.abs(az) > 180 ? wrapAzimuth(az) : az,
      elevation: el,
      distance: r,
    })),
  );
}

function speakerSchema() {
  const name = z.pipe(
    z.transform((value: unknown) => (Number.isInteger(value) ? String(value) : value)),
    z.pipe(z.string().check(z.trim(), z.minLength(1), z.maxLength(64)), z.transform(tidyName)),
  );
  const names = z.pipe(
    z.transform((value: unknown) => (Array.isArray(value) ? value : [value])),
    z.array(name),
  );
  const whole = z.refine<number>(Number.isInteger, "must be a whole number");
  return z
    .strictObject({
      channel: z.optional(numeric(whole, z.gte(0), z.lt(MAX_OUTPUTS))),
      names: z.optional(names),
      name: z.optional(name),
      position: z.optional(polarPosition()),
      gain_linear: z.optional(numeric(z.gte(-MAX_GAIN), z.lte(MAX_GAIN))),
      lfe: z.optional(flag()),
    })
    .check(z.refine((speaker) => !(speaker.name && speaker.names), "has both name and names"));
}

function withPlainType(screen: unknown): unknown {
  if (typeof screen !== "object" || !screen || !("type" in screen) || typeof screen.type !== "string") return screen;
  const type = screen.type.trim().toLowerCase();
  return { ...screen, type: type === "cartesian" ? "cart" : type };
}

function screenSchema() {
  const aspectRatio = numeric(z.gt(0));
  const polar = z.strictObject({
    type: z.literal("polar"),
    aspectRatio,
    centrePosition: polarPosition(),
    widthAzimuth: angle(z.gt(0), z.lt(180)),
  });
  const cartesian = z.strictObject({
    type: z.literal("cart"),
    aspectRatio,
    centrePosition: z.strictObject({ X: numeric(), Y: numeric(), Z: numeric() }),
    widthX: numeric(z.gt(0)),
  });
  const error = (issue: z.core.$ZodRawIssue) => (issue.code === "invalid_union" ? "must be polar or cart" : undefined);
  return z.pipe(
    z.pipe(z.transform(withPlainType), z.discriminatedUnion("type", [polar, cartesian], { error })),
    z.transform((screen): Screen => {
      const { aspectRatio } = screen;
      if (screen.type === "polar") {
        return { type: "polar", aspectRatio, centre: screen.centrePosition, widthAzimuth: screen.widthAzimuth };
      }
      const { X, Y, Z } = screen.centrePosition;
      return { type: "cartesian", aspectRatio, centre: [X, Y, Z], widthX: screen.widthX };
    }),
  );
}

export function layoutFileSchema() {
  return z.strictObject({
    version: z.optional(z.pipe(z.transform(numberFromText), z.literal(1))),
    speakers: z.optional(z.array(speakerSchema()).check(z.minLength(1), z.maxLength(MAX_OUTPUTS))),
    screen: z.optional(z.nullable(screenSchema())),
  });
}

export type SpeakerEntry = z.output<ReturnType<typeof speakerSchema>>;
