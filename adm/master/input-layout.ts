// Metadata for a channel-based or AmbiX file that has none.
import { PeriphonError, UsageError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { layoutForMask, orderChannels } from "../../layouts/channel-order.js";
import type { Layout } from "../../layouts/layout.js";
import { getLayout } from "../../layouts/named-layouts.js";
import type { AudioFormat } from "../bw64/audio-format.js";
import type { ChnaRow } from "../bw64/chna.js";
import type { AdmDocument } from "../model/document.js";
import { describeLayout } from "./describe-layout.js";

type Description = { document: AdmDocument; chna: ChnaRow[] };

const MONO = { packId: "AP_00010001", channels: [2] };
/** Inputs that are no render targets: their common packs, and which channels of 5.1 they have. */
const PARTS_OF_FIVE_ONE = new Map([
  ["mono", MONO],
  ["1.0", MONO],
  ["0+1+0", MONO],
  ["3.0", { packId: "AP_0001000a", channels: [0, 1, 2] }],
  ["5.0", { packId: "AP_0001000c", channels: [0, 1, 2, 4, 5] }],
]);

function mismatch(message: string): PeriphonError {
  return new PeriphonError({
    code: "input-layout-mismatch",
    message,
    remedy: "Name the layout that the file really has.",
  });
}

function requireChannels(name: string, count: number, { channelCount }: AudioFormat): void {
  if (count !== channelCount)
    throw mismatch(`the input layout ${name} has ${count} channels, but the file has ${channelCount}`);
}

function describePart(name: string, { packId, channels }: typeof MONO): Description {
  const { document, chna } = describeLayout({ ...getLayout("0+5+0"), name }, channels);
  document.packs = [];
  for (const object of document.objects) object.packIds = [packId];
  for (const uid of document.trackUids) uid.packId = packId;
  return { document, chna: chna.map((row) => ({ ...row, packId })) };
}

function layoutNamed(name: string, { channelCount }: AudioFormat): Layout {
  if (name !== "ambix") {
    try {
      return getLayout(name);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      const remedy = `${error.remedy} An input may also be mono, 3.0, 5.0 or ambix.`;
      throw new UsageError({ code: error.code, message: `${error.message} for the input`, remedy });
    }
  }
  const order = Math.sqrt(channelCount) - 1;
  if (Number.isInteger(order) && order >= 1 && order <= 7) return getLayout(`ambix:${order}`);
  throw mismatch(`AmbiX of order 1 to 7 has 4, 9, 16, 25, 36, 49 or 64 channels, but the file has ${channelCount}`);
}

/** The tracks are in the order of BS.2051, unless the file's channel mask says that they are in WAVE's. */
function trackOrder(layout: Layout, { channelMask = 0, channelCount }: AudioFormat, log: FindingLog): number[] {
  const own = layout.channels.map((_, index) => index);
  if (channelMask === 0 || layout.kind === "ambisonic") return own;
  const wave = orderChannels(layout, "wave");
  if (wave.mask === channelMask || layoutForMask(channelMask, channelCount)?.layout.name === layout.name)
    return wave.indices;
  log.warn({
    code: "channel-mask-ignored",
    element: "fmt",
    message: `the channel mask 0x${channelMask.toString(16)} does not describe ${layout.name}, so the tracks are taken as ${layout.channels.map(({ name }) => name).join(" ")}`,
    remedy: "Check that the input layout is the file's.",
  });
  return own;
}

export function describeInputLayout(given: string, format: AudioFormat, log: FindingLog): Description {
  const name = given.trim().toLowerCase();
  const part = PARTS_OF_FIVE_ONE.get(name);
  if (part) {
    requireChannels(name, part.channels.length, format);
    return describePart(name, part);
  }
  const layout = layoutNamed(name, format);
  requireChannels(layout.name, layout.channels.length, format);
  return describeLayout(layout, trackOrder(layout, format, log));
}
