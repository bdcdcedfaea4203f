// Gives each spell of an object its packs, channels and UIDs: the flow's own where they fit, and copies where not.
import type { ChnaRow } from "../bw64/chna.js";
import type { AdmDocument, Channel } from "../model/document.js";
import type { DocumentIndex } from "../model/document-index.js";
import { hex, typeLabelOf } from "../model/ids.js";
import { LIMITS, limitExceeded } from "../model/limits.js";
import { groupBy } from "../select/allocation.js";
import { BlockTimeline } from "./block-timeline.js";
import { finishedChannel, isConstant } from "./finished-channel.js";
import { objectStartOf, useKey } from "./flow-state.js";
import { RAMP } from "./frame-block.js";
import { channelOfFormat, type TrackFormats } from "./object-formats.js";
import { cannotChange, type Spell } from "./object-history.js";

/** Hands out an element's own ID the first time, and after that IDs that the flow never uses. */
export class Ids {
  readonly #taken = new Set<string>();
  readonly #next = new Map<string, number>();

  constructor(private readonly isInFlow: (id: string) => boolean) {}

  isTaken(id: string): boolean {
    return this.#taken.has(id);
  }

  /** A new ID is `prefix` and four digits. */
  take(id: string, prefix: string): string {
    let chosen = id;
    for (let isFree = !this.#taken.has(id); !isFree; isFree = !this.isInFlow(chosen)) {
      const number = this.#next.get(prefix) ?? 0x1001;
      if (number > 0xffff)
        throw limitExceeded("the number of copies that the flow's changes need", 0xffff - 0x1000, id);
      this.#next.set(prefix, number + 1);
      chosen = prefix + hex(number, 4);
    }
    this.#taken.add(chosen);
    return chosen;
  }
}

export interface Flowed {
  /** Of all elements that the flow has had. */
  readonly index: DocumentIndex;
  readonly timelines: ReadonlyMap<string, BlockTimeline>;
  readonly seconds: number;
  readonly sampleRate: number;
}

const timelineKeys = ({ object, formats }: Spell) =>
  formats.ownChannelIds.map((id) => useKey(id, objectStartOf(object)));

export class FormatCopies {
  readonly rows: ChnaRow[] = [];
  /** The ID of each version that has been written. */
  readonly #versions = new Map<string, string>();
  readonly #users: ReadonlyMap<string, readonly string[]>;

  constructor(
    private readonly flow: Flowed,
    spells: readonly Spell[],
    private readonly ids: Ids,
    private readonly document: AdmDocument,
  ) {
    this.#users = groupBy(spells.flatMap(timelineKeys), (key) => key);
  }

  /** Adds what the spell needs to the document, and returns its references to that. */
  add(spell: Spell): { packIds: string[]; trackUids: string[] } {
    const { object, formats } = spell;
    const renamed = new Map<string, string>();
    const rename = (id: string) => renamed.get(id) ?? id;
    for (const channel of formats.channels.values()) renamed.set(channel.id, this.#addChannel(channel, spell));
    const addPack = (id: string, depth: number): string => {
      const pack = formats.packs.get(id);
      if (!pack || renamed.has(id)) return rename(id);
      if (depth > LIMITS.packNesting) throw limitExceeded("the nesting of packs", LIMITS.packNesting, id);
      // A pack that holds itself stays as it is, for the checks to find.
      renamed.set(id, id);
      const packIds = pack.packIds.map((inner) => addPack(inner, depth + 1));
      const version = { ...pack, packIds, channelIds: pack.channelIds.map(rename) };
      const own = this.#once([{ ...version, name: undefined }], id, `AP_${typeLabelOf(pack.type)}`, (chosen) => {
        const isCommon =
          chosen === id && !this.flow.index.packs.isOwn(id) && JSON.stringify(version) === JSON.stringify(pack);
        if (!isCommon) this.document.packs.push({ ...version, id: chosen });
      });
      renamed.set(id, own);
      return own;
    };
    for (const id of formats.packs.keys()) addPack(id, 0);
    // A matrix names its channels within its blocks.
    const matrix = [...formats.packs.values()].find(({ type }) => type === "Matrix");
    if (matrix && [...renamed].some(([id, copy]) => id !== copy))
      throw cannotChange("a matrix changes", matrix.id, spell.from);
    for (const track of formats.tracks) renamed.set(track.uid, this.#addTrack(track, rename));
    return { packIds: object.packIds.map(rename), trackUids: object.trackUids.map(rename) };
  }

  /** Adds the formats that no object has used, in their latest versions. */
  addUnused(rowsByUid: ReadonlyMap<string, readonly ChnaRow[]>): void {
    const { document, ids } = this;
    const { packs, channels, streams, trackFormats, trackUids } = this.flow.index.document;
    const unused = <Element extends { id: string }>(all: readonly Element[]) =>
      all.filter(({ id }) => !ids.isTaken(id));
    for (const channel of unused(channels)) {
      const blocks = this.#slice(useKey(channel.id, 0), 0, Infinity);
      const isTimed = !isConstant(blocks, 0, this.flow.seconds);
      document.channels.push(finishedChannel(channel, blocks, { ...this.flow, id: channel.id, from: 0, isTimed }));
    }
    document.packs = document.packs.concat(unused(packs));
    document.trackUids = document.trackUids.concat(unused(trackUids));
    Object.assign(document, { streams, trackFormats });
    for (const [uid, rows] of rowsByUid) if (!ids.isTaken(uid)) for (const row of rows) this.rows.push(row);
  }

  #once(version: unknown[], id: string, prefix: string, write: (id: string) => void): string {
    const key = JSON.stringify([id, version]);
    const known = this.#versions.get(key);
    if (known !== undefined) return known;
    const chosen = this.ids.take(id, prefix);
    this.#versions.set(key, chosen);
    write(chosen);
    return chosen;
  }

  #slice(key: string, from: number, to: number): BlockTimeline {
    const timeline = this.flow.timelines.get(key) ?? new BlockTimeline(0);
    return timeline.slice(from, to, (this.#users.get(key)?.length ?? 0) <= 1);
  }

  #addChannel(channel: Channel, { object, formats, from, to }: Spell): string {
    const prefix = `AC_${typeLabelOf(channel.type)}`;
    if (!formats.ownChannelIds.includes(channel.id)) return this.#once(["common"], channel.id, prefix, () => {});
    const key = useKey(channel.id, objectStartOf(object));
    const blocks = this.#slice(key, from, to);
    const isTimed = !isConstant(blocks, from, Math.min(to, this.flow.seconds));
    const content = isTimed ? [key, from, to] : [blocks.shapeAt(0).soundKey, ...blocks.rows.subarray(RAMP + 1)];
    const version = [{ ...channel, name: undefined, blocks: undefined }, content];
    return this.#once(version, channel.id, prefix, (id) => {
      this.document.channels.push(finishedChannel(channel, blocks, { ...this.flow, id, from, isTimed }));
    });
  }

  #addTrack({ uid, element, rows, channelId }: TrackFormats, rename: (id: string) => string): string {
    const [ownChannel, ownPack] = [channelId, element?.packId ?? rows[0]?.packId].map((id) => id && rename(id));
    return this.#once([ownChannel, ownPack, rows.map(({ track }) => track)], uid, "ATU_0000", (id) => {
      const formatId = element?.channelId ?? element?.trackFormatId ?? rows[0]?.formatId;
      const isAsWritten = ownChannel === channelOfFormat(this.flow.index, formatId);
      // A copy names its channel itself, and so needs no copy of the stream between them.
      const link = isAsWritten ? {} : { channelId: ownChannel, trackFormatId: undefined };
      if (element) this.document.trackUids.push({ ...element, ...link, id, packId: element.packId && ownPack });
      for (const { track } of rows)
        this.rows.push({ track, uid: id, formatId: isAsWritten ? formatId : ownChannel, packId: ownPack });
    });
  }
}
