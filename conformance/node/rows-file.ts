import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { readLayoutFile } from "../../adm/node/read-layout-file.js";
import type { Layout } from "../../layouts/layout.js";
import { getLayout } from "../../layouts/named-layouts.js";
import type { MethodName } from "../../render/scene/settings.js";
import { checkRows } from "../figures/check-rows.js";
import { describeRows, parseRows } from "../figures/rows.js";
import { type Fixture, invalidFixture } from "../fixture.js";
import { readText } from "./read-text.js";

/** Found through the package's `imports`, so it does not matter where the bundle lies. */
export const shippedFolder = (): string => dirname(createRequire(import.meta.url).resolve("#fixtures"));

/** The shipped layout files come last, so that a copy of the reference's gains/ alone can be run. */
async function layoutOf(target: string, folder: string): Promise<Layout> {
  if (!target.endsWith(" moved")) return getLayout(target);
  const { name } = getLayout(target.slice(0, -" moved".length));
  const path = [folder, join(folder, ".."), shippedFolder()]
    .map((base) => join(base, "moved", `${name}.yaml`))
    .find((candidate) => existsSync(candidate));
  if (!path) throw invalidFixture(`the target ${target} needs the layout file moved/${name}.yaml`);
  return (await readLayoutFile(path, name)).layout;
}

export async function readRowsFile(path: string, name: string, method: MethodName): Promise<Fixture> {
  const rows = parseRows(await readText(path));
  return {
    suite: method,
    name,
    shows: describeRows(rows),
    run: () => checkRows(rows, { method, layoutOf: (target) => layoutOf(target, dirname(path)) }),
  };
}
