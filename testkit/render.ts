// Small masters with something for every path of the renderer, and a plain reader for what it writes.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { noise } from "./dsp.js";
import * as kit from "./master.js";

/** The lowest rate that can be metered: the filters are short, so that little audio spans several segments. */
export const RATE = 8000;
const { block, polar, sound, timed } = kit;

export const dialogue = (value, attribute = "") => `<dialogue ${attribute}>${value}</dialogue>`;

/** A programme whose nth content holds the object of track n. */
export function contents(list, attributes = "") {
  const ids = list.map((_, index) => (0x1001 + index).toString(16));
  const content = ([name, inner = ""], index) =>
    `<audioContent audioContentID="ACO_${ids[index]}" audioContentName="${name}">${kit.refs("audioObjectID", `AO_${ids[index]}`)}${inner}</audioContent>`;
  const references = kit.refs("audioContentID", ...ids.map((id) => `ACO_${id}`));
  return `<audioProgramme audioProgrammeID="APR_1001" audioProgrammeName="Show" ${attributes}>${references}</audioProgramme>${list.map(content).join("")}`;
}

export const feed = (track, label, azimuth, options = {}) =>
  sound(track, block(`<speakerLabel>${label}</speakerLabel>${polar(azimuth)}`), { type: "DirectSpeakers", ...options });

/** Four tracks: a centre feed, and a moving, a wide and a diffuse object. */
export function sceneXml(seconds) {
  const path = (shape) =>
    Array.from({ length: 10 }, (_, step) => block(shape(step), timed((step * seconds) / 10, seconds / 10))).join("");
  return kit.admXml(
    contents([
      ["Speech", dialogue(1)],
      ["Score", dialogue(0, 'nonDialogueContentKind="1"')],
      ["Wind", dialogue(0, 'nonDialogueContentKind="2"')],
      ["Crowd", dialogue(2)],
    ]),
    feed(1, "M+000", 0, { attributes: 'audioObjectName="Narrator"' }),
    sound(
      2,
      path((step) => polar(35 * step - 170, 4 * step)),
    ),
    sound(
      3,
      path((step) => `${polar(60 - 20 * step)}<width>${10 * step}</width><diffuse>0.3</diffuse>`),
    ),
    sound(4, block(`${kit.cartesian(-0.5, -1, 0.5)}<diffuse>1</diffuse>`), { attributes: 'importance="3"' }),
  );
}

/** Noise, with a stretch of digital silence at another place in each track. */
export const sceneTracks = (frames) =>
  [0, 1, 2, 3].map((track) =>
    noise(frames, track, 0.1).fill(0, (frames * (track + 1)) / 7, (frames * (track + 3)) / 7),
  );

/** `bits` of 32 means float. `xml` may be null. */
export function masterBytes(xml, tracks, { bits = 32, rate = RATE, chunks = [] } = {}) {
  const [count, size] = [tracks.length, bits / 8];
  const audio = Buffer.alloc(count * tracks[0].length * size);
  for (const [track, samples] of tracks.entries()) {
    for (let frame = 0, offset = track * size; frame < samples.length; frame++, offset += count * size) {
      if (bits === 32) audio.writeFloatLE(samples[frame], offset);
      else audio.writeIntLE(Math.floor(samples[frame] * 2 ** (bits - 1)), offset, size);
    }
  }
  const rows = tracks.map((_, index) => ({ track: index + 1, uid: kit.uid(index + 1) }));
  const metadata = xml === null ? [] : [kit.chnaChunk(rows), kit.chunk("axml", xml)];
  const format = kit.fmtChunk(count, { rate, bits, tag: bits === 32 ? 3 : 1 });
  return kit.riff([format, ...metadata, ...chunks, kit.chunk("data", audio)]);
}

export const sceneBytes = (seconds, options = {}) =>
  masterBytes(sceneXml(seconds), sceneTracks(Math.round(seconds * (options.rate ?? RATE))), options);

/** Reads a RIFF file, or its bytes, and throws unless its sizes add up. */
export function readWave(file) {
  const bytes = typeof file === "string" ? readFileSync(file) : file;
  const chunks = {};
  let offset = 12;
  for (let size = 0; offset < bytes.length; offset += 8 + size + (size % 2)) {
    size = bytes.readUInt32LE(offset + 4);
    chunks[bytes.toString("latin1", offset, offset + 4).trim()] = bytes.subarray(offset + 8, offset + 8 + size);
  }
  if (offset !== bytes.length || bytes.readUInt32LE(4) !== offset - 8) throw new Error("The sizes do not add up");
  const { fmt, data } = chunks;
  const [count, size, extensible] = [fmt.readUInt16LE(2), fmt.readUInt16LE(14) / 8, fmt.readUInt16LE(0) === 0xfffe];
  const floats = fmt.readUInt16LE(extensible ? 24 : 0) === 3;
  const sample = (place) => (floats ? data.readFloatLE(place) : data.readIntLE(place, size) / 2 ** (8 * size - 1));
  const channel = (index) =>
    new Float32Array(data.length / count / size).map((_, frame) => sample((frame * count + index) * size));
  return {
    ...chunks,
    frameBytes: count * size,
    mask: extensible ? fmt.readUInt32LE(20) : 0,
    channels: () => Array.from({ length: count }, (_, index) => channel(index)),
  };
}

export const sumOf = (mixes) =>
  mixes[0].map((first, channel) =>
    Float64Array.from(first).map((_, frame) => mixes.reduce((sum, mix) => sum + mix[channel][frame], 0)),
  );

/** A folder for one test file's inputs, with a new empty folder inside it on request. */
export function scratch(files = {}) {
  const root = mkdtempSync(join(tmpdir(), "periphon-render-"));
  afterAll(() => rmSync(root, { recursive: true }));
  const path = (name) => join(root, name);
  const write = (name, content) => {
    writeFileSync(path(name), content);
    return path(name);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return { root, path, write, empty: () => mkdtempSync(path("out-")) };
}

export const listed = (folder) => readdirSync(folder, { recursive: true }).sort();
