// What ffmpeg, sox, the shell and a browser make of a render.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { describe, expect, it } from "vitest";
import { renderFile } from "../deliver/node/render-file.js";
import { ffmpegMisreads } from "../layouts/ffmpeg-order.js";
import { getLayout, listLayouts } from "../layouts/named-layouts.js";
import { launchChromium } from "../testkit/chromium.js";
import { CLI } from "../testkit/cli.js";
import { folderWithCommand } from "../testkit/doc-examples.js";
import { buildMaster } from "../testkit/master.js";
import { start, until } from "../testkit/redis.js";
import { masterBytes, readWave, scratch } from "../testkit/render.js";

const { path, write } = scratch({ "master.wav": buildMaster() });

/** From the descriptions in ffmpeg -layouts. */
const NAMES = Object.fromEntries(
  `M+030:FL M-030:FR M+045:FL M-045:FR M+000:FC LFE1:LFE LFE2:LFE2 M+110:BL M-110:BR M+135:BL M-135:BR M+090:SL M-090:SR
   M+SC:FLC M-SC:FRC M+180:BC M+060:WL M-060:WR T+000:TC U+030:TFL U-030:TFR U+045:TFL U-045:TFR U+000:TFC U+110:TBL
   U-110:TBR U+135:TBL U-135:TBR U+180:TBC UH+180:TBC U+090:TSL U-090:TSR B+000:BFC B+045:BFL B-045:BFR`
    .split(/\s+/)
    .map((pair) => pair.split(":")),
);
const NAMES_22_2 = { ...NAMES, "M+060": "FL", "M-060": "FR", "M+030": "FLC", "M-030": "FRC" };
const STANDARD_LAYOUTS = new Map(
  Array.from(`${execFileSync("ffmpeg", ["-v", "error", "-layouts"])}`.matchAll(/^(\S+) +([A-Z\d+]+)$/gm), (row) =>
    row.slice(1),
  ),
);
const SPEAKER_LAYOUTS = listLayouts()
  .map(({ name }) => getLayout(name))
  .filter(({ channels }) => channels.every(({ name }) => name in NAMES));
const WITHOUT_A_BIT = /^(M[+-]060|U[+-]090|B.*|LFE2)$/;

describe.each(SPEAKER_LAYOUTS)("$name", ({ name, channels }) => {
  const labels = channels.map((channel) => channel.name);
  const names = labels.map((label) => (labels.length === 24 ? NAMES_22_2 : NAMES)[label]);
  const levels = labels.map((_, index) => (index + 1) / 32);

  /** Each loudspeaker has a level of its own. */
  async function render(channelOrder) {
    const input = write(
      "levels.wav",
      masterBytes(
        null,
        levels.map((level) => Array(64).fill(level)),
      ),
    );
    const { outputs } = await renderFile(input, path("out.wav"), { layout: name, inputLayout: name, channelOrder });
    return outputs[0].channels;
  }

  /** The level that ffmpeg finds under each loudspeaker's name; undefined if it has no layout for the file. */
  function heard() {
    const { stdout, stderr } = spawnSync("ffmpeg", ["-i", path("out.wav"), "-f", "f32le", "-"]);
    const [, layout] = /Audio: pcm_f32le \(.* Hz, (.*), flt/.exec(`${stderr}`);
    const order = (STANDARD_LAYOUTS.get(layout) ?? /channels \((.*)\)/.exec(layout)?.[1])?.split("+");
    const samples = new Float32Array(new Uint8Array(stdout).buffer);
    return order && names.map((channel) => samples[order.indexOf(channel)]);
  }

  if (labels.length === 24 || !labels.some((label) => WITHOUT_A_BIT.test(label))) {
    it("in ffmpeg's order has every channel where ffmpeg looks for it", async () => {
      expect([ffmpegMisreads(await render("ffmpeg")), heard()]).toEqual([false, levels]);
    });
  } else {
    it("is refused in ffmpeg's order, with the loudspeaker that has no bit", () =>
      expect(render("ffmpeg")).rejects.toThrow(labels.find((label) => WITHOUT_A_BIT.test(label))));
  }

  it.each(["bs2051", "wave", "film"])("in %s order gets a hint if ffmpeg guesses wrongly", async (order) => {
    const hinted = ffmpegMisreads(await render(order));
    const found = heard();
    if (found) expect(hinted).toBe(`${found}` !== `${levels}`);
    // Other versions have a guess for these.
    else expect(hinted && ![10, 12, 14].includes(labels.length)).toBe(false);
  });
});

it.each(["stereo", "5.1", "7.1", "ambix:1"])("sox reads a float render to %s without a warning", async (layout) => {
  await renderFile(path("master.wav"), path("out.wav"), { layout, format: "f32" });
  const { stdout, stderr } = spawnSync("sox", [path("out.wav"), "-t", "f32", "-"]);
  const { data } = readWave(path("out.wav"));
  expect([`${stderr}`, stdout.length]).toEqual(["", data.length]);
  expect(stdout.readFloatLE(400)).toBeCloseTo(data.readFloatLE(400), 6);
});

function shell(files = {}) {
  const place = folderWithCommand({ "master.wav": buildMaster(), ...files });
  const env = { ...process.env, PATH: `${place.path("bin")}:${process.env.PATH}` };
  return {
    ...place,
    run: (line) => spawnSync("bash", ["--norc", "-c", line], { cwd: place.folder, env, encoding: "utf8" }),
  };
}

it.each([
  ["it's a mix.flac", "7.1", "flac,8"],
  ["mix.AIFF", "7.1", "pcm_s24be,8"],
  ["mix.mp4", "7.1", "aac,8"],
  ["mix.ec3", "5.1", "eac3,6"],
  ["mix.alac", "5.1", "alac,6"],
  ["mix.weba", "5.1", "opus,6"],
])("the pipe that is advised for %s does the job", (name, layout, stream) => {
  const { run, path } = shell();
  const [pipe] = /periphon render -s.*/.exec(run(`periphon render -s ${layout} master.wav "${name}"`).stderr);
  expect(run(pipe).status).toBe(0);
  const probe = ["-v", "error", "-show_entries", "stream=codec_name,channels", "-of", "csv=p=0", path(name)];
  expect(`${execFileSync("ffprobe", probe)}`.trim()).toBe(stream);
});

it("a killed render's unfinished file goes with the next render", async () => {
  const { run, path, list } = shell();
  const args = ["render", "-s", "22.2", "--tail", "3600", path("master.wav"), path("out.wav")];
  const doomed = start(process.execPath, CLI, ...args);
  await until(() => list("*.partial").length > 0);
  doomed.child.kill("SIGSTOP");
  expect([run("periphon render -s 5.1 master.wav out.wav").status, list("*.partial").length]).toEqual([0, 1]);
  doomed.child.kill("SIGKILL");
  await doomed.ended;
  expect([run("periphon render -s 5.1 master.wav out.wav").status, list("*.partial")]).toEqual([0, []]);
});

it("/dev/stdout is written in place when it is a file", () => {
  const { run, path } = shell({ "out.wav": "" });
  const { ino } = statSync(path("out.wav"));
  run("periphon render -s 5.1 master.wav /dev/stdout > out.wav; periphon render -s 5.1 master.wav named.wav");
  expect([statSync(path("out.wav")).ino, readFileSync(path("out.wav"))]).toEqual([
    ino,
    readFileSync(path("named.wav")),
  ]);
});

it("under a limit on address space, the error's remedy works", () => {
  const { run, list } = shell();
  const render = "periphon render -s 5.1 master.wav out.wav";
  const { status, stderr } = run(`ulimit -v 8000000; ${render}`);
  expect([status, stderr, list("*out.wav*")]).toEqual([1, expect.stringMatching(/^error \[webassembly-un.*\n$/), []]);
  expect(run(`ulimit -v 8000000; ${/NODE_OPTIONS=\S+/.exec(stderr)} ${render}`).status).toBe(0);
});

it("under a page's policy that forbids WebAssembly, the error's remedy works", async () => {
  const contents = 'import { Workspace } from "./dist/render/kernels/workspace.js"; globalThis.Workspace = Workspace;';
  const { outputFiles } = await build({ stdin: { contents, resolveDir: "." }, bundle: true, write: false });
  const script = `${outputFiles[0].text} try { new Workspace(); found = "ran"; } catch (error) { found = { ...error }; }`;
  const browser = await launchChromium(path("profile"));
  async function under(sources) {
    const policy = `<meta http-equiv="Content-Security-Policy" content="script-src 'unsafe-inline' ${sources}">`;
    const page = write("page.html", `<!doctype html>${policy}<script>var found; ${script}</script>`);
    return (await browser.visit(pathToFileURL(page).href, "found")).value;
  }
  try {
    const { code, remedy } = await under("");
    expect([code, await under(/'wasm.*?'/.exec(remedy)[0])]).toEqual(["webassembly-unavailable", "ran"]);
  } finally {
    await browser.close();
  }
});
