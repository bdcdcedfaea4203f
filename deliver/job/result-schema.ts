// The result of a render, as `--json` prints it. Import only types from here: a render does not need zod for it.
import * as z from "zod/mini";
import { CLAUSE_NAMES, TARGET_NAMES, VERDICTS } from "../loudness/targets.js";

const described = <Schema extends z.ZodMiniType>(schema: Schema, description: string) =>
  schema.check(z.describe(description));
const level = (description: string) => described(z.nullable(z.number()), description);

const finding = z.object({
  severity: z.enum(["error", "repair", "warning"]),
  code: z.string(),
  element: z.optional(z.string()),
  message: z.string(),
  remedy: z.optional(z.string()),
  count: z.int(),
});

const loudness = z.object({
  integrated: level("LUFS"),
  range: level("LU"),
  truePeak: level("dBTP"),
  maxMomentary: level("LUFS"),
  maxShortTerm: level("LUFS"),
});

const limiter = z.object({
  ceiling: described(z.number(), "dBTP"),
  maxReductionDb: z.number(),
  maxReductionAt: level("Seconds into the output; null if it never acted"),
  times: described(z.int(), "How often the gain left 0 dB"),
  seconds: described(z.number(), "How long it was under 0 dB in all"),
  secondsOverOneDb: described(z.number(), "How long the reduction was over 1 dB"),
});

const clause = z.object({
  clause: z.enum(CLAUSE_NAMES),
  measured: level("LUFS, or dBTP for truePeak"),
  min: z.nullable(z.number()),
  max: z.nullable(z.number()),
  verdict: z.enum(VERDICTS),
  note: described(z.nullable(z.string()), "Why there is no verdict, or no figure"),
});

const target = z.object({
  name: z.enum(TARGET_NAMES),
  modified: described(z.boolean(), "Some figure is not the specification's"),
  verdict: described(z.enum(VERDICTS), "none if no clause fails, but the loudness has no verdict"),
  clauses: z.array(clause),
});

const output = z.object({
  path: described(z.string(), "- for a stream"),
  layout: z.string(),
  method: z.enum(["ambisonic", "bs2127"]),
  stem: z.nullable(z.string()),
  format: z.enum(["s16", "s24", "s32", "f32"]),
  sampleRate: z.int(),
  frames: z.int(),
  gainDb: level("The output gain, or the gain that normalising chose"),
  channels: described(
    z.array(z.nullable(z.string())),
    "The label of each channel of the file; null where a layout file leaves a gap",
  ),
  peaks: described(
    z.array(z.nullable(z.number())),
    "Each channel's sample peak before clipping, in dBFS; null in silence",
  ),
  clippedSamples: described(z.int(), "In all channels together"),
  clippedChannels: z.array(z.string()),
  loudness: described(z.nullable(loudness), "null unless metered; for a split mono file, that of its whole mix"),
  fileLoudness: z.optional(described(loudness, "Only for a metered split mono file: its own figures")),
  limiter: z.optional(described(limiter, "Only if limited: what the limiter did to the layout's whole mix")),
  target: z.optional(described(target, "Only with a target: the verdict on the layout's whole mix")),
});

export const renderResultSchema = z.object({
  version: z.literal(1),
  input: z.string(),
  outputs: z.array(output),
  warnings: described(z.array(finding), "Repairs and warnings"),
  limitsMissed: described(z.array(finding), "Limits that were asked for and missed; any gives exit code 3"),
});

export type RenderResult = z.output<typeof renderResultSchema>;
export type OutputReport = z.output<typeof output>;
