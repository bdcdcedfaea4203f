// Makes each channel's blocks follow one another cleanly. rtime is trusted; durations give way.
import type { FindingLog } from "../../findings/log.js";
import { type BlockTable, blockIdAt, COLUMN, ROW_LENGTH } from "../model/block-table.js";
import type { AdmDocument, Channel } from "../model/document.js";
import { LIMITS, limitExceeded } from "../model/limits.js";
import { addTimes, fromSeconds, SAME_INSTANT, subtractTimes, TIME_ZERO, type Time, toSeconds } from "../model/time.js";
import { Tally } from "./tally.js";
import { type Timeline, timelineOf } from "./timeline.js";

export interface TimingOptions {
  /** Close every gap, as the reference renderer's duration fix does. The user has asked, so it is not reported. */
  readonly fixBlockDurations?: boolean | undefined;
  /** Where a block with no duration ends if nothing else ends it. */
  readonly audioDuration?: Time | undefined;
}

/** Five-decimal rounding leaves gaps of 10 µs; anything longer than this is meant. */
const LONGEST_ROUNDING_GAP = 20e-6 + SAME_INSTANT;

const FAULTS = {
  overlap: { code: "blocks-overlap", message: "the block overlaps the next, so it now ends where that starts" },
  gap: { code: "blocks-gap", message: "the block ends at most 20 µs before the next, so it now reaches it" },
  order: { code: "blocks-out-of-order", message: "the blocks are not in the order of their times, and are sorted" },
  noRtime: {
    code: "rtime-missing",
    message: "the block has a duration but no rtime, so it starts where the one before ends, or at 0",
  },
  noDuration: {
    code: "duration-missing",
    message: "the block has no duration, so it lasts until the next block or its object's end",
  },
  pastObject: {
    code: "block-past-object",
    message: "the block ends after its object, so it now ends with it, or is dropped if it starts there",
  },
  longRamp: {
    code: "interpolation-too-long",
    message: "interpolationLength is longer than the block, so it now equals it",
  },
} as const;

interface ChannelRepair extends TimingOptions {
  readonly channelId: string;
  /** The duration of the longest object that plays the channel, if all have one. */
  readonly objectDuration: Time | undefined;
  readonly tally: Tally;
  readonly log: FindingLog;
}

/** Returns false if the blocks cannot be placed in time. */
function fillStarts(blocks: Timeline, { channelId, tally, log }: ChannelRepair): boolean {
  let index = 0;
  const where = () => ({ element: blocks.id(index) ?? channelId });
  for (; index < blocks.length; index++) {
    if (blocks.get(index, "rtime")) continue;
    const own = blocks.get(index, "duration");
    const [rtime, duration] =
      index > 0 ? [blocks.get(index - 1, "rtime"), blocks.get(index - 1, "duration")] : [TIME_ZERO, TIME_ZERO];
    if (!own && blocks.length === 1) return false;
    if (!rtime || !duration || (!own && index > 0)) {
      const message = "the block has no rtime and none can be inferred, so it overlaps the others of its channel";
      log.error({ code: "block-untimed", ...where(), message, remedy: "Give each block an rtime and a duration." });
      return false;
    }
    const start = addTimes(rtime, duration);
    if (toSeconds(start) >= LIMITS.hours * 3600) throw limitExceeded("a time in hours", LIMITS.hours, where().element);
    blocks.set(index, "rtime", start);
    if (own) tally.add(FAULTS.noRtime, where);
  }
  return true;
}

/** By rtime, and a block of no length before a longer one that starts with it. */
function sortBlocks(blocks: Timeline, { channelId, tally }: ChannelRepair): void {
  const seconds = (index: number, field: "rtime" | "duration") => {
    const time = blocks.get(index, field);
    return time ? toSeconds(time) : Infinity;
  };
  const hasLength = (index: number) => Number(seconds(index, "duration") > 0);
  const compare = (a: number, b: number) => seconds(a, "rtime") - seconds(b, "rtime") || hasLength(a) - hasLength(b);
  let index = 1;
  while (index < blocks.length && compare(index - 1, index) <= 0) index++;
  if (index >= blocks.length) return;
  tally.add(FAULTS.order, () => ({ element: blocks.id(index) ?? channelId }));
  blocks.reorder(Array.from({ length: blocks.length }, (_, place) => place).sort(compare));
}

function timeLeft(end: Time | undefined, rtime: Time): Time | undefined {
  const left = end && subtractTimes(end, rtime);
  return left && left.numerator < 0 ? TIME_ZERO : left;
}

function fitDurations(blocks: Timeline, count: number, repair: ChannelRepair): void {
  const { channelId, objectDuration, audioDuration, fixBlockDurations, tally } = repair;
  let index = 0;
  const where = () => ({ element: blocks.id(index) ?? channelId });
  for (; index < count; index++) {
    const rtime = blocks.get(index, "rtime") ?? TIME_ZERO;
    const stated = blocks.get(index, "duration");
    const room = index + 1 < blocks.length ? timeLeft(blocks.get(index + 1, "rtime"), rtime) : undefined;
    const left = timeLeft(objectDuration, rtime);
    let duration = stated ?? room ?? left ?? timeLeft(audioDuration, rtime);
    if (stated && room && (fixBlockDurations || toSeconds(room) - toSeconds(stated) <= LONGEST_ROUNDING_GAP))
      duration = room;
    if (left && duration && toSeconds(duration) > toSeconds(left)) duration = left;
    const change = duration && stated ? toSeconds(duration) - toSeconds(stated) : 0;
    if (!stated) tally.add(FAULTS.noDuration, where);
    else if (Math.abs(change) > SAME_INSTANT && !fixBlockDurations)
      tally.add(change > 0 ? FAULTS.gap : duration === room ? FAULTS.overlap : FAULTS.pastObject, where);
    if (duration && (!stated || change !== 0)) blocks.set(index, "duration", duration);
  }
}

/** How many blocks start before their object ends. The first always stays, and so does one of no length at the very end. */
function countInObject(blocks: Timeline, { objectDuration }: ChannelRepair): number {
  if (!objectDuration) return blocks.length;
  const seconds = (index: number, field: "rtime" | "duration") => toSeconds(blocks.get(index, field) ?? TIME_ZERO);
  const end = toSeconds(objectDuration);
  const isAfter = (index: number) =>
    seconds(index, "rtime") >= end - SAME_INSTANT &&
    seconds(index, "rtime") + seconds(index, "duration") > end + SAME_INSTANT;
  let count = blocks.length;
  while (count > 1 && isAfter(count - 1)) count--;
  return count;
}

function dropBlocksFrom(channel: Channel, count: number, { channelId, fixBlockDurations, tally }: ChannelRepair): void {
  const blocks = timelineOf(channel);
  if (count === blocks.length) return;
  for (let index = count; index < blocks.length && !fixBlockDurations; index++)
    tally.add(FAULTS.pastObject, () => ({ element: blocks.id(index) ?? channelId }));
  if (channel.type !== "Objects") channel.blocks.length = count;
  else channel.blocks = { ...channel.blocks, length: count, rows: channel.blocks.rows.subarray(0, count * ROW_LENGTH) };
}

/** Whether each block has a length and ends just where the next starts, as in nearly every master. That is quickly seen. */
function isSeamless({ rows }: BlockTable, objectDuration: Time | undefined): boolean {
  const denominator = rows[COLUMN.rtime + 1] ?? 1;
  let end = rows[COLUMN.rtime] ?? 0;
  for (let row = 0; row < rows.length; row += ROW_LENGTH) {
    const duration = rows[row + COLUMN.duration] ?? 0;
    if (rows[row + COLUMN.rtime] !== end || !(duration > 0)) return false;
    if (rows[row + COLUMN.rtime + 1] !== denominator || rows[row + COLUMN.duration + 1] !== denominator) return false;
    end += duration;
  }
  return !objectDuration || end / denominator <= toSeconds(objectDuration);
}

function clampRamps(table: BlockTable, { channelId, fixBlockDurations, tally }: ChannelRepair): void {
  const { rows } = table;
  for (let index = 0, row = 0; index < table.length; index++, row += ROW_LENGTH) {
    const seconds = (rows[row + COLUMN.duration] ?? 0) / (rows[row + COLUMN.duration + 1] ?? 1);
    const excess = (rows[row + COLUMN.interpolationLength] ?? 0) - seconds;
    if (!(excess > 0)) continue;
    rows[row + COLUMN.interpolationLength] = seconds;
    if (excess > SAME_INSTANT && !fixBlockDurations)
      tally.add(FAULTS.longRamp, () => ({ element: blockIdAt(table, index) ?? channelId }));
  }
}

function channelsOfUids({ trackUids, trackFormats, streams }: AdmDocument): Map<string, string | undefined> {
  const channels = new Map(
    streams.flatMap(({ id, trackFormatIds, channelId }) =>
      [id, ...trackFormatIds].map((key) => [key, channelId] as const),
    ),
  );
  for (const { id, streamId } of trackFormats) if (streamId) channels.set(id, channels.get(streamId));
  return new Map(
    trackUids.map(({ id, channelId, trackFormatId = "" }) => [id, channelId ?? channels.get(trackFormatId)]),
  );
}

/** Hands each object's duration down through its packs; `null` stands for an object that never ends. */
function longestObjectDurations(document: AdmDocument): Map<string, Time | null> {
  const packs = new Map(document.packs.map((pack) => [pack.id, pack]));
  const durations = new Map<string, Time | null>();
  const channelOfUid = channelsOfUids(document);
  const length = ({ duration }: { duration?: Time | undefined }) => (duration ? toSeconds(duration) : Number.MAX_VALUE);
  for (const object of [...document.objects].sort((a, b) => length(b) - length(a))) {
    // The tracks' own channels count too, since an object may name the wrong pack or none.
    const pending = [...object.packIds, ...object.trackUids.flatMap((uid) => channelOfUid.get(uid) ?? [])];
    for (let id = pending.pop(); id !== undefined; id = pending.pop()) {
      if (durations.has(id)) continue;
      durations.set(id, object.duration ?? null);
      const { channelIds = [], packIds = [] } = packs.get(id) ?? {};
      for (const inner of [...channelIds, ...packIds]) pending.push(inner);
    }
  }
  return durations;
}

export function repairTiming(document: AdmDocument, options: TimingOptions, log: FindingLog): void {
  const durations = longestObjectDurations(document);
  // In decimals, since only later versions of ADM can write a time in samples.
  const audioDuration = options.audioDuration && fromSeconds(toSeconds(options.audioDuration));
  const tally = new Tally("Run periphon repair to write the corrected times.");
  for (const channel of document.channels) {
    const repair = {
      ...options,
      audioDuration,
      channelId: channel.id,
      objectDuration: durations.get(channel.id) ?? undefined,
      tally,
      log,
    };
    if (channel.type !== "Objects" || !isSeamless(channel.blocks, repair.objectDuration)) {
      const blocks = timelineOf(channel);
      if (!fillStarts(blocks, repair)) continue;
      sortBlocks(blocks, repair);
      const count = countInObject(blocks, repair);
      fitDurations(blocks, count, repair);
      dropBlocksFrom(channel, count, repair);
    }
    if (channel.type === "Objects") clampRamps(channel.blocks, repair);
  }
  tally.report(log);
}
