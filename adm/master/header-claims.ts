// What a WAVE file says of its tracks outside ADM: the B-format GUID, the channel mask, and the names in iXML.
import { layoutForMask, MASK_BITS } from "../../layouts/channel-order.js";
import { labelsOfMask, labelsOfNames, type TrackLabels } from "../../layouts/track-names.js";
import type { AudioFormat } from "../bw64/audio-format.js";
import type { ByteSource } from "../bw64/bytes.js";
import type { WaveFile } from "../bw64/wave-file.js";
import { readTrackNames } from "./ixml-names.js";
import { fumaSet, layoutSet, packedLayoutSet, speakerSet, type TrackSet } from "./track-sets.js";

export interface HeaderClaim {
  readonly from: "b-format" | "mask" | "ixml";
  /** The part of the header, for messages. */
  readonly by: string;
  /** All that each track may be, by this claim. */
  readonly labels: readonly TrackLabels[];
  /** Absent for a B-format file with a number of channels that B-format does not have. */
  readonly set: TrackSet | undefined;
}

/** A mask leaves out the tracks that are unused, and those that it has no bit for. */
export function agrees(claim: HeaderClaim, { labels }: Pick<TrackSet, "labels">): boolean {
  return labels.every((taken, track) => {
    const said = claim.labels[track] ?? [];
    return said.length > 0
      ? said.some((label) => taken.includes(label))
      : !MASK_BITS.flat().some((label) => taken.includes(label));
  });
}

function bFormatClaim({ bFormat, channelCount }: AudioFormat): HeaderClaim[] {
  if (!bFormat) return [];
  const set = fumaSet(channelCount);
  return [{ from: "b-format", by: "the FuMa B-format GUID", labels: set?.labels ?? [["W"]], set }];
}

function maskClaim({ channelMask = 0, channelCount }: AudioFormat): HeaderClaim[] {
  const bits = labelsOfMask(channelMask, channelCount);
  if (!bits) return [];
  // A few layouts have channels that no bit stands for, and a mask that is usual for them all the same.
  const usual = layoutForMask(channelMask, channelCount);
  const set = packedLayoutSet(bits) ?? (usual ? layoutSet(usual.layout, usual.indices) : speakerSet(bits));
  const labels = bits.map((own, track) => (own.length > 0 ? [...(set.labels[track] ?? []), ...own] : own));
  return [{ from: "mask", by: `the channel mask 0x${channelMask.toString(16)}`, labels, set }];
}

async function namesClaim(source: ByteSource, file: WaveFile): Promise<HeaderClaim[]> {
  const names = await readTrackNames(source, file);
  const labels = names && labelsOfNames(names);
  if (!labels) return [];
  return [{ from: "ixml", by: "the track list in iXML", labels, set: packedLayoutSet(labels) ?? speakerSet(labels) }];
}

/** The most trusted first. The names of all tracks replace a mask that leaves some out. */
export async function headerClaims(source: ByteSource, file: WaveFile): Promise<HeaderClaim[]> {
  const [masked, named] = [maskClaim(file.format), await namesClaim(source, file)];
  const fillsIn = named.length > 0 && masked.some(({ labels }) => labels.some(({ length }) => length === 0));
  return [...bFormatClaim(file.format), ...(fillsIn ? [] : masked), ...named];
}
