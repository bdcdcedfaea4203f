import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import { onTestFinished } from "vitest";

/** A folder with these files, which lasts as long as the test. */
export function folderWith(files: Record<string, string | Uint8Array>) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "periphon-batch-")));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = (name: string) => join(folder, name);
  const write = (name: string, content: string | Uint8Array) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const list = (pattern = "**") => globSync(pattern, { cwd: folder, dot: true, followSymbolicLinks: false }).sort();
  return { folder, path, write, list };
}

/** The first deliverable is on line 4. */
export const jobFile = (masters: string, ...deliverables: string[]) =>
  `version: 1\nmasters: ${masters}\ndeliverables:\n${deliverables.map((keys) => `  - { ${keys} }\n`).join("")}`;
