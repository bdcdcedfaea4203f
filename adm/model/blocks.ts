// Schemas of audioBlockFormat, by type. Ranges are not checked here: the repairs wrap and clamp them.
import * as z from "zod/mini";
import * as value from "./values.js";

const { optionalNumber, optionalFlag, optionalText, numberOr, listOf, extra } = value;

const common = {
  id: z.optional(value.id),
  rtime: value.optionalTime,
  duration: value.optionalTime,
  /** Linear. */
  gain: numberOr(1),
  importance: value.optionalInteger,
  headLocked: optionalFlag,
  extra,
};

/** Either the Cartesian or the polar bounds are set. */
export const zoneSchema = z.object({
  label: optionalText,
  minX: optionalNumber,
  maxX: optionalNumber,
  minY: optionalNumber,
  maxY: optionalNumber,
  minZ: optionalNumber,
  maxZ: optionalNumber,
  minAzimuth: optionalNumber,
  maxAzimuth: optionalNumber,
  minElevation: optionalNumber,
  maxElevation: optionalNumber,
  extra,
});

export const objectsBlockSchema = z.object({
  ...common,
  position: value.position,
  screenEdgeLock: z.optional(value.screenEdgeLock),
  /** The flag as written; the position's coordinates decide the system. */
  cartesian: optionalFlag,
  width: numberOr(0),
  height: numberOr(0),
  depth: numberOr(0),
  diffuse: numberOr(0),
  channelLock: z.optional(z.object({ value: z.boolean(), maxDistance: optionalNumber, extra })),
  objectDivergence: z.optional(
    z.object({ value: z.number(), azimuthRange: optionalNumber, positionRange: optionalNumber, extra }),
  ),
  jumpPosition: z.optional(z.object({ value: z.boolean(), interpolationLength: optionalNumber, extra })),
  screenRef: optionalFlag,
  zoneExclusion: z.optional(z.object({ zones: listOf(zoneSchema), extra })),
});

export const directSpeakersBlockSchema = z.object({
  ...common,
  speakerLabels: listOf(z.string()),
  position: z.optional(value.position),
  minimum: z.optional(value.coordinates),
  maximum: z.optional(value.coordinates),
  screenEdgeLock: z.optional(value.screenEdgeLock),
  cartesian: optionalFlag,
});

export const hoaBlockSchema = z.object({
  ...common,
  order: value.optionalInteger,
  degree: value.optionalInteger,
  normalization: value.normalization,
  nfcRefDist: optionalNumber,
  screenRef: optionalFlag,
  equation: optionalText,
});

export const coefficientSchema = z.object({
  inputChannelId: value.id,
  gain: numberOr(1),
  /** Milliseconds. */
  delay: optionalNumber,
  phase: optionalNumber,
  gainVar: optionalText,
  delayVar: optionalText,
  phaseVar: optionalText,
  extra,
});

export const matrixBlockSchema = z.object({
  ...common,
  outputChannelId: z.optional(value.id),
  matrix: z.optional(z.object({ coefficients: listOf(coefficientSchema), extra })),
});

export const binauralBlockSchema = z.object(common);

export type Zone = z.output<typeof zoneSchema>;
export type ObjectsBlock = z.output<typeof objectsBlockSchema>;
export type DirectSpeakersBlock = z.output<typeof directSpeakersBlockSchema>;
export type HoaBlock = z.output<typeof hoaBlockSchema>;
export type MatrixBlock = z.output<typeof matrixBlockSchema>;
/** What blocks of every type have. */
export type Block = z.output<typeof binauralBlockSchema>;
