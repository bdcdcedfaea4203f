// Cuts the fixtures that ship from a full folder of reference figures: node scripts/cut-fixtures.mjs <folder>
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const [source] = process.argv.slice(2);
if (!source) throw new Error("Give the folder of reference figures");
const target = fileURLToPath(new URL("../conformance/fixtures", import.meta.url));

/** Every nth row is kept, 3 where the file is not named. 4 shares no factor with the five decoders of each layout. */
const ROW_STEPS = { "decorrelators.jsonl": 1, "conversion.jsonl": 1, "hoa-decoders.jsonl": 4 };
/** Cases with long files keep only these layouts. */
const LAYOUTS = {
  diffuse: ["0+2+0", "4+7+0"],
  timing: ["4+5+0"],
  "room-master": ["0+5+0"],
  "chna-only-beds": ["3+7+0"],
};
/** Conversion the other way, and the rows of conversion.jsonl, show the same. */
const LEFT_OUT = ["to-polar"];

const files = new Map();
const read = (path) => readFileSync(join(source, path));
const copy = (path) => files.set(path, read(path));

for (const table of ["layouts.json", "common-definitions.json", "bed-mapping.json"])
  files.set(table, `${JSON.stringify(JSON.parse(read(table)))}\n`);
for (const file of readdirSync(join(source, "moved"))) copy(`moved/${file}`);
for (const file of readdirSync(join(source, "gains"))) {
  const rows = read(`gains/${file}`).toString().trim().split("\n");
  files.set(`gains/${file}`, `${rows.filter((_, index) => index % (ROW_STEPS[file] ?? 3) === 0).join("\n")}\n`);
}
for (const name of readdirSync(join(source, "files")).filter((entry) => !LEFT_OUT.includes(entry))) {
  const description = JSON.parse(read(`files/${name}/case.json`));
  const layouts = LAYOUTS[name] ?? description.layouts;
  const dropped = description.layouts.filter((layout) => !layouts.includes(layout)).map((layout) => `${layout}.wav`);
  for (const file of readdirSync(join(source, "files", name)))
    if (!dropped.includes(file)) copy(`files/${name}/${file}`);
  files.set(`files/${name}/case.json`, `${JSON.stringify({ version: 1, ...description, layouts }, null, 2)}\n`);
}
files.set(
  "README.md",
  `# Shipped fixtures

Figures computed with the EBU ADM Renderer (commit 3de5957), the reference implementation of ITU-R BS.2127, on inputs
made for periphon. \`scripts/cut-fixtures.mjs\` writes this folder. [Conformance](../../docs/reference/conformance.md) gives the format.
`,
);

rmSync(target, { recursive: true, force: true });
for (const [path, content] of files) {
  mkdirSync(dirname(join(target, path)), { recursive: true });
  writeFileSync(join(target, path), content);
}
console.log(`${files.size} files, ${[...files.values()].reduce((sum, { length }) => sum + length, 0)} bytes`);
