import { UsageError } from "../../findings/finding.js";
import type { Layout } from "../../layouts/layout.js";
import { CONVERSIONS, type Conversion } from "../bs2127/placement.js";
import type { Rotation } from "../effects/rotation.js";
import { LONGEST_REVERB_TIME, type Room } from "../effects/shoebox.js";
import { WIDENINGS, type WideningName } from "../effects/widening-modes.js";
import { checkDecoderSpec, checkPannerSpec } from "../panners/create-panner.js";
import { requireLoudspeakers } from "../panners/default-panner.js";

export const METHODS = ["ambisonic", "bs2127"] as const;
export type MethodName = (typeof METHODS)[number];

/** How items become gains. */
export interface SceneSettings {
  /** Default `ambisonic`. */
  readonly method?: MethodName | undefined;
  /** The point-source panner of the `ambisonic` method, as `name:key=value,…`. */
  readonly panner?: string | undefined;
  /** The decoder for HOA content, as `name:key=value,…`; by default the standard's. */
  readonly hoaDecoder?: string | undefined;
  /** Converts the position and sizes of every Objects block first. */
  readonly conversion?: Conversion | undefined;
  readonly rotate?: Rotation | undefined;
  /** How the `ambisonic` method renders width and height. Default `order`. */
  readonly widening?: WideningName | undefined;
  readonly room?: Room | undefined;
}

/** Only the settings, without whatever else the object holds, so that they can be sent to a thread. */
export function sceneSettingsOf({
  method,
  panner,
  hoaDecoder,
  conversion,
  rotate,
  widening,
  room,
}: SceneSettings): SceneSettings {
  return { method, panner, hoaDecoder, conversion, rotate, widening, room };
}

export function invalidOption(message: string, remedy?: string): UsageError {
  return new UsageError({ code: "option-invalid", message, remedy });
}

export function checkChoice(option: string, value: string | undefined, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value))
    throw invalidOption(`${option} cannot be ${value}`, `Choose from ${choices.join(", ")}.`);
}

export function checkRange(option: string, value: number | undefined, low: number, high: number, whole = false): void {
  if (
    value === undefined ||
    (typeof value === "number" && value >= low && value <= high && (!whole || Number.isInteger(value)))
  )
    return;
  throw invalidOption(`${option} cannot be ${value}`, `Give a ${whole ? "whole " : ""}number from ${low} to ${high}.`);
}

function checkRoom({ size, reverbTime, reflectionOrder }: Room): void {
  for (const axis of [0, 1, 2]) checkRange("a side of the room, in metres,", size[axis] ?? Number.NaN, 1, 200);
  checkRange("the reverberation time", reverbTime, 0.05, LONGEST_REVERB_TIME);
  checkRange("the reflection order", reflectionOrder, 0, 6, true);
}

export function checkSceneSettings(settings: SceneSettings, layout: Layout): void {
  const { method, panner, hoaDecoder, conversion, rotate, widening, room } = settings;
  checkChoice("the method", method, METHODS);
  checkChoice("the conversion", conversion, CONVERSIONS);
  checkChoice("the widening", widening, WIDENINGS);
  if (rotate)
    for (const angle of [rotate.yaw, rotate.pitch, rotate.roll])
      checkRange("an angle of rotation", angle ?? Number.NaN, -3600, 3600);
  if (room) checkRoom(room);
  if (method === "bs2127") {
    const remedy = "Leave it out, or use the method ambisonic.";
    if (panner !== undefined)
      throw invalidOption("the method bs2127 has its own panners, so no panner can be chosen", remedy);
    if (widening && widening !== "order")
      throw invalidOption("the method bs2127 has its own extent, so no widening can be chosen", remedy);
    if (layout.kind !== "bs2051") {
      throw invalidOption(
        `the method bs2127 is defined only for the layouts of BS.2051, not for ${layout.name}`,
        "Use the method ambisonic.",
      );
    }
  }
  if (panner !== undefined) checkPannerSpec(panner);
  if (hoaDecoder !== undefined) checkDecoderSpec(hoaDecoder);
  if (panner !== undefined || hoaDecoder !== undefined) requireLoudspeakers(layout);
}
