// The result of a render, as `--json` prints it. Import only types from here: a render does not need zod for it.
import * as z from "zod/mini";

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
