// The settings of a deliverable. The keys are the flags of `periphon render`.
import * as z from "zod/mini";
import { asTyped, filePath } from "../../settings/kinds.js";
import { flagsOf } from "../../settings/option.js";
import { RENDER_FLAGS } from "../node/options.js";

const FLAGS = flagsOf(RENDER_FLAGS).flatMap((flag) =>
  [flag.key, ...(flag.aliases ?? [])].map((key) => ({ ...flag, key })),
);

export const SETTINGS: z.core.$ZodShape = Object.fromEntries(
  FLAGS.map((flag) => [flag.key, z.optional(asTyped(flag))]),
);

export type Settings = Readonly<Record<string, unknown>>;

/** The settings that name files, by key. A worker holds these inside its root. */
export function pathsOf(settings: Settings): [key: string, path: string][] {
  const keys = ["output", ...FLAGS.flatMap(({ key, isPath }) => (isPath ? key : []))];
  return keys.flatMap((key): [string, string][] => (typeof settings[key] === "string" ? [[key, settings[key]]] : []));
}

export const inputPathsOf = (settings: Settings): string[] =>
  pathsOf(settings).flatMap(([key, path]) => (key === "output" || key === "report" ? [] : path));

export function mapPaths<Given extends Settings>(settings: Given, change: (path: string) => string): Given {
  return { ...settings, ...Object.fromEntries(pathsOf(settings).map(([key, path]) => [key, change(path)])) };
}

export const jobSettingsSchema = z.strictObject({
  ...SETTINGS,
  output: filePath.schema,
  report: z.optional(filePath.schema),
});
