// Says what a render will not play, so that nothing goes missing without a word.
import { PeriphonError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { COLUMN, ROW_LENGTH, readTime } from "../model/block-table.js";
import type { Block } from "../model/blocks.js";
import type { AudioObject } from "../model/document.js";
import { LIMITS } from "../model/limits.js";
import { TIME_ZERO, toSeconds } from "../model/time.js";
import type { Item } from "./item.js";

const NAMED_IN_FULL = 8;

function listed(names: readonly (string | number)[]): string {
  const rest = names.length - NAMED_IN_FULL;
  return names.slice(0, NAMED_IN_FULL).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** `used` counts from 0. `by` is what might have played them. */
export function reportUnusedTracks(trackCount: number, used: ReadonlySet<number>, by: string, log: FindingLog): void {
  const tracks = Array.from({ length: Math.min(trackCount, LIMITS.tracks) }, (_, index) => index + 1);
  const unused = tracks.filter((track) => !used.has(track - 1));
  if (unused.length === 0) return;
  log.warn({
    code: "tracks-unused",
    message: `${by} leaves out ${unused.length === 1 ? "track" : "tracks"} ${listed(unused)}`,
    remedy: "See periphon info for what each track holds.",
  });
}

export function reportUnusedObjects(unused: readonly AudioObject[], by: string, log: FindingLog): void {
  const ids = unused.filter(({ trackUids }) => trackUids.length > 0).map(({ id }) => id);
  if (ids.length === 0) return;
  log.warn({
    code: "objects-unused",
    message: `${by} leaves out ${ids.length === 1 ? "object" : "objects"} ${listed(ids)}`,
    remedy: "See periphon info for the programmes and complementary objects.",
  });
}

function firstSecond(item: Item): number {
  const { rtime = TIME_ZERO } =
    item.type === "Objects"
      ? { rtime: readTime(item.blocks.rows, COLUMN.rtime) }
      : ((item.type === "HOA" ? item.components[0]?.blocks[0] : item.blocks[0]) ?? {});
  return toSeconds(item.start) + toSeconds(rtime);
}

function lastsNoTime(item: Item): boolean {
  if (item.duration?.numerator === 0) return true;
  if (item.type === "Objects") {
    const { rows, length } = item.blocks;
    for (let index = 0; index < length; index++) if (rows[index * ROW_LENGTH + COLUMN.duration] !== 0) return false;
    return length > 0;
  }
  const blocks: readonly Block[] = item.type === "HOA" ? item.components.flatMap((each) => each.blocks) : item.blocks;
  return blocks.length > 0 && blocks.every(({ duration }) => duration?.numerator === 0);
}

/** A duration that was never filled in would silence its tracks. */
export function checkDurations(items: readonly Item[], log: FindingLog): void {
  const empty = items.filter(lastsNoTime);
  const [first] = empty;
  if (!first) return;
  const problem = {
    code: "duration-zero",
    element: first.objects.at(-1)?.id ?? first.id,
    message: "it, or each block of a channel of it, has a duration of 0, so it is never heard",
    remedy: "Give its real duration, or none to have it last to the end.",
  };
  if (empty.length === items.length) throw new PeriphonError(problem);
  log.warn(problem, empty.length);
}

/** Times written as timecode put everything an hour past the end, and the render would be silent. */
export function checkStartsInTime(items: readonly Item[], seconds: number, log: FindingLog): void {
  const late = items.filter((item) => firstSecond(item) >= seconds);
  const [first] = late;
  if (!first || seconds === 0) return;
  const problem = {
    code: "starts-after-audio",
    element: first.objects.at(-1)?.id ?? first.id,
    message: `it starts at ${firstSecond(first)} s, but the audio ends at ${Number(seconds.toFixed(5))} s, so it is never heard`,
    remedy: "Count the times of objects and blocks from the start of the file, not from the programme's timecode.",
  };
  if (late.length === items.length) throw new PeriphonError(problem);
  log.warn(problem, late.length);
}
