// Decides what the tracks are where no ADM does: by the options, then by the header. Every command goes by this.
import { PeriphonError, UsageError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { type ChannelOrder, orderChannels } from "../../layouts/channel-order.js";
import { channelListTitle, layoutTitle } from "../../layouts/familiar-names.js";
import type { Layout } from "../../layouts/layout.js";
import type { ByteSource } from "../bw64/bytes.js";
import type { WaveFile } from "../bw64/wave-file.js";
import { type Description, describeTracks } from "./describe-tracks.js";
import { agrees, type HeaderClaim, headerClaims } from "./header-claims.js";
import type { ReadOptions } from "./options.js";
import {
  ambixSet,
  FUMA_COUNTS,
  fitToLayout,
  fumaSet,
  inputLayoutNamed,
  layoutSet,
  type TrackSet,
} from "./track-sets.js";

export type ChannelsFrom = "option" | HeaderClaim["from"];

export interface DecidedChannels extends Description {
  readonly channelsFrom: ChannelsFrom;
  /** What decided, and how, in words; absent where an option did. */
  readonly reason?: string;
}

const USUAL_LAYOUTS = ["mono", "2.0", "3.0", "quad", "5.0", "5.1", "7.1", "5.1.4", "7.1.4", "4+9+0", "9.1.6", "22.2"];
/** Channel counts whose usual layout is too common to warn of. */
const PLAIN_COUNTS = [1, 2, 6];
const LABELS_LISTED = 24;

function listed({ labels }: Pick<TrackSet, "labels">): string {
  const names = labels.slice(0, LABELS_LISTED).map(([label = "unused"]) => label);
  return channelListTitle(names) + (labels.length > LABELS_LISTED ? " and so on" : "");
}

function mismatch(what: string, counts: string | number, trackCount: number): PeriphonError {
  return new PeriphonError({
    code: "input-layout-mismatch",
    message: `${what} has ${counts} channels, but the file has ${trackCount}`,
    remedy: "Name the layout that the file really has.",
  });
}

/** The layout that a file of so many tracks most often has. The guess is reported unless it is plain. */
export function assumeLayout(trackCount: number, order: ChannelOrder | undefined, log: FindingLog): Layout | undefined {
  const layout = USUAL_LAYOUTS.map(inputLayoutNamed).find(({ channels }) => channels.length === trackCount);
  if (!layout || (PLAIN_COUNTS.includes(trackCount) && !order)) return layout;
  const labels = listed(layoutSet(layout, orderChannels(layout, order ?? "bs2051").indices));
  log.warn({
    code: "layout-assumed",
    message: `the file does not say what its ${trackCount} channels are, so they are taken as ${layoutTitle(layout.name)}: ${labels}`,
    remedy: "Name the layout with --input-layout.",
  });
  return layout;
}

/** With no order given, the tracks are in that of the header if it names the same channels, and else in BS.2051's. */
function inOrder(layout: Layout, order: ChannelOrder | undefined, claims: readonly HeaderClaim[]): TrackSet {
  const ordered = (name: ChannelOrder) => layoutSet(layout, orderChannels(layout, name).indices);
  if (order) return ordered(order);
  for (const claim of claims) {
    const fitted = fitToLayout(layout, claim.labels);
    const set = fitted ? layoutSet(layout, fitted) : ordered("wave");
    if (agrees(claim, set)) return set;
  }
  return ordered("bs2051");
}

function ambisonicSet(name: string, trackCount: number, order: ChannelOrder = "bs2051"): TrackSet {
  if (order !== "bs2051") {
    const message = `the input order ${order} does not apply, because ${name} has an order of its own`;
    throw new UsageError({ code: "channel-order-invalid", message, remedy: "Leave the input order out." });
  }
  const set = name === "fuma" ? fumaSet(trackCount) : ambixSet(trackCount);
  if (set) return set;
  if (name === "fuma") throw mismatch("FuMa B-format", FUMA_COUNTS, trackCount);
  throw mismatch(
    "AmbiX of order 1 to 7",
    "4, 9, 16, 25, 36, 49 or 64 (and 2 more with a head-locked pair)",
    trackCount,
  );
}

function namedSet(given: string, order: ChannelOrder | undefined, trackCount: number, claims: readonly HeaderClaim[]) {
  const name = given.trim().toLowerCase();
  if (name === "ambix" || name === "fuma") return ambisonicSet(name, trackCount, order);
  const layout = inputLayoutNamed(name);
  const isAmbisonic = layout.kind === "ambisonic";
  const count = layout.channels.length;
  if (trackCount !== count && !(isAmbisonic && trackCount === count + 2))
    throw mismatch(`the input layout ${layoutTitle(layout.name)}`, count, trackCount);
  return isAmbisonic ? ambisonicSet(layout.name, trackCount, order) : inOrder(layout, order, claims);
}

/** An order alone rearranges the header's layout, or else the usual one for so many tracks. */
function reorderedSet(order: ChannelOrder, trackCount: number, [claim]: readonly HeaderClaim[], log: FindingLog) {
  if (claim?.from === "b-format") return ambisonicSet("fuma", trackCount, order);
  if (claim?.from === "mask" && order === "wave") return claim.set;
  const layout = claim?.set?.layout ?? assumeLayout(trackCount, order, log);
  return layout && inOrder(layout, order, []);
}

const OVERRULED = {
  "b-format": { code: "header-ignored", element: "fmt" },
  mask: { code: "channel-mask-ignored", element: "fmt" },
  ixml: { code: "header-ignored", element: "iXML" },
};

function warnOfContradictions(set: TrackSet, claims: readonly HeaderClaim[], log: FindingLog): void {
  for (const claim of claims.filter((each) => !agrees(each, set))) {
    log.warn({
      ...OVERRULED[claim.from],
      message: `${claim.by} says ${listed(claim)}, but the tracks are taken as ${listed(set)}`,
      remedy: "Check which is right; --input-layout and --input-order decide.",
    });
  }
}

/** `undefined` if neither the options nor the header say. */
export async function decideChannels(
  source: ByteSource,
  file: WaveFile,
  { inputLayout, inputOrder }: Pick<ReadOptions, "inputLayout" | "inputOrder">,
  log: FindingLog,
): Promise<DecidedChannels | undefined> {
  const { channelCount } = file.format;
  const claims = await headerClaims(source, file);
  const [first] = claims;
  const given =
    inputLayout !== undefined
      ? namedSet(inputLayout, inputOrder, channelCount, claims)
      : inputOrder && reorderedSet(inputOrder, channelCount, claims, log);
  if (given) {
    warnOfContradictions(given, claims, log);
    return { ...describeTracks(given.groups), channelsFrom: "option" };
  }
  if (!first || inputOrder) return undefined;
  if (!first.set) {
    throw new PeriphonError({
      code: "adm-missing",
      message: `the file has no ADM metadata; it is marked as B-format, which has ${FUMA_COUNTS} channels, not ${channelCount}`,
      remedy: "Name the channels with --input-layout.",
    });
  }
  warnOfContradictions(first.set, claims.slice(1), log);
  const reason = `${first.by} says what the tracks are: ${listed(first.set)}`;
  return { ...describeTracks(first.set.groups), channelsFrom: first.from, reason };
}
