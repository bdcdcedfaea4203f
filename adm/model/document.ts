// Schemas of the elements of an ADM document (ITU-R BS.2076). References are IDs.
import * as z from "zod/mini";
import type { Problem } from "../../findings/finding.js";
import { type BlockTable, packBlocks } from "./block-table.js";
import * as blocks from "./blocks.js";
import { FORMAT_TYPES } from "./ids.js";
import * as value from "./values.js";
import type { XmlElement } from "./xml-element.js";

const { id, listOf, optionalText, optionalNumber, optionalInteger, optionalFlag, optionalTime, extra } = value;
const named = { id, name: optionalText, extra };
const optionalId = z.optional(id);

export const loudnessSchema = z.object({
  loudnessMethod: optionalText,
  loudnessRecType: optionalText,
  loudnessCorrectionType: optionalText,
  integratedLoudness: optionalNumber,
  loudnessRange: optionalNumber,
  maxTruePeak: optionalNumber,
  maxMomentary: optionalNumber,
  maxShortTerm: optionalNumber,
  dialogueLoudness: optionalNumber,
  extra,
});

const screenCoordinates = z.object({ ...value.coordinates.shape, extra });

export const programmeSchema = z.object({
  ...named,
  language: optionalText,
  start: optionalTime,
  end: optionalTime,
  contentIds: listOf(id),
  loudness: listOf(loudnessSchema),
  referenceScreen: z.optional(
    z.object({
      aspectRatio: optionalNumber,
      centre: z.optional(screenCoordinates),
      width: z.optional(screenCoordinates),
      extra,
    }),
  ),
  alternativeValueSetIds: listOf(id),
});

export const contentSchema = z.object({
  ...named,
  language: optionalText,
  objectIds: listOf(id),
  loudness: listOf(loudnessSchema),
  /** 0 no dialogue, 1 dialogue, 2 mixed. */
  dialogue: z.optional(
    z.object({
      value: z.int(),
      nonDialogueContentKind: optionalInteger,
      dialogueContentKind: optionalInteger,
      mixedContentKind: optionalInteger,
      extra,
    }),
  ),
  alternativeValueSetIds: listOf(id),
});

const objectValues = {
  gain: optionalNumber,
  mute: optionalFlag,
  positionOffset: z.optional(value.coordinates),
  headLocked: optionalFlag,
};

export const objectSchema = z.object({
  ...named,
  ...objectValues,
  start: optionalTime,
  duration: optionalTime,
  dialogue: optionalInteger,
  importance: optionalInteger,
  packIds: listOf(id),
  objectIds: listOf(id),
  complementaryIds: listOf(id),
  trackUids: listOf(id),
  alternativeValueSets: listOf(z.object({ id, ...objectValues, extra })),
});

export const packSchema = z.object({
  ...named,
  type: z.enum(FORMAT_TYPES),
  importance: optionalInteger,
  channelIds: listOf(id),
  packIds: listOf(id),
  /** Metres that a distance of 1 stands for. */
  absoluteDistance: optionalNumber,
  normalization: value.normalization,
  nfcRefDist: optionalNumber,
  screenRef: optionalFlag,
  inputPackId: optionalId,
  outputPackId: optionalId,
  encodePackIds: listOf(id),
  decodePackIds: listOf(id),
});

const withCartesianFlag = (block: blocks.ObjectsBlock) =>
  "X" in block.position ? { ...block, cartesian: true } : block;

const channel = { ...named, lowPass: optionalNumber, highPass: optionalNumber };
const blockTable = z.union([
  z.pipe(
    z.array(blocks.objectsBlockSchema),
    z.transform((list: blocks.ObjectsBlock[]) => packBlocks(list.map(withCartesianFlag))),
  ),
  z.custom<BlockTable>((table) => typeof table === "object" && table !== null && "rows" in table),
]);

export const channelSchema = z.discriminatedUnion("type", [
  z.object({ ...channel, type: z.literal("Objects"), blocks: blockTable }),
  z.object({ ...channel, type: z.literal("DirectSpeakers"), blocks: listOf(blocks.directSpeakersBlockSchema) }),
  z.object({ ...channel, type: z.literal("HOA"), blocks: listOf(blocks.hoaBlockSchema) }),
  z.object({ ...channel, type: z.literal("Matrix"), blocks: listOf(blocks.matrixBlockSchema) }),
  z.object({ ...channel, type: z.literal("Binaural"), blocks: listOf(blocks.binauralBlockSchema) }),
]);

const coding = { formatLabel: optionalText, formatDefinition: optionalText };

export const streamSchema = z.object({
  ...named,
  ...coding,
  channelId: optionalId,
  packId: optionalId,
  trackFormatIds: listOf(id),
});

export const trackFormatSchema = z.object({ ...named, ...coding, streamId: optionalId });

export const trackUidSchema = z.object({
  id,
  sampleRate: optionalInteger,
  bitDepth: optionalInteger,
  trackFormatId: optionalId,
  channelId: optionalId,
  packId: optionalId,
  extra,
});

export const documentSchema = z.object({
  /** Such as ITU-R_BS.2076-2. */
  version: optionalText,
  programmes: listOf(programmeSchema),
  contents: listOf(contentSchema),
  objects: listOf(objectSchema),
  packs: listOf(packSchema),
  channels: listOf(channelSchema),
  streams: listOf(streamSchema),
  trackFormats: listOf(trackFormatSchema),
  trackUids: listOf(trackUidSchema),
  extra,
  /** The XML around audioFormatExtended, which stands in it as an empty element. */
  envelope: z.optional(z.custom<XmlElement>()),
  /** By ID, what is wrong with the elements that could not be read whole. Selection refuses to play those. */
  faults: z.optional(z.custom<ReadonlyMap<string, Problem>>()),
});

export type Programme = z.output<typeof programmeSchema>;
export type Content = z.output<typeof contentSchema>;
export type AudioObject = z.output<typeof objectSchema>;
export type Pack = z.output<typeof packSchema>;
export type Channel = z.output<typeof channelSchema>;
export type Stream = z.output<typeof streamSchema>;
export type TrackFormat = z.output<typeof trackFormatSchema>;
export type TrackUid = z.output<typeof trackUidSchema>;
export type AdmDocument = z.output<typeof documentSchema>;
/** A document as it is built: lists and defaults may be left out, and times may be plain seconds. */
export type AdmDocumentInput = z.input<typeof documentSchema>;

/** The n of ITU-R_BS.2076-n; 0 where the document does not say. */
export const revisionOf = ({ version = "" }: AdmDocument): number => Number(/2076-(\d+)/.exec(version)?.[1] ?? 0);

/** The azimuthRange of a divergence that gives none, before BS.2076-2 made it 0. */
export const FIRST_AZIMUTH_RANGE = 45;

const LFE_LIMIT_HERTZ = 200;

/** Whether the channel's frequency limits mark it as an LFE. */
export const isLowFrequencyOnly = ({ lowPass = Infinity, highPass }: Channel): boolean =>
  lowPass <= LFE_LIMIT_HERTZ && highPass === undefined;

export function emptyDocument(): AdmDocument {
  return {
    programmes: [],
    contents: [],
    objects: [],
    packs: [],
    channels: [],
    streams: [],
    trackFormats: [],
    trackUids: [],
  };
}
