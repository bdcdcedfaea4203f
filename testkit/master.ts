// Builds small masters in memory, from XML text and raw chunks, without the writer that is under test.
import { bytesSource } from "../adm/bw64/bytes.js";
import type { ChnaRow } from "../adm/bw64/chna.js";
import { readMaster } from "../adm/master/master.js";
import type { ReadOptions } from "../adm/master/options.js";

type Bytes = Uint8Array | string;

const hex = (value: number, digits: number) => value.toString(16).padStart(digits, "0");
export const join = (...parts: Bytes[]) => Buffer.concat(parts.map((part) => Buffer.from(part)));

export function u32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}
export const u16 = (value: number) => u32(value).subarray(0, 2);
export const u64 = (value: number) => join(u32(value % 2 ** 32), u32(Math.floor(value / 2 ** 32)));

/** `size` is what the header states; `pad` is what follows a body of odd length. */
export function chunk(id: string, body: Bytes, { size, pad = "\0" }: { size?: number; pad?: string } = {}): Buffer {
  const bytes = Buffer.from(body);
  return join(id, u32(size ?? bytes.length), bytes, bytes.length % 2 ? pad : "");
}

export function riff(chunks: Bytes[], { tag = "RIFF", size }: { tag?: string; size?: number } = {}): Buffer {
  const body = Buffer.concat(chunks.map((part) => Buffer.from(part)));
  return join(tag, u32(size ?? body.length + 4), "WAVE", body);
}

export function fmtChunk(tracks: number, { rate = 48000, bits = 24, tag = 1, mask = 0 } = {}): Buffer {
  const frame = (tracks * bits) / 8;
  const plain = [u16(mask ? 0xfffe : tag), u16(tracks), u32(rate), u32(rate * frame), u16(frame), u16(bits)];
  const guid = Buffer.from("000000001000800000aa00389b71", "hex");
  return chunk("fmt ", join(...plain, ...(mask ? [u16(22), u16(bits), u32(mask), u16(tag), guid] : [])));
}

/** Interleaved 24-bit samples. By default each track is a sine of its own frequency. */
export function pcm24(
  tracks: number,
  frames: number,
  sample = (track: number, frame: number) => 0.1 * Math.sin(0.05 * (track + 1) * (frame + 1)),
): Buffer {
  const bytes = Buffer.alloc(3 * tracks * frames);
  for (let i = 0; i < tracks * frames; i++)
    bytes.writeIntLE(Math.round(sample(i % tracks, Math.floor(i / tracks)) * 2 ** 23), 3 * i, 3);
  return bytes;
}

export function chnaChunk(rows: ChnaRow[]): Buffer {
  const row = ({ track, uid, formatId = "", packId = "" }: ChnaRow) =>
    join(u16(track), uid.padEnd(12, "\0"), formatId.padEnd(14, "\0"), packId.padEnd(12, "\0"));
  return chunk("chna", join(u16(rows.length), u16(rows.length), ...rows.map(row)));
}

export const uid = (track: number) => `ATU_${hex(track, 8)}`;
export const refs = (name: string, ...ids: string[]) => ids.map((id) => `<${name}Ref>${id}</${name}Ref>`).join("");
export const position = (coordinates: Record<string, number | string>) =>
  Object.entries(coordinates)
    .map(([name, value]) => `<position coordinate="${name}">${value}</position>`)
    .join("");
export const polar = (azimuth: number, elevation = 0) => position({ azimuth, elevation });
export const cartesian = (X: number, Y: number, Z = 0) => `<cartesian>1</cartesian>${position({ X, Y, Z })}`;
/** Under a minute, with five decimals. */
export const clock = (seconds: number) => `00:00:${seconds.toFixed(5).padStart(8, "0")}`;
export const timed = (rtime: number, duration: number) => `rtime="${clock(rtime)}" duration="${clock(duration)}"`;
export const block = (inner: string, attributes = "") =>
  `<audioBlockFormat${attributes && ` ${attributes}`}>${inner}</audioBlockFormat>\n`;

const TYPES = ["DirectSpeakers", "Matrix", "Objects", "HOA", "Binaural"];
const typed = (id: string) => `typeLabel="${id.slice(3, 7)}" typeDefinition="${TYPES[Number(id.slice(3, 7)) - 1]}"`;

export const channel = (id: string, inner: string) =>
  `<audioChannelFormat audioChannelFormatID="${id}" ${typed(id)}>\n${inner}</audioChannelFormat>\n`;
export const pack = (id: string, channelIds: string[], inner = "") =>
  `<audioPackFormat audioPackFormatID="${id}" ${typed(id)}>${refs("audioChannelFormatID", ...channelIds)}${inner}</audioPackFormat>\n`;
export const trackUid = (track: number, channelId: string, packId?: string) =>
  `<audioTrackUID UID="${uid(track)}">${refs("audioChannelFormatID", channelId)}${packId ? refs("audioPackFormatID", packId) : ""}</audioTrackUID>\n`;
/** Track 0 is the silent one. */
export const object = (id: string, packIds: string[], tracks: number[], inner = "", attributes = "") =>
  `<audioObject audioObjectID="${id}"${attributes && ` ${attributes}`}>${refs("audioPackFormatID", ...packIds)}${refs("audioTrackUID", ...tracks.map(uid))}${inner}</audioObject>\n`;
/** APR_n with one content, ACO_n. */
export const programme = (objectIds: string[], number = "1001", inner = "") =>
  `<audioProgramme audioProgrammeID="APR_${number}" audioProgrammeName="Programme ${number}">${refs("audioContentID", `ACO_${number}`)}${inner}</audioProgramme>
<audioContent audioContentID="ACO_${number}">${refs("audioObjectID", ...objectIds)}</audioContent>\n`;

/** All that one track needs. For track 1 of Objects: AO_1001, AP_00031001, AC_00031001 and ATU_00000001. */
export function sound(track: number, blocks: string, { type = "Objects", inner = "", attributes = "" } = {}): string {
  const number = hex(0x1000 + track, 4);
  const [packId, channelId] = ["AP", "AC"].map((prefix) => `${prefix}_000${TYPES.indexOf(type) + 1}${number}`);
  return (
    object(`AO_${number}`, [packId], [track], inner, attributes) +
    pack(packId, [channelId]) +
    channel(channelId, blocks) +
    trackUid(track, channelId, packId)
  );
}

export const admXml = (...elements: string[]) => `<?xml version="1.0" encoding="UTF-8"?>
<ebuCoreMain xmlns="urn:ebu:metadata-schema:ebuCore_2017"><coreMetadata><format><audioFormatExtended>
${elements.join("")}</audioFormatExtended></format></coreMetadata></ebuCoreMain>\n`;

/** Three tracks and 20 ms: a polar object that moves, a Cartesian one, and a loudspeaker feed. */
export const SAMPLE_XML = admXml(
  programme(["AO_1001", "AO_1002", "AO_1003"]),
  sound(1, block(polar(30), timed(0, 0.01)) + block(`${polar(-60, 20)}<width>20</width>`, timed(0.01, 0.01)), {
    attributes: `audioObjectName="Bär für 5 €" start="${clock(0)}" duration="${clock(0.02)}" importance="10"`,
  }),
  sound(2, block(`${cartesian(-0.5, 1)}<gain>0.5</gain>`)),
  sound(3, block(`<speakerLabel>M+000</speakerLabel>${polar(0)}`), { type: "DirectSpeakers" }),
);

export interface MasterParts {
  /** `null` leaves the axml chunk out. */
  xml?: Bytes | null;
  /** By default UID n is on track n; `null` leaves the chunk out. */
  chna?: ChnaRow[] | null;
  tracks?: number;
  frames?: number;
  /** 24-bit interleaved, as from `pcm24`. */
  audio?: Uint8Array;
  /** Whole chunks to put before the audio. */
  chunks?: Bytes[];
}

/** A 48 kHz, 24-bit RIFF master; with no parts given, that of SAMPLE_XML. */
export function buildMaster(parts: MasterParts = {}): Buffer {
  const { xml = SAMPLE_XML, tracks = 3, frames = 960, audio = pcm24(tracks, frames), chunks = [] } = parts;
  const { chna = Array.from({ length: tracks }, (_, index) => ({ track: index + 1, uid: uid(index + 1) })) } = parts;
  const metadata = [chna ? chnaChunk(chna) : "", xml === null ? "" : chunk("axml", xml)];
  return riff([fmtChunk(tracks), ...metadata, ...chunks, chunk("data", audio)]);
}

export const readBytesAsMaster = (bytes: Uint8Array, options?: ReadOptions) => readMaster(bytesSource(bytes), options);
export const readParts = (parts: MasterParts, options?: ReadOptions) => readBytesAsMaster(buildMaster(parts), options);
export const codesOf = ({ findings }: { findings: readonly { code: string }[] }) => findings.map(({ code }) => code);

/** The master of an ADM document with these elements, in which UID n is track n. */
export const readElements = (elements: string, tracks = 1, options?: ReadOptions) =>
  readParts({ xml: admXml(elements), tracks, frames: 0 }, options);

export function memorySink() {
  const writes: [Buffer, number][] = [];
  return {
    write: (bytes: Uint8Array, offset: number) => void writes.push([Buffer.from(bytes), offset]),
    bytes() {
      const whole = Buffer.alloc(writes.reduce((end, [bytes, offset]) => Math.max(end, offset + bytes.length), 0));
      for (const [bytes, offset] of writes) whole.set(bytes, offset);
      return whole;
    },
  };
}
