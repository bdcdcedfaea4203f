// Reads a job file, and refuses whatever in it could not work for any master.
import { dirname, resolve } from "node:path";
import * as z from "zod/mini";
import { readBytes } from "../../adm/bw64/bytes.js";
import { withSource } from "../../adm/node/file-source.js";
import { quoted } from "../../findings/describe.js";
import { PeriphonError, UsageError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { invalidOption } from "../../render/scene/settings.js";
import { numberFromText } from "../../settings/schema.js";
import { parseSettings } from "../../settings/settings-file.js";
import { checkTemplate } from "../job/file-names.js";
import { checkDeliveryOptions } from "../job/options.js";
import type { JobSettings } from "./job.js";
import {
  dottedName,
  filePath,
  oneOrMore,
  PATH_KEYS,
  renderOptionsOf,
  type Settings,
  settingsSchema,
  spelt,
} from "./settings.js";

const VERSION = 1;
const MAX_BYTES = 2 ** 20;
const JOB_PLACEHOLDERS = ["{name}", "{folder}", "{deliverable}"];
const OUTPUT_PLACEHOLDERS = [...JOB_PLACEHOLDERS, "{layout}", "{stem}", "{channel}"];

const jobFileSchema = z.strictObject({
  version: spelt(numberFromText, z.literal(VERSION)),
  masters: oneOrMore(filePath),
  defaults: z.optional(settingsSchema),
  deliverables: z.array(z.extend(settingsSchema, { name: z.optional(dottedName) })).check(z.minLength(1)),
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
  const { output, system = [], layout, stems, split = false } = settings;
  if (output === undefined) throw invalidOption("it has no output", 'Add one, such as output: "out/{name}.wav".');
  if (output === "-") throw invalidOption("a batch cannot write to standard output");
  if (system.length === 0 && layout === undefined)
    throw invalidOption("it has no system or layout", "Add one, such as system: 5.1.");
  for (const key of PATH_KEYS) {
    const known = key === "output" ? OUTPUT_PLACEHOLDERS : JOB_PLACEHOLDERS;
    const unknown = settings[key]?.match(/\{[^{}]*\}/g)?.find((placeholder) => !known.includes(placeholder));
    if (unknown) throw invalidOption(`${key} cannot hold ${quoted(unknown)}`, `It may hold ${known.join(", ")}.`);
  }
  checkTemplate(output, { layouts: system.length, stems: stems !== undefined, split });
  const options = renderOptionsOf(settings);
  // A free layout is checked when its file is read.
  if (system.length > 0) checkDeliveryOptions({ ...options, layout: system });
  return { ...settings, output };
}

export async function readJobFile(path: string, log: FindingLog): Promise<JobFile> {
  const content = await withSource(path, (source) => readBytes(source, 0, MAX_BYTES + 1));
  const options = { code: "job-file-invalid", fileName: path, maxBytes: MAX_BYTES, version: VERSION, log };
  const { value, placeOf } = parseSettings(content, jobFileSchema, options);
  const names = new Set<string>();
  const deliverables = value.deliverables.map(({ name: given, ...own }, index) => {
    const place = placeOf(["deliverables", index]);
    const settings = { ...value.defaults, ...own };
    const usual = settings.system?.join("_");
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
  return { folder: dirname(resolve(path)), masters, deliverables };
}
