// Builds dist/: the kernels, the library, the command line, the render worker, licence notices and type declarations.
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { compileKernels } from "./compile-kernels.mjs";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));

/** Bundled CommonJS packages call `require` for Node's own modules. */
const REQUIRE =
  'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);';

const WORKER = "render/node/render-worker.ts";

const common = {
  bundle: true,
  format: "esm",
  target: "es2022",
  metafile: true,
  logLevel: "warning",
  legalComments: "none",
  mainFields: ["module", "main"],
  external: ["node:*", "bullmq", "ioredis"],
  alias: { debug: "./scripts/no-debug.mjs" },
};
const forNode = { ...common, platform: "node", banner: { js: REQUIRE } };

function licenceNotices(results) {
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.map((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0]).filter(Boolean));
  const notices = [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[sc]e/i.test(entry));
    return `${name} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : ""}`;
  });
  return `Packages bundled in this folder\n\n${notices.join(`\n${"-".repeat(78)}\n`)}`;
}

writeFileSync("findings/version.generated.ts", `export const VERSION: string = "${version}";\n`);
await compileKernels();
rmSync("dist", { recursive: true, force: true });
const bundles = [
  // One build for both entry points, so that they share their classes; "neutral" keeps the core fit for browsers.
  { ...common, platform: "neutral", entryPoints: ["index.ts", "node.ts"], outdir: "dist", splitting: true },
  { ...forNode, entryPoints: ["cli/main.ts"], outdir: "dist/cli", splitting: true },
  // CommonJS is read in one step. A thread that is ended while it opens an ES module leaks the descriptor.
  { ...common, platform: "node", format: "cjs", entryPoints: [WORKER], outfile: "dist/render-worker.cjs" },
];
const results = await Promise.all(
  bundles.filter(({ entryPoints }) => existsSync(entryPoints[0])).map((options) => build(options)),
);
if (existsSync("dist/cli/main.js")) chmodSync("dist/cli/main.js", 0o755);
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licenceNotices(results));
if (!process.argv.includes("--no-types")) {
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve("typescript/bin/tsc")], { stdio: "inherit" });
}
