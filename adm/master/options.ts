import { CHANNEL_ORDERS, ORDER_SYNONYMS } from "../../layouts/channel-order.js";
import { choice, dottedName, onOff, tested, text } from "../../settings/kinds.js";
import { checkOptions, type Options, option } from "../../settings/option.js";
import { isRecord } from "../../settings/schema.js";
import type { ByteSource } from "../bw64/bytes.js";
import { PROFILE_NAMES } from "../profiles/profile-names.js";

export const byteSource = tested<ByteSource>(
  "a ByteSource, with a size and a read function",
  (value) => isRecord(value) && typeof value.size === "number" && typeof value.read === "function",
);

const group = "Input";

export const READ_OPTIONS = {
  adm: option(byteSource, { group, help: "ADM XML, or frames of Serial ADM, to use in place of the file's own" }),
  inputLayout: option(dottedName, {
    group,
    flag: "--input-layout <layout>",
    help: "take the tracks as this layout, such as 5.1, ambix or fuma, whatever metadata there is",
  }),
  inputOrder: option(choice(CHANNEL_ORDERS, ORDER_SYNONYMS), {
    group,
    flag: "--input-order <order>",
    help: "the order of the tracks of a file with no ADM, or of the input layout",
    default: "as the channel mask or iXML says, or else bs2051",
  }),
  transport: option(text, {
    group,
    flag: "--transport <id>",
    help: "the interface that the audio is, where Serial ADM describes several",
  }),
  fixBlockDurations: option(onOff, {
    group,
    flag: "--enable-block-duration-fix",
    help: "stretch every block to the next, closing real gaps too",
  }),
  strict: option(onOff, { group, flag: "--strict", help: "refuse whatever would be repaired" }),
};

export interface ReadOptions extends Options<typeof READ_OPTIONS> {}

export const PROFILE_OPTIONS = {
  profile: option(choice(PROFILE_NAMES), {
    group,
    flag: "--profile <name>",
    help: "a delivery profile whose rules must hold",
  }),
};

export interface ProfileOptions extends Options<typeof PROFILE_OPTIONS> {}

/** The profile, once it is checked, and the options for reading. */
export function splitProfile(given: ReadOptions & ProfileOptions) {
  const { profile } = checkOptions(PROFILE_OPTIONS, given);
  return { profile, options: { ...given, profile: undefined } };
}
