// Brings the settings of a job file into their own form, from the other forms that people type.
import { flagsOf } from "../../settings/option.js";
import { isRecord } from "../../settings/schema.js";
import { bareWord } from "../../settings/text.js";
import { meansNamedLayout } from "../node/layout-or-file.js";
import { RENDER_FLAGS } from "../node/options.js";
import type { Settings } from "./settings.js";

const KEYS = [
  ...flagsOf(RENDER_FLAGS),
  { key: "name" },
  { key: "output", aliases: ["out"] },
  { key: "system", aliases: ["systems"] },
  { key: "layout", aliases: ["layouts"] },
];
const OWN_KEYS = new Map(
  KEYS.flatMap(({ key, aliases = [] }) => [key, ...aliases].map((name) => [bareWord(name), key])),
);

/** Such as `channel-order` for `channelOrder`, so that a deliverable overrides a default that is spelt another way. */
export function withOwnKeys(typed: unknown): unknown {
  if (!isRecord(typed) || Array.isArray(typed)) return typed;
  const taken = new Set(Object.keys(typed));
  const entries = Object.entries(typed).map(([key, value]) => {
    const own = OWN_KEYS.get(bareWord(key)) ?? key;
    if (taken.has(own)) return [key, value];
    taken.add(own);
    return [own, value];
  });
  return Object.fromEntries(entries);
}

/** Moves the names of layouts from `layout` to `system`, and leaves a layout file. `folder` is the job file's. */
export function withSystemOfLayout(
  settings: Settings & { layout?: readonly string[] | undefined },
  folder: string,
): Settings {
  const { layout = [], ...others } = settings;
  const names = layout.filter((typed) => meansNamedLayout(typed, folder));
  const files = layout.filter((typed) => !names.includes(typed));
  return {
    ...others,
    ...(names.length > 0 && { system: [others.system ?? [], names].flat() }),
    ...(files.length > 0 && { layout: files.length === 1 ? files[0] : files }),
  };
}
