// The built library and the pages that periphon writes, in headless Chromium.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchChromium } from "../testkit/chromium.js";
import { CLI } from "../testkit/cli.js";
import { worstError } from "../testkit/dsp.js";
import { admXml, block, buildMaster, cartesian, polar, programme, sound, timed } from "../testkit/master.js";
import { readWave } from "../testkit/render.js";
import { madeUpSet, sofaBytes } from "../testkit/sofa.js";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".mjs": "text/javascript" };
const FRAMES = 24000;
const XML = admXml(
  programme(["AO_1001", "AO_1002", "AO_1003"]),
  sound(1, block(polar(30), timed(0, 0.1)) + block(`${polar(-120, 30)}<width>60</width>`, timed(0.1, 0.4)), {
    attributes: 'audioObjectName="&lt;img src=x.png&gt;"',
  }),
  sound(2, block(`${cartesian(-0.5, 0.5, 0.5)}<diffuse>0.5</diffuse>`)),
  sound(3, block(`<speakerLabel>M+000</speakerLabel>${polar(0)}`), { type: "DirectSpeakers" }),
);

/** The same module runs in Node and in the browser. */
const HOST = `
import { bytesSource, loadSofa, readMaster, Renderer } from "./dist/index.js";
export async function render(bytes, method, sofa) {
  const master = await readMaster(bytesSource(bytes));
  const { dataOffset, frameCount, format: { channelCount } } = master;
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const tracks = Array.from({ length: channelCount }, (_, track) =>
    Float32Array.from({ length: frameCount }, (_, frame) =>
      (view.getInt32(dataOffset + 3 * (frame * channelCount + track) - 1, true) >> 8) / 2 ** 23));
  const options = sofa ? { layout: "binaural", head: await loadSofa(sofa) } : { layout: "4+5+0", method };
  const renderer = new Renderer(master, options);
  const [head, rest] = [renderer.process(tracks), renderer.flush()];
  return head.map((feed, channel) => [...feed, ...rest[channel]]);
}`;

const folder = mkdtempSync(join(tmpdir(), "periphon-browser-"));
const node = (...args) => execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 26 });
const periphon = (...args) => node(CLI, ...args);
const server = createServer((request, response) => {
  const path = join(folder, new URL(request.url, origin).pathname);
  if (!existsSync(path)) response.writeHead(404).end();
  else response.writeHead(200, { "content-type": TYPES[extname(path)] ?? "audio/wav" }).end(readFileSync(path));
});
let origin: string;
let browser: Awaited<ReturnType<typeof launchChromium>>;

beforeAll(async () => {
  await build({ entryPoints: ["dist/index.js"], bundle: true, format: "esm", outdir: join(folder, "dist") });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  writeFileSync(join(folder, "master.wav"), buildMaster({ xml: XML, frames: FRAMES }));
  writeFileSync(join(folder, "host.mjs"), HOST);
  writeFileSync(join(folder, "empty.html"), '<!doctype html><link rel="icon" href="data:,">');
  await once(server.listen(0, "127.0.0.1"), "listening");
  origin = `http://127.0.0.1:${server.address().port}`;
  browser = await launchChromium(join(folder, "profile"));
});

afterAll(async () => {
  await browser?.close();
  server.close();
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

test.each(["ambisonic", "bs2127"])("the bundle renders by the %s method as it does in Node", async (method) => {
  const rendering = (bytes) => `import("./host.mjs").then(async ({ render }) => render(${bytes}, "${method}"))`;
  const inNode = `${rendering('fs.readFileSync("master.wav")')}.then((feeds) => console.log(JSON.stringify(feeds)))`;
  const expected = JSON.parse(node("--input-type=commonjs", "-e", inNode));
  const fetched = 'new Uint8Array(await (await fetch("master.wav")).arrayBuffer())';
  const { value, errors } = await browser.visit(`${origin}/empty.html`, rendering(fetched));
  expect(errors).toEqual([]);
  expect(value.map(({ length }) => length)).toEqual(Array(10).fill(FRAMES));
  expect(expected.filter((feed) => feed.some((sample) => Math.abs(sample) > 0.001))).toHaveLength(9);
  const differing = expected.flatMap((feed, channel) =>
    feed.filter((sample, frame) => sample !== value[channel][frame]),
  );
  expect(differing.length).toBe(0);
});

test("the bundle renders with a SOFA head as the command line does, and names a cut-off file", async () => {
  writeFileSync(join(folder, "head.sofa"), sofaBytes(madeUpSet()));
  periphon("render", "-q", "-s", "binaural", "--sofa", "head.sofa", "master.wav", "ears.wav");
  const rendering = `(async () => {
    const { render } = await import("./host.mjs");
    const [master, sofa] = await Promise.all(["master.wav", "head.sofa"].map(async (name) => (await fetch(name)).arrayBuffer()));
    const renderWith = (bytes) => render(new Uint8Array(master), undefined, bytes);
    return { refusal: await renderWith(sofa.slice(0, 9000)).catch(({ message }) => message), ears: await renderWith(sofa) };
  })()`;
  const { value, errors } = await browser.visit(`${origin}/empty.html`, rendering);
  expect(errors).toEqual([]);
  expect(value.refusal).toContain("cut off after 9000 bytes");
  expect(value.ears.map((ear) => ear.filter((sample) => Math.abs(sample) > 0.001).length > 1000)).toEqual([true, true]);
  // The file has 24 bits.
  expect(worstError(value.ears, readWave(join(folder, "ears.wav")).channels())).toBeLessThan(2 ** -22);
});

const DRAWN = `({
  text: document.body.innerText,
  charts: [...document.querySelectorAll("svg[role=img]")].filter((chart) => chart.getBBox().width > 100).length,
})`;

test("the QC page loads with no request and no error, and shows a name as text", async () => {
  periphon("render", "-q", "-s", "5.1", "--report", "qc.html", "master.wav", "out.wav");
  const { value, requests, errors } = await browser.visit(`${origin}/qc.html`, DRAWN);
  expect({ requests, errors }).toEqual({ requests: [`${origin}/qc.html`], errors: [] });
  expect(value.text).toContain("<img src=x.png>");
  // Loudness and peaks; those of the objects are folded away.
  expect(value.charts).toBe(2);
});

test("the QC page's objects sort by any column, and each keeps its chart", async () => {
  periphon("render", "-q", "-s", "5.1", "--report", "sorted.html", "master.wav", "out.wav");
  const { value, errors } = await browser.visit(
    `${origin}/sorted.html`,
    `(() => {
      const bodies = () => [...document.querySelectorAll(".objects tbody")];
      const state = () => bodies().map((body) => [body.id, body.querySelector("svg").checkVisibility()]);
      const click = (selector) => (document.querySelector(selector).click(), state());
      return ["#object-2 summary", ".objects th:nth-child(4)", ".objects th:nth-child(4)", "#all-charts"].map(click);
    })()`,
  );
  expect(errors).toEqual([]);
  // The first object has two blocks, and the second has one.
  expect(value.map(String)).toEqual([
    "object-1,false,object-2,true",
    "object-2,true,object-1,false",
    "object-1,false,object-2,true",
    "object-1,true,object-2,true",
  ]);
});

test("a long path does not push the QC page's figures out of view", async () => {
  const widthWith = async (name) => {
    periphon("render", "-q", "-s", "5.1", "--report", "wide.html", "master.wav", `${name}.wav`);
    const page = `${origin}/wide.html?${name.length}`;
    return (await browser.visit(page, 'document.querySelector(".figures").offsetWidth')).value;
  };
  expect(await widthWith("episode".repeat(20))).toBe(await widthWith("out"));
});

test("the page of analyse loads with no request and no error", async () => {
  periphon("analyse", "-s", "4+5+0", "--panner", "vbap", "--panner", "allrad", "-o", "panners.html");
  const { value, requests, errors } = await browser.visit(`${origin}/panners.html`, DRAWN);
  expect({ requests, errors }).toEqual({ requests: [`${origin}/panners.html`], errors: [] });
  expect(value.charts).toBe(5);
});

test("a request and a malformed path would be noticed", async () => {
  writeFileSync(join(folder, "faulty.html"), '<img src="missing.png"><svg><path d="M0 NaN"/></svg>');
  const { requests, errors } = await browser.visit(`${origin}/faulty.html`, "0");
  expect(requests).toContain(`${origin}/missing.png`);
  expect(errors.join()).toContain("attribute d");
});
