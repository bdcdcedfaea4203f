// Writes masters that are nearly all metadata.
import { closeSync, openSync, writeSync } from "node:fs";
import { createDocument, encodeChna, WaveWriter, writeDocument } from "../dist/index.js";

const SAMPLE_RATE = 48_000;
/** The blocks fill the audio, so that every one of them is panned. */
const FRAMES_PER_BLOCK = 48;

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
export async function writeMetadataMaster(path, { objects, blocks, quirky = false }) {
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
