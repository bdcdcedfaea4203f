// What the checks that run the docs' examples share.
import { chmodSync, readFileSync } from "node:fs";
import { CLI } from "./cli.js";
import { folderWith } from "./folders.js";

/** The text of each fenced block of that language on a page. */
export function blocksOf(page: string, language: string): string[] {
  const fenced = new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, "gms");
  return Array.from(readFileSync(page, "utf8").matchAll(fenced), ([, text]) => text);
}

/** As `folderWith`, and with the command in bin/periphon. */
export function folderWithCommand(files = {}) {
  const made = folderWith({ ...files, "bin/periphon": `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n` });
  chmodSync(made.path("bin/periphon"), 0o755);
  return made;
}
