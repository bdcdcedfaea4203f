// The channels of a pack, nested packs included, as slots for tracks to fill.
import { PeriphonError } from "../../findings/finding.js";
import { LIMITS, limitExceeded } from "../limits.js";
import type { Channel, Pack } from "../model/document.js";
import type { DocumentIndex } from "../model/document-index.js";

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

export function slotsOf(index: DocumentIndex, root: Pack): Slot[] {
  const slots = new Map<string, Slot>();
  let packsVisited = 0;
  const visit = (pack: Pack, above: readonly Pack[]): void => {
    if (above.includes(pack)) {
      throw new PeriphonError({
        code: "pack-cycle",
        element: pack.id,
        message: `the pack holds itself, in a cycle: ${[...above, pack].map(({ id }) => id).join(" → ")}`,
        remedy: "Remove one of these references.",
      });
    }
    if (above.length >= LIMITS.packNesting) throw limitExceeded("the nesting of packs", LIMITS.packNesting, root.id);
    if (++packsVisited > LIMITS.items) throw limitExceeded("the number of nested packs", LIMITS.items, root.id);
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
    ...index.document.packs.filter(({ decodePackIds }) => decodePackIds.includes(pack.id)),
  ]);
  return [own, ...inputOf(pack), ...[...encoders].flatMap((encoder) => [through(encoder, pack), ...inputOf(encoder)])];
}
