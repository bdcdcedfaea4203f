// The options that say how items become gains.
import * as z from "zod/mini";
import { invalidOption } from "../../findings/finding.js";
import { isNamed, type Layout } from "../../layouts/layout.js";
import { between, choice, decibels, readNumbers, seconds, tested, text } from "../../settings/kinds.js";
import { type Options, option, required } from "../../settings/option.js";
import { isRecord } from "../../settings/schema.js";
import type { Head } from "../binaural/head.js";
import { isHead } from "../binaural/is-head.js";
import { CONVERSIONS } from "../bs2127/placement.js";
import { LONGEST_REVERB_TIME } from "../effects/shoebox.js";
import { WIDENINGS } from "../effects/widening-modes.js";
import { checkDecoderSpec, checkPannerSpec } from "../panners/create-panner.js";
import { requireLoudspeakers } from "../panners/default-panner.js";

export const METHODS = ["ambisonic", "bs2127"] as const;
export type MethodName = (typeof METHODS)[number];

const METHOD_SYNONYMS = { ambisonic: ["ambisonics", "default"], bs2127: ["2127", "ITU-R BS.2127", "itu", "ear"] };

export const layoutOrName = tested<string | Layout>(
  "a layout or its name",
  (value) => typeof value === "string" || (isRecord(value) && Array.isArray(value.channels)),
);

const angle = between(-3600, 3600).schema;
const rotation = {
  schema: z.object({ yaw: angle, pitch: angle, roll: angle }, "must be yaw, pitch and roll in degrees, such as 30,0,0"),
  read(typed: unknown) {
    const [yaw, pitch = 0, roll = 0, ...more] = readNumbers(typed, /,/);
    return isRecord(yaw) || more.length > 0 ? typed : { yaw, pitch, roll };
  },
};

const side = between(1, 200).schema;
const roomSize = {
  schema: z.readonly(z.tuple([side, side, side], "must give the room's three lengths in metres, such as 8x6x3")),
  read: (typed: unknown) => readNumbers(typed, /[x×]/i),
};

const group = "Method";

export const SCENE_OPTIONS = {
  method: option(choice(METHODS, METHOD_SYNONYMS), {
    group,
    flag: "--method <name>",
    help: "how objects are rendered",
    default: "ambisonic",
  }),
  downmix: option(choice(["direct", "loro", "room-balance", "pro-logic-iix", "master"]), {
    group,
    flag: "--downmix <mode>",
    help: "the Atmos downmix for 5.1, 5.1.2, 5.1.4 and stereo; master takes the file's",
  }),
  stereoDownmix: option(choice(["loro", "ltrt", "ltrt-pro-logic", "direct"]), {
    group,
    flag: "--stereo-downmix <mode>",
    help: "how stereo is made from that 5.1",
    default: "loro with --downmix",
  }),
  panner: option(text, { group, flag: "--panner <name>", help: "the point-source panner, as name:key=value,…" }),
  hoaDecoder: option(text, { group, flag: "--hoa-decoder <name>", help: "the decoder for HOA, as name:key=value,…" }),
  widening: option(choice(WIDENINGS), {
    group,
    flag: "--widening <name>",
    help: "how width and height are rendered",
    default: "order",
  }),
  rotate: option(rotation, {
    group,
    flag: "--rotate <yaw,pitch,roll>",
    help: "turn the whole scene, in degrees; positive yaw is to the left",
  }),
  room: z.optional(
    z.object({
      size: required(roomSize, { group, flag: "--room <WxDxH>", help: "put the objects in a shoebox room, in metres" }),
      reverbTime: option(seconds(0.05, LONGEST_REVERB_TIME), {
        group,
        flag: "--reverb-time <seconds>",
        help: "the room's reverberation time",
        default: "0.8",
      }),
      reflectionOrder: option(between(0, 6, true), {
        group,
        flag: "--reflection-order <n>",
        help: "the room's highest order of image sources",
        default: "2",
      }),
    }),
  ),
  conversion: option(choice(CONVERSIONS), {
    group,
    flag: "--apply-conversion <to>",
    help: "convert the position and sizes of Objects blocks first",
  }),
  head: option(tested<Head>("what loadSofa returns", isHead), {
    group: "Target",
    help: "the listener's head for binaural output, from loadSofa",
    default: "KEMAR",
  }),
  lfeGainDb: option(decibels(-Infinity, 20), {
    group: "Level",
    flag: "--lfe-gain <dB>",
    help: "add the LFE to both ears of binaural output, at this gain",
    default: "left out",
  }),
};

export interface SceneSettings extends Options<typeof SCENE_OPTIONS> {}

/** Refuses settings that do not go with each other, or with the layout. */
export function checkSceneSettings({ method, panner, hoaDecoder, widening }: SceneSettings, layout: Layout): void {
  if (method === "bs2127") {
    const remedy = "Leave it out, or use the method ambisonic.";
    if (panner !== undefined)
      throw invalidOption("the method bs2127 has its own panners, so no panner can be chosen", remedy);
    if (widening && widening !== "order")
      throw invalidOption("the method bs2127 has its own extent, so no widening can be chosen", remedy);
    if (!isNamed(layout)) {
      throw invalidOption(
        `the method bs2127 needs a named layout of loudspeakers, which ${layout.name} is not`,
        "Use the method ambisonic.",
      );
    }
  }
  if (panner !== undefined) checkPannerSpec(panner);
  if (hoaDecoder !== undefined) checkDecoderSpec(hoaDecoder);
  if (panner !== undefined || hoaDecoder !== undefined) requireLoudspeakers(layout);
}
