// Builds flows of Serial ADM and their carriers, and tracks of other SMPTE ST 337 data.
import { gzipSync } from "node:zlib";
import { bytesSource } from "../adm/bw64/bytes.js";
import { framesSource } from "../adm/serial/loose-frames.js";
import { Renderer } from "../render/renderer.js";
import { block, chunk, fmtChunk, join, readBytesAsMaster, refs, riff, u16, u32, u64, uid } from "./master.js";

export const RATE = 48000;
/** Samples in a frame of 40 ms. */
export const FRAME = 1920;

export function samples(count) {
  const whole = Math.floor(count / RATE);
  const clock = [whole / 3600, (whole / 60) % 60, whole % 60].map((part) => String(Math.floor(part)).padStart(2, "0"));
  return `${clock.join(":")}.${String(count % RATE).padStart(5, "0")}S${RATE}`;
}

export const total = (inner, start, length) => block(inner, `rtime="${samples(start)}" duration="${samples(length)}"`);
export const local = (inner, start = 0, length = FRAME) =>
  block(inner, `lstart="${samples(start)}" lduration="${samples(length)}"`);
export const initial = (inner) => block(inner, 'initializeBlock="1"');

/** UID n lies on the nth of `tracks`. */
export function transport(tracks, id = "TP_0001") {
  const track = (number, index) =>
    `<audioTrack trackID="${number}">${refs("audioTrackUID", uid(index + 1))}</audioTrack>`;
  return `<transportTrackFormat transportID="${id}" numIDs="${tracks.length}" numTracks="${tracks.length}">${tracks.map(track).join("")}</transportTrackFormat>`;
}

/** The frame of a flow that counts from 0. `header` follows frameFormat, and `changes` are its changedIDs. */
export function frame(index, elements, options = {}) {
  const { type = "full", length = FRAME, start = index * length, time = "local", part = "", attributes = "" } = options;
  const { tracks = [1], header = transport(tracks), changes } = options;
  const id = `FF_${(index + 1).toString(16).padStart(8, "0")}${part && `_0${part}`}`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<frame version="ITU-R_BS.2125-1"><frameHeader><frameFormat frameFormatID="${id}" start="${samples(start)}" duration="${samples(length)}" type="${type}" timeReference="${time}"${attributes}>${changes ? `<changedIDs>${changes}</changedIDs>` : ""}</frameFormat>
${header}</frameHeader><audioFormatExtended version="ITU-R_BS.2076-3">
${elements}</audioFormatExtended></frame>\n`;
}

/** `surplus` is 4 for the writers that count the sample field in a record's size. */
export function sxmlChunk(frames, { gzip = false, lengths = frames.map(() => FRAME), surplus = 0 } = {}) {
  const records = frames.map((xml, index) => {
    const bytes = gzip ? gzipSync(xml) : Buffer.from(xml);
    return join(u32(bytes.length + surplus), u32(lengths[index]), bytes);
  });
  const table = join(u32(frames.length), ...records);
  return chunk("sxml", join(u16(gzip ? 1 : 0), u64(table.length), table, u32(0)));
}

const SYNC = { 24: [0x96f872, 0xa54e1f], 20: [0x6f872, 0x54e1f], 16: [0xf872, 0x4e1f] };

/** A burst, with its words at the top of 24 bits. `info` is Pc as it lies there, without the size of the words. */
export function burst(info, payload, { bits = 24, length = payload.length * bits } = {}) {
  const top = (word) => (word * 2 ** (24 - bits)) % 2 ** 24;
  return [...SYNC[bits].map(top), info | ((bits / 4 - 4) << 13), top(length), ...payload.map(top)];
}

/** SMPTE ST 2116. `extras` are the words between the type and the XML, which `flags` announce. */
export function serialBurst(xml, { gzip = true, flags = gzip ? 1 << 18 : 0, extras = gzip ? [0x100] : [], bits } = {}) {
  const bytes = gzip ? gzipSync(xml) : Buffer.from(xml);
  const padded = join(bytes, "\0\0");
  const words = Array.from({ length: Math.ceil(bytes.length / 3) }, (_, index) => padded.readUIntBE(3 * index, 3));
  const length = 24 * (2 + extras.length) + 8 * bytes.length;
  return burst((31 << 8) | (1 << 16) | flags, [1, 0, ...extras, ...words], { bits, length });
}

/** A track of `length` samples, between −1 and 1, with a burst at each place. */
export function dataTrack(bursts, length, placeOf = (index) => index * FRAME) {
  const track = new Float32Array(length);
  for (const [index, words] of bursts.entries())
    for (const [offset, word] of (words ?? []).entries()) track[placeOf(index) + offset] = ((word << 8) >> 8) / 2 ** 23;
  return track;
}

/** A WAVE file with no ADM but that of `chunks`. */
export function wave(tracks, { chunks = [], bits = 24, float = false, mask = 0 } = {}) {
  const size = bits / 8;
  const audio = Buffer.alloc(tracks.length * tracks[0].length * size);
  for (const [track, values] of tracks.entries()) {
    for (let index = 0, offset = track * size; index < values.length; index++, offset += tracks.length * size) {
      if (float) audio[bits === 32 ? "writeFloatLE" : "writeDoubleLE"](values[index], offset);
      else audio.writeIntLE(Math.floor(values[index] * 2 ** (bits - 1)), offset, size);
    }
  }
  return riff([fmtChunk(tracks.length, { bits, tag: float ? 3 : 1, mask }), ...chunks, chunk("data", audio)]);
}

/** A frame that is `undefined` is missing. */
export const folderOf = (frames) =>
  framesSource(
    frames.flatMap((xml, index) =>
      xml ? { name: `frame${index + 1}.xml`, source: bytesSource(Buffer.from(xml)) } : [],
    ),
  );

const inChunk = (gzip) => (frames, tracks, length) => ({
  bytes: wave(tracks, { chunks: [sxmlChunk(frames, { gzip, lengths: frames.map(() => length) })] }),
});

/** Each joins frames of `length` samples to the tracks: as a file's `bytes`, and as `files` beside it if it needs any. */
export const CARRIERS = {
  sxml: inChunk(false),
  "gzipped sxml": inChunk(true),
  "a folder": (frames, tracks) => ({ bytes: wave(tracks), files: frames }),
  bursts(frames, tracks, length) {
    const bursts = frames.map((xml) => serialBurst(xml));
    return { bytes: wave([...tracks, dataTrack(bursts, tracks[0].length, (index) => index * length)]) };
  },
};

/** Reads frames as a folder, beside silence that lasts as long. */
export const readFrames = (frames, { tracks = 1, length = frames.length * FRAME, ...options } = {}) =>
  readBytesAsMaster(wave(Array(tracks).fill(new Float32Array(length))), { adm: folderOf(frames), ...options });

/** The feeds of 0+5+0 when each track is steadily at its level, and so the gains: M+030, M-030, M+000, LFE1, M+110, M-110. */
export function gainsOf(master, levels = [1], options = {}) {
  const renderer = new Renderer(master, { layout: "0+5+0", method: "bs2127", ...options });
  const { frameCount, format } = master;
  const tracks = Array.from({ length: format.channelCount }, (_, track) =>
    new Float32Array(frameCount).fill(levels[track] ?? 0),
  );
  const [head, tail] = [renderer.process(tracks), renderer.flush()];
  return head.map((feed, index) => {
    const whole = new Float32Array(frameCount);
    whole.set(feed);
    whole.set(tail[index], feed.length);
    return whole;
  });
}
