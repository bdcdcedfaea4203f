// Turns objects, or the tracks of a file that has none, into items.
import { at } from "../../findings/expect.js";
import type { FindingLog } from "../../findings/log.js";
import { DEFAULT_SCREEN, type Screen } from "../../layouts/screen.js";
import type { ChnaRow } from "../bw64/chna.js";
import type { DataTrack } from "../bw64/data-tracks.js";
import {
  type AdmDocument,
  type AudioObject,
  FIRST_AZIMUTH_RANGE,
  isLowFrequencyOnly,
  type Programme,
  revisionOf,
} from "../model/document.js";
import { DocumentIndex } from "../model/document-index.js";
import { LIMITS, limitExceeded } from "../model/limits.js";
import { subtractTimes, TIME_ZERO } from "../model/time.js";
import { type Allocation, allocateToPacks, groupBy, SearchBudget } from "./allocation.js";
import { hoaItem } from "./hoa-item.js";
import { channelAfter, inheritValues, type Span, spanWithin, valuesOf } from "./inheritance.js";
import type { Item, ItemContext } from "./item.js";
import { type FedSlot, feedSlots } from "./matrix.js";
import type { ObjectPath } from "./object-paths.js";
import { discoverPlayable, foldingPackId, indexForTracks } from "./pack-forms.js";
import { carriagesOf, slotsOf } from "./pack-slots.js";
import { TrackResolver } from "./tracks.js";
import { reportUnrendered } from "./unrendered.js";

/** What selection needs of a master. */
export interface Selectable {
  readonly document: AdmDocument;
  readonly chna: readonly ChnaRow[];
  readonly format: { readonly channelCount: number; readonly sampleRate?: number };
  readonly frameCount?: number;
  /** Tracks that hold data and not sound; to play one is an error. */
  readonly dataTracks?: readonly DataTrack[] | undefined;
}

const FULL_IMPORTANCE = 10;

const NO_OBJECT: ItemContext = {
  content: undefined,
  objects: [],
  start: TIME_ZERO,
  duration: undefined,
  gain: 1,
  positionOffset: undefined,
  importance: FULL_IMPORTANCE,
};

const leastImportance = (elements: readonly { importance?: number | undefined }[]) =>
  Math.min(FULL_IMPORTANCE, ...elements.map(({ importance }) => importance ?? FULL_IMPORTANCE));

/** `cut` is how much later the last object starts than it says, through those that hold it. */
function contextOf({ content, objects }: ObjectPath, programme: Programme | undefined) {
  const object = at(objects, objects.length - 1);
  const isNamed = ({ id }: { id: string }) =>
    [programme, content].some((owner) => owner?.alternativeValueSetIds.includes(id));
  const { gain, mute, positionOffset, headLocked } = objects
    .map((each) => valuesOf(each, each.alternativeValueSets.find(isNamed)))
    .reduce(inheritValues);
  if (Math.abs(gain ?? 1) > LIMITS.gain) throw limitExceeded("the gain through nested objects", LIMITS.gain, object.id);
  const span = objects.reduceRight<Span | undefined>((inner, outer) => inner && spanWithin(outer, inner), object);
  const { start = TIME_ZERO, duration } = span ?? object;
  const context: ItemContext = {
    content: content && { id: content.id, name: content.name },
    objects: objects.map(({ id, name }) => ({ id, name })),
    start,
    duration,
    gain: mute || !span ? 0 : (gain ?? 1),
    positionOffset,
    headLocked,
    importance: leastImportance(objects),
  };
  return { context, cut: subtractTimes(start, object.start ?? TIME_ZERO) };
}

/** By a whole word, as in LeftEar or Bin_R, before any part of one. */
function earOf(name: string): "left" | "right" | undefined {
  const words = name.replace(/(?<=[a-z])(?=[A-Z])/g, " ");
  const [side] = /(?<![a-z])(left|right|l|r)(?![a-z])/i.exec(words) ?? /left|right/i.exec(name) ?? [];
  return side === undefined ? undefined : /^l/i.test(side) ? "left" : "right";
}

export class ItemBuilder {
  readonly items: Item[] = [];
  /** The tracks that the items use, counted from 0. */
  readonly usedTracks = new Set<number>();
  readonly index: DocumentIndex;
  readonly tracks: TrackResolver;
  /** The programme's reference screen, for the items that are added from now on. */
  screen: Screen = DEFAULT_SCREEN;
  readonly #budget = new SearchBudget();
  #channelCount = 0;

  constructor(
    master: Selectable,
    private readonly log: FindingLog,
  ) {
    this.index = new DocumentIndex(master.document);
    this.tracks = new TrackResolver(this.index, master.chna, master.format.channelCount, master.dataTracks);
    // They have a warning of their own, or carry the metadata.
    for (const { track } of master.dataTracks ?? []) this.usedTracks.add(track - 1);
  }

  /** Adds the items of the last object of a path. */
  addObject(path: ObjectPath, programme: Programme | undefined): void {
    const object = at(path.objects, path.objects.length - 1);
    // An object that only groups others may name their packs, without having tracks of its own.
    if (object.trackUids.length === 0 && object.objectIds.length > 0) return;
    const { context, cut } = contextOf(path, programme);
    for (const allocation of this.#allocate(object)) this.#addPack(allocation, context, cut);
  }

  /** For a file with no objects. */
  addAllTracks(): void {
    const allocations = this.#discover();
    for (const allocation of allocations) this.#addPack(allocation, NO_OBJECT);
    for (const [id, twins] of groupBy(allocations, ({ pack }) => pack.id)) {
      if (twins.length === 1 || at(twins, 0).slots.length === 1) continue;
      this.log.warn({
        code: "packs-in-track-order",
        element: id,
        message: `no object says which tracks form each of the ${twins.length} uses of this pack, so they are grouped in track order`,
        remedy: "Give each its own audioObject.",
      });
    }
  }

  #allocate({ id, trackUids, packIds }: AudioObject): Allocation[] {
    const tracks = this.tracks.resolveAll(trackUids, id);
    const index = indexForTracks(this.index, packIds, tracks, id);
    const choices = packIds.map((packId) => carriagesOf(index, index.packs.get(packId, id)));
    return allocateToPacks(id, choices, tracks, trackUids.length - tracks.length, this.#budget);
  }

  #discover(): Allocation[] {
    const tracks = this.tracks.resolveAll(this.tracks.uids, "chna");
    return discoverPlayable(this.index, tracks, this.#budget);
  }

  #addPack(allocation: Allocation, outer: ItemContext, cut = TIME_ZERO): void {
    const slots = feedSlots(this.index, allocation).map((slot) => ({
      ...slot,
      channel: channelAfter(slot.channel, cut),
    }));
    const matrices = allocation.pack.type === "Matrix" ? slotsOf(this.index, allocation.pack) : [];
    for (const [place, slot] of matrices.entries()) reportUnrendered(slot, outer, this.log, slots[place]?.channel);
    for (const slot of slots) reportUnrendered(slot, outer, this.log);
    for (const { track } of allocation.slots) if (track) this.usedTracks.add(track.index);
    this.#channelCount += slots.reduce((sum, { inputs }) => sum + Math.max(1, inputs.length), 0);
    if (this.#channelCount > LIMITS.items)
      throw limitExceeded("the number of channels to play", LIMITS.items, allocation.pack.id);
    const contextFor = (packs: FedSlot["packs"]) => ({
      ...outer,
      importance: leastImportance([outer, allocation.pack, ...packs]),
    });
    if (slots[0]?.channel.type === "HOA")
      this.items.push(hoaItem(slots, contextFor(slots[0].packs.slice(0, 1)), this.log));
    else for (const [place, slot] of slots.entries()) this.#addChannel(slot, place, contextFor(slot.packs));
  }

  #addChannel({ channel, packs, inputs }: FedSlot, place: number, context: ItemContext): void {
    const common = { ...context, id: channel.id, name: channel.name, inputs };
    if (channel.blocks.length === 0 && channel.type !== "Binaural") {
      this.log.warn({
        code: "channel-empty",
        element: channel.id,
        message: "the channel has no audioBlockFormat, so its track is silent",
        remedy: "Give it a block, or remove it.",
      });
    }
    if (channel.type === "Objects") {
      this.items.push({
        ...common,
        type: "Objects",
        blocks: channel.blocks,
        referenceScreen: this.screen,
        defaultAzimuthRange: revisionOf(this.index.document) < 2 ? FIRST_AZIMUTH_RANGE : 0,
        absoluteDistance: packs.findLast(({ absoluteDistance = 0 }) => absoluteDistance > 0)?.absoluteDistance,
      });
    } else if (channel.type === "DirectSpeakers") {
      this.items.push({
        ...common,
        type: "DirectSpeakers",
        blocks: channel.blocks,
        packId: foldingPackId(packs.at(-1)),
        lowFrequencyOnly: isLowFrequencyOnly(channel),
      });
    } else if (channel.type === "Binaural") {
      const side = earOf(channel.name ?? "") ?? (place % 2 === 0 ? "left" : "right");
      const placement = {
        speakerLabels: [side === "left" ? "M+030" : "M-030"],
        position: { azimuth: side === "left" ? 30 : -30, elevation: 0, distance: 1 },
      };
      const blocks = (channel.blocks.length > 0 ? channel.blocks : [{ gain: 1 }]).map((block) => ({
        ...block,
        ...placement,
      }));
      this.items.push({
        ...common,
        type: "DirectSpeakers",
        blocks,
        packId: undefined,
        lowFrequencyOnly: false,
        ear: side,
      });
      this.log.warn({
        code: "binaural-on-loudspeakers",
        element: channel.id,
        message: "binaural audio is meant for headphones; it goes to M+030 and M-030",
        remedy: "Render it with -s binaural, or choose a programme without it.",
      });
    }
  }
}
