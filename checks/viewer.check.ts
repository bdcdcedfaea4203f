// The page in Chromium, served by periphon view and by a static host, against the command line.
// Nothing here waits for a time: a run is played to the master's end, and every step waits for what it causes.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, resolve } from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { launchBrowser, startView } from "../scripts/drive-viewer.mjs";
import { folderWithCommand } from "../testkit/doc-examples.js";
import { noise } from "../testkit/dsp.js";
import * as kit from "../testkit/master.js";
import { errorOfHeard, takeHeard, tapOutput } from "../testkit/output-tap.js";
import { feed, masterBytes, readWave } from "../testkit/render.js";
import * as serial from "../testkit/serial.js";

const [RATE, FRAMES] = [48000, 48000];
const MARKUP = "<img src=x.png>";
const XML = kit.admXml(
  kit.programme(["AO_1001", "AO_1002", "AO_1003"], "1001"),
  kit.programme(["AO_1003"], "1002"),
  kit.sound(
    1,
    kit.block(kit.polar(30), kit.timed(0, 0.1)) +
      kit.block(`${kit.polar(-120, 30)}<width>60</width>`, kit.timed(0.1, 0.9)),
    {
      attributes: 'audioObjectName="&lt;img src=x.png&gt;"',
    },
  ),
  kit.sound(2, kit.block(`${kit.cartesian(-0.5, 0.5, 0.5)}<diffuse>0.5</diffuse>`), {
    attributes: 'audioObjectName="Wind"',
  }),
  feed(3, "M+000", 0, { attributes: 'audioObjectName="Speech"' }),
);
const tracks = [1, 2, 3].map((seed) => noise(FRAMES, seed, 0.1));
/** An object that turns to the left, frame by frame. */
const FLOW = Array.from({ length: FRAMES / serial.FRAME }, (_, index) =>
  serial.frame(index, kit.programme(["AO_1001"]) + kit.sound(1, serial.local(kit.polar(5 * index)))),
);
const FILES = {
  ...Object.fromEntries(FLOW.map((xml, index) => [`frames/frame${index + 1}.xml`, xml])),
  "sxml.wav": serial.wave(tracks, { chunks: [serial.sxmlChunk(FLOW, { gzip: true })] }),
  "bursts.wav": serial.wave([
    tracks[0],
    serial.dataTrack(
      FLOW.map((xml) => serial.serialBurst(xml)),
      FRAMES,
    ),
  ]),
  "my master.wav": masterBytes(XML, tracks, { rate: RATE }),
  "bare.wav": masterBytes(null, tracks, { rate: RATE }),
  "adm.xml": XML,
  "notes.wav": "These are no audio, but a page of notes about the mix.",
};
let folder: string;
let path: (name: string) => string;
beforeEach(() => {
  ({ folder, path } = folderWithCommand(FILES));
});

const shell = (command) =>
  execFileSync("sh", ["-c", command], {
    cwd: folder,
    env: { ...process.env, PATH: `${path("bin")}:${process.env.PATH}` },
    stdio: "pipe",
  });

function rendered(flags, input = "'my master.wav'") {
  shell(`periphon render --format f32 ${flags} ${input} next.wav && mv next.wav expected.wav`);
  return readWave(path("expected.wav")).channels();
}

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
const staticHost = createServer(({ url }, response) => {
  const name = url.replace("/any/folder/", "") || "index.html";
  if (!readdirSync("dist/page").includes(name)) response.writeHead(404).end();
  else
    response
      .writeHead(200, { "content-type": TYPES[extname(name)] ?? "text/plain" })
      .end(readFileSync(`dist/page/${name}`));
});
let browser: Awaited<ReturnType<typeof launchBrowser>>;
let staticUrl: string;

beforeAll(async () => {
  await once(staticHost.listen(0, "127.0.0.1"), "listening");
  staticUrl = `http://127.0.0.1:${staticHost.address().port}/any/folder/`;
  // The page must work without WebGL.
  browser = await launchBrowser("--disable-3d-apis");
});

afterAll(async () => {
  await browser?.close();
  staticHost.close();
});

/** With `args`, through periphon view. The tap is a script that the page's own policy would refuse. */
async function visit({ args = undefined, tap = true } = {}) {
  const view = args && (await startView(args, folder));
  const url = view?.url ?? staticUrl;
  const page = await browser.newPage({ viewport: { width: 1100, height: 640 }, bypassCSP: tap });
  const complaints = [];
  onTestFinished(async () => {
    await page.close();
    await view?.stop();
    expect(complaints).toEqual([]);
  });
  page.setDefaultTimeout(60_000);
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  page.on(
    "request",
    (request) => request.url().startsWith(url) || /^(blob|data):/.test(request.url()) || complaints.push(request.url()),
  );
  if (tap) await page.addInitScript(tapOutput);
  await page.goto(url);
  return page;
}

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const choose = (page, label, value) => page.getByLabel(label, { exact: true }).selectOption(value);

/** Files or folders, as the desktop hands them over. */
async function drop(page, ...names) {
  await page.getByRole("banner").waitFor();
  const devTools = await page.context().newCDPSession(page);
  const data = { items: [], files: names.map((name) => path(name)), dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await devTools.send("Input.dispatchDragEvent", { type, x: 500, y: 300, data });
}

async function expectToHear(page, file, seconds = 0) {
  await page.getByLabel("Timecode").fill(String(seconds));
  await page.keyboard.press("Enter");
  await page.evaluate(() => window.tapped);
  await page.keyboard.press("Space");
  const heard = await takeHeard(page, file[0].length - seconds * RATE);
  expect(errorOfHeard(heard, file, seconds * RATE)).toBeLessThan(2e-6);
  await page.getByRole("button", { name: "Play", exact: true }).waitFor();
}

/** Saves, runs the command that the dialog shows, and compares the two files. Returns the command. */
async function expectToSave(page, how) {
  await page.evaluate((streams) => {
    const pick = async () => (await navigator.storage.getDirectory()).getFileHandle("saved.wav", { create: true });
    window.showSaveFilePicker = streams ? pick : undefined;
  }, how === "stream");
  await press(page, "Render");
  const command = await page.locator("dialog code").textContent();
  const download = how === "download" && page.waitForEvent("download");
  await press(page, "Save WAV");
  await page.getByText(/^Saved /).waitFor();
  const streamed = async () => {
    const bytes = await (await (await window.showSaveFilePicker()).getFile()).arrayBuffer();
    return new Uint8Array(bytes).reduce((hex, byte) => hex + byte.toString(16).padStart(2, "0"), "");
  };
  const saved = download
    ? readFileSync(await (await download).path())
    : Buffer.from(await page.evaluate(streamed), "hex");
  shell(`${command} && mv ./*.*.wav command.wav`);
  expect(saved.length).toBeGreaterThan(2 * FRAMES);
  expect(saved.equals(readFileSync(path("command.wav")))).toBe(true);
  await press(page, "Close");
  return command;
}

test("a served master plays, seeks, solos, turns and saves as the command line renders it", async () => {
  const page = await visit({ args: ["my master.wav"] });
  await page.getByRole("button", { name: MARKUP, exact: true }).waitFor();
  await expectToHear(page, rendered("-s binaural"));

  const { outputs } = JSON.parse(
    shell("periphon render -s 7.1.4 --loudness --json 'my master.wav' metered.wav").toString(),
  );
  await page.locator(".integrated").getByText(outputs[0].loudness.integrated.toFixed(1).replace("-", "−")).waitFor();

  await press(page, "Solo Wind");
  await page.getByLabel("Gain of Wind in dB").fill("-4.5");
  const plan = page.getByRole("img", { name: /from above/ });
  const { x, y, width, height } = await plan.boundingBox();
  await page.mouse.move(x + width / 2, y + 20);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 - 80, y + height / 2, { steps: 2 });
  await page.mouse.up();
  await page.getByText("90° L").waitFor();
  // With the head to the left, the scene moves to the right.
  const flags = "--object-gain AO_1001=-inf --object-gain Speech=-inf --object-gain Wind=-4.5 --rotate -90,0,0";
  await expectToHear(page, rendered(`-s binaural ${flags}`), 0.5);
  expect(await expectToSave(page, "stream")).toContain("--rotate -90,0,0");
});

test("a dropped master plays by each method, layout and programme, and a bad file leaves it usable", async () => {
  const page = await visit();
  await drop(page, "my master.wav");
  await press(page, "Mute Speech");
  await drop(page, "notes.wav");
  expect(await page.getByRole("alert").textContent()).toMatch(/notes\.wav cannot be opened.*not-wave/);
  await press(page, "Dismiss");

  await choose(page, "Layout", "5.1");
  await choose(page, "Method", "bs2127");
  shell("periphon render -s 5.1 --method bs2127 --object-gain Speech=-inf 'my master.wav' feeds.wav");
  await expectToHear(page, rendered("-s binaural", "feeds.wav"), 0.25);
  expect(await expectToSave(page, "download")).toContain("-s 5.1 --method bs2127 --object-gain AO_1003=-inf");

  await choose(page, "Layout", "stereo");
  await choose(page, "Listen on", "loudspeakers");
  await choose(page, "Programme", "APR_1002");
  await page.getByRole("button", { name: "Solo Speech" }).waitFor();
  await expectToHear(page, rendered("-s stereo --method bs2127 --programme APR_1002"), 0.75);
});

test("the example is the demo master, and goes on playing through a change of layout", async () => {
  shell(`"${process.execPath}" "${resolve("examples/demo.mjs")}"`);
  const page = await visit({ args: [], tap: false });
  await press(page, "Play the example");
  await press(page, "Loop");
  await page.getByRole("button", { name: "Solo Circling marimba" }).waitFor();
  for (const layout of ["22.2", "binaural"]) {
    await choose(page, "Layout", layout);
    await page.locator(".integrated").getByText(/\d/).waitFor();
  }
  await press(page, "Pause");
  expect(await page.getByLabel("Timecode").inputValue()).toMatch(/^10:00:/);
  expect(await expectToSave(page, "download")).toBe("periphon render -s binaural demo/master.wav master.binaural.wav");

  const unnamed = await page.evaluate(() =>
    [...document.querySelectorAll("button, input, select, canvas")]
      .filter((control) => !control.ariaLabel && !control.labels?.length && !control.matches("button:not(.square)"))
      .map((control) => control.outerHTML),
  );
  expect(unnamed).toEqual([]);
  await page.setViewportSize({ width: 360, height: 700 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test.each([
  "--adm adm.xml bare.wav",
  "--adm frames bare.wav",
  "--adm frames/frame9.xml bare.wav",
  "sxml.wav",
  "bursts.wav",
])("periphon view %s plays what render writes", async (input) => {
  const page = await visit({ args: input.split(" ") });
  await page.locator(".line").first().waitFor();
  await expectToHear(page, rendered("-s binaural", input), 0.25);
});

test("a folder of frames that is dropped after its audio describes it", async () => {
  const page = await visit();
  await drop(page, "bare.wav");
  await page.getByText("bare.wav").waitFor();
  await drop(page, "frames");
  await page.getByText("metadata from 25 frames").waitFor();
  await expectToHear(page, rendered("-s binaural --adm frames", "bare.wav"), 0.25);
  expect(await expectToSave(page, "download")).toContain("--adm frames bare.wav");
});

test("a Renderer runs in an AudioWorklet", async () => {
  const contents = `import { Renderer } from "./dist/index.js";
    registerProcessor("render", class extends AudioWorkletProcessor {
      constructor({ processorOptions: master }) {
        super();
        const renderer = new Renderer(master, { layout: "binaural" });
        const head = renderer.process([0, 0, 0.5].map((sample) => new Float32Array(128).fill(sample)));
        this.port.postMessage([...head[0], ...renderer.flush()[0]]);
      }
      process() {}
    });`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    format: "esm",
    write: false,
    external: ["h5wasm"],
  });
  const { bytesSource, readMaster, Renderer } = await import("../dist/index.js");
  const master = await readMaster(bytesSource(readFileSync(path("my master.wav"))));
  const renderer = new Renderer(master, { layout: "binaural" });
  const head = renderer.process([0, 0, 0.5].map((sample) => new Float32Array(128).fill(sample)));
  const page = await visit();
  const left = await page.evaluate(
    async ([code, processorOptions]) => {
      const context = new AudioContext();
      await context.audioWorklet.addModule(URL.createObjectURL(new Blob([code], { type: "text/javascript" })));
      const node = new AudioWorkletNode(context, "render", { processorOptions });
      return new Promise((resolve, reject) => {
        node.port.onmessage = ({ data }) => resolve(data);
        node.onprocessorerror = ({ message }) => reject(new Error(message));
      });
    },
    [outputFiles[0].text, master],
  );
  expect(errorOfHeard([{ channels: [left] }], [[...head[0], ...renderer.flush()[0]]], 0)).toBeLessThan(2e-6);
  expect(Math.max(...left)).toBeGreaterThan(0.1);
});
