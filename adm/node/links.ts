// Follows symbolic links to the name that a write would reach.
import { lstatSync, readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";

/** As many as Linux follows. Past that the system itself reports the loop. */
const MOST_LINKS = 40;
const OPEN_DESCRIPTOR = /^\/(dev|proc\/\d+(\/task\/\d+)?)\/fd\/\d+$/;

/** Whether this result of `followLinks` is a descriptor that the caller opened, as /dev/stdout is. */
export const isOpenDescriptor = (followed: string): boolean => OPEN_DESCRIPTOR.test(followed);

/** The name that a write to `path` reaches, which need not exist yet. Its folder must. */
export function followLinks(path: string): string {
  let name = path;
  for (let links = 0; links < MOST_LINKS; links++) {
    // The native form takes `link/..` as the system does, and not as text.
    name = join(realpathSync.native(dirname(name)), basename(name));
    if (isOpenDescriptor(name) || !lstatSync(name, { throwIfNoEntry: false })?.isSymbolicLink()) return name;
    const target = readlinkSync(name);
    name = isAbsolute(target) ? target : dirname(name) + sep + target;
  }
  return realpathSync.native(path);
}

/** Equal for two names of one file, which need not exist yet, also where the storage ignores case. */
export function fileKey(path: string): string {
  try {
    return followLinks(path).normalize().toLowerCase();
  } catch {
    // Its folder may be yet to be made. Whatever uses the path will say if anything else is wrong with it.
    const [folder, name] = [dirname(resolve(path)), basename(resolve(path))];
    return name === "" ? folder : join(fileKey(folder), name.normalize().toLowerCase());
  }
}
