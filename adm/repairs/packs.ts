// Tracks and objects that name the wrong pack, or none. What a track sounds like is its channel's affair, so that is
// trusted. Anything that cannot be followed is left as it is, for selection or validation to report.
import { PeriphonError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import type { ChnaRow } from "../bw64/chna.js";
import type { AdmDocument, AudioObject, Pack } from "../model/document.js";
import { DocumentIndex } from "../model/document-index.js";
import { type FormatType, hex, SILENT_TRACK_UID, typeLabelOf } from "../model/ids.js";
import { groupBy, SearchBudget } from "../select/allocation.js";
import { discoverPlayable, indexForTracks } from "../select/pack-forms.js";
import { type Slot, slotsOf } from "../select/pack-slots.js";
import { type Track, TrackResolver } from "../select/tracks.js";

const remedy = "Run periphon repair to write the right packs.";

/** Returns whether the attempt went through. */
function unlessFaulty(attempt: () => void): boolean {
  try {
    attempt();
    return true;
  } catch (error) {
    if (!(error instanceof PeriphonError) || error.code === "limit-exceeded") throw error;
    return false;
  }
}

/** In either form, if it has two. */
const holds = (index: DocumentIndex, { id }: Pack, channelId: string) => {
  const forms = indexForTracks(index, [id], [{ channelId }], id);
  return slotsOf(forms, forms.packs.get(id, id)).some(({ channel }) => channel.id === channelId);
};

class PackRepair {
  /** By UID: the packs that each of its objects would accept it naming, innermost first. */
  readonly accepted = new Map<string, { track: Track; packIds: string[] }>();
  readonly reshaped: AudioObject[] = [];
  readonly #usual: DocumentIndex;
  /** With the forms of the common packs that suit the object in hand. */
  #index: DocumentIndex;
  readonly #tracks: TrackResolver;
  readonly #budget = new SearchBudget();
  #lastNumber = 0x1000;

  constructor(index: DocumentIndex, chna: readonly ChnaRow[]) {
    this.#usual = index;
    this.#index = index;
    this.#tracks = new TrackResolver(this.#index, chna, Infinity);
  }

  checkObject(object: AudioObject): void {
    const { id, trackUids, packIds } = object;
    const tracks = this.#tracks.resolveAll(trackUids, id);
    this.#index = indexForTracks(this.#usual, packIds, tracks, id);
    let packs = packIds.map((packId) => this.#index.packs.get(packId, id));
    if ([...packs, ...tracks.map((track) => this.#channelOf(track))].some(({ type }) => type === "Matrix")) return;
    let slots = this.#slotsByChannel(packs, id);
    const strays = tracks.filter(({ channelId }) => !slots.has(channelId));
    if (strays.length > 0) {
      const better = this.#packsFor(object, packs, tracks, strays);
      if (!better) return;
      packs = better;
      slots = this.#slotsByChannel(packs, id);
      const silent = [...slots.values()].flat().length - tracks.length;
      object.packIds = packs.map((pack) => pack.id);
      object.trackUids = [...tracks.map(({ uid }) => uid), ...new Array(Math.max(0, silent)).fill(SILENT_TRACK_UID)];
      this.reshaped.push(object);
    }
    const holders = (group: Slot[]) => new Set(group.flatMap((slot) => slot.packs.map((pack) => pack.id).reverse()));
    const packsByChannel = new Map([...slots].map(([channelId, group]) => [channelId, [...holders(group)]]));
    for (const track of tracks) {
      const here = packsByChannel.get(track.channelId) ?? [];
      const elsewhere = this.accepted.get(track.uid)?.packIds;
      this.accepted.set(track.uid, { track, packIds: elsewhere?.filter((packId) => here.includes(packId)) ?? here });
    }
  }

  /** For a file with no objects, whose tracks must still add up to whole packs once the wrong names are gone. */
  checkLoneTracks(): void {
    const tracks = this.#tracks.resolveAll(this.#tracks.uids, "chna");
    const strays = tracks.filter(({ packId = "", channelId }) => {
      const pack = this.#index.packs.find(packId);
      return pack && pack.type !== "Matrix" && !holds(this.#index, pack, channelId);
    });
    if (strays.length === 0) return;
    const doubted = new Set(strays.map(({ packId }) => packId));
    const withFellows = tracks.filter(({ packId }) => doubted.has(packId));
    const unnamed = [strays, withFellows].find((group) => this.#formWholePacks(tracks, new Set(group)));
    for (const track of unnamed ?? withFellows) {
      const { type, name } = this.#channelOf(track);
      const own = unnamed || type === "HOA" ? [] : [this.#addPack(type, [track], name, []).id];
      this.accepted.set(track.uid, { track, packIds: own });
    }
  }

  #formWholePacks(tracks: readonly Track[], unnamed: ReadonlySet<Track>): boolean {
    const renamed = tracks.map((track) => (unnamed.has(track) ? { ...track, packId: undefined } : track));
    return unlessFaulty(() => discoverPlayable(this.#index, renamed, this.#budget));
  }

  #channelOf({ channelId, uid }: Track) {
    return this.#index.channels.get(channelId, uid);
  }

  #slotsByChannel(packs: readonly Pack[], owner: string): Map<string, Slot[]> {
    const slots = packs.flatMap((pack) => {
      const own = slotsOf(this.#index, pack);
      this.#budget.spend(own.length, owner);
      return own;
    });
    return groupBy(slots, ({ channel }) => channel.id);
  }

  /** `undefined` where more is wrong than the packs' names, so that the meaning is not plain. */
  #packsFor(object: AudioObject, packs: readonly Pack[], tracks: readonly Track[], strays: readonly Track[]) {
    const slotCount = packs.reduce((sum, pack) => sum + slotsOf(this.#index, pack).length, 0);
    const meantForThese = strays.every(({ packId }) => packs.some(({ id }) => id === packId));
    if (packs.length > 0 && slotCount !== object.trackUids.length && !meantForThese) return undefined;
    const played = new Set(tracks.map(({ channelId }) => channelId));
    const kept = packs.filter((pack) => slotsOf(this.#index, pack).some(({ channel }) => played.has(channel.id)));
    const byType = [...groupBy(strays, (track) => this.#channelOf(track).type)];
    // The channels of an HOA pack are decoded together, and so cannot be split over two.
    const splitsHoa = kept.some(({ type }) => type === "HOA") && byType.some(([type]) => type === "HOA");
    if (splitsHoa || played.size < tracks.length) return undefined;
    const added = byType.flatMap(([type, group]) => {
      const whole = this.#namedPackOf(group, object.id);
      if (whole) return [whole];
      const parts = type === "HOA" ? [group] : [...groupBy(group, ({ packId = "" }) => packId).values()];
      return parts.map((part) => this.#namedPackOf(part, object.id) ?? this.#addPack(type, part, object.name, packs));
    });
    return [...kept, ...added];
  }

  /** The pack that one of these tracks names and that holds exactly their channels. */
  #namedPackOf(tracks: readonly Track[], owner: string): Pack | undefined {
    const named = [...new Set(tracks.flatMap(({ packId }) => this.#index.packs.find(packId ?? "") ?? []))];
    const forms = named.map(({ id }) => indexForTracks(this.#usual, [id], tracks, owner).packs.get(id, owner));
    return forms.find((pack) => {
      const slots = this.#slotsByChannel([pack], owner);
      return slots.size === tracks.length && tracks.every(({ channelId }) => slots.has(channelId));
    });
  }

  #addPack(type: FormatType, tracks: readonly Track[], name: string | undefined, former: readonly Pack[]): Pack {
    const nextId = () => `AP_${typeLabelOf(type)}${hex(++this.#lastNumber, 4)}`;
    let id = nextId();
    while (this.#index.packs.find(id)) id = nextId();
    const named = this.#index.packs.find(tracks[0]?.packId ?? "");
    const { normalization, absoluteDistance, importance } =
      [...former, named].find((pack) => pack?.type === type) ?? {};
    const channelIds = tracks.map(({ channelId }) => channelId);
    const lists = { channelIds, packIds: [], encodePackIds: [], decodePackIds: [] };
    const pack = { id, name: name ?? id, type, normalization, absoluteDistance, importance, ...lists };
    this.#index.document.packs.push(pack);
    return pack;
  }
}

/** Where chna and the XML name different packs for a track, and just one of them holds its channel, that is meant. */
function reconcile(index: DocumentIndex, chna: readonly ChnaRow[], log: FindingLog): ChnaRow[] {
  return chna.map((row) => {
    const { uid } = row;
    const element = index.trackUids.find(uid);
    if (!element?.packId || !row.packId || element.packId === row.packId) return row;
    const named = [element.packId, row.packId];
    let holders: string[] = [];
    unlessFaulty(() => {
      const { channelId } = new TrackResolver(index, [{ ...row, packId: undefined }], Infinity).resolve(uid, "chna");
      const packs = named.map((id) => index.packs.get(id, uid));
      if (packs.some(({ type }) => type === "Matrix")) return;
      holders = packs.filter((pack) => holds(index, pack, channelId)).map(({ id }) => id);
    });
    const [packId, another] = holders;
    if (!packId || another) return row;
    const message = `the XML and chna disagree on the track's pack, ${named.join(" or ")}; only ${packId} holds its channel`;
    log.repair({ code: "track-pack-wrong", element: uid, message, remedy });
    element.packId = packId;
    return { ...row, packId };
  });
}

/** Changes the document, and returns the rows to go with it. */
export function repairPacks(document: AdmDocument, rows: readonly ChnaRow[], log: FindingLog): ChnaRow[] {
  const index = new DocumentIndex(document);
  const chna = reconcile(index, rows, log);
  const repair = new PackRepair(index, chna);
  for (const object of document.objects) unlessFaulty(() => repair.checkObject(object));
  if (document.objects.length === 0) unlessFaulty(() => repair.checkLoneTracks());
  for (const { id, packIds } of repair.reshaped) {
    const message = `the object names no pack that holds some of its tracks' channels; it is given ${packIds.slice(0, 4).join(", ")}`;
    log.repair({ code: "object-pack-wrong", element: id, message, remedy });
  }
  const renamed = new Map<string, string | undefined>();
  for (const [uid, { track, packIds }] of repair.accepted) {
    if (!track.packId || packIds.includes(track.packId)) continue;
    renamed.set(uid, packIds[0]);
    const message = `the track names ${track.packId}, through which its channel ${track.channelId} is not played; the channel is used`;
    log.repair({ code: "track-pack-wrong", element: uid, message, remedy });
  }
  for (const element of document.trackUids) if (renamed.has(element.id)) element.packId = renamed.get(element.id);
  return chna.map((row) => (renamed.has(row.uid) ? { ...row, packId: renamed.get(row.uid) } : row));
}
