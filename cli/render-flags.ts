// The flags of `periphon render`, and the library options that they stand for.
import { type Command, Option } from "@commander-js/extra-typings";
import { STEM_MODES } from "../deliver/job/options.js";
import type { RenderFileOptions } from "../deliver/node/render-file.js";
import { CHANNEL_ORDERS } from "../layouts/channel-order.js";
import { CONVERSIONS } from "../render/bs2127/placement.js";
import { OUTPUT_FORMATS } from "../render/dsp/pcm-encoder.js";
import { WIDENINGS } from "../render/effects/widening-modes.js";
import { invalidOption, METHODS } from "../render/scene/settings.js";
import * as parse from "./parse-values.js";

export function addRenderFlags(command: Command) {
  return command
    .optionsGroup("Target:")
    .option("-s, --system <layout>", "a layout such as 4+7+0, J, 7.1.4 or ambix:3; repeat for several", parse.collect)
    .option("-l, --layout <file>", "a layout file: moves and wires -s, or stands alone as a free layout")
    .optionsGroup("Method:")
    .addOption(new Option("--method <name>", "how objects are rendered").choices(METHODS).default("ambisonic" as const))
    .option("--panner <name>", "the ambisonic method's point-source panner, as name:key=value,…")
    .option("--hoa-decoder <name>", "the decoder for HOA content, as name:key=value,…")
    .addOption(new Option("--widening <name>", "how width and height are rendered (default: order)").choices(WIDENINGS))
    .option(
      "--rotate <yaw,pitch,roll>",
      "turn the whole scene, in degrees; positive yaw is to the left",
      parse.parseRotation,
    )
    .option("--room <WxDxH>", "put the objects in a shoebox room, in metres", parse.parseRoomSize)
    .option("--reverb-time <seconds>", "the room's reverberation time (default: 0.8)", parse.parseNumber)
    .option("--reflection-order <n>", "the room's highest order of image sources (default: 2)", parse.parseNumber)
    .addOption(new Option("--apply-conversion <to>", "convert Objects blocks first").choices(CONVERSIONS))
    .optionsGroup("Input:")
    .option("--adm <file>", "take the metadata from this XML file")
    .option("--input-layout <layout>", "the layout of a file with no metadata, such as 5.1 or ambix")
    .option("--enable-block-duration-fix", "stretch every block to the next, closing real gaps too")
    .option("--strict", "refuse whatever would be repaired")
    .optionsGroup("Content:")
    .option("--programme <id>", "the audioProgramme to render (default: the lowest ID)")
    .option("--comp-object <id>", "play this member of a complementary group; repeatable", parse.collect)
    .option("--importance <0-10>", "leave out what is less important", parse.parseNumber)
    .option(
      "--object-gain <id or name=dB>",
      "change an object's or a content's level; repeatable",
      parse.collectObjectGain,
    )
    .option("--start <time>", "start this far into the file: seconds or hh:mm:ss.fff", parse.parseSeconds)
    .option("--duration <time>", "render no more than this", parse.parseSeconds)
    .option("--tail [seconds]", "run on past the input (default: as long as the reverberation)", (text) =>
      text === "auto" ? true : parse.parseSeconds(text),
    )
    .option("--list", "show what would be rendered, and stop")
    .optionsGroup("Output:")
    .addOption(new Option("--format <format>", "the sample format (default: the input's)").choices(OUTPUT_FORMATS))
    .addOption(new Option("--channel-order <order>", "(default: bs2051)").choices(CHANNEL_ORDERS))
    .addOption(new Option("--stems <by>", "write stems, with {stem} in the output name").choices(STEM_MODES))
    .option("--with-mix", "with --stems, write the mix too")
    .option("--split", "write mono files, with {channel} in the output name")
    .option("--dither", "add triangular dither to integer output")
    .option("--rf64", "tag a file past 4 GiB as RF64, not BW64")
    .option("--report <file.html>", "write a QC page: objects, loudness, peaks and findings")
    .optionsGroup("Level:")
    .option("--output-gain-db <dB>", "gain on the whole output", parse.parseDecibels)
    .option("-c, --fail-on-overload", "exit with 3 if the output clips")
    .option("--loudness", "meter loudness and true peak, and fill bext")
    .option("--normalise <LUFS>", "bring each layout's mix to this loudness", parse.parseDecibels)
    .option("--max-true-peak <dBTP>", "exit with 3 above this true peak", parse.parseDecibels)
    .optionsGroup("Running:")
    .option("--threads <n>", "(default: all cores)", parse.parseNumber)
    .option("--json", "print the result as JSON")
    .option("-q, --quiet", "print only errors");
}

export type RenderFlags = ReturnType<ReturnType<typeof addRenderFlags>["opts"]>;

export function libraryOptions(flags: RenderFlags): Omit<RenderFileOptions, "layout"> {
  const { system, layout, room, reverbTime, reflectionOrder, list, json, quiet, ...named } = flags;
  const { applyConversion, enableBlockDurationFix, compObject, objectGain, outputGainDb, rf64, ...same } = named;
  if (!room && (reverbTime !== undefined || reflectionOrder !== undefined)) {
    throw invalidOption(
      "--reverb-time and --reflection-order describe a room",
      "Give its size too, such as --room 8x6x3.",
    );
  }
  return {
    ...same,
    conversion: applyConversion,
    fixBlockDurations: enableBlockDurationFix,
    complementaryObjects: compObject,
    objectGains: objectGain,
    gainDb: outputGainDb,
    largeTag: rf64 ? "RF64" : undefined,
    room: room && { size: room, reverbTime, reflectionOrder },
    protect: layout === undefined ? [] : [layout],
  };
}
