// How the cost of a render grows with its metadata. Build first; `--quick` leaves out the master with 600 MB of XML.
import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createDocument, encodeChna, WaveWriter, writeDocument } from "../dist/index.js";

const CLI = fileURLToPath(new URL("../dist/periphon.cjs", import.meta.url));
const REPORT_MEMORY = "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))";
const SAMPLE_RATE = 48_000;
/** The blocks fill the audio, so that every one of them is panned. */
const FRAMES_PER_BLOCK = 48;
const MOST_GROWTH = 12;

const hex = (value, digits) => value.toString(16).padStart(digits, "0");
const clock = (frames) => `${new Date((1000 * frames) / SAMPLE_RATE).toISOString().slice(11, 23)}00`;

/** As Atmos masters have them. A quirky one has no flag, no Y and a decimal for an integer. */
function blockText(channel, index, quirky) {
  const position = (axis, phase) =>
    `<position coordinate="${axis}">${Math.sin(phase + index / 50).toFixed(10)}</position>`;
  const inner = quirky
    ? `${position("X", channel)}${position("Z", 1)}<importance>10.000000</importance>`
    : `<cartesian>1</cartesian>${position("X", channel)}${position("Y", 2 * channel)}${position("Z", 1)}`;
  const times = `rtime="${clock(index * FRAMES_PER_BLOCK)}" duration="${clock(FRAMES_PER_BLOCK)}"`;
  const id = `AB_0003${hex(0x1001 + channel, 4)}_${hex(index + 1, 8)}`;
  return `<audioBlockFormat audioBlockFormatID="${id}" ${times}>${inner}<jumpPosition interpolationLength="0.0005">1</jumpPosition></audioBlockFormat>\n`;
}

/** The library writes the document, and the blocks are put into its empty channels as text. */
function* xmlPieces(rows, blocks, quirky) {
  const document = createDocument({
    objects: rows.map(({ uid, packId }) => ({ id: `AO_${packId.slice(-4)}`, packIds: [packId], trackUids: [uid] })),
    packs: rows.map(({ formatId, packId }) => ({ id: packId, type: "Objects", channelIds: [formatId] })),
    channels: rows.map(({ formatId }) => ({ id: formatId, type: "Objects", blocks: [] })),
  });
  const parts = Buffer.concat([...writeDocument(document)])
    .toString()
    .split(/(?=<\/audioChannelFormat>)/);
  for (const [channel, part] of parts.entries()) {
    yield Buffer.from(part);
    for (let first = 0; first < blocks && channel < rows.length; first += 1000) {
      const length = Math.min(1000, blocks - first);
      yield Buffer.from(Array.from({ length }, (_, index) => blockText(channel, first + index, quirky)).join(""));
    }
  }
}

/** Objects share eight tracks of noise, so the audio stays small. Returns the size of the XML. */
async function writeMaster(path, { objects, blocks, quirky = false }) {
  const rows = Array.from({ length: objects }, (_, index) => {
    const number = `0003${hex(0x1001 + index, 4)}`;
    return {
      track: (index % 8) + 1,
      uid: `ATU_${hex(index + 1, 8)}`,
      formatId: `AC_${number}`,
      packId: `AP_${number}`,
    };
  });
  const descriptor = openSync(path, "w");
  const writer = new WaveWriter(
    { write: (bytes, offset) => void writeSync(descriptor, bytes, 0, bytes.length, offset) },
    {
      format: { sampleFormat: "s16", sampleRate: SAMPLE_RATE, channelCount: 8 },
      chunks: [{ id: "chna", body: encodeChna(rows) }],
    },
  );
  const noise = Int16Array.from({ length: 8 * FRAMES_PER_BLOCK }, (_, index) => ((index * 7919) % 61) - 30);
  for (let block = 0; block < blocks; block++) await writer.writeAudio(new Uint8Array(noise.buffer));
  let xmlBytes = 0;
  function* counted() {
    for (const piece of xmlPieces(rows, blocks, quirky)) {
      xmlBytes += piece.length;
      yield piece;
    }
  }
  await writer.writeChunk("axml", counted());
  await writer.finish();
  closeSync(descriptor);
  return xmlBytes;
}

/** The median time of the whole process, and its peak memory. */
async function measure(folder, shape, runs) {
  const [input, output] = [join(folder, "master.wav"), join(folder, "render.wav")];
  const xmlBytes = await writeMaster(input, shape);
  const results = Array.from({ length: runs }, () => {
    const start = performance.now();
    const args = ["--import", REPORT_MEMORY, CLI, "render", "-s", "4+7+0", input, output];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
    if (status !== 0) throw new Error(`The render failed: ${stderr}`);
    return { seconds: (performance.now() - start) / 1000, kilobytes: Number(stdout.trim().split("\n").at(-1)) };
  });
  return { xmlBytes, ...results.sort((a, b) => a.seconds - b.seconds)[runs >> 1] };
}

const CASES = [
  { name: "blocks", objects: 16, blocks: 2000 },
  { name: "ten times the blocks", objects: 16, blocks: 20_000, tenTimes: true },
  { name: "repaired blocks", objects: 16, blocks: 2000, quirky: true },
  { name: "ten times those", objects: 16, blocks: 20_000, quirky: true, tenTimes: true },
  { name: "objects", objects: 1000, blocks: 10 },
  { name: "ten times the objects", objects: 10_000, blocks: 10, tenTimes: true },
  ...(process.argv.includes("--quick")
    ? []
    : [{ name: "600 MB of XML", objects: 100, blocks: 17_000, leastXml: 600e6 }]),
];

const folder = mkdtempSync(join(tmpdir(), "periphon-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));
const table = {};
let previous = 0;
for (const { name, tenTimes, leastXml = 0, ...shape } of CASES) {
  const { xmlBytes, seconds, kilobytes } = await measure(folder, shape, leastXml ? 1 : 3);
  const missed = xmlBytes < leastXml || (tenTimes && seconds > MOST_GROWTH * previous);
  table[name] = {
    objects: shape.objects,
    blocks: shape.objects * shape.blocks,
    "XML, MB": Math.round(xmlBytes / 1e6),
    seconds: Number(seconds.toFixed(2)),
    "peak MB": Math.round(kilobytes / 1024),
    ...(tenTimes && { [`growth (≤ ${MOST_GROWTH})`]: Number((seconds / previous).toFixed(1)) }),
    result: missed ? "MISS" : "ok",
  };
  if (missed) process.exitCode = 1;
  previous = seconds;
}
console.table(table);
