import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll } from "vitest";
import { CLI } from "./cli.js";

export const SHIPPED = resolve("conformance/fixtures");

/** A folder that lasts for one test file. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "periphon-conformance-test-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}

export const conformance = (cwd: string, ...args: string[]) =>
  spawnSync(process.execPath, [CLI, "conformance", ...args], { cwd, encoding: "utf8" });

export function copyCase(name: string, to: string, changes = {}): string {
  cpSync(join(SHIPPED, "files", name), to, { recursive: true });
  const path = join(to, "case.json");
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, "utf8")), ...changes }));
  return to;
}
