// Runs the commands and programs of the README and docs/ as they stand. The pipeline recipes have their own check.
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { blocksOf, folderWithCommand } from "../testkit/doc-examples.js";

const pages = ["README.md", ...readdirSync("docs", { recursive: true }).map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith(".md"),
);

/** A user's folder, with the files that the pages name. */
function userFolder() {
  const [room, dome] = blocksOf("docs/reference/layouts.md", "yaml");
  const { folder, path } = folderWithCommand({ "room.yaml": room, "dome.yaml": dome });
  mkdirSync(path("node_modules"));
  symlinkSync(resolve("."), path("node_modules/periphon"));
  symlinkSync(resolve("conformance"), path("conformance"));
  const run = (command, ...args) => {
    const env = { ...process.env, PATH: `${path("bin")}:${process.env.PATH}` };
    const { status, stderr } = spawnSync(command, args, { cwd: folder, env, encoding: "utf8" });
    expect(status, `${args.at(-1)}\n${stderr}`).toBe(0);
  };
  run(process.execPath, resolve("examples/demo.mjs"));
  for (const name of ["in.wav", "master.wav", "edited.wav"]) copyFileSync(path("demo/master.wav"), path(name));
  copyFileSync(path("demo/stereo.wav"), path("mix.wav"));
  run("periphon", "render", "-s", "5.1", "in.wav", "surround.wav");
  copyFileSync(path("surround.wav"), path("delivered.wav"));
  run("periphon", "render", "-s", "4+7+0", "--method", "bs2127", "in.wav", "theirs.wav");
  return run;
}

const hasExamples = (page) => page !== "docs/guides/pipelines.md" && /^```(sh|js)$/m.test(readFileSync(page, "utf8"));

test.each(pages.filter(hasExamples))("the examples of %s run", (page) => {
  const run = userFolder();
  // Installing is the package check's job. So is starting the viewer, which runs until it is stopped.
  for (const commands of blocksOf(page, "sh"))
    run("bash", "--norc", "-euc", commands.replace(/^(npm|(node dist\/periphon\.cjs|periphon) view)\b.*$/gm, ""));
  for (const program of blocksOf(page, "js")) run(process.execPath, "--input-type=module", "-e", program);
});

test("the programs of all pages compile under tsc --strict", () => {
  const programs = pages.flatMap((page) =>
    blocksOf(page, "js").map((program, index) => [`${page.replace(/\W/g, "-")}-${index + 1}.mts`, program]),
  );
  const { folder, path } = folderWithCommand(Object.fromEntries(programs));
  mkdirSync(path("node_modules"));
  symlinkSync(resolve("."), path("node_modules/periphon"));
  const flags = [
    "--strict",
    "--noEmit",
    "--module",
    "nodenext",
    "--typeRoots",
    resolve("node_modules/@types"),
    "--types",
    "node",
  ];
  const args = [resolve("node_modules/typescript/bin/tsc"), ...flags, ...programs.map(([name]) => name)];
  expect(programs.length).toBeGreaterThan(4);
  expect(spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" })).toMatchObject({ stdout: "", status: 0 });
});

test.each(pages)("the links of %s lead somewhere", (page) => {
  const anchorsOf = (path) =>
    Array.from(readFileSync(path, "utf8").matchAll(/^#+ (.*)$/gm), ([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const prose = readFileSync(page, "utf8").replace(/^```.*?^```/gms, "");
  for (const [link, file, anchor] of prose.matchAll(/\]\((?!https?:)([^#)]*)#?([^)]*)\)/g)) {
    const anchors = anchorsOf(file ? resolve(page, "..", file) : page);
    if (anchor) expect(anchors, link).toContain(anchor);
  }
});
