import { CHANNEL_ORDERS, type ChannelOrder } from "../../layouts/channel-order.js";
import type { Layout } from "../../layouts/layout.js";
import { getLayout } from "../../layouts/named-layouts.js";
import { OUTPUT_FORMATS, type OutputFormat } from "../../render/dsp/pcm-encoder.js";
import { type ContentOptions, checkContentOptions, LARGEST_GAIN_DB } from "../../render/scene/content.js";
import { type Routing, routingOf } from "../../render/scene/output-stage.js";
import {
  checkChoice,
  checkRange,
  checkSceneSettings,
  invalidOption,
  type SceneSettings,
} from "../../render/scene/settings.js";

export const STEM_MODES = ["content", "kind"] as const;
export type StemMode = (typeof STEM_MODES)[number];

const LONGEST_SECONDS = 1e6;

/** What to deliver from a master. */
export interface DeliveryOptions extends SceneSettings, ContentOptions {
  /** A layout or its name, or several: all are rendered in one pass. */
  readonly layout: string | Layout | readonly (string | Layout)[];
  /** By default the input's. */
  readonly format?: OutputFormat | undefined;
  readonly channelOrder?: ChannelOrder | undefined;
  /** The tag of a file past 4 GiB. Default BW64. */
  readonly largeTag?: "BW64" | "RF64" | undefined;
  readonly dither?: boolean | undefined;
  readonly gainDb?: number | undefined;
  /** Writes stems in place of the mix: one for each audioContent, or for each kind of content. */
  readonly stems?: StemMode | undefined;
  /** With `stems`, writes the mix too, as the stem `mix`. */
  readonly withMix?: boolean | undefined;
  /** Writes a mono file for each channel. */
  readonly split?: boolean | undefined;
  /** Seconds from the start of the file. */
  readonly start?: number | undefined;
  readonly duration?: number | undefined;
  /** Seconds for which the output runs on past the input; `true` for as long as the reverberation takes. */
  readonly tail?: number | boolean | undefined;
  readonly loudness?: boolean | undefined;
  /** The integrated loudness, in LUFS, that each layout's mix is brought to. It takes a second pass. */
  readonly normalise?: number | undefined;
  /** In dBTP. An output above it is still written, and reported in `limitsMissed`. */
  readonly maxTruePeak?: number | undefined;
  /** Reports clipping in `limitsMissed`, and not only as a warning. */
  readonly failOnOverload?: boolean | undefined;
}

export interface NamedLayout {
  readonly layout: Layout;
  /** As the user gave it, for file names. */
  readonly label: string;
  readonly routing: Routing;
}

/** Checks whatever can be checked without the master, and returns the layouts. */
export function checkDeliveryOptions(options: DeliveryOptions): NamedLayout[] {
  checkContentOptions(options);
  checkChoice("the sample format", options.format, OUTPUT_FORMATS);
  checkChoice("the channel order", options.channelOrder, CHANNEL_ORDERS);
  checkChoice("the tag of large files", options.largeTag, ["BW64", "RF64"]);
  checkChoice("stems", options.stems, STEM_MODES);
  checkRange("the gain, in dB,", options.gainDb, -Infinity, LARGEST_GAIN_DB);
  checkRange("the start, in seconds,", options.start, 0, LONGEST_SECONDS);
  checkRange("the duration, in seconds,", options.duration, 1e-6, LONGEST_SECONDS);
  checkRange("the tail, in seconds,", typeof options.tail === "boolean" ? undefined : options.tail, 0, 3600);
  checkRange("the loudness to normalise to, in LUFS,", options.normalise, -70, 0);
  checkRange("the highest true peak, in dBTP,", options.maxTruePeak, -100, 20);
  if (options.normalise !== undefined && options.gainDb)
    throw invalidOption("normalising sets the gain, so no output gain can be given");
  if (options.withMix && !options.stems) throw invalidOption("the mix can be added only to stems");
  const layouts = [options.layout ?? []].flat();
  if (layouts.length === 0) throw invalidOption("no layout is given", "Name one, such as 0+5+0.");
  return layouts.map((given) => {
    const layout = typeof given === "string" ? getLayout(given) : given;
    checkSceneSettings(options, layout);
    return {
      layout,
      label: typeof given === "string" ? given : given.name,
      routing: routingOf(layout, options.channelOrder),
    };
  });
}
