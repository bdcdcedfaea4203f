// Masters × deliverables, with every file that they will write, checked before any is written.
import { existsSync, statSync } from "node:fs";
import { basename, dirname, parse, resolve } from "node:path";
import { glob } from "tinyglobby";
import { fileKey } from "../../adm/node/links.js";
import { readMasterFile } from "../../adm/node/read-master-file.js";
import { refuseToReplaceAudio, refuseToReplaceMaster } from "../../adm/node/replace-guard.js";
import { type Finding, PeriphonError } from "../../findings/finding.js";
import { FindingLog } from "../../findings/log.js";
import { planDelivery } from "../job/delivery.js";
import { fillTemplate, type NameParts, safeName } from "../job/file-names.js";
import { checkDeliveryOptions, wantsStems } from "../job/options.js";
import { failure, type Job, type Outcome, prepareRender, withRelativePaths } from "./job.js";
import type { Deliverable, JobFile } from "./job-file.js";
import { relativeTo } from "./paths.js";
import { digest, type Records } from "./records.js";
import { inputPathsOf, mapPaths, type Settings } from "./settings.js";

export interface PlannedJob {
  readonly job: Job;
  /** The deliverable's `file:line`. */
  readonly place: string;
  readonly fingerprint: string;
  readonly files: readonly string[];
  /** Present if there is nothing to run: the job is already done, or cannot be. */
  readonly outcome?: Outcome;
}

const MOST_NAMED = 10;

const keyIn = (folder: string, path: string): string => fileKey(resolve(folder, path));

function warnOfPassedOver(missed: readonly (readonly [path: string, place: string])[], log: FindingLog): void {
  const [first] = missed;
  if (!first) return;
  const names = missed.slice(0, MOST_NAMED).map(([path]) => path);
  const more = missed.length > MOST_NAMED ? ` and ${missed.length - MOST_NAMED} more` : "";
  log.warn({
    code: "master-passed-over",
    element: first[1],
    message: `the glob passes over ${names.join(", ")}${more}, because upper and lower case count`,
    remedy: "Add a pattern with that spelling, such as *.WAV, or leave the file out with a ! pattern.",
  });
}

async function findMasters(
  { folder, masters }: JobFile,
  records: Records,
  log: FindingLog,
): Promise<[string[], Finding[]]> {
  const ignore = masters.flatMap(({ pattern }) => (pattern.startsWith("!") ? pattern.slice(1) : []));
  const earlierOutputs = new Set(records.claimed.map((path) => keyIn(folder, path)));
  const found = new Set<string>();
  const errors: Finding[] = [];
  const inAnyCase = new Map<string, string>();
  const search = async (pattern: string, caseSensitiveMatch: boolean) => {
    const options = { cwd: folder, ignore, absolute: true, expandDirectories: false, caseSensitiveMatch };
    return (await glob(pattern, options)).filter((path) => !earlierOutputs.has(keyIn(folder, path))).sort();
  };
  for (const { pattern, place } of masters) {
    if (pattern.startsWith("!")) continue;
    // A file's own name may hold brackets, which a glob would misread.
    const named = resolve(folder, pattern);
    const isFile = existsSync(named) && statSync(named).isFile();
    const matches = isFile ? [named] : await search(pattern, true);
    for (const path of isFile ? [] : await search(pattern, false)) inAnyCase.set(relativeTo(folder, path), place);
    for (const path of matches) found.add(relativeTo(folder, path));
    if (matches.length > 0) continue;
    const remedy = "Give files or a glob such as masters/*.wav, relative to the job file.";
    const message = `no master matches ${pattern}`;
    errors.push({ severity: "error", code: "no-masters", element: place, message, remedy, count: 1 });
  }
  warnOfPassedOver(
    [...inAnyCase].filter(([path]) => !found.has(path)),
    log,
  );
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
  if (wantsStems(options) || options.split) {
    const master = await readMasterFile(resolve(folder, job.master), options);
    names = planDelivery(master, undefined, layouts, options, new FindingLog()).files.map(({ name }) => name);
  }
  const { output, report } = job.settings;
  return [...names.map((name) => fillTemplate(output, name)), ...(report === undefined ? [] : [report])];
}

function refuseCollisions(planned: readonly PlannedJob[], folder: string, jobFile: string): void {
  const inputs = new Set(planned.flatMap(({ job }) => [job.master, ...inputPathsOf(job.settings)]));
  const inputKeys = new Set([...inputs, resolve(jobFile)].map((path) => keyIn(folder, path)));
  const writers = new Map<string, string>();
  for (const { job, place, files } of planned) {
    const writer = `${job.deliverable} of ${job.master}`;
    for (const file of files) {
      const key = keyIn(folder, file);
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

/** Done here as well as in the render, so that a dry run shows it, and no master is recorded as a job's output. */
async function protectMasters(entry: PlannedJob, folder: string): Promise<PlannedJob> {
  const settings: Settings = entry.job.settings;
  const { force, report } = settings;
  if (entry.outcome || force) return entry;
  try {
    for (const file of entry.files)
      await (file === report ? refuseToReplaceAudio : refuseToReplaceMaster)(resolve(folder, file));
    return entry;
  } catch (error) {
    return { ...entry, files: [], outcome: withRelativePaths(failure(error), folder) };
  }
}

/** `errors` are the globs that match nothing. */
export async function planBatch(
  path: string,
  file: JobFile,
  records: Records,
  force: boolean,
  log: FindingLog,
): Promise<{ planned: PlannedJob[]; errors: Finding[] }> {
  const { folder } = file;
  const [masters, errors] = await findMasters(file, records, log);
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
  for (const [index, entry] of planned.entries()) planned[index] = await protectMasters(entry, folder);
  return { planned, errors };
}
