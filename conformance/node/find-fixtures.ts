// Walks a folder for fixtures. Whatever looks like one and cannot be read becomes one that fails.
import { readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { withFile } from "../../adm/node/system-error.js";
import { PeriphonError } from "../../findings/finding.js";
import { TABLES } from "../figures/tables.js";
import { brokenFixture, type Fixture, invalidFixture } from "../fixture.js";
import { parseFixtureJson } from "../format.js";
import { type ParseFlags, readCase } from "./file-case.js";
import { readText } from "./read-text.js";
import { readRowsFile } from "./rows-file.js";

export interface FoundFixtures {
  readonly fixtures: Fixture[];
  /** Files that no fixture uses. */
  readonly ignored: string[];
  /** Every file seen, so that no report overwrites one. */
  readonly inputs: string[];
}

const PROSE = /\.(md|txt)$|^(readme|licen[cs]e)$/i;
const CASE_FILE = /^(case\.json|input\.wav|\d+\+\d+\+\d+\.wav)$/;

class Walk implements FoundFixtures {
  readonly fixtures: Fixture[] = [];
  readonly ignored: string[] = [];
  readonly inputs: string[] = [];
  readonly #visited = new Set<string>();

  constructor(
    private readonly root: string,
    private readonly parse: ParseFlags,
  ) {}

  async visit(path: string): Promise<void> {
    try {
      if (withFile("read", path, () => statSync(path)).isDirectory()) await this.#folder(path);
      else await this.#file(path);
    } catch (error) {
      this.fixtures.push(brokenFixture(this.#nameOf(path), error));
    }
  }

  #nameOf(path: string): string {
    return relative(this.root, path).replaceAll(sep, "/") || basename(path);
  }

  async #folder(path: string): Promise<void> {
    const real = realpathSync(path);
    if (this.#visited.has(real)) return;
    this.#visited.add(real);
    const entries = withFile("read", path, () => readdirSync(path))
      .filter((entry) => !entry.startsWith("."))
      .sort();
    const leadsOn = (entry: string) =>
      entry.endsWith(".jsonl") || statSync(join(path, entry), { throwIfNoEntry: false })?.isDirectory();
    const inFiles = path !== this.root && basename(dirname(path)) === "files";
    const isCase = entries.some((entry) => CASE_FILE.test(entry)) || (inFiles && !entries.some(leadsOn));
    if (!isCase) {
      for (const entry of entries) await this.visit(join(path, entry));
      return;
    }
    this.inputs.push(...entries.map((entry) => join(path, entry)));
    const { fixtures, expectedFiles } = await readCase(path, this.#nameOf(path), this.parse);
    this.fixtures.push(...fixtures);
    for (const entry of entries) {
      const unlisted = entry.endsWith(".wav") && entry !== "input.wav" && !expectedFiles.includes(entry);
      if (unlisted) this.ignored.push(this.#nameOf(join(path, entry)));
      else if (entry.endsWith(".jsonl") || TABLES.has(entry)) await this.visit(join(path, entry));
    }
  }

  async #file(path: string): Promise<void> {
    const [name, file, parent] = [this.#nameOf(path), basename(path), basename(dirname(path))];
    const table = TABLES.get(file);
    const isRows = /\.jsonl$/i.test(file);
    if (table || isRows || parent === "moved") this.inputs.push(path);
    if (table) {
      const run = async () => table.check(parseFixtureJson(await readText(path)));
      this.fixtures.push({ suite: "bs2127", name, shows: table.shows, run });
    } else if (isRows) this.fixtures.push(await readRowsFile(path, name, "bs2127"));
    else if (PROSE.test(file) || parent === "moved") return;
    else if (parent === "gains") throw invalidFixture("it is of no known kind: a file of gains must end in .jsonl");
    else this.ignored.push(name);
  }
}

/** `path` is a folder at any level, or one fixture's file. */
export async function findFixtures(path: string, parse: ParseFlags): Promise<FoundFixtures> {
  withFile("read", path, () => statSync(path));
  const root = basename(path) === "case.json" ? dirname(resolve(path)) : resolve(path);
  const walk = new Walk(root, parse);
  await walk.visit(root);
  if (walk.fixtures.length > 0) return walk;
  throw new PeriphonError({
    code: "fixtures-missing",
    element: path,
    message: "there are no fixtures in it",
    remedy: "Give a folder with .jsonl files of gains, or with cases that each have a case.json.",
  });
}
