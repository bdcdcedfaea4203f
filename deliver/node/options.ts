// The options of a render to files, as the library takes them and as they are typed.
import { READ_FILE_OPTIONS } from "../../adm/node/read-master-file.js";
import { REPLACE_OPTIONS } from "../../adm/node/replace-guard.js";
import { type Finding, UsageError } from "../../findings/finding.js";
import { between, callback, dottedName, filePath, listOf, tested } from "../../settings/kinds.js";
import { type Options, option } from "../../settings/option.js";
import { isRecord } from "../../settings/schema.js";
import { DELIVERY_OPTIONS } from "../job/options.js";
import type { ProgressListener } from "../job/progress.js";

const group = "Running";

export const RENDER_FILE_OPTIONS = {
  ...DELIVERY_OPTIONS,
  ...READ_FILE_OPTIONS,
  sofa: option(filePath, {
    group: "Target",
    flag: "--sofa <file>",
    help: "the listener's own head, for binaural output",
    default: "KEMAR",
  }),
  report: option(filePath, {
    group: "Output",
    flag: "--report <file.html>",
    help: "write a QC page: objects, loudness, peaks and findings",
  }),
  ...REPLACE_OPTIONS,
  threads: option(between(1, 256, true), {
    group,
    flag: "--threads <n>",
    help: "the output is the same for any number",
    default: "all cores, and one for a short file",
  }),
  protect: option(listOf(filePath), { group, help: "further files that no output may overwrite" }),
  priorFindings: option(listOf(tested<Finding>("a finding", isRecord)), {
    group,
    help: "earlier findings, such as a layout file's, to lead the result's warnings and the QC page's",
  }),
  signal: option(
    tested<AbortSignal>("an AbortSignal", (value) => isRecord(value) && "aborted" in value),
    { group, help: "stops the render, which then leaves no file" },
  ),
  onProgress: option(callback<ProgressListener>(), {
    group,
    help: "called with the share that is done, 0 to 1, and with { pass, passes }",
  }),
};

export interface RenderFileOptions extends Options<typeof RENDER_FILE_OPTIONS> {}

/** A flag or a job file gives a layout as a name, as a file, or as both. */
export const LAYOUT_FLAGS = {
  systems: option(listOf(dottedName), {
    group: "Target",
    flag: "-s, --system <layout>",
    help: "a layout such as 7.1.4, 4+7+0, J, ambix:3 or binaural",
  }),
  layoutFile: option(
    { ...filePath, read: dottedName.read },
    {
      group: "Target",
      flag: "-l, --layout <file>",
      help: "a layout file: moves and wires -s, or stands alone; a layout's name acts as -s",
    },
  ),
};

const { layout: _, ...others } = RENDER_FILE_OPTIONS;
export const RENDER_FLAGS = { ...LAYOUT_FLAGS, ...others };

/** The options that the layout flags stand for. */
export async function chooseLayouts({ systems = [], layoutFile }: Options<typeof LAYOUT_FLAGS>) {
  if (layoutFile === undefined) {
    if (systems.length > 0) return { layout: systems, priorFindings: [], protect: [] };
    const remedy = "Name one with -s, such as -s 5.1, or give a layout file with -l. periphon layouts lists them.";
    throw new UsageError({ code: "usage", message: "no layout is given", remedy });
  }
  const { readLayoutFile } = await import("../../adm/node/read-layout-file.js");
  const read = await Promise.all(
    (systems.length > 0 ? systems : [undefined]).map((name) => readLayoutFile(layoutFile, name)),
  );
  return {
    layout: read.map(({ layout }) => layout),
    priorFindings: read.flatMap(({ findings }) => findings),
    protect: [layoutFile],
  };
}

export async function renderOptionsOf(flags: Options<typeof RENDER_FLAGS>): Promise<RenderFileOptions> {
  const { systems, layoutFile, ...same } = flags;
  return { ...same, ...(await chooseLayouts(flags)) };
}
