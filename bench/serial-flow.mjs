// Writes a flow of Serial ADM: full frames of 40 ms in local time, gzipped, in which 16 objects move all the while.
// The objects share one silent track, which keeps an hour under a gigabyte.
import { closeSync, openSync, writeSync } from "node:fs";
import { gzipSync } from "node:zlib";

const [RATE, FRAME, OBJECTS] = [48_000, 1920, 16];
const hex = (value, digits) => value.toString(16).padStart(digits, "0");
const each = (write) => Array.from({ length: OBJECTS }, (_, index) => write(hex(0x1001 + index, 4), index)).join("");
const uid = (index) => `ATU_${hex(index + 1, 8)}`;

function time(samples) {
  const clock = new Date(Math.floor(samples / RATE) * 1000).toISOString().slice(11, 19);
  return `${clock}.${String(samples % RATE).padStart(5, "0")}S${RATE}`;
}

const STRUCTURE = `<transportTrackFormat transportID="TP_0001" numTracks="1" numIDs="${OBJECTS}">
<audioTrack trackID="1">${each((_, index) => `<audioTrackUIDRef>${uid(index)}</audioTrackUIDRef>`)}</audioTrack>
</transportTrackFormat></frameHeader><audioFormatExtended version="ITU-R_BS.2076-3">
<audioProgramme audioProgrammeID="APR_1001" audioProgrammeName="Match"><audioContentIDRef>ACO_1001</audioContentIDRef></audioProgramme>
<audioContent audioContentID="ACO_1001" audioContentName="Pitch">${each((id) => `<audioObjectIDRef>AO_${id}</audioObjectIDRef>`)}</audioContent>
${each(
  (id, index) => `<audioObject audioObjectID="AO_${id}" audioObjectName="Player ${index + 1}">
  <audioPackFormatIDRef>AP_0003${id}</audioPackFormatIDRef><audioTrackUIDRef>${uid(index)}</audioTrackUIDRef>
</audioObject>
<audioPackFormat audioPackFormatID="AP_0003${id}" audioPackFormatName="Player ${index + 1}" typeLabel="0003" typeDefinition="Objects">
  <audioChannelFormatIDRef>AC_0003${id}</audioChannelFormatIDRef>
</audioPackFormat>
<audioTrackUID UID="${uid(index)}">
  <audioChannelFormatIDRef>AC_0003${id}</audioChannelFormatIDRef><audioPackFormatIDRef>AP_0003${id}</audioPackFormatIDRef>
</audioTrackUID>
`,
)}`;

const place = (object, frame) => `
    <position coordinate="azimuth">${(170 * Math.sin(frame / (50 + object))).toFixed(4)}</position>
    <position coordinate="elevation">${(20 + 20 * Math.sin(frame / 90 + object)).toFixed(4)}</position>
    <position coordinate="distance">1.0</position>
  `;

function frameXml(frame) {
  const channels = each(
    (
      id,
      index,
    ) => `<audioChannelFormat audioChannelFormatID="AC_0003${id}" audioChannelFormatName="Player ${index + 1}" typeLabel="0003" typeDefinition="Objects">
  <audioBlockFormat audioBlockFormatID="AB_0003${id}_00000000" initializeBlock="1">${place(index, frame)}</audioBlockFormat>
  <audioBlockFormat audioBlockFormatID="AB_0003${id}_${hex(frame + 1, 8)}" lstart="${time(0)}" lduration="${time(FRAME)}">${place(index, frame + 1)}</audioBlockFormat>
</audioChannelFormat>
`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>
<frame version="ITU-R_BS.2125-1"><frameHeader>
<frameFormat frameFormatID="FF_${hex(frame + 1, 8)}" start="${time(frame * FRAME)}" duration="${time(FRAME)}" type="full" timeReference="local"/>
${STRUCTURE}${channels}</audioFormatExtended></frame>`;
}

/** Little-endian numbers, each as [bytes, value], and text. */
function fields(...list) {
  const bytesOf = ([size, value]) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer, 0, size);
  return Buffer.concat(list.map((field) => (typeof field === "string" ? Buffer.from(field) : bytesOf(field))));
}

function waveHeader(tracks, frames, trailingBytes) {
  const audio = 3 * tracks * FRAME * frames;
  const format = fields([4, 16], [2, 1], [2, tracks], [4, RATE], [4, 3 * tracks * RATE], [2, 3 * tracks], [2, 24]);
  return Buffer.concat([
    fields("RIFF", [4, 36 + audio + trailingBytes], "WAVEfmt "),
    format,
    fields("data", [4, audio]),
  ]);
}

/** Both tracks of one frame, with its burst (SMPTE ST 2116) on the second. */
function burstAudio(packed) {
  const audio = Buffer.alloc(6 * FRAME);
  const words = [0x96f872, 0xa54e1f, 0x055f00, 72 + 8 * packed.length, 1, 0, 0x100];
  const padded = Buffer.concat([packed, Buffer.alloc(2)]);
  for (let offset = 0; offset < packed.length; offset += 3) words.push(padded.readUIntBE(offset, 3));
  for (const [index, word] of words.entries()) audio.writeUIntLE(word, 6 * index + 3, 3);
  return audio;
}

/** Writes the same flow into an sxml chunk and as bursts, and returns the bytes of XML that it unpacks to. */
export function writeSerialFlows(paths, seconds) {
  const frames = (seconds * RATE) / FRAME;
  const [sxml, bursts] = [paths.sxml, paths.bursts].map((path) => openSync(path, "w"));
  const chunkStart = 44 + 3 * FRAME * frames;
  let [end, xmlBytes] = [chunkStart + 22, 0];
  writeSync(bursts, waveHeader(2, frames, 0));
  for (let frame = 0; frame < frames; frame++) {
    const xml = frameXml(frame);
    const packed = gzipSync(xml, { level: 1 });
    const record = Buffer.concat([fields([4, packed.length], [4, FRAME]), packed]);
    end += writeSync(sxml, record, 0, record.length, end);
    writeSync(bursts, burstAudio(packed));
    xmlBytes += xml.length;
  }
  const size = end - chunkStart - 8;
  writeSync(sxml, Buffer.alloc(size % 2), 0, size % 2, end);
  writeSync(sxml, fields("sxml", [4, size], [2, 1], [8, size - 10], [4, frames]), 0, 22, chunkStart);
  writeSync(sxml, waveHeader(1, frames, 8 + size + (size % 2)), 0, 44, 0);
  for (const file of [sxml, bursts]) closeSync(file);
  return xmlBytes;
}
