// Builds dist/: the kernels, the library, the command line, the render worker, the page, licence notices and type declarations.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { globSync } from "tinyglobby";
import { compileKernels } from "./compile-kernels.mjs";
import { embedHead, HEAD_NOTICE } from "./embed-head.mjs";
import { finishPage, pageBundle } from "./page-bundles.mjs";
import { storeDesigns } from "./store-designs.mjs";

const { version, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

const common = {
  bundle: true,
  format: "esm",
  target: "es2022",
  metafile: true,
  logLevel: "warning",
  legalComments: "none",
  mainFields: ["module", "main"],
  external: ["node:*", "bullmq", "ioredis", "h5wasm"],
  alias: { debug: "./scripts/no-debug.mjs" },
};
const forNode = {
  ...common,
  platform: "node",
  format: "cjs",
  define: { "import.meta.url": "moduleUrl" },
  banner: { js: '"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
};
const declared = [...common.external, ...Object.keys(dependencies)];
const HULL = "layouts/hull.ts";
const WORKER = "deliver/node/render-worker.ts";
const ownModulesStay = {
  name: "own-modules-stay",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\./ }, ({ importer }) => (importer.endsWith(".ts") ? { external: true } : undefined)),
};
const modules = () =>
  globSync(["{index,node}.ts", "{findings,settings,layouts,adm,render,deliver,conformance}/**/*.ts"], {
    ignore: ["**/*.test.ts", "**/assembly", "deliver/batch", "conformance/node", HULL, WORKER],
  });

function licenceNotices(results) {
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.map((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0]).filter(Boolean));
  const notices = [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[sc]e/i.test(entry));
    return `${name} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : ""}`;
  });
  return `Data and packages bundled in this folder\n\n${[HEAD_NOTICE, ...notices].join(`\n${"-".repeat(78)}\n`)}`;
}

writeFileSync("findings/version.generated.ts", `export const VERSION: string = "${version}";\n`);
embedHead();
await compileKernels();
await storeDesigns({ ...common, platform: "neutral" });
rmSync("dist", { recursive: true, force: true });
const bundles = [
  // The library, module by module.
  { entryPoints: modules(), outdir: "dist", outbase: ".", format: "esm", target: "es2022", metafile: true },
  // Plain Node cannot import quickhull3d, so this one module carries it.
  { ...common, platform: "neutral", entryPoints: [HULL], outdir: "dist/layouts", plugins: [ownModulesStay] },
  // CommonJS is read in one step. A thread that is ended while it opens an ES module leaks the descriptor.
  { ...forNode, entryPoints: [WORKER], outfile: "dist/render-worker.cjs", external: declared },
  { ...forNode, entryPoints: ["deliver/batch/queue-thread.ts"], outfile: "dist/queue-thread.cjs" },
  // The command line starts sooner from one bundle.
  { ...forNode, entryPoints: ["cli/launch.ts"], outfile: "dist/periphon.cjs" },
  {
    ...forNode,
    entryPoints: ["cli/main.ts"],
    outfile: "dist/command-line.cjs",
    minifyWhitespace: true,
    lineLimit: 200,
  },
];
const results = await Promise.all([pageBundle(common), ...bundles].map((options) => build(options)));
finishPage(licenceNotices(results.slice(0, 1)));
chmodSync("dist/periphon.cjs", 0o755);
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licenceNotices(results));
if (!process.argv.includes("--no-types")) {
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve("typescript/bin/tsc")], { stdio: "inherit" });
}
