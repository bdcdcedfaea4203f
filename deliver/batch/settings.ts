// The settings of a deliverable. The keys are the flags of `periphon render`.
import * as z from "zod/mini";
import { CHANNEL_ORDERS } from "../../layouts/channel-order.js";
import { listLayouts } from "../../layouts/named-layouts.js";
import { CONVERSIONS } from "../../render/bs2127/placement.js";
import { OUTPUT_FORMATS } from "../../render/dsp/pcm-encoder.js";
import { WIDENINGS } from "../../render/effects/widening-modes.js";
import { invalidOption, METHODS } from "../../render/scene/settings.js";
import { flag, numberFromText, numeric } from "../../settings/schema.js";
import { STEM_MODES } from "../job/options.js";
import type { RenderFileOptions } from "../node/render-file.js";

/** Every schema here accepts its own output, since a worker checks the settings again. */
export const spelt = <Schema extends z.ZodMiniType>(read: (value: unknown) => unknown, schema: Schema) =>
  z.pipe(z.transform(read), schema);

export const oneOrMore = <Schema extends z.ZodMiniType>(schema: Schema) =>
  spelt(
    (value) => (value === undefined || Array.isArray(value) ? value : [value]),
    z.array(schema).check(z.minLength(1)),
  );

/** YAML reads an unquoted 5.1 or 2.0 as a number. */
const nameFromNumber = (value: unknown) =>
  typeof value === "number" ? (Number.isInteger(value) ? value.toFixed(1) : String(value)) : value;

const text = z.string().check(z.minLength(1));
export const dottedName = spelt(nameFromNumber, text);
const idOrName = spelt((value) => (typeof value === "number" ? String(value) : value), text);
export const filePath = text.check(z.refine((path) => !path.includes("\0"), "cannot hold a zero byte"));

const isLayoutName = (path: string) => listLayouts().some(({ name, aliases }) => [name, ...aliases].includes(path));
const layoutFile = spelt(
  nameFromNumber,
  filePath.check(z.refine((path) => !isLayoutName(path), "takes a layout file, and a layout's name goes under system")),
);

/** JSON has no infinity, so silence travels as a gain that rounds to nothing. */
const MUTED_DB = -10_000;

function decibelsFromText(value: unknown): unknown {
  const bare = typeof value === "string" ? value.trim().replace(/\s*(dB(TP|FS)?|LUFS|LKFS)$/i, "") : value;
  return /^-inf(inity)?$/i.test(String(bare)) ? MUTED_DB : numberFromText(bare);
}

function secondsFromText(value: unknown): unknown {
  if (typeof value !== "string" || !/^(\d+:){0,2}(\d+\.?\d*|\.\d+)s?$/.test(value)) return value;
  return value.split(":").reduce((sum, field) => sum * 60 + Number.parseFloat(field), 0);
}

/** `name=dB` as on the command line, or a list of those, stands for a mapping. */
function gainsFromText(value: unknown): unknown {
  const pairs = [value].flat().map((entry) => (typeof entry === "string" ? /^(.+)=(.*)$/.exec(entry) : null));
  return pairs.every((pair) => pair !== null) ? Object.fromEntries(pairs.map(([, key, gain]) => [key, gain])) : value;
}

const decibels = spelt(decibelsFromText, z.number());
const seconds = spelt(secondsFromText, z.number());
const numbers = (separator: RegExp, least: number) =>
  spelt(
    (value) => (typeof value === "string" ? value.split(separator) : [value].flat()),
    z.array(numeric()).check(z.minLength(least), z.maxLength(3)),
  );

export const settingsSchema = z.partial(
  z.strictObject({
    output: filePath,
    system: oneOrMore(dottedName),
    layout: layoutFile,
    method: z.enum(METHODS),
    panner: text,
    "hoa-decoder": text,
    widening: z.enum(WIDENINGS),
    rotate: numbers(/,/, 1),
    room: numbers(/[x×]/i, 3),
    "reverb-time": numeric(),
    "reflection-order": numeric(),
    "apply-conversion": z.enum(CONVERSIONS),
    adm: filePath,
    "input-layout": dottedName,
    "enable-block-duration-fix": flag(),
    strict: flag(),
    programme: idOrName,
    "comp-object": oneOrMore(idOrName),
    importance: numeric(),
    "object-gain": spelt(gainsFromText, z.record(z.string(), decibels)),
    start: seconds,
    duration: seconds,
    tail: z.union([flag(), seconds]),
    format: z.enum(OUTPUT_FORMATS),
    "channel-order": z.enum(CHANNEL_ORDERS),
    stems: z.enum(STEM_MODES),
    "with-mix": flag(),
    split: flag(),
    dither: flag(),
    rf64: flag(),
    report: filePath,
    "output-gain-db": decibels,
    "fail-on-overload": flag(),
    loudness: flag(),
    normalise: decibels,
    "max-true-peak": decibels,
  }),
);

export type Settings = z.output<typeof settingsSchema>;

/** Every key that names a file. A worker holds these inside its root. */
export const PATH_KEYS = ["output", "report", "layout", "adm"] as const;

export function mapPaths<Given extends Settings>(settings: Given, change: (path: string) => string): Given {
  const changed = PATH_KEYS.flatMap((key) => (settings[key] === undefined ? [] : [[key, change(settings[key])]]));
  return { ...settings, ...Object.fromEntries(changed) };
}

export function renderOptionsOf(settings: Settings): Omit<RenderFileOptions, "layout"> {
  const { output, system, layout, rotate, room, ...same } = settings;
  const { "reverb-time": reverbTime, "reflection-order": reflectionOrder } = settings;
  if (!room && (reverbTime !== undefined || reflectionOrder !== undefined))
    throw invalidOption("reverb-time and reflection-order describe a room", "Give its size too, such as room: 8x6x3.");
  const [yaw = 0, pitch = 0, roll = 0] = rotate ?? [];
  const [width = 0, depth = 0, height = 0] = room ?? [];
  return {
    ...same,
    rotate: rotate && { yaw, pitch, roll },
    room: room && { size: [width, depth, height], reverbTime, reflectionOrder },
    hoaDecoder: settings["hoa-decoder"],
    conversion: settings["apply-conversion"],
    inputLayout: settings["input-layout"],
    fixBlockDurations: settings["enable-block-duration-fix"],
    complementaryObjects: settings["comp-object"],
    objectGains: settings["object-gain"],
    channelOrder: settings["channel-order"],
    withMix: settings["with-mix"],
    largeTag: settings.rf64 ? "RF64" : undefined,
    gainDb: settings["output-gain-db"],
    failOnOverload: settings["fail-on-overload"],
    maxTruePeak: settings["max-true-peak"],
  };
}
