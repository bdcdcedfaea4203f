// Says which of the values of a played channel would change the sound, and are not applied.
import type { FindingLog } from "../../findings/log.js";
import type { BlockShape } from "../model/block-table.js";
import type { Block } from "../model/blocks.js";
import { type Channel, isLowFrequencyOnly } from "../model/document.js";
import type { Coordinates } from "../model/values.js";
import { isOffset } from "./inheritance.js";
import type { ItemContext } from "./item.js";
import type { Slot } from "./pack-slots.js";

function offsetFault(channel: Channel, offset: Coordinates = {}): { message: string; remedy: string } | undefined {
  if (!isOffset(offset)) return undefined;
  if (channel.type !== "Objects") {
    return {
      message: `its positionOffset moves only Objects channels, and not the ${channel.type} channel ${channel.id}`,
      remedy: "Move the channel's own position, or turn the whole scene with --rotate.",
    };
  }
  const [polar, cartesian] = [offset.azimuth || offset.elevation || offset.distance, offset.X || offset.Y || offset.Z];
  if (!channel.blocks.shapes.some(({ system }) => (system === "polar" ? cartesian : polar))) return undefined;
  return {
    message: `its positionOffset is not in the coordinate system of the blocks of ${channel.id}, and does not move them`,
    remedy: "Give both as polar, or both as Cartesian.",
  };
}

function hasOtherRange({ system, objectDivergence }: BlockShape): boolean {
  const { value, azimuthRange, positionRange } = objectDivergence ?? {};
  const [own, other] = system === "polar" ? [azimuthRange, positionRange] : [positionRange, azimuthRange];
  return Boolean(value && other) && own === undefined;
}

/** The model keeps a jumpPosition outside Objects blocks without reading it. */
const asksForRamp = ({ extra }: Block) =>
  extra?.children.some(({ name, attributes }) => name === "jumpPosition" && Number(attributes.interpolationLength) > 0);

function* ignoredValues({ channel, packs }: Slot): Generator<string> {
  if (channel.type !== "HOA" && packs.some(({ screenRef, nfcRefDist }) => screenRef || nfcRefDist))
    yield "a pack's screenRef or nfcRefDist is for HOA only";
  if (channel.type === "Objects") {
    if (channel.blocks.shapes.some(hasOtherRange))
      yield "a divergence takes azimuthRange in a polar block and positionRange in a Cartesian one; it has the other";
    return;
  }
  if (channel.blocks.slice(1).some(asksForRamp))
    yield "only Objects blocks ramp, but these have an interpolationLength";
  if (channel.type !== "Matrix") return;
  if (channel.blocks.some(({ rtime, duration, importance = 10 }) => rtime?.numerator || duration || importance < 10))
    yield "a matrix always applies, but its block has a time span or an importance";
  if (channel.blocks.some(({ headLocked }) => headLocked)) yield "a Matrix block has headLocked";
}

/** `output` is the channel that a Matrix channel feeds. */
export function reportUnrendered(slot: Slot, context: ItemContext, log: FindingLog, output = slot.channel): void {
  const { channel } = slot;
  const offset = channel.type === "Matrix" ? undefined : offsetFault(channel, context.positionOffset);
  if (offset) log.warn({ code: "offset-ignored", element: context.objects.at(-1)?.id, ...offset });
  const limits = (["lowPass", "highPass"] as const).filter((name) => channel[name] !== undefined);
  const marksLfe = output.type === "DirectSpeakers" && [channel, output].every(isLowFrequencyOnly);
  if (limits.length > 0 && !marksLfe) {
    const stated = limits.map((name) => `${name} of ${channel[name]} Hz`).join(" and ");
    log.warn({
      code: "frequency-ignored",
      element: channel.id,
      message: `its ${stated} is ignored: it filters nothing, and does not make the channel an LFE`,
      remedy: "Filter the track itself; an LFE is a DirectSpeakers channel with only a lowPass, of at most 200 Hz.",
    });
  }
  for (const reason of ignoredValues(slot)) {
    const remedy = "Check that the render is as it was meant.";
    log.warn({ code: "parameter-ignored", element: channel.id, message: `${reason}, which is ignored`, remedy });
  }
}
