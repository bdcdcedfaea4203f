// Objects that hold others and have values of their own. A render hands these down as it selects; the reference
// renderer refuses them, so `repair` moves them to the objects that hold the tracks.
import { PeriphonError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import type { AdmDocument, AudioObject, Channel } from "../model/document.js";
import { DocumentIndex } from "../model/document-index.js";
import { hex } from "../model/ids.js";
import { LIMITS, limitExceeded } from "../model/limits.js";
import { subtractTimes, TIME_ZERO, type Time, toSeconds } from "../model/time.js";
import {
  channelAfter,
  endSecond,
  inheritValues,
  isOffset,
  type ObjectValues,
  spanWithin,
  startSecond,
  valuesOf,
} from "../select/inheritance.js";
import { slotsOf } from "../select/pack-slots.js";
import { timelineOf } from "./timeline.js";

/** Times that are rounded to five decimals may differ by this much without meaning to. */
const ROUNDING_SECONDS = 20e-6;

const changesSound = ({ gain = 1, mute, positionOffset }: ObjectValues) =>
  gain !== 1 || mute === true || isOffset(positionOffset);

/** The objects whose own values change what the objects in them sound like. */
function affectingParents({ objects }: AdmDocument, audioDuration: Time | undefined): AudioObject[] {
  const byId = new Map(objects.map((object) => [object.id, object]));
  const extents = new Map<AudioObject, { from: number; to: number }>();
  const extentBelow = (object: AudioObject, depth: number) => {
    const known = extents.get(object);
    if (known) return known;
    const extent = { from: Infinity, to: -Infinity };
    extents.set(object, extent);
    for (const child of depth < LIMITS.objectNesting ? object.objectIds.flatMap((id) => byId.get(id) ?? []) : []) {
      const below = extentBelow(child, depth + 1);
      const plays = child.trackUids.length > 0;
      extent.from = Math.min(extent.from, below.from, plays ? startSecond(child) : Infinity);
      extent.to = Math.max(extent.to, below.to, plays ? endSecond(child) : -Infinity);
    }
    return extent;
  };
  const audioEnd = audioDuration ? toSeconds(audioDuration) : Infinity;
  return objects.filter((object) => {
    if (object.objectIds.length === 0) return false;
    const { from, to } = extentBelow(object, 0);
    const cuts =
      startSecond(object) > from + ROUNDING_SECONDS || endSecond(object) < Math.min(to, audioEnd) - ROUNDING_SECONDS;
    return cuts || [object, ...object.alternativeValueSets].some(changesSound);
  });
}

export function reportNestedValues(document: AdmDocument, audioDuration: Time | undefined, log: FindingLog): void {
  for (const { id } of affectingParents(document, audioDuration)) {
    log.repair({
      code: "values-inherited",
      element: id,
      message: "the object holds others, so its gain, mute, positionOffset and time span apply to them too",
      remedy: "Run periphon repair to move these to the objects that hold the tracks.",
    });
  }
}

function impossible(element: string, reason: string): PeriphonError {
  return new PeriphonError({
    code: "repair-impossible",
    element,
    message: `the values of an object that holds it cannot be moved to it, since ${reason}`,
    remedy: "Render the master as it is, or set the values on the objects that hold the tracks.",
  });
}

class HandingDown {
  readonly #objects: Map<string, AudioObject>;
  readonly #referrers = new Map<string, number>();
  readonly #index: DocumentIndex;
  #lastNumber = 0x1000;

  constructor(private readonly document: AdmDocument) {
    this.#index = new DocumentIndex(document);
    this.#objects = new Map(document.objects.map((object) => [object.id, object]));
    for (const { objectIds } of [...document.contents, ...document.objects]) this.#count(objectIds, 1);
  }

  from(parent: AudioObject): void {
    this.#splitOffTracks(parent);
    parent.objectIds = parent.objectIds.map((id) => {
      const child = this.#soleCopy(this.#objects.get(id) ?? this.#index.objects.get(id, parent.id));
      this.#splitOffTracks(child);
      this.#inheritValues(parent, child);
      this.#inheritSpan(parent, child);
      if (child.objectIds.length > 0) this.from(child);
      return child.id;
    });
    for (const { id } of parent.alternativeValueSets) this.#rename(id, () => []);
    Object.assign(parent, valuesOf({}), { start: undefined, duration: undefined, alternativeValueSets: [] });
  }

  #count(ids: readonly string[], step: number): void {
    for (const id of ids) this.#referrers.set(id, (this.#referrers.get(id) ?? 0) + step);
  }

  #add(object: Omit<AudioObject, "id">): AudioObject {
    while (this.#objects.has(`AO_${hex(this.#lastNumber + 1, 4)}`)) this.#lastNumber++;
    if (this.#lastNumber >= 0xffff) throw limitExceeded("the number of objects", 0xffff - 0x1000);
    const added = { ...object, id: `AO_${hex(++this.#lastNumber, 4)}` };
    this.#objects.set(added.id, added);
    this.document.objects.push(added);
    this.#count([added.id, ...added.objectIds], 1);
    return added;
  }

  /** Wherever a programme or a content names an alternativeValueSet, it names these in its place. */
  #rename(id: string, names: () => string[]): void {
    for (const owner of [...this.document.programmes, ...this.document.contents])
      owner.alternativeValueSetIds = owner.alternativeValueSetIds.flatMap((own) => (own === id ? names() : own));
  }

  /** Gives the object sets of its own that are chosen along with these. */
  #adoptSets(object: AudioObject, sets: AudioObject["alternativeValueSets"]): void {
    object.alternativeValueSets = sets.map((set, place) => {
      const id = `AVS_${object.id.slice("AO_".length)}_${hex(place + 1, 4)}`;
      this.#rename(set.id, () => [set.id, id]);
      return { ...set, id };
    });
  }

  #splitOffTracks(object: AudioObject): void {
    const { name, start, duration, packIds, trackUids, objectIds } = object;
    if (trackUids.length === 0 || objectIds.length === 0) return;
    const lists = { objectIds: [], complementaryIds: [], alternativeValueSets: [] };
    const leaf = this.#add({ name, start, duration, packIds, trackUids, ...lists });
    Object.assign(object, { packIds: [], trackUids: [], objectIds: [leaf.id, ...objectIds] });
  }

  /** An object that is reached in other ways too must stay as it is for those. */
  #soleCopy(object: AudioObject): AudioObject {
    if ((this.#referrers.get(object.id) ?? 0) <= 1) return object;
    if (
      object.complementaryIds.length > 0 ||
      this.document.objects.some((each) => each.complementaryIds.includes(object.id))
    )
      throw impossible(object.id, "it is a complementary object that is reached in other ways too");
    this.#count([object.id], -1);
    const copy = this.#add(object);
    this.#adoptSets(copy, object.alternativeValueSets);
    return copy;
  }

  #inheritValues(parent: AudioObject, child: AudioObject): void {
    const [outer, inner] = [parent.alternativeValueSets, child.alternativeValueSets];
    if (outer.length > 0 && inner.length > 0) throw impossible(child.id, "both have alternativeValueSets");
    child.alternativeValueSets = inner.map((set) => ({ ...set, ...inheritValues(parent, valuesOf(child, set)) }));
    const handed = outer.map((set) => ({ ...set, ...inheritValues(valuesOf(parent, set), child) }));
    Object.assign(child, inheritValues(parent, child));
    if (handed.length > 0) this.#adoptSets(child, handed);
    // A set that leaves mute out would now take it from the parent, which it may have overridden.
    for (const set of child.alternativeValueSets) set.mute ??= child.mute && false;
  }

  #inheritSpan(parent: AudioObject, child: AudioObject): void {
    const span = spanWithin(parent, child);
    if (!span) {
      for (const values of [child, ...child.alternativeValueSets]) values.mute = true;
      return;
    }
    const cut = subtractTimes(span.start ?? TIME_ZERO, child.start ?? TIME_ZERO);
    Object.assign(child, span);
    if (cut.numerator <= 0) return;
    for (const channel of this.#channelsOf(child).filter((each) => timelineOf(each).get(0, "rtime"))) {
      if (this.document.objects.some((other) => other !== child && this.#channelsOf(other).includes(channel)))
        throw impossible(child.id, `it shares the blocks of ${channel.id} with an object that starts at another time`);
      Object.assign(channel, channelAfter(channel, cut));
    }
  }

  #channelsOf({ id, packIds, trackUids }: AudioObject): Channel[] {
    const packs = trackUids.length > 0 ? packIds.map((packId) => this.#index.packs.get(packId, id)) : [];
    const played = packs.map((pack) => (pack.outputPackId ? this.#index.packs.get(pack.outputPackId, id) : pack));
    return [...new Set(played.flatMap((pack) => slotsOf(this.#index, pack).map(({ channel }) => channel)))];
  }
}

/** For a document with no errors. Returns whether anything was moved. */
export function handValuesDown(document: AdmDocument, audioDuration: Time | undefined): boolean {
  const handing = new HandingDown(document);
  // Copies made on the way may have values to hand down too, but they do so at once.
  const parents = affectingParents(document, audioDuration);
  for (const parent of parents) handing.from(parent);
  return parents.length > 0;
}
