// The package as its users get it: installed outside the checkout, from a tarball and from a git URL.

import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { launchBrowser, startView } from "../scripts/drive-viewer.mjs";
import { CLI } from "../testkit/cli.js";
import { admXml, block, buildMaster, polar, programme, sound } from "../testkit/master.js";

const folder = mkdtempSync(join(tmpdir(), "periphon-package-"));
const clone = join(folder, "clone");
const master = join(folder, "master.wav");
const NPM_FLAGS = ["--prefer-offline", "--no-audit", "--no-fund"];

function run(cwd: string, command: string, ...args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: "utf8" });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed: ${error ?? ""}\n${stdout}\n${stderr}`);
  return stdout;
}

const SCRIPT = `
import { PeriphonError } from "periphon";
import { renderFile } from "periphon/node";
await renderFile(process.argv[2], "library.wav", { layout: "4+5+0", threads: 2, report: "qc.html" });
const refusal = await renderFile("missing.wav", "none.wav", { layout: "5.1" }).catch((error) => error);
console.log(refusal instanceof PeriphonError);
`;

const CORE_CONSUMER = `
import { bytesSource, readMaster, Renderer } from "periphon";
const master = await readMaster(bytesSource(new Uint8Array()));
export const feeds: Float32Array[] = new Renderer(master, { layout: "5.1" }).flush();
// @ts-expect-error: the model's types must not have decayed to any.
export const name: number = master.document.objects[0]?.name;
`;

const NODE_CONSUMER = `
import type { RenderResult } from "periphon";
import { renderFile } from "periphon/node";
export const result: RenderResult = await renderFile("in.wav", process.stdout, { layout: "5.1" });
// @ts-expect-error: there is no such method.
await renderFile("in.wav", "out.wav", { layout: "5.1", method: "other" });
`;

beforeAll(() => {
  // Packing rebuilds dist/, so it is done in a repository of its own, which holds the working tree's files.
  const files = run(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter(existsSync)) cpSync(file, join(clone, file));
  run(clone, "git", "init", "-q");
  run(clone, "git", "add", ".");
  run(clone, "git", "-c", "user.name=check", "-c", "user.email=check@example.invalid", "commit", "-qm", "Copy");
  run(clone, "npm", "ci", ...NPM_FLAGS);
  const xml = admXml(programme(["AO_1001"]), sound(1, block(`${polar(50, 20)}<diffuse>0.5</diffuse>`)));
  // Long enough to be shared between threads.
  writeFileSync(master, buildMaster({ xml, tracks: 1, frames: 20 * 48000 }));
  run(".", process.execPath, CLI, "render", "-s", "4+5+0", "--loudness", master, join(folder, "own.wav"));
});

afterAll(() => rmSync(folder, { recursive: true, force: true }));

test("the examples run in a fresh clone", () => {
  expect(run(clone, "npm", "run", "demo")).toMatch(/4\+7\+0\.wav: 12 channels, 10 s.*stereo\.wav: 2 channels/s);
  expect(run(clone, "npm", "run", "demo:effects")).toMatch(/plain\.wav +0°.*rotated\.wav +90°.*room\.wav.*dBFS/s);
  expect(run(clone, process.execPath, "examples/block-renderer.mjs")).toContain("480000 frames in, 480000 out");
});

const SOURCES = {
  tarball() {
    run(clone, "npm", "pack", "--pack-destination", folder);
    return join(
      folder,
      readdirSync(folder).find((name) => name.endsWith(".tgz")),
    );
  },
  git: () => `git+${pathToFileURL(clone)}`,
};

test("publint and attw accept the package as ESM", () => {
  expect(run(clone, "npx", "publint", "--strict")).toContain("All good");
  run(clone, "npx", "attw", SOURCES.tarball(), "--profile", "esm-only");
});

describe.each(Object.keys(SOURCES))("installed from %s", (source) => {
  const project = join(folder, source);
  const periphon = (...args) => run(project, join(project, "node_modules/.bin/periphon"), ...args);
  const equalsOwnRender = (name) => readFileSync(join(project, name)).equals(readFileSync(join(folder, "own.wav")));

  beforeAll(() => {
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
    run(project, "npm", "install", ...NPM_FLAGS, SOURCES[source]());
  });

  test("the command renders, with threads", () => {
    periphon("render", "-s", "4+5+0", "--loudness", "--threads", "2", master, "command.wav");
    expect(equalsOwnRender("command.wav")).toBe(true);
  });

  test("periphon/node renders and reports, and throws the errors that periphon exports", () => {
    writeFileSync(join(project, "render.js"), SCRIPT);
    expect(run(project, process.execPath, "render.js", master)).toBe("true\n");
    expect(equalsOwnRender("library.wav")).toBe(true);
    expect(readFileSync(join(project, "qc.html"), "utf8")).toContain("Azimuth 50°");
  });

  test("periphon view serves a page that plays the master", async () => {
    const view = await startView([master], project, join(project, "node_modules/.bin/periphon"));
    onTestFinished(view.stop);
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(view.url);
    await page.getByRole("button", { name: "Play", exact: true }).click();
    await page.waitForFunction(() => document.querySelector(".timeline input").valueAsNumber > 0);
    expect(await page.locator(".lane dd").first().textContent()).toBe("50°");
  });

  test("periphon conformance finds the fixtures that ship, and passes them", () => {
    const { ok, fixtures } = JSON.parse(periphon("conformance", "--json"));
    const listing = (root) => readdirSync(join(root, "conformance/fixtures"), { recursive: true }).sort();
    expect(listing(join(project, "node_modules/periphon"))).toEqual(listing(clone));
    expect(fixtures.map(({ suite }) => suite)).toContain("bs2127");
    expect(ok).toBe(true);
  });

  test("it brings its licences, and neither sources nor the optional packages", () => {
    const files = readdirSync(join(project, "node_modules/periphon"), { recursive: true });
    expect(files).toEqual(expect.arrayContaining(["LICENSE", join("dist", "THIRD-PARTY-LICENSES.txt")]));
    expect(files.filter((file) => /(?<!\.d)\.ts$|\.test\./.test(file))).toEqual([]);
    expect(files).toContain(join("examples", "block-renderer.mjs"));
    expect(["bullmq", "ioredis"].filter((name) => existsSync(join(project, "node_modules", name)))).toEqual([]);
  });

  test("a browser that wants only getLayout gets under 40 kB", async () => {
    const stdin = { contents: 'export { getLayout } from "periphon";', resolveDir: project };
    const { outputFiles } = await build({ stdin, bundle: true, format: "esm", write: false });
    expect(outputFiles[0].contents.length).toBeLessThan(40_000);
  });

  test.each(["esm", "cjs"])("periphon/node renders from a bundle in %s, which has lost the worker", async (format) => {
    const contents = `import { renderFile } from "periphon/node";
      renderFile(process.argv[2], "${format}.wav", { layout: "4+5+0", threads: 2, loudness: true });`;
    const outfile = join(project, "bundle", format === "esm" ? "app.mjs" : "app.cjs");
    const stdin = { contents, resolveDir: project };
    await build({ stdin, bundle: true, platform: "node", format, outfile, logLevel: "error" });
    run(project, process.execPath, outfile, master);
    expect(equalsOwnRender(`${format}.wav`)).toBe(true);
  });

  test.each([
    ["Node", true],
    ["Node", false],
    ["a browser", false],
  ])("its types compile for %s with skipLibCheck %s", (host, skipLibCheck) => {
    const forNode = {
      module: "NodeNext",
      lib: ["ES2022"],
      types: ["node"],
      typeRoots: [resolve("node_modules/@types")],
    };
    const forBrowser = { module: "ES2022", moduleResolution: "Bundler", lib: ["ES2022", "DOM"], types: [] };
    const strict = { strict: true, exactOptionalPropertyTypes: true, target: "ES2022", noEmit: true, skipLibCheck };
    const config =
      host === "Node"
        ? { compilerOptions: { ...strict, ...forNode }, files: ["core.ts", "files.ts"] }
        : { compilerOptions: { ...strict, ...forBrowser }, files: ["core.ts"] };
    writeFileSync(join(project, "core.ts"), CORE_CONSUMER);
    writeFileSync(join(project, "files.ts"), NODE_CONSUMER);
    writeFileSync(join(project, "tsconfig.json"), JSON.stringify(config));
    expect(run(project, process.execPath, resolve("node_modules/typescript/bin/tsc"))).toBe("");
  });
});
