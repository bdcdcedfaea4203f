// Reads a job file, and refuses whatever in it could not work for any master.

import { dirname, resolve } from "node:path";
import * as z from "zod/mini";
import { readBytes } from "../../adm/bw64/bytes.js";
import { withSource } from "../../adm/node/file-source.js";
import { quoted } from "../../findings/describe.js";
import { invalidOption, PeriphonError, UsageError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { asTyped, dottedName, filePath, listOf } from "../../settings/kinds.js";
import { readTyped } from "../../settings/option.js";
import { numberFromText } from "../../settings/schema.js";
import { parseSettings } from "../../settings/settings-file.js";
import { checkTemplate } from "../job/file-names.js";
import { checkDeliveryOptions, wantsStems } from "../job/options.js";
import { RENDER_FLAGS } from "../node/options.js";
import type { JobSettings } from "./job.js";
import { withOwnKeys, withSystemOfLayout } from "./respell.js";
import { jobSettingsSchema, pathsOf, SETTINGS, type Settings } from "./settings.js";

const VERSION = 1;
const MAX_BYTES = 2 ** 20;
const JOB_PLACEHOLDERS = ["{name}", "{folder}", "{deliverable}"];
const OUTPUT_PLACEHOLDERS = [...JOB_PLACEHOLDERS, "{layout}", "{stem}", "{channel}"];

/** `layout` may hold the names of layouts here, so it may be a list. */
const settings = { output: z.optional(filePath.schema), ...SETTINGS, layout: z.optional(asTyped(listOf(dottedName))) };
const deliverable = z.strictObject({ ...settings, name: z.optional(asTyped(dottedName)) });
const jobFileSchema = z.strictObject({
  version: asTyped({ read: numberFromText, schema: z.literal(VERSION) }),
  masters: asTyped({ ...listOf(filePath), schema: z.array(filePath.schema).check(z.minLength(1)) }),
  defaults: z.optional(asTyped({ read: withOwnKeys, schema: z.strictObject(settings) })),
  deliverables: z.array(asTyped({ read: withOwnKeys, schema: deliverable })).check(z.minLength(1)),
});

export interface Deliverable {
  readonly name: string;
  /** `file:line`. */
  readonly place: string;
  readonly settings: JobSettings;
}

export interface JobFile {
  /** Absolute. The file's paths are relative to it. */
  readonly folder: string;
  readonly masters: readonly { pattern: string; place: string }[];
  readonly deliverables: readonly Deliverable[];
}

function checkSettings(settings: Settings): JobSettings {
  const { output } = settings;
  const { systems: system = [], layoutFile: layout, ...options } = readTyped(RENDER_FLAGS, settings);
  if (typeof output !== "string") throw invalidOption("it has no output", 'Add one, such as output: "out/{name}.wav".');
  if (output === "-") throw invalidOption("a batch cannot write to standard output");
  if (system.length === 0 && layout === undefined)
    throw invalidOption("it has no system or layout", "Add one, such as system: 5.1.");
  for (const [key, path] of pathsOf(settings)) {
    const known = key === "output" ? OUTPUT_PLACEHOLDERS : JOB_PLACEHOLDERS;
    const unknown = path.match(/\{[^{}]*\}/g)?.find((placeholder) => !known.includes(placeholder));
    if (unknown) throw invalidOption(`${key} cannot hold ${quoted(unknown)}`, `It may hold ${known.join(", ")}.`);
  }
  checkTemplate(output, { layouts: system.length, stems: wantsStems(options), split: options.split === true });
  // A free layout is checked when its file is read.
  if (system.length > 0) checkDeliveryOptions({ ...options, layout: system });
  return z.parse(jobSettingsSchema, settings);
}

export async function readJobFile(path: string, log: FindingLog): Promise<JobFile> {
  const content = await withSource(path, (source) => readBytes(source, 0, MAX_BYTES + 1));
  const options = { code: "job-file-invalid", fileName: path, maxBytes: MAX_BYTES, version: VERSION, log };
  const { value, placeOf } = parseSettings(content, jobFileSchema, options);
  const folder = dirname(resolve(path));
  const names = new Set<string>();
  const deliverables = value.deliverables.map(({ name: given, ...own }, index) => {
    const place = placeOf(["deliverables", index]);
    const settings: Settings = {
      ...withSystemOfLayout(value.defaults ?? {}, folder),
      ...withSystemOfLayout(own, folder),
    };
    const usual = Array.isArray(settings.system) ? settings.system.join("_") : undefined;
    const name = given ?? (usual && !names.has(usual) ? usual : `deliverable-${index + 1}`);
    try {
      if (names.has(name)) throw invalidOption(`the name ${quoted(name)} is taken`, "Give each deliverable its own.");
      names.add(name);
      return { name, place, settings: checkSettings(settings) };
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      const message = `deliverables[${index}] cannot work: ${error.message}`;
      throw new PeriphonError({ code: options.code, element: place, message, remedy: error.remedy });
    }
  });
  const masters = value.masters.map((pattern, index) => ({ pattern, place: placeOf(["masters", index]) }));
  return { folder, masters, deliverables };
}
