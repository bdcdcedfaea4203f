import * as z from "zod/mini";
import { invalidOption } from "../../findings/finding.js";
import { CHANNEL_ORDERS, ORDER_SYNONYMS } from "../../layouts/channel-order.js";
import type { Layout } from "../../layouts/layout.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { OUTPUT_FORMATS } from "../../render/dsp/pcm-encoder.js";
import { CONTENT_OPTIONS } from "../../render/scene/content.js";
import { type Routing, routingOf } from "../../render/scene/output-stage.js";
import { checkSceneSettings, layoutOrName, SCENE_OPTIONS } from "../../render/scene/settings.js";
import { choice, listOf, onOff, readSeconds, seconds } from "../../settings/kinds.js";
import { type Options, option, required } from "../../settings/option.js";
import { checkLevelOptions, LEVEL_OPTIONS } from "./level-options.js";
import { stemGroups } from "./stem-groups.js";
import { STRETCH_OPTIONS } from "./stretch.js";

export const STEM_MODES = ["content", "kind"] as const;
export type StemMode = (typeof STEM_MODES)[number];

const layouts = { schema: z.union([layoutOrName.schema, listOf(layoutOrName).schema]) };
const tail = {
  schema: z.union([z.boolean(), seconds(0, 3600).schema], "must be seconds from 0 to 3600"),
  read: (typed: unknown) => typed === "auto" || readSeconds(onOff.read(typed)),
};
const integerNames = (bits: number) => [`int${bits}`, `i${bits}`, `s${bits}le`, `pcm_s${bits}le`, `${bits}-bit int`];
const depthNames = (bits: number) => [`${bits}`, `${bits}-bit`, `${bits} bits`, `pcm${bits}`, ...integerNames(bits)];
/** A bare 32 is refused, since it could be integer or float. */
const sampleFormat = choice(OUTPUT_FORMATS, {
  s16: depthNames(16),
  s24: depthNames(24),
  s32: ["pcm32", ...integerNames(32)],
  f32: ["float", "flt", "float32", "32f", "32 float", "32-bit float", "f32le", "pcm_f32le"],
});
const largeTag = {
  schema: z.enum(["BW64", "RF64"]),
  read: (typed: unknown) => (onOff.read(typed) === true ? "RF64" : onOff.read(typed) === false ? "BW64" : typed),
};

/** What to deliver from a master. */
export const DELIVERY_OPTIONS = {
  layout: required(layouts, { group: "Target", help: "a layout or its name, or a list of them to render in one pass" }),
  ...SCENE_OPTIONS,
  ...CONTENT_OPTIONS,
  ...STRETCH_OPTIONS,
  tail: option(tail, {
    group: "Content",
    flag: "--tail [seconds]",
    help: "run on past the input; with no time, until the room has died away, or for 0.25 s",
  }),
  format: option(sampleFormat, {
    group: "Output",
    flag: "--format <format>",
    aliases: ["sample-format", "bit-depth"],
    help: "the sample format",
    default: "the input's",
  }),
  channelOrder: option(choice(CHANNEL_ORDERS, ORDER_SYNONYMS), {
    group: "Output",
    flag: "--channel-order <order>",
    help: "the order of the channels",
    default: "bs2051",
  }),
  stems: option(choice(STEM_MODES, { content: ["contents"], kind: ["kinds", "dme"] }), {
    group: "Output",
    flag: "--stems <by>",
    help: "write stems in place of the mix, with {stem} in the name",
  }),
  stemGroups: option(stemGroups, {
    group: "Output",
    flag: "--stem <name=patterns>",
    help: "write a stem of the contents and objects whose names match, as me=Music,FX*",
  }),
  withMix: option(onOff, { group: "Output", flag: "--with-mix", help: "with stems, write the mix too" }),
  split: option(onOff, { group: "Output", flag: "--split", help: "write mono files, with {channel} in the name" }),
  dither: option(onOff, { group: "Output", flag: "--dither", help: "add triangular dither to integer output" }),
  largeTag: option(largeTag, { group: "Output", flag: "--rf64", help: "tag a file past 4 GiB as RF64, not BW64" }),
  failOnOverload: option(onOff, {
    group: "Level",
    flag: "-c, --fail-on-overload",
    help: "exit with 3 if the output clips",
  }),
  loudness: option(onOff, { group: "Level", flag: "--loudness", help: "meter loudness and true peak, and fill bext" }),
  ...LEVEL_OPTIONS,
};

export interface DeliveryOptions extends Options<typeof DELIVERY_OPTIONS> {}

export const wantsStems = ({ stems, stemGroups = {} }: Pick<DeliveryOptions, "stems" | "stemGroups">): boolean =>
  stems !== undefined || Object.keys(stemGroups).length > 0;

export interface NamedLayout {
  readonly layout: Layout;
  /** As the user gave it, for file names. */
  readonly label: string;
  readonly routing: Routing;
}

/** Refuses options that do not go together, and returns the layouts. */
export function checkDeliveryOptions(options: DeliveryOptions): NamedLayout[] {
  checkLevelOptions(options);
  if (options.withMix && !wantsStems(options)) throw invalidOption("the mix can be added only to stems");
  const all = [options.layout].flat();
  if (all.length === 0) throw invalidOption("no layout is given", "Name one, such as 5.1.");
  return all.map((given) => {
    const layout = typeof given === "string" ? getLayout(given) : given;
    checkSceneSettings(options, layout);
    return {
      layout,
      label: typeof given === "string" ? given : given.name,
      routing: routingOf(layout, options.channelOrder),
    };
  });
}
