// Masters × deliverables, with every file that they will write, checked before any is written.
import { existsSync, statSync } from "node:fs";
import { basename, dirname, parse, resolve } from "node:path";
import { glob } from "tinyglobby";
import { readMasterFile } from "../../adm/node/read-master-file.js";
import { type Finding, PeriphonError } from "../../findings/finding.js";
import { FindingLog } from "../../findings/log.js";
import { planDelivery } from "../job/delivery.js";
import { fillTemplate, type NameParts, safeName } from "../job/file-names.js";
import { checkDeliveryOptions } from "../job/options.js";
import { failure, type Job, type Outcome, prepareRender, withRelativePaths } from "./job.js";
import type { Deliverable, JobFile } from "./job-file.js";
import { realLocation, relativeTo } from "./paths.js";
import { digest, type Records } from "./records.js";
import { inputPathsOf, mapPaths } from "./settings.js";

export interface PlannedJob {
  readonly job: Job;
  /** The deliverable's `file:line`. */
  readonly place: string;
  readonly fingerprint: string;
  readonly files: readonly string[];
  /** Present if there is nothing to run: the job is already done, or cannot be. */
  readonly outcome?: Outcome;
}

/** Equal for two names of one file, also where the storage ignores case. */
function fileKey(folder: string, path: string): string {
  const absolute = resolve(folder, path);
  try {
    return realLocation(absolute).normalize().toLowerCase();
  } catch {
    // The job that uses the path will say what is wrong with it.
    return absolute.toLowerCase();
  }
}

async function findMasters({ folder, masters }: JobFile, records: Records): Promise<[string[], Finding[]]> {
  const ignore = masters.flatMap(({ pattern }) => (pattern.startsWith("!") ? pattern.slice(1) : []));
  const earlierOutputs = new Set(records.claimed.map((path) => fileKey(folder, path)));
  const found = new Set<string>();
  const errors: Finding[] = [];
  for (const { pattern, place } of masters) {
    if (pattern.startsWith("!")) continue;
    // A file's own name may hold brackets, which a glob would misread.
    const named = resolve(folder, pattern);
    const isFile = existsSync(named) && statSync(named).isFile();
    const globbed = isFile
      ? []
      : await glob(pattern, { cwd: folder, ignore, absolute: true, expandDirectories: false });
    const matches = isFile ? [named] : globbed.filter((path) => !earlierOutputs.has(fileKey(folder, path))).sort();
    for (const path of matches) found.add(relativeTo(folder, path));
    if (matches.length > 0) continue;
    const remedy = "Give files or a glob such as masters/*.wav, relative to the job file.";
    const message = `no master matches ${pattern}`;
    errors.push({ severity: "error", code: "no-masters", element: place, message, remedy, count: 1 });
  }
  return [[...found], errors];
}

/** A file's name stays as it is, unless it would act as a placeholder or as a step up. */
const asPart = (name: string) => name.replace(/[{}]|^\.*$/g, "_");

function jobFor(folder: string, master: string, { name, settings }: Deliverable): Job {
  const parts = new Map([
    ["{name}", asPart(parse(master).name)],
    ["{folder}", asPart(basename(dirname(resolve(folder, master))))],
    ["{deliverable}", safeName(name)],
  ]);
  const fill = (template: string) => template.replace(/\{\w+\}/g, (key) => parts.get(key) ?? key);
  const filled = mapPaths(settings, (template) => relativeTo(folder, resolve(folder, fill(template))));
  return { id: digest(master, name), master, deliverable: name, settings: filled };
}

async function filesOf(job: Job, folder: string): Promise<string[]> {
  const options = await prepareRender(job, folder);
  const layouts = checkDeliveryOptions(options);
  let names: NameParts[] = layouts.map(({ label }) => ({ layout: safeName(label) }));
  if (options.stems || options.split) {
    const master = await readMasterFile(resolve(folder, job.master), options);
    names = planDelivery(master, undefined, layouts, options, new FindingLog()).files.map(({ name }) => name);
  }
  const { output, report } = job.settings;
  return [...names.map((name) => fillTemplate(output, name)), ...(report === undefined ? [] : [report])];
}

function refuseCollisions(planned: readonly PlannedJob[], folder: string, jobFile: string): void {
  const inputs = new Set(planned.flatMap(({ job }) => [job.master, ...inputPathsOf(job.settings)]));
  const inputKeys = new Set([...inputs, resolve(jobFile)].map((path) => fileKey(folder, path)));
  const writers = new Map<string, string>();
  for (const { job, place, files } of planned) {
    const writer = `${job.deliverable} of ${job.master}`;
    for (const file of files) {
      const key = fileKey(folder, file);
      if (inputKeys.has(key)) {
        throw new PeriphonError({
          code: "output-is-master",
          element: place,
          message: `${writer} would overwrite ${file}, which is an input of the batch`,
          remedy: "Write to a folder that the masters' globs do not reach.",
        });
      }
      if (writers.has(key)) {
        throw new PeriphonError({
          code: "outputs-collide",
          element: place,
          message: `${writers.get(key)} and ${writer} would both write ${file}`,
          remedy: "Tell them apart with {name}, {folder} or {deliverable}.",
        });
      }
      writers.set(key, writer);
    }
  }
}

/** `errors` are the globs that match nothing. */
export async function planBatch(
  path: string,
  file: JobFile,
  records: Records,
  force: boolean,
): Promise<{ planned: PlannedJob[]; errors: Finding[] }> {
  const { folder } = file;
  const [masters, errors] = await findMasters(file, records);
  const planned: PlannedJob[] = [];
  for (const master of masters) {
    for (const deliverable of file.deliverables) {
      const job = jobFor(folder, master, deliverable);
      const fingerprint = records.fingerprint(job);
      const state =
        (force ? undefined : records.find(job, fingerprint)) ??
        (await filesOf(job, folder).then(
          (files) => ({ files }),
          (error) => ({ files: [], outcome: withRelativePaths(failure(error), folder) }),
        ));
      planned.push({ job, place: deliverable.place, fingerprint, ...state });
    }
  }
  refuseCollisions(planned, folder, path);
  return { planned, errors };
}
