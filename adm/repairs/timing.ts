// Makes each channel's blocks follow one another cleanly. rtime is trusted; durations give way.
import type { FindingLog } from "../../findings/log.js";
import { type BlockTable, blockIdAt, COLUMN, ROW_LENGTH, readTime, writeTime } from "../model/block-table.js";
import type { Block } from "../model/blocks.js";
import type { AdmDocument } from "../model/document.js";
import { addTimes, subtractTimes, TIME_ZERO, type Time, toSeconds } from "../model/time.js";

/** Five-decimal rounding leaves gaps of 10 µs; anything longer than this is meant. */
const LONGEST_ROUNDING_GAP = 20.000001e-6;

/** The times of one channel's blocks, however they are stored. */
interface Timeline {
  readonly length: number;
  id(index: number): string | undefined;
  get(index: number, field: "rtime" | "duration"): Time | undefined;
  set(index: number, field: "rtime" | "duration", time: Time): void;
}

function tableTimeline(table: BlockTable): Timeline {
  return {
    length: table.length,
    id: (index) => blockIdAt(table, index),
    get: (index, field) => readTime(table.rows, index * ROW_LENGTH + COLUMN[field]),
    set: (index, field, time) => writeTime(table.rows, index * ROW_LENGTH + COLUMN[field], time),
  };
}

function listTimeline(blocks: readonly Block[]): Timeline {
  return {
    length: blocks.length,
    id: (index) => blocks[index]?.id,
    get: (index, field) => blocks[index]?.[field],
    set: (index, field, time) => Object.assign(blocks[index] ?? {}, { [field]: time }),
  };
}

const REMEDY = "Run periphon repair to write the corrected times.";
const FAULTS = {
  overlap: { code: "blocks-overlap", message: "the block overlaps the next, so it now ends where that starts" },
  gap: { code: "blocks-gap", message: "the block ends at most 20 µs before the next, so it now reaches it" },
  noRtime: {
    code: "rtime-missing",
    message: "the block has a duration but no rtime, so it starts where the one before ends, or at 0",
  },
  noDuration: {
    code: "duration-missing",
    message: "the block has no duration, so it lasts until the next block or its object's end",
  },
  pastObject: { code: "block-past-object", message: "the block ends after its object, so it now ends with it" },
  longRamp: {
    code: "interpolation-too-long",
    message: "interpolationLength is longer than the block, so it now equals it",
  },
} as const;

/** Counts faults without building a message for each of the thousands. */
class Tally {
  readonly #counts = new Map<keyof typeof FAULTS, { element: string; count: number }>();

  add(fault: keyof typeof FAULTS, element: () => string): void {
    const entry = this.#counts.get(fault);
    if (entry) entry.count++;
    else this.#counts.set(fault, { element: element(), count: 1 });
  }

  report(log: FindingLog): void {
    for (const [fault, { element, count }] of this.#counts)
      log.repair({ ...FAULTS[fault], element, remedy: REMEDY }, count);
  }
}

interface ChannelRepair {
  readonly channelId: string;
  /** The duration of the longest object that plays the channel, if all have one. */
  readonly objectDuration: Time | undefined;
  /** Close every gap, as the reference renderer's duration fix does. */
  readonly closeGaps: boolean;
  readonly tally: Tally;
  readonly log: FindingLog;
}

function fillStarts(blocks: Timeline, { channelId, tally }: ChannelRepair): void {
  for (let index = 0; index < blocks.length; index++) {
    if (blocks.get(index, "rtime") || !blocks.get(index, "duration")) continue;
    const [rtime, duration] = index > 0 ? [blocks.get(index - 1, "rtime"), blocks.get(index - 1, "duration")] : [];
    blocks.set(index, "rtime", addTimes(rtime ?? TIME_ZERO, duration ?? TIME_ZERO));
    tally.add("noRtime", () => blocks.id(index) ?? channelId);
  }
}

function fitDurations(blocks: Timeline, { channelId, objectDuration, closeGaps, tally, log }: ChannelRepair): void {
  let index = 0;
  const element = () => blocks.id(index) ?? channelId;
  for (; index < blocks.length; index++) {
    const written = blocks.get(index, "rtime");
    if (!written && blocks.length === 1) return;
    const rtime = written ?? TIME_ZERO;
    const stated = blocks.get(index, "duration");
    const last = index + 1 === blocks.length;
    const next = last ? undefined : blocks.get(index + 1, "rtime");
    const room = next && subtractTimes(next, rtime);
    if (!last && (!room || room.numerator < 0)) {
      log.error({
        code: "blocks-out-of-order",
        element: blocks.id(index + 1) ?? channelId,
        message: next
          ? "the block starts before the one that precedes it"
          : "the block has no times, so it overlaps the others of its channel",
        remedy: "Give the blocks rising rtimes.",
      });
      return;
    }
    let duration = stated ?? room;
    if (stated && room) {
      const gap = toSeconds(subtractTimes(room, stated));
      if (gap !== 0 && (closeGaps || gap <= LONGEST_ROUNDING_GAP)) {
        duration = room;
        if (!closeGaps) tally.add(gap < 0 ? "overlap" : "gap", element);
      }
    }
    const left = objectDuration && subtractTimes(objectDuration, rtime);
    if (left && (!duration || (duration.numerator > 0 && subtractTimes(left, duration).numerator < 0))) {
      if (duration && !closeGaps) tally.add("pastObject", element);
      duration = left.numerator > 0 ? left : TIME_ZERO;
    }
    if (!stated) tally.add("noDuration", element);
    if (!written) blocks.set(index, "rtime", rtime);
    if (duration && duration !== stated) blocks.set(index, "duration", duration);
  }
}

function clampRamps(table: BlockTable, { channelId, closeGaps, tally }: ChannelRepair): void {
  const { rows } = table;
  for (let index = 0, row = 0; index < table.length; index++, row += ROW_LENGTH) {
    const seconds = (rows[row + COLUMN.duration] ?? 0) / (rows[row + COLUMN.duration + 1] ?? 1);
    if (!((rows[row + COLUMN.interpolationLength] ?? 0) > seconds)) continue;
    rows[row + COLUMN.interpolationLength] = seconds;
    if (!closeGaps) tally.add("longRamp", () => blockIdAt(table, index) ?? channelId);
  }
}

/** Hands each object's duration down through its packs; `null` stands for an object that never ends. */
function longestObjectDurations(document: AdmDocument): Map<string, Time | null> {
  const packs = new Map(document.packs.map((pack) => [pack.id, pack]));
  const durations = new Map<string, Time | null>();
  const length = ({ duration }: { duration?: Time | undefined }) => (duration ? toSeconds(duration) : Number.MAX_VALUE);
  for (const object of [...document.objects].sort((a, b) => length(b) - length(a))) {
    const pending = [...object.packIds];
    for (let id = pending.pop(); id !== undefined; id = pending.pop()) {
      if (durations.has(id)) continue;
      durations.set(id, object.duration ?? null);
      const { channelIds = [], packIds = [] } = packs.get(id) ?? {};
      for (const inner of [...channelIds, ...packIds]) pending.push(inner);
    }
  }
  return durations;
}

/** With `closeGaps` the user has asked for the durations to be fixed, so that is not reported. */
export function repairTiming(document: AdmDocument, closeGaps: boolean, log: FindingLog): void {
  const durations = longestObjectDurations(document);
  const tally = new Tally();
  for (const channel of document.channels) {
    const repair = {
      channelId: channel.id,
      objectDuration: durations.get(channel.id) ?? undefined,
      closeGaps,
      tally,
      log,
    };
    const blocks = channel.type === "Objects" ? tableTimeline(channel.blocks) : listTimeline(channel.blocks);
    fillStarts(blocks, repair);
    fitDurations(blocks, repair);
    if (channel.type === "Objects") clampRamps(channel.blocks, repair);
  }
  tally.report(log);
}
