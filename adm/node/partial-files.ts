// The temporary names of unfinished outputs. Each names its writer, so that what a killed one left can be removed.
import { lstatSync, readdirSync, readlinkSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { followLinks } from "./links.js";
import { systemCodeOf } from "./system-error.js";

const KEPT_CHARACTERS = 40;
/** A writer on another machine cannot be asked, so its file must lie untouched for this long. */
const ABANDONED_AFTER_MS = 24 * 3600 * 1000;
/** Output, then machine and process (which release 0.1.0 left out), a random part, and any batch job. */
const PARTIAL = /^\.(.+?)\.(?:([0-9a-z]+)-(\d+)-)?[0-9a-z]{1,8}(\.[0-9a-f]{16})?\.partial$/s;

function attempt<Result>(operation: () => Result): Result | undefined {
  try {
    return operation();
  } catch (error) {
    if (!systemCodeOf(error)) throw error;
    return undefined;
  }
}

/** FNV-1a, which spares every render the loading of node:crypto. */
const shortHash = (text: string) =>
  (Buffer.from(text).reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0).toString(36);

/** Containers may share a host name and still number their processes apart. */
const thisMachine = () => shortHash(`${hostname()} ${attempt(() => readlinkSync("/proc/self/ns/pid"))}`);

const shortened = (name: string) =>
  name.length < KEPT_CHARACTERS ? name : `${[...name].slice(0, KEPT_CHARACTERS).join("")}~${shortHash(name)}`;

export function partialPath(target: string, tag: string): string {
  const unique = `${thisMachine()}-${process.pid}-${Math.random().toString(36).slice(2, 10)}`;
  return join(dirname(target), `.${shortened(basename(target))}.${unique}${tag}.partial`);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCodeOf(error) !== "ESRCH";
  }
}

/** Only Linux can tell that no process has the file open. */
function mayBeOpen(path: string): boolean {
  const processes = attempt(() => readdirSync("/proc"))?.filter((entry) => /^\d+$/.test(entry)) ?? [];
  const holds = (folder: string) =>
    attempt(() => readdirSync(folder))?.some((entry) => attempt(() => readlinkSync(join(folder, entry))) === path);
  return process.platform !== "linux" || processes.length === 0 || processes.some((pid) => holds(`/proc/${pid}/fd`));
}

function isAbandoned(path: string, [machine, pid, job]: readonly (string | undefined)[]): boolean {
  if (machine === thisMachine()) return !isRunning(Number(pid));
  const { mtimeMs, uid } = lstatSync(path);
  if (Date.now() - mtimeMs > ABANDONED_AFTER_MS) return true;
  // A job that names no machine may be in the hands of any worker.
  return !machine && !job && uid === process.getuid?.() && !mayBeOpen(path);
}

/** Removes what dead processes left of these outputs. It is housekeeping, so a refusal by the system is no failure. */
export function removeAbandoned(outputs: readonly string[]): void {
  const targets = outputs.flatMap((path) => attempt(() => followLinks(path)) ?? []);
  for (const folder of new Set(targets.map(dirname))) {
    const names = new Set(targets.flatMap((path) => (dirname(path) === folder ? shortened(basename(path)) : [])));
    for (const entry of attempt(() => readdirSync(folder)) ?? []) {
      const [, name = "", ...writer] = (entry.endsWith(".partial") && PARTIAL.exec(entry)) || [];
      const path = join(folder, entry);
      if (names.has(name)) attempt(() => isAbandoned(path, writer) && rmSync(path));
    }
  }
}
