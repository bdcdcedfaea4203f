// Builds dist/: the kernels, the library, the command line, the render worker, licence notices and type declarations.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { compileKernels } from "./compile-kernels.mjs";
import { storeBytecode } from "./store-bytecode.mjs";
import { storeDecoders } from "./store-decoders.mjs";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));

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
const forNode = { ...common, platform: "node", format: "cjs" };

/** One function, which cli/launch.ts compiles and calls. */
const commandLine = {
  ...forNode,
  entryPoints: ["cli/main.ts"],
  outfile: "dist/command-line.cjs",
  external: ["bullmq", "ioredis"],
  alias: { ...common.alias, "node:child_process": "./scripts/no-child-process.cjs" },
  minifyWhitespace: true,
  lineLimit: 200,
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "bundlePath" },
  banner: { js: '(function (require, bundlePath) { "use strict";' },
  footer: { js: "})" },
};

/** esbuild leaves regular expressions as they are, and one wide character doubles the text's size in memory. */
const inAscii = (code) =>
  code.replace(/[\u0080-\uffff]/g, (wide) => `\\u${wide.charCodeAt(0).toString(16).padStart(4, "0")}`);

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
await storeDecoders({ ...common, platform: "neutral" });
rmSync("dist", { recursive: true, force: true });
const bundles = [
  // One build for both entry points, so that they share their classes; "neutral" keeps the core fit for browsers.
  { ...common, platform: "neutral", entryPoints: ["index.ts", "node.ts"], outdir: "dist", splitting: true },
  { ...forNode, entryPoints: ["cli/launch.ts"], outfile: "dist/periphon.cjs" },
  commandLine,
  // CommonJS is read in one step. A thread that is ended while it opens an ES module leaks the descriptor.
  { ...forNode, entryPoints: ["deliver/node/render-worker.ts"], outfile: "dist/render-worker.cjs" },
];
const results = await Promise.all(bundles.map((options) => build(options)));
writeFileSync(commandLine.outfile, inAscii(readFileSync(commandLine.outfile, "utf8")));
chmodSync("dist/periphon.cjs", 0o755);
await storeBytecode();
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licenceNotices(results));
if (!process.argv.includes("--no-types")) {
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve("typescript/bin/tsc")], { stdio: "inherit" });
}
