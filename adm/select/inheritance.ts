// What an object takes from those that hold it: gains multiply, offsets add, and mute and time spans hold.
import { blocksOf, packBlocks } from "../model/block-table.js";
import type { Block, ObjectsBlock } from "../model/blocks.js";
import type { AudioObject, Channel } from "../model/document.js";
import { addTimes, SAME_INSTANT, subtractTimes, TIME_ZERO, type Time, toSeconds } from "../model/time.js";
import type { Coordinates } from "../model/values.js";

export type ObjectValues = Pick<AudioObject, "gain" | "mute" | "positionOffset" | "headLocked">;
/** Every object's times count from the start of the programme, however deep it lies (ITU-R BS.2076). */
export type Span = Pick<AudioObject, "start" | "duration">;

const AXES = ["azimuth", "elevation", "distance", "X", "Y", "Z"] as const;

/** An object's values, with those that an alternativeValueSet replaces. */
export function valuesOf(object: ObjectValues, set: ObjectValues = {}): ObjectValues {
  return {
    gain: set.gain ?? object.gain,
    mute: set.mute ?? object.mute,
    positionOffset: set.positionOffset ?? object.positionOffset,
    headLocked: set.headLocked ?? object.headLocked,
  };
}

export const isOffset = (offset: Coordinates = {}): boolean => AXES.some((axis) => offset[axis]);

function addOffsets(outer: Coordinates | undefined, inner: Coordinates | undefined): Coordinates | undefined {
  if (!outer || !inner) return outer ?? inner;
  const axes = AXES.filter((axis) => (outer[axis] ?? inner[axis]) !== undefined);
  return Object.fromEntries(axes.map((axis) => [axis, (outer[axis] ?? 0) + (inner[axis] ?? 0)]));
}

export function inheritValues(outer: ObjectValues, inner: ObjectValues): ObjectValues {
  return {
    gain: outer.gain === undefined ? inner.gain : outer.gain * (inner.gain ?? 1),
    mute: outer.mute || inner.mute,
    positionOffset: addOffsets(outer.positionOffset, inner.positionOffset),
    headLocked: inner.headLocked ?? outer.headLocked,
  };
}

export const startSecond = ({ start }: Span): number => (start ? toSeconds(start) : 0);
export const endSecond = (span: Span): number =>
  startSecond(span) + (span.duration ? toSeconds(span.duration) : Infinity);

/** The part of `inner` that lies within `outer`; `undefined` if `outer` leaves nothing of it. */
export function spanWithin(outer: Span, inner: Span): Span | undefined {
  const first = startSecond(outer) > startSecond(inner) + SAME_INSTANT ? outer : inner;
  const last = endSecond(outer) < endSecond(inner) - SAME_INSTANT ? outer : inner;
  if (first === inner && last === inner) return { start: inner.start, duration: inner.duration };
  if (endSecond(last) <= startSecond(first) + SAME_INSTANT) return undefined;
  const end = last.duration && addTimes(last.start ?? TIME_ZERO, last.duration);
  return { start: first.start, duration: end && subtractTimes(end, first.start ?? TIME_ZERO) };
}

/** The last block before the cut stays, with no length, where a ramp may start from it. */
function blocksAfter<Kind extends Block>(blocks: readonly Kind[], cut: Time): Kind[] {
  const endOf = ({ rtime, duration }: Block) => (rtime && duration ? toSeconds(addTimes(rtime, duration)) : Infinity);
  const over = blocks.findLastIndex((block) => endOf(block) <= toSeconds(cut) + SAME_INSTANT);
  const [origin, next] = [blocks[over], blocks[over + 1]];
  const leadsOn = origin && (!next?.rtime || toSeconds(next.rtime) <= endOf(origin) + SAME_INSTANT);
  const rest = blocks.slice(over + 1).map((block) => {
    const rtime = block.rtime && subtractTimes(block.rtime, cut);
    if (!rtime || rtime.numerator >= 0) return { ...block, rtime };
    return { ...block, rtime: TIME_ZERO, duration: block.duration && addTimes(rtime, block.duration) };
  });
  return leadsOn ? [{ ...origin, rtime: TIME_ZERO, duration: TIME_ZERO }, ...rest] : rest;
}

function withRampAfter(block: ObjectsBlock, cut: Time): ObjectsBlock {
  const { rtime, jumpPosition } = block;
  const elapsed = rtime ? toSeconds(subtractTimes(cut, rtime)) : 0;
  if (!jumpPosition?.interpolationLength || elapsed <= 0) return block;
  const interpolationLength = Math.max(0, jumpPosition.interpolationLength - elapsed);
  return { ...block, jumpPosition: { ...jumpPosition, interpolationLength } };
}

/** The channel for an object that starts `cut` later than it says: its blocks keep their places in the programme. */
export function channelAfter(channel: Channel, cut: Time): Channel {
  if (cut.numerator <= 0) return channel;
  switch (channel.type) {
    case "Objects": {
      const blocks = Array.from(blocksOf(channel.blocks), (block) => withRampAfter(block, cut));
      return { ...channel, blocks: packBlocks(blocksAfter(blocks, cut)) };
    }
    case "DirectSpeakers":
      return { ...channel, blocks: blocksAfter(channel.blocks, cut) };
    case "Matrix":
      return channel;
    default:
      return { ...channel, blocks: blocksAfter(channel.blocks, cut) };
  }
}
