// Shares tracks out over packs, so that every channel gets one track and every track is used once.
import { at } from "../../findings/expect.js";
import { PeriphonError } from "../../findings/finding.js";
import type { Pack } from "../model/document.js";
import { LIMITS, limitExceeded } from "../model/limits.js";
import type { Carriage, Slot } from "./pack-slots.js";
import type { Track } from "./tracks.js";

/** A pack with its tracks; a slot with none is silent. */
export interface Allocation {
  readonly pack: Pack;
  readonly slots: readonly (Slot & { readonly track: Track | undefined })[];
}

/** Counts the steps of all searches in one document, and gives up past the limit. */
export class SearchBudget {
  #steps = 0;

  spend(steps: number, owner: string): void {
    this.#steps += steps;
    if (this.#steps > LIMITS.allocationSteps) {
      throw limitExceeded("the search for a way to share tracks over packs", LIMITS.allocationSteps, owner);
    }
  }
}

/** Taking a track and giving it back costs about as much as looking at this many. */
const STEPS_PER_SEAT = 8;

const fits = (track: Track, slot: Slot) => !track.packId || slot.packs.some(({ id }) => id === track.packId);

export function groupBy<Value, Key>(values: Iterable<Value>, keyOf: (value: Value) => Key): Map<Key, Value[]> {
  const groups = new Map<Key, Value[]>();
  for (const value of values) {
    const group = groups.get(keyOf(value));
    if (group) group.push(value);
    else groups.set(keyOf(value), [value]);
  }
  return groups;
}

function allocationError(found: number, owner: string, tracks: string, packs: string): PeriphonError {
  return found === 0
    ? new PeriphonError({
        code: "tracks-do-not-fit",
        element: owner,
        message: `${tracks} cannot be shared out over ${packs}`,
        remedy: "Each channel needs one track that leads to it and names its pack, or a silent track.",
      })
    : new PeriphonError({
        code: "tracks-ambiguous",
        element: owner,
        message: `the allocation is ambiguous: ${tracks} can be shared out over ${packs} in more than one way`,
        remedy: "Give each pack its own audioObject.",
      });
}

/** Up to two ways to seat tracks that all lead to the same channel. */
function seatings(tracks: readonly Track[], slots: readonly Slot[], spend: () => void): Map<Slot, Track>[] {
  const found: Map<Slot, Track>[] = [];
  const seated = new Map<Slot, Track>();
  const seat = (next: number): void => {
    const track = tracks[next];
    if (!track) {
      found.push(new Map(seated));
      return;
    }
    for (const slot of slots) {
      spend();
      if (found.length > 1) return;
      if (seated.has(slot) || !fits(track, slot)) continue;
      seated.set(slot, track);
      seat(next + 1);
      seated.delete(slot);
    }
  };
  if (tracks.length <= slots.length) seat(0);
  return found;
}

function* combinations<Choice>(choices: readonly (readonly Choice[])[]): Generator<Choice[]> {
  const picks = choices.map(() => 0);
  for (let turning = 0; turning >= 0; ) {
    yield picks.map((pick, index) => at(at(choices, index), pick));
    turning = picks.findIndex((pick, index) => pick + 1 < at(choices, index).length);
    if (turning >= 0) picks.fill(0, 0, turning).fill(at(picks, turning) + 1, turning, turning + 1);
  }
}

/** For an audioObject. `choices` holds, for each pack that it names, the ways in which that pack can be carried. */
export function allocateToPacks(
  owner: string,
  choices: readonly (readonly Carriage[])[],
  tracks: readonly Track[],
  silentCount: number,
  budget: SearchBudget,
): Allocation[] {
  const tracksByChannel = groupBy(tracks, ({ channelId }) => channelId);
  let solution: Allocation[] | undefined;
  let solutions = 0;
  for (const choice of combinations(choices)) {
    budget.spend(
      choice.reduce((sum, { slots }) => sum + slots.length + 1, 0),
      owner,
    );
    // Copies, since an object may name one pack twice.
    const carriages = choice.map(({ pack, slots }) => ({ pack, slots: slots.map((slot) => ({ ...slot })) }));
    const slots = carriages.flatMap((carriage) => carriage.slots);
    if (slots.length !== tracks.length + silentCount) continue;
    const slotsByChannel = groupBy(slots, ({ channel }) => channel.id);
    const ways = [...tracksByChannel].map(([channelId, group]) =>
      seatings(group, slotsByChannel.get(channelId) ?? [], () => budget.spend(1, owner)),
    );
    if (ways.some(({ length }) => length === 0)) continue;
    solutions += ways.some(({ length }) => length > 1) ? 2 : 1;
    const seated = new Map(ways.flatMap((way) => [...at(way, 0)]));
    solution = carriages.map(({ pack, slots }) => ({
      pack,
      slots: slots.map((slot) => ({ ...slot, track: seated.get(slot) })),
    }));
    if (solutions > 1) break;
  }
  if (solution && (solutions === 1 || tracks.length === 0)) return solution;
  const packs = choices.slice(0, 8).map((carriages) => at(carriages, 0).pack.id);
  throw allocationError(solutions, owner, `its ${tracks.length + silentCount} tracks`, packs.join(", ") || "no pack");
}

/**
 * For a file with no audioObject: finds the root packs that use up all tracks. Where a pack occurs more than once, as
 * with several stereo pairs, tracks are taken in file order, since any other pairing would sound the same.
 */
export function discoverPacks(
  candidates: readonly Carriage[],
  tracks: readonly Track[],
  budget: SearchBudget,
): Allocation[] {
  const owner = "chna";
  const tracksByChannel = groupBy(tracks, ({ channelId }) => channelId);
  const openings = groupBy(
    candidates.flatMap((carriage) => carriage.slots.map((slot) => ({ carriage, slot }))),
    ({ slot }) => slot.channel.id,
  );
  const used = new Set<Track>();
  const chosen: Allocation[] = [];
  const solutions = new Map<string, Allocation[]>();

  /** The free track that names the outermost pack, which has the fewest other places to go. */
  const trackFor = (slot: Slot) => {
    const rivals = tracksByChannel.get(slot.channel.id) ?? [];
    budget.spend(1 + rivals.length / 64, owner);
    for (const packId of [...slot.packs.map(({ id }) => id), undefined]) {
      const track = rivals.find((rival) => rival.packId === packId && !used.has(rival));
      if (track) return track;
    }
    return undefined;
  };
  /** Holds, in turn, each pack that the first free track can be part of, and yields where to go on from. */
  function* placements(from: number): Generator<number> {
    let next = from;
    while (next < tracks.length && used.has(at(tracks, next))) next++;
    budget.spend(next - from, owner);
    const first = tracks[next];
    if (!first) {
      budget.spend(chosen.length, owner);
      solutions.set(String(chosen.map(({ pack }) => pack.id).sort()), [...chosen]);
      return;
    }
    for (const { carriage, slot: opening } of openings.get(first.channelId) ?? []) {
      budget.spend(1, owner);
      if (!fits(first, opening)) continue;
      const taken: Track[] = [];
      for (const slot of carriage.slots) {
        const track = slot === opening ? first : trackFor(slot);
        if (!track) break;
        taken.push(track);
      }
      if (taken.length < carriage.slots.length) continue;
      budget.spend(STEPS_PER_SEAT * taken.length, owner);
      for (const track of taken) used.add(track);
      chosen.push({
        pack: carriage.pack,
        slots: carriage.slots.map((slot, place) => ({ ...slot, track: taken[place] })),
      });
      yield next + 1;
      chosen.pop();
      for (const track of taken) used.delete(track);
    }
  }
  if (tracks.length > LIMITS.tracks)
    throw limitExceeded("the number of chna rows with no audioObject", LIMITS.tracks, owner);
  // Thousands of packs deep, recursion would overflow the call stack.
  const open = [placements(0)];
  for (let top = open.at(-1); top && solutions.size < 2; top = open.at(-1)) {
    const step = top.next();
    if (step.done) open.pop();
    else open.push(placements(step.value));
  }
  const [solution] = solutions.values();
  if (solution && solutions.size === 1) return solution;
  throw allocationError(solutions.size, owner, `the ${tracks.length} tracks`, "whole packs");
}
