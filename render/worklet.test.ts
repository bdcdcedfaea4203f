// An AudioWorklet has the language's own globals and WebAssembly, and nothing of the web's or Node's.
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readBytesAsMaster } from "../testkit/master.js";
import { sceneBytes } from "../testkit/render.js";
import { fromBase64 } from "./kernels/base64.js";
import { Renderer } from "./renderer.js";

test("base64 is decoded as Node does", () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      expect(fromBase64(Buffer.from(bytes).toString("base64"))).toEqual(bytes);
    }),
  );
});

test("the core entry loads and renders with no globals but the language's", async () => {
  const { outputFiles } = await build({
    entryPoints: ["dist/index.js"],
    bundle: true,
    globalName: "core",
    write: false,
  });
  const master = await readBytesAsMaster(sceneBytes(0.1));
  const tracks = Array.from({ length: 4 }, () => new Float32Array(128).fill(0.1));
  const render = (Class, master, tracks) => {
    const renderer = new Class(master, { layout: "4+5+0" });
    return [renderer.process(tracks), renderer.flush()].flat().flatMap((channel) => [...channel]);
  };
  const bare = runInNewContext(`${outputFiles[0].text}; (${render})(core.Renderer, master, tracks)`, {
    master,
    tracks,
  });
  expect([...bare]).toEqual(render(Renderer, master, tracks));
  expect(Math.max(...bare)).toBeGreaterThan(0.05);
});
