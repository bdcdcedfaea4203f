// Builds the last release from git history, for the check and the benchmark that compare with it.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const LAST_RELEASE = "b25a12d";

/** Returns the folder that holds it: `folder`, or the one that PERIPHON_RELEASE names, where it is built already. */
export function installRelease(folder) {
  if (process.env.PERIPHON_RELEASE) return process.env.PERIPHON_RELEASE;
  const cwd = fileURLToPath(new URL("..", import.meta.url));
  const archive = execFileSync("git", ["archive", "--prefix=release/", LAST_RELEASE], { cwd, maxBuffer: 2 ** 28 });
  execFileSync("tar", ["-x"], { cwd: folder, input: archive });
  execFileSync("npm", ["ci", "--prefer-offline", "--no-audit", "--no-fund"], { cwd: `${folder}/release` });
  return `${folder}/release`;
}
