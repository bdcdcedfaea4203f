// Tools disagree on the channels of two common packs, so the tracks decide which form is meant.
import { PeriphonError } from "../../findings/finding.js";
import type { Pack } from "../model/document.js";
import type { DocumentIndex } from "../model/document-index.js";
import { laterDefinitions } from "../model/later-definitions.js";
import { type Allocation, discoverPacks, type SearchBudget } from "./allocation.js";
import { carriagesOf, playableCarriages } from "./pack-slots.js";
import type { Track } from "./tracks.js";

/** The index in whose forms of these packs more of the tracks have a place. `owner` names the packs. */
export function indexForTracks(
  index: DocumentIndex,
  packIds: readonly string[],
  tracks: readonly Pick<Track, "channelId">[],
  owner: string,
): DocumentIndex {
  const straysIn = (forms: DocumentIndex) => {
    const carriages = [...new Set(packIds)].flatMap((id) => carriagesOf(forms, forms.packs.get(id, owner)));
    const held = new Set(carriages.flatMap(({ slots }) => slots.map(({ channel }) => channel.id)));
    return tracks.filter(({ channelId }) => !held.has(channelId)).length;
  };
  const strays = straysIn(index);
  return strays > 0 && straysIn(index.withLaterForms) < strays ? index.withLaterForms : index;
}

/**
 * The packs of tracks that no object describes. The later common packs are tried only if the first ones do not fit,
 * since with them tracks that name no pack can be grouped in more ways.
 */
export function discoverPlayable(index: DocumentIndex, tracks: readonly Track[], budget: SearchBudget): Allocation[] {
  const usual = playableCarriages(index);
  try {
    return discoverPacks(usual, tracks, budget);
  } catch (error) {
    if (!(error instanceof PeriphonError && error.code === "tracks-do-not-fit")) throw error;
    const later = [...laterDefinitions().packs.values()].filter(
      (pack) => index.withLaterForms.packs.find(pack.id) === pack,
    );
    return discoverPacks([...usual, ...later.flatMap((pack) => carriagesOf(index, pack))], tracks, budget);
  }
}

/** The pack by whose rules a bed folds down. BS.2094-2 gives the ID of the reference's 4+5+1 to 22.0, and 4+5+1 another. */
export function foldingPackId(pack: Pack | undefined): string | undefined {
  if (pack?.id === "AP_00010010" && pack.channelIds.length === 22) return "AP_00010009";
  return pack?.id === "AP_00010006" ? "AP_00010010" : pack?.id;
}
