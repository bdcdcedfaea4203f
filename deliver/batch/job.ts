// One master rendered to one deliverable, here or in a worker.

import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import * as z from "zod/mini";
import { withFile } from "../../adm/node/system-error.js";
import { type Finding, PeriphonError } from "../../findings/finding.js";
import { filePath } from "../../settings/kinds.js";
import { readTyped } from "../../settings/option.js";
import { renderResultSchema } from "../job/result-schema.js";
import { RENDER_FLAGS, type RenderFileOptions, renderOptionsOf } from "../node/options.js";
import { renderWatched } from "../node/render-file.js";
import { realDestination, relativeTo, requireInside } from "./paths.js";
import { jobSettingsSchema, mapPaths } from "./settings.js";

export const jobSchema = z.strictObject({
  /** The same on every run, for as long as the master and the deliverable keep their names. */
  id: z.string().check(z.regex(/^[0-9a-f]{16}$/)),
  master: filePath.schema,
  deliverable: z.string(),
  settings: jobSettingsSchema,
});

const { outputs, warnings, limitsMissed } = renderResultSchema.shape;
export const outcomeSchema = z.object({ outputs, warnings, limitsMissed, error: z.nullable(warnings.def.element) });

/** The paths of a job and of its outcome are relative to one folder. */
export type Job = z.output<typeof jobSchema>;
export type JobSettings = Job["settings"];
export type Outcome = z.output<typeof outcomeSchema>;

export interface RunOptions extends Pick<RenderFileOptions, "threads" | "signal" | "onProgress"> {
  /** Nothing outside it is read or written. */
  readonly root?: string | undefined;
}

/** A bug fails its own job, and not the batch. */
export function failure(error: unknown): Outcome {
  const { code, element, message, remedy } =
    error instanceof PeriphonError
      ? error
      : new PeriphonError({
          code: "internal-error",
          message: error instanceof Error ? error.message : String(error),
          remedy: "This is a bug: please report it, with the output of periphon render --debug.",
        });
  const finding: Finding = { severity: "error", code, element, message, remedy, count: 1 };
  return { outputs: [], warnings: [], limitsMissed: [], error: finding };
}

export const prepareRender = (job: Job, folder: string): Promise<RenderFileOptions> =>
  renderOptionsOf(
    readTyped(
      RENDER_FLAGS,
      mapPaths(job.settings, (path) => resolve(folder, path)),
    ),
  );

async function render(job: Job, folder: string, { root, threads, ...running }: RunOptions): Promise<Outcome> {
  const locate = (path: string) => {
    const absolute = resolve(folder, path);
    if (root !== undefined) requireInside(root, absolute);
    return absolute;
  };
  const master = locate(job.master);
  // Refuses a path outside the root before any file is read.
  mapPaths(job.settings, locate);
  const options = await prepareRender(job, folder);
  const tag = `.${job.id}`;
  const swept = new Set<string>();
  const place = (name: string) => {
    const path = locate(name);
    const parent = dirname(realDestination(path));
    if (swept.has(parent)) return path;
    swept.add(parent);
    withFile("write", parent, () => {
      mkdirSync(parent, { recursive: true });
      // An earlier attempt at this job was killed before it could remove these.
      for (const entry of readdirSync(parent))
        if (entry.endsWith(`${tag}.partial`)) rmSync(join(parent, entry), { force: true });
    });
    return path;
  };
  // These stay relative until they are filled, or braces in the folder's own path would act as placeholders.
  const { output, report } = job.settings;
  const result = await renderWatched(
    master,
    output,
    { ...options, ...running, threads: threads ?? options.threads, report },
    { tag, place },
  );
  const { outputs, warnings, limitsMissed } = result;
  return { outputs, warnings, limitsMissed, error: null };
}

export function withRelativePaths(outcome: Outcome, folder: string): Outcome {
  const placed = (finding: Finding): Finding =>
    finding.element && isAbsolute(finding.element)
      ? { ...finding, element: relativeTo(folder, finding.element) }
      : finding;
  return {
    outputs: outcome.outputs.map((output) => ({ ...output, path: relativeTo(folder, output.path) })),
    warnings: outcome.warnings.map(placed),
    limitsMissed: outcome.limitsMissed.map(placed),
    error: outcome.error && placed(outcome.error),
  };
}

/** It never throws: a failure is an outcome. */
export async function runJob(job: Job, folder: string, options: RunOptions = {}): Promise<Outcome> {
  return withRelativePaths(await render(job, folder, options).catch(failure), folder);
}
