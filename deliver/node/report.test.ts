import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { afterEach, beforeEach, expect, test } from "vitest";
import { dbmdChunk } from "../../testkit/dbmd.js";
import {
  admXml,
  block,
  buildMaster,
  cartesian,
  chunk,
  pcm24,
  polar,
  programme,
  sound,
  timed,
  u64,
} from "../../testkit/master.js";
import { renderFile } from "./render-file.js";

const FRAMES = 96000;
const NAME = "&lt;script&gt;alert(&quot;x&quot;)&lt;/script&gt; &amp; co";
/** A 997 Hz sine at −20 dBFS in the centre: −23 LUFS by BS.1770. After a second it jumps to the left. */
const PARTS = {
  xml: admXml(
    programme(["AO_1001"]),
    sound(1, block(polar(0), timed(0, 1)) + block(`${polar(30)}<jumpPosition>1</jumpPosition>`, timed(1, 1)), {
      attributes: `audioObjectName="${NAME}"`,
    }),
  ),
  tracks: 1,
  audio: pcm24(1, FRAMES, (_, frame) => 0.1 * Math.sin((2 * Math.PI * 997 * frame) / 48000)),
};
const MASTER = buildMaster(PARTS);

let folder: string;
const path = (name) => join(folder, name);
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "periphon-report-"));
  writeFileSync(path("in.wav"), MASTER);
});
afterEach(() => rmSync(folder, { recursive: true }));

async function pageOf(options = {}, output = path("out.wav")) {
  await renderFile(path("in.wav"), output, { layout: "0+5+0", report: path("qc.html"), ...options });
  return readFileSync(path("qc.html"), "utf8");
}
const textOf = (page) => page.replace(/<style>.*<\/style>/s, "").replace(/(<[^>]*>|\s)+/g, " ");

test("the page gives the loudness, each channel's peaks and the object's range", async () => {
  const text = textOf(await pageOf());
  expect(text).toContain("out.wav 0.0 −23.0");
  expect(text).toMatch(/L M\+030 −20\.0 −\d\d\.\d R M-030 – – C M\+000 −20\.0/);
  expect(text).toContain("Azimuth 0° to 30°");
  expect(text).toContain("No findings");
});

test("a name from the file stays text, and nothing refers outside the page", async () => {
  const page = await pageOf();
  expect(page).toContain("&#60;script&#62;alert(&#34;x&#34;)&#60;/script&#62; &#38; co");
  expect(page.match(/<script/g)).toHaveLength(1);
  expect(page).not.toMatch(/src=|url\(|NaN|undefined/);
  const targets = [...page.matchAll(/href="([^"]*)"/g)].map(([, href]) => href);
  expect(targets.length).toBeGreaterThan(5);
  for (const target of targets) expect(page).toContain(`id="${target.slice(1)}"`);
});

test("it opens with the date and a verdict for each output and clause, and draws the limits", async () => {
  const page = await pageOf(
    { layout: ["0+2+0", "0+5+0"], target: "ebu-r128-s1", maxTruePeak: -21 },
    path("{layout}.wav"),
  );
  const head = textOf(page.slice(page.indexOf("</h1>"), page.indexOf("<nav")));
  expect(head).toMatch(/^ FAIL EBU R 128 s1 \(modified\) \d errors \d{4}-\d\d-\d\d \d\d:\d\d UTC /);
  expect(head).toContain(
    "Integrated loudness −23.2 to −22.8 Max. short-term at most −18 True peak at most −21 Clipping",
  );
  expect(head).toMatch(/5\.1 \(0\+5\+0\) FAIL PASS +−23\.0 LUFS no verdict .* FAIL +−\d\d\.\d dBTP PASS +0 samples/);
  for (const limit of ["Target −23.0", "Short-term −18.0", "Limit −21.0"]) expect(textOf(page)).toContain(limit);
});

test("the mix of limited stems is shown though it is not written, with the limiter's work", async () => {
  const text = textOf(await pageOf({ stems: "content", limit: -23 }, path("{stem}.wav")));
  expect(text).toMatch(/5\.1 \(0\+5\+0\), mix not written The limiter acted 1 time, for 2 s in all/);
  expect(text).toContain("reduction (dB)");
});

test("the axis is in the master's timecode, and its Dolby metadata is shown", async () => {
  const bext = Buffer.alloc(602);
  bext.set(u64(59.059 * 48000), 338);
  writeFileSync(path("in.wav"), buildMaster({ ...PARTS, chunks: [chunk("bext", bext), dbmdChunk({ rate: 4 })] }));
  const text = textOf(await pageOf());
  expect(text).toContain("Start timecode 00:00:59;00 at 29.97 fps drop-frame");
  expect(text).toContain("00:00:59;20 00:00:59;25 00:01:00;02");
  expect(text).toMatch(/Dolby metadata Dolby tool .* 5\.1 downmix/);
});

test("the settings name the downmix that was taken from the master", async () => {
  writeFileSync(path("in.wav"), buildMaster({ ...PARTS, chunks: [dbmdChunk({ downmix: 3, stereo: 3 })] }));
  const text = textOf(await pageOf({ layout: "stereo", downmix: "master" }));
  expect(text).toContain("rendering method ambisonic · downmix Lo/Ro · stereo downmix Lt/Rt (Pro Logic II)");
});

test("heavy limiting is placed by the master's timecode, whatever the trim", async () => {
  const audio = pcm24(1, FRAMES, (_, frame) => (frame === 73000 ? 0.9 : 0));
  writeFileSync(path("in.wav"), buildMaster({ ...PARTS, audio }));
  const text = textOf(await pageOf({ limit: -20, start: 1, frameRate: 25 }));
  expect(text).toMatch(/limiting-heavy .* dB, at 00:00:01:1[23], .* It took off most at 00:00:01:1[23]:/);
});

test.each([
  [[polar(0)], "Azimuth Elevation Distance"],
  [[cartesian(0, 1)], "X left to right Y back to front Z height"],
  [[cartesian(0, 1), polar(0)], "Azimuth or X Elevation or Y Distance or Z"],
])("the objects' table is headed by the coordinates in use: %#", async (positions, heads) => {
  const ids = positions.map((_, index) => `AO_100${index + 1}`);
  const xml = admXml(programme(ids), ...positions.map((inner, index) => sound(index + 1, block(inner))));
  writeFileSync(path("in.wav"), buildMaster({ xml, tracks: ids.length }));
  expect(textOf(await pageOf())).toContain(`% of the time ${heads} Extent`);
});

test("only the rendered stretch is shown", async () => {
  const text = textOf(await pageOf({ start: 1.2, duration: 0.6 }));
  expect(text).toContain("Azimuth 30° ·");
  expect(text).toContain("00:00:01.2 00:00:01.3");
  expect(text).toContain("M+000 – –");
});

test("findings are listed, earlier ones and missed limits too", async () => {
  const priorFindings = [{ severity: "warning", code: "from-layout-file", message: "a <b>", count: 2 }];
  const page = await pageOf({ gainDb: 26, maxTruePeak: -1, priorFindings });
  expect(textOf(page)).toMatch(/1 error, 2 warnings.*true-peak-exceeded.*from-layout-file a &#60;b.*output-clipped/s);
});

test("split files of several layouts make one section for each mix", async () => {
  const page = await pageOf({ layout: ["0+2+0", "0+5+0"], split: true }, path("{layout}.{channel}.wav"));
  expect(page.match(/<section id="mix-/g)).toHaveLength(2);
  expect(textOf(page)).toMatch(/M\+030 −20\.0 \S+ R M-030 −23\.0 \S+ /);
});

test("it is written beside a stream, and for an output too short to meter", async () => {
  expect(textOf(await pageOf({ duration: 0.0001 }, new PassThrough().resume()))).toMatch(
    /a stream.*no loudness to show/s,
  );
});

test.each([
  ["in.wav", "output-is-input"],
  ["out.wav", "option-invalid"],
  ["missing/qc.html", "write-failed"],
])("a report at %s is refused, and nothing is written", async (name, code) => {
  await expect(pageOf({ report: path(name) })).rejects.toMatchObject({ code });
  expect(readdirSync(folder)).toEqual(["in.wav"]);
  expect(readFileSync(path("in.wav")).equals(MASTER)).toBe(true);
});

test("a render that is stopped leaves no report", async () => {
  await expect(pageOf({ signal: AbortSignal.abort() })).rejects.toThrow();
  expect(readdirSync(folder)).toEqual(["in.wav"]);
});
