// Compares and resolves the paths of a batch, through symbolic links.
import { existsSync, lstatSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import { followLinks } from "../../adm/node/links.js";
import { withFile } from "../../adm/node/system-error.js";
import { PeriphonError } from "../../findings/finding.js";

/** With forward slashes, which every system takes. */
export const relativeTo = (folder: string, path: string): string => relative(folder, path).split(sep).join("/");

export function isWithin(folder: string, path: string): boolean {
  const steps = relativeTo(folder, path);
  return !isAbsolute(steps) && steps.split("/")[0] !== "..";
}

/** Where an absolute path leads once its links are followed. It need not exist yet, but a broken link is refused. */
export function realLocation(path: string): string {
  return withFile("read", path, () =>
    lstatSync(path, { throwIfNoEntry: false }) || dirname(path) === path
      ? realpathSync(path)
      : join(realLocation(dirname(path)), basename(path)),
  );
}

/** As `realLocation`, but a link to a file that is yet to be written leads to that file. */
export function realDestination(path: string): string {
  return existsSync(dirname(path)) ? withFile("read", path, () => followLinks(path)) : realLocation(path);
}

/** `root` has no links in it. */
export function requireInside(root: string, path: string): void {
  if (isWithin(root, path) && isWithin(root, realDestination(path))) return;
  // A link that is broken as well as out of bounds is reported as broken.
  if (isWithin(root, path)) realLocation(path);
  throw new PeriphonError({
    code: "outside-root",
    element: relativeTo(root, path),
    message: "the path leads outside the worker's root",
    remedy: "Keep masters, layout files and outputs under the root, with no link that leaves it.",
  });
}
