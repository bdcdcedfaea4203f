// The edition of ITU-R BS.2076 that a document needs. Reading never depends on it, but other tools' reading does.
import type { Problem } from "../../findings/finding.js";
import type { ChnaRow } from "../bw64/chna.js";
import type { Block } from "../model/blocks.js";
import { type AdmDocument, type Channel, FIRST_AZIMUTH_RANGE, revisionOf } from "../model/document.js";
import { isDecimal, type Time } from "../model/time.js";
import type { Extra } from "../model/values.js";
import { timelineOf } from "./timeline.js";

const ELEMENTS_OF_2 = /Label$|^(authoringInformation|headphoneVirtualise)$/;
const ELEMENTS_OF_3 = /^(profileList|tagList)$/;

const keeps = ({ extra }: { extra?: Extra | undefined }, names: RegExp) =>
  extra?.children.some(({ name, foreign }) => !foreign && names.test(name)) ?? false;
const inSamples = (time: Time | undefined) => time !== undefined && !isDecimal(time);

function hasTimeInSamples(channel: Channel): boolean {
  const blocks = timelineOf(channel);
  for (let index = 0; index < blocks.length; index++)
    if (inSamples(blocks.get(index, "rtime")) || inSamples(blocks.get(index, "duration"))) return true;
  return false;
}

/** Before BS.2076-2, only Objects blocks had a gain and an importance. */
function hasLaterBlocks(channel: Channel): boolean {
  const isLater = (block: Omit<Block, "gain">) => block.headLocked !== undefined || keeps(block, ELEMENTS_OF_2);
  if (channel.type === "Objects") return channel.blocks.shapes.some(isLater);
  return channel.blocks.some((block) => isLater(block) || block.gain !== 1 || block.importance !== undefined);
}

function featureOf2(document: AdmDocument, chna: readonly ChnaRow[]): string | undefined {
  const { programmes, contents, objects, channels, trackUids } = document;
  const features = {
    "an object's gain, mute, positionOffset, headLocked or alternativeValueSet": objects.some(
      ({ gain, mute, positionOffset, headLocked, alternativeValueSets }) =>
        (gain ?? mute ?? positionOffset ?? headLocked ?? alternativeValueSets[0]) !== undefined,
    ),
    "a track that names its channel directly":
      trackUids.some(({ channelId }) => channelId) || chna.some(({ formatId }) => formatId?.startsWith("AC_")),
    "a time in samples":
      programmes.some(({ start, end }) => inSamples(start) || inSamples(end)) ||
      objects.some(({ start, duration }) => inSamples(start) || inSamples(duration)) ||
      channels.some(hasTimeInSamples),
    "a block's gain, importance or headphone settings": channels.some(hasLaterBlocks),
    "a label or authoringInformation": [...programmes, ...contents, ...objects].some((each) =>
      keeps(each, ELEMENTS_OF_2),
    ),
  };
  return Object.entries(features).find(([, isUsed]) => isUsed)?.[0];
}

/** The default changed with BS.2076-2, so the one that held so far is spelt out. */
function pinAzimuthRanges({ channels }: AdmDocument): void {
  for (const shape of channels.flatMap((channel) => (channel.type === "Objects" ? channel.blocks.shapes : []))) {
    const { system, objectDivergence: divergence } = shape;
    if (divergence && system === "polar")
      shape.objectDivergence = { ...divergence, azimuthRange: divergence.azimuthRange ?? FIRST_AZIMUTH_RANGE };
  }
}

/** Declares the first version that has all that the document uses, if its own does not, and says so. */
export function raiseVersion(
  document: AdmDocument,
  chna: readonly ChnaRow[],
  hasGainUnit: boolean,
): Problem | undefined {
  const declared = revisionOf(document);
  const [needed, feature] = keeps(document, ELEMENTS_OF_3)
    ? [3, "a profileList or a tagList"]
    : [2, declared < 2 && (featureOf2(document, chna) ?? (hasGainUnit && "gainUnit"))];
  if (!feature || declared >= needed) return undefined;
  if (declared < 2) pinAzimuthRanges(document);
  const before = document.version ?? "no version";
  document.version = `ITU-R_BS.2076-${needed}`;
  return {
    code: "version-raised",
    message: `the XML has ${feature}, but declares ${before}; it now declares ${document.version}`,
  };
}
