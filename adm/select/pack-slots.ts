// The channels of a pack, nested packs included, as slots for tracks to fill.
import { PeriphonError } from "../../findings/finding.js";
import type { Channel, Pack } from "../model/document.js";
import type { DocumentIndex } from "../model/document-index.js";
import { LIMITS, limitExceeded } from "../model/limits.js";
import { cycleError } from "./cycles.js";

export interface Slot {
  readonly channel: Channel;
  /** From the root pack down to the one that holds the channel. */
  readonly packs: readonly Pack[];
}

/** One set of tracks by which a pack can be carried. Only Matrix packs have more than one. */
export interface Carriage {
  readonly pack: Pack;
  readonly slots: readonly Slot[];
}

/** Many objects may share a pack. The steps are counted over the whole document, since many packs may nest one. */
const expansions = new WeakMap<DocumentIndex, { steps: number; slots: Map<Pack, readonly Slot[]> }>();

export function slotsOf(index: DocumentIndex, root: Pack): readonly Slot[] {
  const known = expansions.get(index) ?? { steps: 0, slots: new Map<Pack, readonly Slot[]>() };
  expansions.set(index, known);
  const spend = (steps: number) => {
    known.steps += steps;
    if (known.steps > LIMITS.allocationSteps)
      throw limitExceeded("the number of channels and packs within packs", LIMITS.allocationSteps, root.id);
  };
  const slots = known.slots.get(root) ?? expand(index, root, spend);
  known.slots.set(root, slots);
  return slots;
}

function expand(index: DocumentIndex, root: Pack, spend: (steps: number) => void): Slot[] {
  const slots = new Map<string, Slot>();
  const visit = (pack: Pack, above: readonly Pack[]): void => {
    if (above.includes(pack)) throw cycleError("pack", above.slice(above.indexOf(pack)));
    if (above.length >= LIMITS.packNesting) throw limitExceeded("the nesting of packs", LIMITS.packNesting, root.id);
    spend(1 + pack.channelIds.length + pack.packIds.length);
    const packs = [...above, pack];
    const channels = pack.channelIds.map((id) => index.channels.get(id, pack.id));
    const nested = pack.packIds.map((id) => index.packs.get(id, pack.id));
    const stranger = [...channels, ...nested].find(({ type }) => type !== pack.type);
    if (stranger) {
      throw new PeriphonError({
        code: "pack-type-mismatch",
        element: pack.id,
        message: `this ${pack.type} pack holds ${stranger.id}, whose type is ${stranger.type}`,
        remedy: "Give each type its own pack.",
      });
    }
    for (const channel of channels) {
      if (slots.has(channel.id)) {
        throw new PeriphonError({
          code: "channel-repeated",
          element: root.id,
          message: `the pack reaches ${channel.id} twice`,
          remedy: "Remove one of the references.",
        });
      }
      slots.set(channel.id, { channel, packs });
    }
    for (const inner of nested) visit(inner, packs);
  };
  visit(root, []);
  return [...slots.values()];
}

/**
 * A Matrix pack's tracks are its own channels (already applied), the channels of its input or encode pack, or the
 * channels of that encode pack's input.
 */
export function carriagesOf(index: DocumentIndex, pack: Pack): Carriage[] {
  const own = { pack, slots: slotsOf(index, pack) };
  if (pack.type !== "Matrix") return [own];
  const through = (source: Pack, named: Pack): Carriage => ({
    pack,
    slots: slotsOf(index, source).map(({ channel }) => ({ channel, packs: [named] })),
  });
  const inputOf = (matrix: Pack) =>
    matrix.inputPackId ? [through(index.packs.get(matrix.inputPackId, matrix.id), matrix)] : [];
  const encoders = new Set([
    ...pack.encodePackIds.map((id) => index.packs.get(id, pack.id)),
    ...index.encodersOf(pack.id),
  ]);
  return [own, ...inputOf(pack), ...[...encoders].flatMap((encoder) => [through(encoder, pack), ...inputOf(encoder)])];
}

/** Every way in which tracks that no object describes could form a pack. An encode pack alone plays nothing. */
export function playableCarriages(index: DocumentIndex): Carriage[] {
  const playable = index.allPacks().filter(({ type, outputPackId }) => type !== "Matrix" || outputPackId);
  return playable.flatMap((pack) => carriagesOf(index, pack));
}
