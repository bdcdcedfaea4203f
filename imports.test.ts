// Imports run one way, at every depth: see docs/architecture.md.
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";

/** Each folder's subfolders, lowest first. "." stands for the files that lie in the folder itself. */
const ORDER = {
  "": ["findings", "settings", "layouts", "adm", "render", "deliver", "conformance", "viewer", "cli", "."],
  findings: ["codes", "."],
  adm: ["model", "bw64", "xml", "select", "repairs", "validate", "profiles", "serial", "master", "node", "."],
  render: ["kernels", "dsp", "ambisonics", "panners", "pipeline", "bs2127", "binaural", "effects", "scene", "."],
  "render/kernels": ["assembly", "."],
  deliver: ["loudness", "limiter", "job", "player", "report", "node", "batch", "."],
  conformance: [".", "analysis", "figures", "ambisonic", "binaural", "papers", "node"],
  viewer: ["engine", "state", "draw", "ui", "node", "."],
};
const NEEDS_NODE = /^node:|(^|\/)node(\/|\.ts)|^deliver\/batch\/|^cli\//;

const sources = globSync(["*.ts", `{${ORDER[""].slice(0, -1)}}/**/*.{ts,tsx}`], { ignore: ["**/*.{test,config}.ts"] });
const imports = sources.flatMap((file) =>
  Array.from(readFileSync(file, "utf8").matchAll(/(?:from |import[ (])"((?:\.|node:)[^"]+)"/g), ([, name]) => ({
    file,
    target: name.startsWith(".") ? posix.join(file, "..", name) : name,
  })),
);

function runsDownwards({ file, target }) {
  const [from, to] = [file, target].map((path) => [...path.split("/").slice(0, -1), "."]);
  const depth = from.findIndex((step, index) => step !== to[index]);
  const order = ORDER[from.slice(0, depth).join("/")] ?? [];
  return depth < 0 || (order.includes(to[depth]) && order.indexOf(to[depth]) < order.indexOf(from[depth]));
}

test("a folder imports only the siblings that are listed before it", () => {
  const own = imports.filter(({ file, target }) => !target.startsWith("node:") && !file.endsWith("/index.ts"));
  expect(own.length).toBeGreaterThan(500);
  expect(own.filter((entry) => !runsDownwards(entry))).toEqual([]);
});

test("only node/ folders, batch/ and cli/ need Node", () => {
  expect(imports.filter(({ file, target }) => NEEDS_NODE.test(target) && !NEEDS_NODE.test(file))).toEqual([]);
});
